/* The only code that sees the program's MPFR: the Makefile links it in after it has hidden the
   private copy, whose functions have the same names. */

#include <fenv.h>
#include <stddef.h>

#include <mpfr.h>

#if MPFR_VERSION_MAJOR != 4
#error "argand needs MPFR 4"
#endif

/* The layout that the Rust side takes numbers to have. */
_Static_assert(sizeof(mpfr_prec_t) == sizeof(long) && sizeof(mpfr_exp_t) == sizeof(long) &&
                   sizeof(mpfr_rnd_t) == sizeof(int) && GMP_NUMB_BITS == 8 * sizeof(long) &&
                   offsetof(__mpfr_struct, _mpfr_exp) == 2 * sizeof(long) &&
                   offsetof(__mpfr_struct, _mpfr_d) == 3 * sizeof(long),
               "this MPFR or GMP was configured with unusual types");

/* `State` in host.rs. */
struct state {
    mpfr_exp_t emin, emax;
    mpfr_flags_t flags;
};

typedef void job_function(void *data, struct state *state);

/* Rust, and every error bound, assumes rounding to nearest, subnormals and no traps. */
static int has_default_arithmetic(void) {
#ifdef __x86_64__
    enum { DEFAULT_CONTROL = 0x1f80, STICKY_FLAGS = 0x3f };
    return (__builtin_ia32_stmxcsr() & ~(unsigned)STICKY_FLAGS) == DEFAULT_CONTROL;
#else
    return 0;
#endif
}

/* Runs a job on the program's state, and gives the program the flags that it leaves there. */
void argand_host_call(job_function *job, void *data) {
    struct state state = {mpfr_get_emin(), mpfr_get_emax(), mpfr_flags_save()};
    if (has_default_arithmetic()) {
        job(data, &state);
    } else {
        fenv_t environment;
        fegetenv(&environment);
        fesetenv(FE_DFL_ENV);
        job(data, &state);
        fesetenv(&environment);
    }
    mpfr_flags_restore(state.flags, MPFR_FLAGS_ALL);
}
