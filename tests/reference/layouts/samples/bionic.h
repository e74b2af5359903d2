/*
 * Version 2.0, 2025
 */

static data_1_2_t<float, float, float> g_atan2f_intel_data[] = {
  { // Entry 0
    0x1.dac670561bb4f68adfc88bd978751a06p-2,
    0x1.p0,
    0x1.p1
  },
  { // Entry 1
    -0.0,
    -0x1.p0,
    HUGE_VALF
  }
};
