/* Calls a function of any real or integer type. Rust has no `long double` or `_Float128`, does not
   know the platform's rounding constants, and may not itself run in another rounding mode. */

#include <fenv.h>
#include <float.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* As `Type` and `Mode` in call.rs. */
enum { BINARY32, BINARY64, BINARY80, BINARY128, I8, I16, I32, I64, U8, U16, U32, U64 };
enum { NEAREST, DOWNWARD, UPWARD, TOWARD_ZERO };

#if LDBL_MANT_DIG == 64
#define WITH_BINARY80(each, with) each(with, BINARY80, long double)
#else
#define WITH_BINARY80(each, with)
#endif

#if LDBL_MANT_DIG == 113
#define WITH_BINARY128(each, with) each(with, BINARY128, long double)
#elif defined(__SIZEOF_FLOAT128__)
#define WITH_BINARY128(each, with) each(with, BINARY128, __float128)
#else
#define WITH_BINARY128(each, with)
#endif

#define TYPES(each, with)                                                                          \
    each(with, BINARY32, float) each(with, BINARY64, double)                                       \
    WITH_BINARY80(each, with) WITH_BINARY128(each, with)                                           \
    each(with, I8, int8_t) each(with, I16, int16_t) each(with, I32, int32_t)                       \
    each(with, I64, int64_t) each(with, U8, uint8_t) each(with, U16, uint16_t)                     \
    each(with, U32, uint32_t) each(with, U64, uint64_t)

int argand_long_double_precision(void) { return LDBL_MANT_DIG; }

/* The bytes of a type, or 0 if this platform lacks it. */
size_t argand_size_of(int type) {
#define SIZE(unused, code, T) case code: return sizeof(T);
    switch (type) { TYPES(SIZE, 0) }
    return 0;
}

static int set_mode(int mode) {
    switch (mode) {
#ifdef FE_TONEAREST
    case NEAREST: return fesetround(FE_TONEAREST);
#else
    case NEAREST: return 0;
#endif
#ifdef FE_DOWNWARD
    case DOWNWARD: return fesetround(FE_DOWNWARD);
#endif
#ifdef FE_UPWARD
    case UPWARD: return fesetround(FE_UPWARD);
#endif
#ifdef FE_TOWARDZERO
    case TOWARD_ZERO: return fesetround(FE_TOWARDZERO);
#endif
    }
    return -1;
}

/* Runs `load`, and returns the environment that it leaves, set to `mode`, or NULL if there is no
   such mode. The caller's own environment is put back. */
fenv_t *argand_environment_after(void (*load)(void *), void *context, int mode) {
    fenv_t own, *theirs = malloc(sizeof *theirs);
    fegetenv(&own);
    load(context);
    if (theirs && (set_mode(mode) != 0 || fegetenv(theirs) != 0)) {
        free(theirs);
        theirs = NULL;
    }
    fesetenv(&own);
    return theirs;
}

/* Each value has a slot of this many bytes. */
enum { SLOT = 16 };

struct job {
    void (*function)(void);
    int input, result, arity;
    size_t rows;
    const unsigned char *inputs;
    unsigned char *results;
};

#define CALLS(T, code, R)                                                                          \
    case code:                                                                                     \
        for (size_t row = 0; row < job->rows; row++) {                                             \
            const unsigned char *slots = job->inputs + row * job->arity * SLOT;                    \
            T a, b, c;                                                                             \
            R out;                                                                                 \
            memcpy(&a, slots, sizeof a);                                                           \
            if (job->arity == 1) {                                                                 \
                out = ((R(*)(T))job->function)(a);                                                 \
            } else if (memcpy(&b, slots + SLOT, sizeof b), job->arity == 2) {                      \
                out = ((R(*)(T, T))job->function)(a, b);                                           \
            } else {                                                                               \
                memcpy(&c, slots + 2 * SLOT, sizeof c);                                            \
                out = ((R(*)(T, T, T))job->function)(a, b, c);                                     \
            }                                                                                      \
            memcpy(job->results + row * SLOT, &out, sizeof out);                                   \
        }                                                                                          \
        break;

/* A macro cannot expand inside itself, so the types of the inputs are listed by hand. */
#define TAKING(code, T) case code: switch (job->result) { TYPES(CALLS, T) } break;

void argand_call(const struct job *job, const fenv_t *theirs) {
    fenv_t own;
    fegetenv(&own);
    fesetenv(theirs);
    switch (job->input) {
        TAKING(BINARY32, float) TAKING(BINARY64, double)
#if LDBL_MANT_DIG == 64
        TAKING(BINARY80, long double)
#endif
#if LDBL_MANT_DIG == 113
        TAKING(BINARY128, long double)
#elif defined(__SIZEOF_FLOAT128__)
        TAKING(BINARY128, __float128)
#endif
        TAKING(I8, int8_t) TAKING(I16, int16_t) TAKING(I32, int32_t) TAKING(I64, int64_t)
        TAKING(U8, uint8_t) TAKING(U16, uint16_t) TAKING(U32, uint32_t) TAKING(U64, uint64_t)
    }
    fesetenv(&own);
}
