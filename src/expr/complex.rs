//! An expression read over the complex numbers, as real expressions for its parts.
//!
//! The constructors fold only integer powers, which is as right for complex values as for real
//! ones, so a stored expression still says what was written. Every value is the principal one.

use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

use super::{Budget, Condition, Expr, Function, Kind, Meter, Relation, Stop, deep};
use crate::caps;

/// scale·(re + i·im). It is defined where all three are, and there the scale is positive.
#[derive(Clone)]
pub(crate) struct Complex {
    scale: Expr,
    re: Expr,
    im: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum NotComplex {
    #[error("`{}` takes only real numbers", .0.name())]
    RealFunction(Function),
    #[error("complex numbers have no order")]
    Ordered,
    #[error(transparent)]
    Stopped(#[from] Stop),
}

impl Complex {
    fn new(re: Expr, im: Expr) -> Self {
        let scale = 1.into();
        Self { scale, re, im }
    }

    fn real(re: Expr) -> Self {
        Self::new(re, 0.into())
    }

    fn polar(scale: Expr, angle: &Expr) -> Self {
        let (re, im) = (angle.cos(), angle.sin());
        Self { scale, re, im }
    }

    fn is_real(&self) -> bool {
        self.im.is(0)
    }

    /// The expressions whose domains make up this one's.
    pub(crate) fn parts(&self) -> [&Expr; 3] {
        [&self.scale, &self.re, &self.im]
    }

    pub(crate) fn re(&self) -> Expr {
        &self.scale * &self.re
    }

    pub(crate) fn im(&self) -> Expr {
        &self.scale * &self.im
    }

    pub(crate) fn argument(&self) -> Expr {
        self.im.atan2(&self.re)
    }

    pub(crate) fn modulus(&self) -> Expr {
        let size = match (&self.re, &self.im) {
            (part, zero) | (zero, part) if zero.is(0) => part.abs(),
            (re, im) => match (re.argument_of(Function::COS), im.argument_of(Function::SIN)) {
                (Some(angle), Some(same)) if angle == same => 1 + angle.scaled(Rational::ZERO),
                _ => re.hypot(im),
            },
        };
        &self.scale * size
    }

    fn times(&self, other: &Self) -> Self {
        let (re, im) = match (self, other) {
            (a, b) if a.is_real() && b.is_real() => (&a.re * &b.re, 0.into()),
            (real, z) | (z, real) if real.is_real() => (&real.re * &z.re, &real.re * &z.im),
            (a, b) => (&a.re * &b.re - &a.im * &b.im, &a.re * &b.im + &a.im * &b.re),
        };
        let scale = &self.scale * &other.scale;
        Self { scale, re, im }
    }

    /// 1/z is conj(z)/|z|².
    fn reciprocal(&self) -> Self {
        let scale = (&self.scale * (self.re.pow(2) + self.im.pow(2))).pow(-1);
        Self {
            scale,
            re: self.re.clone(),
            im: self.im.negated(),
        }
    }

    fn exp(&self) -> Self {
        match self.is_real() {
            true => Self::real(self.re().exp()),
            false => Self::polar(self.re().exp(), &self.im()),
        }
    }

    fn ln(&self) -> Self {
        match self.is_real() && self.re.is_plainly_positive() {
            true => Self::real(self.re().ln()),
            false => Self::new(self.modulus().ln(), self.argument()),
        }
    }

    /// By the half-angle formulas. The imaginary part is not negative on the cut.
    fn sqrt(&self) -> Self {
        let (x, y) = (&self.re, &self.im);
        let (re, im) = match (self.is_real(), x.as_rational()) {
            (true, Some(number)) if *number == -1 => (0.into(), 1.into()),
            (true, Some(number)) if *number < 0 => (0.into(), (-x).sqrt()),
            (true, Some(_)) => (x.sqrt(), 0.into()),
            (true, None) => (x.max(0).sqrt(), (-x).max(0).sqrt()),
            (false, _) => {
                let [re, size] = [x.hypot(y) + x, x.hypot(y) - x].map(|it| (it / 2).sqrt());
                let above = (size.clone(), Relation::GreaterEqual.zero(y));
                (re, Expr::piecewise([above, (-size, Condition::always())]))
            }
        };
        Self {
            scale: self.scale.sqrt(),
            re,
            im,
        }
    }

    /// e^(w ln z), and at z = 0 the limit where there is one.
    fn power(&self, exponent: &Self) -> Self {
        let value = match exponent.is_real() {
            true => Self::polar(
                self.modulus().pow(exponent.re()),
                &(exponent.re() * self.argument()),
            ),
            false => exponent.times(&self.ln()).exp(),
        };
        if [&self.re, &self.im]
            .iter()
            .any(|it| it.as_rational().is_some_and(|it| *it != 0))
        {
            return value;
        }
        let is_zero = |z: &Self| Relation::Equal.zero(&z.modulus());
        let vanishes = Condition::all([
            is_zero(self),
            Relation::Greater.zero(&exponent.re()),
            exponent.im().equals_itself(),
        ]);
        let is_one = Condition::all([is_zero(self), is_zero(exponent)]);
        Self::piecewise(&[
            (Self::real(0.into()), vanishes),
            (Self::real(1.into()), is_one),
            (value, Condition::always()),
        ])
    }

    fn piecewise(branches: &[(Self, Condition)]) -> Self {
        let part = |of: fn(&Self) -> Expr| {
            Expr::piecewise(branches.iter().map(|(z, test)| (of(z), test.clone())))
        };
        match branches.iter().all(|(z, _)| z.is_real()) {
            true => Self::real(part(Self::re)),
            false => Self::new(part(Self::re), part(Self::im)),
        }
    }
}

/// Splits expressions in which one variable, if any, is the imaginary unit.
pub(crate) struct Splitter<'a> {
    unit: Option<&'a str>,
    meter: Meter<'a>,
    done: FxHashMap<Expr, Complex>,
}

impl<'a> Splitter<'a> {
    pub(crate) fn new(unit: Option<&'a str>, budget: &'a Budget) -> Self {
        Self {
            unit,
            meter: Meter::new(budget),
            done: FxHashMap::default(),
        }
    }

    pub(crate) fn split(&mut self, expr: &Expr) -> Result<Complex, NotComplex> {
        if let Some(known) = self.done.get(expr) {
            return Ok(known.clone());
        }
        let value = deep(|| self.unchecked(expr))?;
        let value = self.admit(value)?;
        self.done.insert(expr.clone(), value.clone());
        Ok(value)
    }

    fn admit(&mut self, value: Complex) -> Result<Complex, Stop> {
        value
            .parts()
            .into_iter()
            .try_for_each(|part| self.meter.admit(part))?;
        Ok(value)
    }

    fn all(&mut self, exprs: &[Expr]) -> Result<Vec<Complex>, NotComplex> {
        exprs.iter().map(|it| self.split(it)).collect()
    }

    fn unchecked(&mut self, expr: &Expr) -> Result<Complex, NotComplex> {
        Ok(match expr.kind() {
            Kind::Symbol(name) if Some(&**name) == self.unit => Complex::new(0.into(), 1.into()),
            Kind::Number(_) | Kind::Pi | Kind::E | Kind::Undefined | Kind::Symbol(_) => {
                Complex::real(expr.clone())
            }
            Kind::Sum(terms) => {
                let terms = self.all(terms)?;
                let [re, im] =
                    [Complex::re, Complex::im].map(|part| Vec::from_iter(terms.iter().map(part)));
                self.meter.afford_sum(re.iter().chain(&im))?;
                match terms.iter().all(Complex::is_real) {
                    true => Complex::real(Expr::sum(re)),
                    false => Complex::new(Expr::sum(re), Expr::sum(im)),
                }
            }
            Kind::Product(factors) => {
                let (real, others): (Vec<_>, Vec<_>) =
                    self.all(factors)?.into_iter().partition(Complex::is_real);
                let real = Vec::from_iter(real.iter().map(Complex::re));
                self.meter.afford_product(&real)?;
                others
                    .iter()
                    .try_fold(Complex::real(Expr::product(real)), |product, z| {
                        self.admit(product.times(z))
                    })?
            }
            Kind::Power(base, exponent) if matches!(base.kind(), Kind::E) => {
                self.split(exponent)?.exp()
            }
            Kind::Power(base, exponent) => {
                let (z, w) = (self.split(base)?, self.split(exponent)?);
                let stays_real = z.is_real()
                    && w.is_real()
                    && (z.re.is_plainly_positive() || w.re().as_integer().is_some());
                match exponent.as_rational().filter(|p| *p.denom() <= 2) {
                    _ if stays_real => Complex::real(z.re().pow(w.re())),
                    Some(p) if p.is_integer() => self.integer_power(z, p.numer())?,
                    Some(p) => self.integer_power(z.sqrt(), p.numer())?,
                    None => z.power(&w),
                }
            }
            Kind::Call(function, arguments) => self.call(expr, *function, arguments)?,
            Kind::Where(value, condition) => {
                let z = self.split(value)?;
                Complex {
                    re: z.re.only_where(self.condition(condition)?),
                    ..z
                }
            }
            Kind::Piecewise(branches) => {
                let branch = |(value, test): &(Expr, Condition)| {
                    Ok((self.split(value)?, self.condition(test)?))
                };
                Complex::piecewise(
                    &branches
                        .iter()
                        .map(branch)
                        .collect::<Result<Vec<_>, NotComplex>>()?,
                )
            }
        })
    }

    fn integer_power(&mut self, z: Complex, n: &Integer) -> Result<Complex, Stop> {
        let is_numeric = z.re.as_rational().is_some() && z.im.as_rational().is_some();
        let most = if is_numeric {
            caps::MULTIPLIED_NUMERIC_POWER
        } else {
            caps::MULTIPLIED_COMPLEX_POWER
        };
        let Some(count) = n
            .as_abs()
            .to_u32()
            .filter(|count| (1..=most).contains(count))
        else {
            return Ok(z.power(&Complex::real(Rational::from(n).into())));
        };
        let mut power = z.clone();
        for bit in (0..count.ilog2()).rev() {
            power = self.admit(power.times(&power))?;
            if count >> bit & 1 == 1 {
                power = self.admit(power.times(&z))?;
            }
        }
        Ok(if *n < 0 { power.reciprocal() } else { power })
    }

    fn condition(&mut self, condition: &Condition) -> Result<Condition, NotComplex> {
        let mut failure = None;
        let mut comparison = |left: &Expr, relation, right: &Expr| {
            let (a, b) = (self.split(left)?, self.split(right)?);
            match relation {
                _ if a.is_real() && b.is_real() => Ok(Condition::compare(a.re(), relation, b.re())),
                Relation::Equal | Relation::NotEqual => {
                    Ok(relation.zero(&(a.re() - b.re()).hypot(a.im() - b.im())))
                }
                _ => Err(NotComplex::Ordered),
            }
        };
        let real = condition.map_comparisons(&mut |left, relation, right| {
            comparison(left, relation, right).unwrap_or_else(|error| {
                failure = Some(error);
                Condition::never()
            })
        });
        failure.map_or(Ok(real), Err)
    }

    fn call(
        &mut self,
        call: &Expr,
        function: Function,
        arguments: &[Expr],
    ) -> Result<Complex, NotComplex> {
        let values = self.all(arguments)?;
        let (z, u) = (&values[0], &arguments[0]);
        let i = Expr::from(-1).sqrt();
        let hyperbolic = |of: &Expr| [Function::COSH.of(of), Function::SINH.of(of)];
        // Kahan's logarithmic forms, which put each cut where it is usual and close it
        // counterclockwise.
        let asin = || -&i * (&i * u + (1 - u.pow(2)).sqrt()).ln();
        let formula = match function.name() {
            "ln" => return Ok(z.ln()),
            "abs" => return Ok(Complex::real(z.modulus())),
            "asin" => asin(),
            "acos" => Expr::pi() / 2 - asin(),
            "acosh" => (u + (u + 1).sqrt() * (u - 1).sqrt()).ln(),
            "atanh" => ((1 + u).ln() - (1 - u).ln()) / 2,
            "log" | "log10" | "log2" | "log1p" | "asec" | "acsc" | "asind" | "acosd" | "asinpi"
            | "acospi" => call
                .unabbreviated()
                .ok_or(NotComplex::RealFunction(function))?,
            _ if values.iter().all(Complex::is_real) => {
                return Ok(Complex::real(Expr::call(
                    function,
                    values.iter().map(Complex::re).collect(),
                )));
            }
            "sin" | "cos" => {
                let (x, [cosh, sinh]) = (z.re(), hyperbolic(&z.im()));
                return Ok(match function == Function::SIN {
                    true => Complex::new(x.sin() * cosh, x.cos() * sinh),
                    false => Complex::new(x.cos() * cosh, -x.sin() * sinh),
                });
            }
            "sinh" => -&i * (&i * u).sin(),
            "cosh" => (&i * u).cos(),
            "tan" => u.sin() / u.cos(),
            "tanh" => -&i * (&i * u).tan(),
            "cot" => u.cos() / u.sin(),
            "atan" => &i / 2 * ((1 - &i * u).ln() - (1 + &i * u).ln()),
            "asinh" => (u + (u.pow(2) + 1).sqrt()).ln(),
            "acot" => Expr::piecewise([
                (Expr::pi() / 2, Relation::Equal.zero(u)),
                (u.pow(-1).atan(), Condition::always()),
            ]),
            "sec" | "csc" | "exp2" | "expm1" | "fma" | "degrees" | "radians" | "sind" | "cosd"
            | "tand" | "atand" | "sinpi" | "cospi" | "tanpi" | "atanpi" => call
                .unabbreviated()
                .ok_or(NotComplex::RealFunction(function))?,
            _ => return Err(NotComplex::RealFunction(function)),
        };
        self.split(&formula)
    }
}
