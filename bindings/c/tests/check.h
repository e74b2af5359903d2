/* What the tests share. Their oracle is the MPFR that the program is linked to. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <argand.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define CHECK(claim)                                                                               \
    ((claim) ? (void)0                                                                             \
             : (fprintf(stderr, "%s:%d: not so: %s\n", __FILE__, __LINE__, #claim), abort()))

static const mpfr_rnd_t exact_modes[] = {MPFR_RNDN, MPFR_RNDZ, MPFR_RNDU, MPFR_RNDD, MPFR_RNDA};
static const int bad_modes[] = {MPFR_RNDNA, MPFR_RNDF + 1, 256, -2147483647 - 1};

/* Equal, with the same sign of zero, or both NaN. It raises no flag. */
static inline int is_same(mpfr_srcptr a, mpfr_srcptr b) {
    return (mpfr_nan_p(a) && mpfr_nan_p(b)) ||
           (mpfr_equal_p(a, b) && !mpfr_signbit(a) == !mpfr_signbit(b));
}

static inline void set_range(mpfr_exp_t emin, mpfr_exp_t emax) {
    CHECK(mpfr_set_emin(emin) == 0 && mpfr_set_emax(emax) == 0);
}

static inline void set_default_range(void) { set_range(1 - (1L << 30), (1L << 30) - 1); }

static inline long between(gmp_randstate_t random, long least, long most) {
    return least + (long)gmp_urandomm_ui(random, (unsigned long)(most - least) + 1);
}

/* Gives `number` a random sign and bits, often in long runs, and an exponent in the given range. */
static inline void draw(mpfr_ptr number, gmp_randstate_t random, mpfr_exp_t least,
                        mpfr_exp_t most) {
    mpfr_exp_t emin = mpfr_get_emin(), emax = mpfr_get_emax();
    mpz_t bits;
    mpz_init(bits);
    (between(random, 0, 2) ? mpz_urandomb : mpz_rrandomb)(bits, random, mpfr_get_prec(number));
    mpz_setbit(bits, mpfr_get_prec(number) - 1);
    set_range(mpfr_get_emin_min(), mpfr_get_emax_max());
    mpfr_set_z(number, bits, MPFR_RNDN);
    mpfr_set_exp(number, between(random, least, most));
    mpfr_setsign(number, number, between(random, 0, 1), MPFR_RNDN);
    set_range(emin, emax);
    mpz_clear(bits);
}

/* The tests. `seed` chooses the random cases. */
void random_points(unsigned long seed);
void special_values(void);
void edges_of_the_range(void);
void huge_precision(void);
void custom_numbers(void);
void bad_scalar_arguments(void);
void number_slices(unsigned long seed);
void hardware_slices(unsigned long seed);
void bad_slice_arguments(void);
void sessions(void);
void panics(void);
