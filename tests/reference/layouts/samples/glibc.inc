/* Some special values, 1 of 2
   3 4 are no row.  */
#include "libm-test-driver.c"

static const struct test_ff_f_data atan2_test_data[] =
  {
    /* On the axes.  */
    TEST_ff_f (atan2, minus_zero, -3, -lit_pi, ERRNO_UNCHANGED),
    TEST_ff_f (atan2, max_value / 2, 0, lit_pi_2_d),
    TEST_ff_f (atan2, minus_infty, minus_infty, -M_PI_34l,
	       ERRNO_UNCHANGED|NO_TEST_INLINE),
    TEST_ff_f (atan2, -qnan_value, snan_value_pl ("0x12"), qnan_value, INVALID_EXCEPTION),
    TEST_ff_f (atan2, min_subnorm_value, 4.0L, 0, 0, 0, 0, 0, 0, min_subnorm_value, UNDERFLOW_EXCEPTION),
#if TEST_COND_binary32 || (MANT_DIG > 60 && !TEST_COND_binary128)
    TEST_ff_f (atan2, 1, 1, lit_pi_4_d),
#else
    TEST_ff_f (atan2, -min_value * 3, min_value * 3, -lit_pi_4_d),
#endif
    AUTO_TESTS_ff_f (atan2),
  };

static void
atan2_test (void)
{
  ALL_RM_TEST (atan2, 0, atan2_test_data, RUN_TEST_LOOP_ff_f, END);
}
