//! `arg` and its kin, against complex arithmetic in floats.

use argand::ErrorKind;
use fastrand::Rng;

use crate::{answer, check, failure};

#[derive(Clone, Copy)]
struct Z(f64, f64);

impl Z {
    fn times(self, other: Self) -> Self {
        Self(
            self.0 * other.0 - self.1 * other.1,
            self.0 * other.1 + self.1 * other.0,
        )
    }

    /// A zero counts as positive, which puts the cut at +π.
    fn ln(self) -> Self {
        Self(self.0.hypot(self.1).ln(), (self.1 + 0.0).atan2(self.0))
    }

    fn exp(self) -> Self {
        Self(self.0.exp() * self.1.cos(), self.0.exp() * self.1.sin())
    }

    fn power(self, exponent: Self) -> Self {
        match self.0 == 0.0 && self.1 == 0.0 {
            true if exponent.0 > 0.0 => self,
            true => Self(f64::NAN, f64::NAN),
            false => exponent.times(self.ln()).exp(),
        }
    }

    /// (e^z + sign·e^−z)/2
    fn hyperbolic(self, sign: f64) -> Self {
        let (up, down) = (self.exp(), Self(-self.0, -self.1).exp());
        Self((up.0 + sign * down.0) / 2.0, (up.1 + sign * down.1) / 2.0)
    }
}

const I: Z = Z(0.0, 1.0);

/// A Gaussian integer, which floats hold exactly, so that it may lie right on a cut.
fn exact(rng: &mut Rng, at: Z, depth: u32) -> (String, Z) {
    if depth == 0 {
        let leaves = [
            ("i", I),
            ("x", Z(at.0, 0.0)),
            ("(x + i*y)", at),
            ("(-1)", Z(-1.0, 0.0)),
        ];
        let (text, value) = leaves[rng.usize(..leaves.len())];
        return (text.to_owned(), value);
    }
    let ((a, u), (b, v)) = (exact(rng, at, depth - 1), exact(rng, at, depth - 1));
    match rng.u8(..3) {
        0 => (format!("({a} + {b})"), Z(u.0 + v.0, u.1 + v.1)),
        1 => (format!("({a}*{b})"), u.times(v)),
        _ => (format!("conj({a})"), Z(u.0, -u.1)),
    }
}

#[test]
fn parts_agree_with_floats_on_and_off_the_cuts() {
    let mut rng = Rng::with_seed(14);
    for _ in 0..150 {
        let at = Z(rng.i8(-2..=2).into(), rng.i8(-1..=1).into());
        let (z, u) = exact(&mut rng, at, 2);
        let (text, expected) = match rng.u8(..11) {
            0 => (format!("ln({z})"), u.ln()),
            1 => (format!("sqrt({z})"), u.power(Z(0.5, 0.0))),
            2 => (format!("{z}^(1/3)"), u.power(Z(1.0 / 3.0, 0.0))),
            3 => (format!("{z}^(-3/2)"), u.power(Z(-1.5, 0.0))),
            4 => (format!("{z}^(1 + i)"), u.power(Z(1.0, 1.0))),
            5 => (format!("1/{z}"), u.power(Z(-1.0, 0.0))),
            6 => (format!("{z}^11"), u.power(Z(11.0, 0.0))),
            7 => (format!("exp({z})"), u.exp()),
            8 => (format!("sinh({z})"), u.hyperbolic(-1.0)),
            9 => (format!("cos({z})"), I.times(u).hyperbolic(1.0)),
            _ => (
                format!("sin({z})"),
                Z(0.0, -1.0).times(I.times(u).hyperbolic(-1.0)),
            ),
        };
        let size = expected.0.hypot(expected.1);
        for (part, expected) in [("re", expected.0), ("im", expected.1), ("modulus", size)] {
            // The offset keeps an exact zero from having to be proved.
            let program = format!(
                "N(subs({part}({text}), x = {}, y = {}) + 1/7, 15)",
                at.0, at.1
            );
            match answer(&program).parse::<f64>() {
                Ok(found) => assert!(
                    (found - 1.0 / 7.0 - expected).abs() < 1e-11 * size.max(1.0),
                    "{program}"
                ),
                Err(_) => assert!(!size.is_finite(), "{program}"),
            }
        }
    }
}

#[test]
fn inverse_functions_are_continuous_counterclockwise_onto_their_cuts() {
    for (on_the_cut, beside) in [
        ("asin(2)", "asin(2 - i/10^9)"),
        ("acos(-2)", "acos(-2 + i/10^9)"),
        ("atan(2i)", "atan(2i + 1/10^9)"),
        ("asinh(-2i)", "asinh(-2i - 1/10^9)"),
        ("acosh(-2)", "acosh(-2 + i/10^9)"),
        ("atanh(2)", "atanh(2 - i/10^9)"),
    ] {
        for part in ["re", "im"] {
            let [a, b] = [on_the_cut, beside].map(|z| answer(&format!("N({part}({z}), 5)")));
            assert_eq!(a, b, "{part}({on_the_cut})");
        }
    }
}

#[test]
fn the_unit_is_whichever_name_has_no_value() {
    check(&[
        ("arg(x + i*y)", "atan2(y, x)"),
        ("arg(0)", "undefined"),
        ("arg(-2)", "pi"),
        ("i := 2; arg(i + 2j)", "pi/4"),
        ("arg(I + j, j)", "atan2(1, I)"),
        ("subs(arg(i), i = -1)", "pi"),
        ("z := sqrt(i^2); arg(z)", "pi/2"),
        ("arg(simplify(sqrt(i^2)))", "pi/2"),
        ("f(z) := arg(z); f(1/(1 + i))", "-pi/4"),
        ("H(w) := 1/(1 + j*w); arg(H(1))", "-pi/4"),
        ("w := conj(1 + i); arg(w)", "-pi/4"),
        ("re(1 + i/0)", "undefined"),
        ("im(|3 + 4i|*i)", "5"),
        ("arg(x) := 2*x; arg(3)", "6"),
    ]);
    for program in [
        "arg(i + j)",
        "conj(1 + i)",
        "re(floor(i))",
        "re(1 where i > 0)",
        "arg(diff(i*t, t))",
    ] {
        assert_eq!(failure(program).kind(), ErrorKind::Invalid, "{program}");
    }
}
