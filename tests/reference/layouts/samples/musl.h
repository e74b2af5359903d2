// The angle of (2, 1) in each mode, and two special points.
T(RN, 0x1p+0, 0x1p+1, 0x1.dac670561bb4fp-2, -0x1.a2b7f2p-2, INEXACT)
T(RZ, -0x1p+0, 0x1p+1, -0x1.dac670561bb4fp-2, 0x1.a2b7f2p-2, INEXACT)
T(RU, 0x1p+0, 0x1p+1, 0x1.dac670561bb5p-2, 0x1.2ea406p-1, INEXACT) // one above
T(RD, -0x1p+0, 0x1p+1, -0x1.dac670561bb5p-2, -0x1.2ea406p-1, INEXACT)
T(RN, -0x0p+0, inf, -0x0p+0, 0x0p+0, 0)
T(RN, nan, 0x1p+0, nan, 0x0p+0, 0)
