//! Angles in half turns.

use super::prelude::*;
use super::units::*;

struct HalfTurns;

impl Unit for HalfTurns {
    const HALF_TURN: i32 = 1;
    const SINE: &str = "sinpi";
    const COSINE: &str = "cospi";
}

pub(super) const FAMILY: Family = Family {
    heading: "half turns",
    records: &[
        sine::<HalfTurns>(words!(
            "sinpi",
            matlab: "sinpi($0)",
            "sinpi(t)\n\
             The sine of an angle in half turns.\n\
             > sinpi(1/6)\n\
             1/2"
        )),
        cosine::<HalfTurns>(words!(
            "cospi",
            matlab: "cospi($0)",
            "cospi(t)\n\
             The cosine of an angle in half turns.\n\
             > cospi(1)\n\
             -1"
        )),
        tangent::<HalfTurns>(words!(
            "tanpi",
            matlab: "",
            "tanpi(t)\n\
             The tangent of an angle in half turns; undefined at odd multiples of 1/2.\n\
             > tanpi(1/4)\n\
             1"
        )),
        arcsine::<HalfTurns>(words!(
            "asinpi",
            matlab: "",
            "asinpi(x)\n\
             The arcsine in half turns, in [-1/2, 1/2], for -1 <= x <= 1.\n\
             > asinpi(1/2)\n\
             1/6"
        )),
        arccosine::<HalfTurns>(words!(
            "acospi",
            matlab: "",
            "acospi(x)\n\
             The arccosine in half turns, in [0, 1], for -1 <= x <= 1.\n\
             > acospi(-1)\n\
             1"
        )),
        arctangent::<HalfTurns>(words!(
            "atanpi",
            matlab: "",
            "atanpi(x)\n\
             The arctangent in half turns, in (-1/2, 1/2).\n\
             > atanpi(1)\n\
             1/4"
        )),
    ],
};
