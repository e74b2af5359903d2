/* The calls on arrays, against mpfr_atan2 a point at a time. */

#define _GNU_SOURCE /* for feenableexcept */

#include <fenv.h>
#include <math.h>
#include <stdint.h>

#include "check.h"

enum { POINTS = 150, YS = 1, XS = YS + POINTS, APART = XS + POINTS, POOL = APART + POINTS };

/* Where results start in one pool with the inputs: apart, in place, and overlapping. */
static const size_t result_places[] = {APART, YS, XS, YS - 1, YS + 1};

static void one_number_slice(gmp_randstate_t random, size_t place, mpfr_rnd_t round,
                             int is_spoilt) {
    static const long precisions[] = {53, 64, 113, 256, 0};
    long precision = precisions[between(random, 0, COUNT(precisions) - 1)];
    long least = mpfr_get_emin() < -40 ? -3 : mpfr_get_emin(),
         most = mpfr_get_emax() > 40 ? 3 : mpfr_get_emax();
    mpfr_t pool[POOL], wanted[POINTS];
    for (size_t at = 0; at < POOL; at++) {
        mpfr_init2(pool[at], precision ? precision : between(random, 1, 300));
        draw(pool[at], random, least, most);
    }
    mpfr_t *out = pool + place, *ys = pool + YS, *xs = pool + XS;
    mpfr_set_zero(ys[3], -1);
    mpfr_set_zero(xs[4], -1);
    if (is_spoilt) {
        mpfr_set_zero(ys[4], 1);
        mpfr_set_nan(ys[17]);
        mpfr_set_inf(xs[POINTS - 1], 1);
    }
    MPFR_DECL_INIT(zero, 1);
    mpfr_set_zero(zero, 1);
    mpfr_flags_t flags = MPFR_FLAGS_ERANGE;
    for (size_t at = 0; at < POINTS; at++) {
        mpfr_init2(wanted[at], mpfr_get_prec(out[at]));
        mpfr_set(wanted[at], out[at], MPFR_RNDN);
        mpfr_clear_flags();
        if (!is_spoilt || (at != 4 && at != 17 && at != POINTS - 1))
            mpfr_atan2(wanted[at], mpfr_zero_p(ys[at]) ? zero : ys[at], xs[at], round);
        flags |= mpfr_flags_save();
    }
    mpfr_flags_restore(MPFR_FLAGS_ERANGE, MPFR_FLAGS_ALL);
    CHECK(argand_atan2_slice(out[0], ys[0], xs[0], POINTS, round) ==
          (is_spoilt ? ARGAND_UNDEFINED : ARGAND_OK));
    CHECK(mpfr_flags_save() == flags);
    for (size_t at = 0; at < POINTS; at++) {
        CHECK(is_same(out[at], wanted[at]));
        mpfr_clear(wanted[at]);
    }
    for (size_t at = 0; at < POOL; at++) mpfr_clear(pool[at]);
}

void number_slices(unsigned long seed) {
    static const mpfr_exp_t ranges[][2] = {{-1073, 1024}, {-3, 12}, {-6, 1}};
    gmp_randstate_t random;
    gmp_randinit_default(random);
    gmp_randseed_ui(random, seed);
    for (size_t range = 0; range < COUNT(ranges); range++) {
        set_range(ranges[range][0], ranges[range][1]);
        for (size_t place = 0; place < COUNT(result_places); place++)
            for (size_t mode = 0; mode < COUNT(exact_modes); mode++)
                one_number_slice(random, result_places[place], exact_modes[mode],
                                 (place + mode) % 2);
    }
    set_default_range();
    gmp_randclear(random);
}

struct format {
    mpfr_prec_t precision;
    mpfr_exp_t emin, emax;
};
static const struct format binary64 = {53, -1073, 1024}, binary32 = {24, -148, 128};

static double random_value(gmp_randstate_t random, struct format format) {
    static const double special[] = {0.0, -0.0, INFINITY, -INFINITY, NAN, 1, -1};
    int kind = between(random, 0, 5);
    if (kind == 0) return special[between(random, 0, COUNT(special) - 1)];
    MPFR_DECL_INIT(value, 53);
    draw(value, random, kind < 3 ? format.emin : -3, kind < 3 ? format.emax - 1 : 3);
    return mpfr_get_d(value, MPFR_RNDZ);
}

static double rounded_angle(double y, double x, struct format format, mpfr_rnd_t round) {
    mpfr_t angle, up, across;
    mpfr_inits2(format.precision, angle, up, across, (mpfr_ptr)0);
    set_range(format.emin, format.emax);
    mpfr_set_d(up, y, MPFR_RNDN);
    mpfr_set_d(across, x, MPFR_RNDN);
    mpfr_subnormalize(angle, mpfr_atan2(angle, up, across, round), round);
    set_default_range();
    double result = mpfr_get_d(angle, MPFR_RNDN);
    mpfr_clears(angle, up, across, (mpfr_ptr)0);
    return result;
}

static int is_same_double(double a, double b) {
    return (isnan(a) && isnan(b)) || (a == b && !signbit(a) == !signbit(b));
}

/* Neither the processor's modes nor MPFR's state may matter, or change. */
void hardware_slices(unsigned long seed) {
    static const int processor_modes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    gmp_randstate_t random;
    gmp_randinit_default(random);
    gmp_randseed_ui(random, seed);
    for (int trial = 0; trial < 50; trial++) {
        size_t out = result_places[trial % COUNT(result_places)];
        mpfr_rnd_t round = exact_modes[trial / COUNT(result_places) % COUNT(exact_modes)];
        double doubles[POOL], wanted[2][POINTS];
        float floats[POOL];
        for (size_t at = 0; at < POOL; at++) {
            doubles[at] = random_value(random, binary64);
            floats[at] = (float)random_value(random, binary32);
        }
        for (size_t at = 0; at < POINTS; at++) {
            wanted[0][at] = rounded_angle(doubles[YS + at], doubles[XS + at], binary64, round);
            wanted[1][at] = rounded_angle(floats[YS + at], floats[XS + at], binary32, round);
        }
        set_range(2, 3);
        mpfr_flags_restore(MPFR_FLAGS_DIVBY0, MPFR_FLAGS_ALL);
        fesetround(processor_modes[trial % 4]);
#if defined __x86_64__ && defined __GLIBC__
        enum { FLUSH_SUBNORMALS = 0x8040 };
        if (trial % 3 == 1) __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | FLUSH_SUBNORMALS);
        if (trial % 3 == 2) feclearexcept(FE_ALL_EXCEPT), feenableexcept(FE_ALL_EXCEPT);
#endif
        CHECK(argand_atan2_f64_slice(doubles + out, doubles + YS, doubles + XS, POINTS, round) ==
              ARGAND_OK);
        CHECK(argand_atan2_f32_slice(floats + out, floats + YS, floats + XS, POINTS, round) ==
              ARGAND_OK);
        CHECK(fegetround() == processor_modes[trial % 4]);
        fesetenv(FE_DFL_ENV);
        CHECK(mpfr_get_emin() == 2 && mpfr_get_emax() == 3 &&
              mpfr_flags_save() == MPFR_FLAGS_DIVBY0);
        set_default_range();
        for (size_t at = 0; at < POINTS; at++) {
            CHECK(is_same_double(doubles[out + at], wanted[0][at]));
            CHECK(is_same_double(floats[out + at], wanted[1][at]));
        }
    }
    gmp_randclear(random);
}

#define CHECK_REFUSALS(function, one)                                                              \
    do {                                                                                           \
        CHECK(function(NULL, NULL, NULL, 0, MPFR_RNDN) == ARGAND_OK);                              \
        CHECK(function(NULL, one, one, 1, MPFR_RNDN) == ARGAND_BAD_ARGUMENT);                      \
        CHECK(function(one, NULL, one, 1, MPFR_RNDN) == ARGAND_BAD_ARGUMENT);                      \
        CHECK(function(one, one, NULL, 1, MPFR_RNDN) == ARGAND_BAD_ARGUMENT);                      \
        CHECK(function(one, one, one, SIZE_MAX, MPFR_RNDN) == ARGAND_BAD_ARGUMENT);                \
        for (size_t at = 0; at < COUNT(bad_modes); at++)                                           \
            CHECK(function(one, one, one, 1, (mpfr_rnd_t)bad_modes[at]) == ARGAND_BAD_ARGUMENT);   \
    } while (0)

void bad_slice_arguments(void) {
    double a_double = 1;
    float a_float = 1;
    MPFR_DECL_INIT(a_number, 53);
    mpfr_set_ui(a_number, 1, MPFR_RNDN);
    CHECK_REFUSALS(argand_atan2_f64_slice, &a_double);
    CHECK_REFUSALS(argand_atan2_f32_slice, &a_float);
    CHECK_REFUSALS(argand_atan2_slice, a_number);
    CHECK(a_double == 1 && a_float == 1 && mpfr_cmp_ui(a_number, 1) == 0);
}
