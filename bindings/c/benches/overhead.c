/* Nanoseconds for a call, on random points: the best of many short passes. */

#include <stdio.h>
#include <time.h>

#include <argand.h>

enum { POINTS = 256, PASSES = 200 };
enum way { MPFR, ARGAND, IN_PLACE, SLICE, WAYS };

static mpfr_t out[POINTS], ys[POINTS], xs[POINTS];

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return 1e9 * time.tv_sec + time.tv_nsec;
}

static double pass(enum way way) {
    for (int at = 0; at < POINTS; at++) mpfr_set(out[at], ys[at], MPFR_RNDN);
    double start = now();
    if (way == SLICE)
        argand_atan2_slice(out[0], ys[0], xs[0], POINTS, MPFR_RNDN);
    else
        for (int at = 0; at < POINTS; at++)
            (way == MPFR ? mpfr_atan2 : argand_atan2)(out[at], way == IN_PLACE ? out[at] : ys[at],
                                                      xs[at], MPFR_RNDN);
    return (now() - start) / POINTS;
}

/* What a call costs before it computes anything: a slice call with no points. */
static double boundary(void) {
    double best = 1e9;
    for (int round = 0; round < PASSES; round++) {
        double start = now();
        for (int at = 0; at < POINTS; at++) argand_atan2_slice(out[0], ys[0], xs[0], 0, MPFR_RNDN);
        double time = (now() - start) / POINTS;
        if (time < best) best = time;
    }
    return best;
}

int main(void) {
    const int precisions[] = {53, 113, 256, 1024, 4096};
    gmp_randstate_t random;
    gmp_randinit_default(random);
    printf("%6s %12s %12s %12s %12s\n", "bits", "mpfr_atan2", "argand_atan2", "in place", "slice");
    for (size_t row = 0; row < sizeof precisions / sizeof *precisions; row++) {
        for (int at = 0; at < POINTS; at++) {
            mpfr_inits2(precisions[row], out[at], ys[at], xs[at], (mpfr_ptr)0);
            mpfr_nrandom(ys[at], random, MPFR_RNDN);
            mpfr_nrandom(xs[at], random, MPFR_RNDN);
        }
        printf("%6d", precisions[row]);
        for (int way = 0; way < WAYS; way++) {
            double best = 1e18;
            for (int round = 0; round < (way == MPFR ? PASSES / 10 : PASSES); round++) {
                double time = pass((enum way)way);
                if (time < best) best = time;
            }
            printf(" %12.0f", best);
        }
        printf("\n");
        for (int at = 0; at < POINTS; at++) mpfr_clears(out[at], ys[at], xs[at], (mpfr_ptr)0);
    }
    printf("crossing into the library and back: %.0f\n", boundary());
    return 0;
}
