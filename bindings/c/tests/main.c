/* Runs every test, under allocation functions that only the program's own GMP should know. */

#include <pthread.h>
#include <stdatomic.h>

#include "check.h"

/* A block starts with its size, so one that crosses to or from malloc is noticed. */
enum { PREFIX = 16 };
static atomic_long allocations;

static void *allocate(size_t size) {
    char *block = malloc(PREFIX + size);
    CHECK(block);
    allocations++;
    memcpy(block, &size, sizeof size);
    return block + PREFIX;
}

static void release(void *data, size_t size) {
    char *block = (char *)data - PREFIX;
    CHECK(memcmp(block, &size, sizeof size) == 0);
    free(block);
}

static void *reallocate(void *data, size_t old_size, size_t size) {
    void *moved = memcpy(allocate(size), data, old_size < size ? old_size : size);
    release(data, old_size);
    return moved;
}

static void *everything_seeded(void *seed) {
    random_points((size_t)seed);
    number_slices((size_t)seed);
    hardware_slices((size_t)seed);
    sessions();
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
    return NULL;
}

static void threads(void) {
    pthread_t started[4];
    CHECK(mpfr_buildopt_tls_p());
    mpfr_clear_flags();
    for (size_t at = 0; at < COUNT(started); at++)
        CHECK(pthread_create(&started[at], NULL, everything_seeded, (void *)(at + 2)) == 0);
    for (size_t at = 0; at < COUNT(started); at++) CHECK(pthread_join(started[at], NULL) == 0);
    CHECK(mpfr_flags_save() == 0);
}

_Bool neighbour_catches_a_panic(void);

#define RUN(test) (test, passed++)

int main(void) {
    int passed = 0;
    mp_set_memory_functions(allocate, reallocate, release);
    /* First, so that the threads also race to prepare whatever is prepared on first use. */
    RUN(threads());
    RUN(random_points(1));
    RUN(special_values());
    RUN(edges_of_the_range());
    RUN(huge_precision());
    RUN(custom_numbers());
    RUN(bad_scalar_arguments());
    RUN(number_slices(1));
    RUN(hardware_slices(1));
    RUN(bad_slice_arguments());
    RUN(sessions());
    RUN(panics());
    RUN(CHECK(neighbour_catches_a_panic()));
    CHECK(allocations > 0);
    printf("%d passed, 0 failed\n", passed);
    return 0;
}
