/* argand_atan2 against mpfr_atan2. */

#include <fenv.h>

#include "check.h"

typedef int atan2_function(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

/* Which arguments are the result itself, or a second name for its limbs. */
enum sharing { NONE, Y_IS_OUT, X_IS_OUT, BOTH_ARE_OUT, Y_HAS_ITS_LIMBS, SHARINGS };

struct call {
    mpfr_prec_t precision;
    mpfr_srcptr y, x;
    mpfr_rnd_t round;
    enum sharing sharing;
    mpfr_flags_t flags_before;
};

struct outcome {
    mpfr_t value;
    int ternary;
    mpfr_flags_t flags;
};

static void perform(struct outcome *outcome, atan2_function *function, struct call call) {
    mpfr_ptr out = outcome->value;
    mpfr_srcptr first = call.sharing == X_IS_OUT ? call.x : call.y;
    mpfr_exp_t emin = mpfr_get_emin(), emax = mpfr_get_emax();
    mpfr_init2(out, call.sharing == NONE ? call.precision : mpfr_get_prec(first));
    mpfr_set(out, first, MPFR_RNDZ);
    __mpfr_struct shallow = *out;
    if (call.sharing == Y_IS_OUT || call.sharing == BOTH_ARE_OUT) call.y = out;
    if (call.sharing == X_IS_OUT || call.sharing == BOTH_ARE_OUT) call.x = out;
    if (call.sharing == Y_HAS_ITS_LIMBS && function == argand_atan2) call.y = &shallow;

    mpfr_flags_restore(call.flags_before, MPFR_FLAGS_ALL);
    /* The processor's own mode is not argand's to follow or to change. */
    int processor_mode = function == argand_atan2 && call.flags_before ? FE_UPWARD : FE_TONEAREST;
    fesetround(processor_mode);
    int ternary = function(out, call.y, call.x, call.round);
    CHECK(fegetround() == processor_mode && fesetround(FE_TONEAREST) == 0);
    outcome->flags = mpfr_flags_save();
    outcome->ternary = (ternary > 0) - (ternary < 0);
    CHECK(mpfr_get_emin() == emin && mpfr_get_emax() == emax);
    CHECK(out->_mpfr_d == shallow._mpfr_d && out->_mpfr_prec == shallow._mpfr_prec);
}

static void compare(struct call call) {
    struct outcome got, wanted;
    perform(&got, argand_atan2, call);
    /* A faithful result may be either neighbour, and argand promises the nearest. */
    if (call.round == MPFR_RNDF) call.round = MPFR_RNDN;
    perform(&wanted, mpfr_atan2, call);
    if (!is_same(got.value, wanted.value) || got.ternary != wanted.ternary ||
        got.flags != wanted.flags) {
        mpfr_fprintf(stderr,
                     "atan2(%Ra, %Ra) to %Pd bits, %s, sharing %d, exponents %ld to %ld\n"
                     "  argand: %Ra, ternary %d, flags %u\n  MPFR:   %Ra, ternary %d, flags %u\n",
                     call.y, call.x, mpfr_get_prec(got.value), mpfr_print_rnd_mode(call.round),
                     (int)call.sharing, (long)mpfr_get_emin(), (long)mpfr_get_emax(), got.value,
                     got.ternary, got.flags, wanted.value, wanted.ternary, wanted.flags);
        abort();
    }
    mpfr_clears(got.value, wanted.value, (mpfr_ptr)0);
}

static void compare_in_every_mode(mpfr_prec_t precision, mpfr_srcptr y, mpfr_srcptr x,
                                  enum sharing sharing) {
    for (int round = MPFR_RNDN; round <= MPFR_RNDF; round++)
        compare((struct call){precision, y, x, (mpfr_rnd_t)round, sharing, 0});
}

void random_points(unsigned long seed) {
    static const long longest[] = {3, 70, 70, 130, 130, 700, 700, 3000};
    gmp_randstate_t random;
    gmp_randinit_default(random);
    gmp_randseed_ui(random, seed);
    for (int trial = 0; trial < 5000; trial++) {
        long bits = longest[between(random, 0, COUNT(longest) - 1)];
        long spread = 1L << between(random, 0, 11);
        long least = between(random, -spread, 3), most = between(random, least, least + 2 * spread);
        /* The range is often so narrow that the angle lies below or above it. */
        if (trial % 2) set_range(least, most);
        mpfr_t y, x;
        mpfr_init2(y, between(random, 1, bits));
        mpfr_init2(x, between(random, 1, bits));
        draw(y, random, least, most);
        draw(x, random, least, most);
        compare((struct call){between(random, 1, bits), y, x,
                              (mpfr_rnd_t)between(random, MPFR_RNDN, MPFR_RNDF),
                              trial % 3 ? NONE : (enum sharing)between(random, 1, SHARINGS - 1),
                              trial % 5 ? 0 : between(random, 0, MPFR_FLAGS_ALL)});
        mpfr_clears(y, x, (mpfr_ptr)0);
        set_default_range();
    }
    gmp_randclear(random);
}

void special_values(void) {
    const mpfr_exp_t ranges[][2] = {
        {-1073, 1024}, {-5, 1}, {-5, 0},
        {-9, -4},      {1, 1},  {2, 9},
        {3, 9},        {4, 9},  {mpfr_get_emin_min(), mpfr_get_emax_max()}};
    const mpfr_prec_t precisions[] = {1, 2, 53, 64, 1100};
    mpfr_t values[9];
    for (size_t range = 0; range < COUNT(ranges); range++) {
        set_range(ranges[range][0], ranges[range][1]);
        for (size_t at = 0; at < COUNT(values); at++) mpfr_init2(values[at], 70);
        for (int side = 0; side < 2; side++) {
            int sign = side ? -1 : 1;
            mpfr_set_zero(values[side], sign);
            mpfr_set_inf(values[2 + side], sign);
            mpfr_set_si_2exp(values[4 + side], sign, mpfr_get_emin() - 1, MPFR_RNDN);
            mpfr_set_si_2exp(values[6 + side], 3 * sign, mpfr_get_emax() - 2, MPFR_RNDN);
        }
        for (size_t y = 0; y < COUNT(values); y++)
            for (size_t x = 0; x < COUNT(values); x++) {
                for (size_t at = 0; at < COUNT(precisions); at++)
                    compare_in_every_mode(precisions[at], values[y], values[x], NONE);
                for (int sharing = 1; sharing < SHARINGS; sharing++)
                    compare_in_every_mode(0, values[y], values[x], (enum sharing)sharing);
                compare((struct call){53, values[y], values[x], MPFR_RNDN, NONE, MPFR_FLAGS_ALL});
            }
        for (size_t at = 0; at < COUNT(values); at++) mpfr_clear(values[at]);
    }
    set_default_range();
}

/* Quotients about the least number and half of it, where the rounding decides an underflow. */
void edges_of_the_range(void) {
    const mpfr_exp_t least[] = {-20, -1073, 1 - (1L << 30), mpfr_get_emin_min() / 4};
    mpfr_t y, x;
    mpfr_inits2(8, y, x, (mpfr_ptr)0);
    for (size_t range = 0; range < COUNT(least); range++) {
        set_range(least[range], 100);
        for (int top = 127; top <= 129; top++)
            for (int bottom = 127; bottom <= 129; bottom++)
                for (int shift = -3; shift <= 1; shift++)
                    for (int sign = -1; sign <= 1; sign += 2) {
                        mpfr_set_si_2exp(y, sign * top, least[range] + shift, MPFR_RNDN);
                        mpfr_set_si(x, bottom, MPFR_RNDN);
                        compare_in_every_mode(2, y, x, NONE);
                        compare_in_every_mode(53, y, x, NONE);
                    }
    }
    mpfr_clears(y, x, (mpfr_ptr)0);
    set_default_range();
}

/* Long enough for the method that starts threads of its own. */
void huge_precision(void) {
    gmp_randstate_t random;
    mpfr_t y, x;
    gmp_randinit_default(random);
    mpfr_inits2(150000, y, x, (mpfr_ptr)0);
    set_range(-8, 1);
    draw(y, random, -8, 1);
    draw(x, random, -8, 1);
    for (int side = 0; side < 2; side++) {
        compare((struct call){0, y, x, MPFR_RNDU, Y_IS_OUT, 0});
        mpfr_neg(x, x, MPFR_RNDN);
    }
    set_default_range();
    mpfr_clears(y, x, (mpfr_ptr)0);
    gmp_randclear(random);
}

/* Limbs on the stack, which cannot be resized or freed, between two that must not change. */
void custom_numbers(void) {
    enum { BITS = 3 * GMP_NUMB_BITS, LIMBS = 3 };
    MPFR_DECL_INIT(y, 53);
    MPFR_DECL_INIT(x, 53);
    MPFR_DECL_INIT(wanted, BITS);
    const double xs[] = {0.7, -3, 0, 1e300, -1e300, 1.0 / 0.0};
    for (size_t at = 0; at < COUNT(xs); at++) {
        mp_limb_t limbs[LIMBS + 2] = {7, 0, 0, 0, 7};
        mpfr_t out;
        mpfr_custom_init(limbs + 1, BITS);
        mpfr_custom_init_set(out, MPFR_NAN_KIND, 0, BITS, limbs + 1);
        mpfr_set_d(y, -0.3, MPFR_RNDN);
        mpfr_set_d(x, xs[at], MPFR_RNDN);
        mpfr_atan2(wanted, y, x, MPFR_RNDN);
        argand_atan2(out, y, x, MPFR_RNDN);
        CHECK(is_same(out, wanted));
        mpfr_atan2(wanted, y, wanted, MPFR_RNDN);
        argand_atan2(out, y, out, MPFR_RNDN);
        CHECK(is_same(out, wanted));
        mpfr_atan2(wanted, wanted, y, MPFR_RNDN);
        CHECK(argand_atan2_slice(out, out, y, 1, MPFR_RNDN) == ARGAND_OK && is_same(out, wanted));
        CHECK(mpfr_custom_get_significand(out) == limbs + 1 && limbs[0] == 7 &&
              limbs[LIMBS + 1] == 7);
    }
}

static void expect_refusal(mpfr_ptr out, mpfr_srcptr y, mpfr_srcptr x, int round) {
    if (out) mpfr_set_ui(out, 1, MPFR_RNDN);
    mpfr_flags_restore(MPFR_FLAGS_DIVBY0, MPFR_FLAGS_ALL);
    CHECK(argand_atan2(out, y, x, (mpfr_rnd_t)round) == 0 && (!out || mpfr_nan_p(out)));
    CHECK(mpfr_flags_save() == (MPFR_FLAGS_DIVBY0 | MPFR_FLAGS_NAN | MPFR_FLAGS_ERANGE));
}

void bad_scalar_arguments(void) {
    MPFR_DECL_INIT(out, 53);
    MPFR_DECL_INIT(one, 53);
    mpfr_set_ui(one, 1, MPFR_RNDN);
    expect_refusal(NULL, one, one, MPFR_RNDN);
    expect_refusal(out, NULL, one, MPFR_RNDN);
    expect_refusal(out, one, NULL, MPFR_RNDN);
    for (size_t at = 0; at < COUNT(bad_modes); at++) expect_refusal(out, one, one, bad_modes[at]);
}
