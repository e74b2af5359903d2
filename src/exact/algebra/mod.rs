//! A normal form for rational functions of variables, radicals, sines, cosines and exponentials.
//!
//! An expression becomes a [`Fraction`] of polynomials in atoms, reduced by the relations that the
//! atoms obey. Wherever the facts hold and the expression is defined, every atom is defined, the
//! denominator is not zero, and the fraction has the expression's value.

mod convert;
mod denest;
mod equation;
mod exponential;
mod fourier;
mod hyperbolic;
mod present;
mod quotient;
mod radical;
mod sign;
mod trigonometry;

use std::cell::{Cell, RefCell};
use std::hash::Hash;

use rug::Rational;
use rustc_hash::FxHashMap;

use super::polynomial::{Factored, Poly};
use super::{Context, Signs, comparison};
use crate::caps;
use crate::expr::{Budget, Condition, Expr};

/// Whether angles are expanded down to their greatest common divisor, or to half of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grain {
    Whole,
    Halves,
}

/// A quotient in lowest terms; the denominator is primitive.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Fraction {
    pub(super) numerator: Poly,
    pub(super) denominator: Poly,
}

impl From<Poly> for Fraction {
    fn from(numerator: Poly) -> Self {
        Self {
            numerator,
            denominator: Poly::constant(1),
        }
    }
}

impl Fraction {
    fn constant(value: impl Into<Rational>) -> Self {
        Poly::constant(value).into()
    }

    fn scaled(&self, by: impl Into<Rational>) -> Self {
        match by.into() {
            by if by == 0 => Self::constant(0),
            by => Self {
                numerator: self.numerator.scaled(&by),
                denominator: self.denominator.clone(),
            },
        }
    }
}

enum Role {
    /// A variable, a constant, or a function that the normal form does not look into.
    Opaque(Vec<Fraction>),
    /// The real root of this degree of a polynomial.
    Root(u8, Poly),
    /// The absolute value of a polynomial.
    Abs(Poly),
    /// The sine of an angle whose cosine is the atom before it.
    Sine(Expr),
    /// The exponential of an expression.
    Exp(Expr),
}

struct Atom {
    /// The spelling in which facts about the atom are kept.
    expr: Expr,
    role: Role,
    /// This power of the atom equals this polynomial.
    relation: Option<(u8, Poly)>,
}

/// The ring in which one question is worked out.
pub(super) struct Algebra<'c, 'b> {
    context: &'c Context<'b>,
    atoms: Vec<Atom>,
    grain: Grain,
    /// For each term met inside a sine or an exponential, the multiple of it that is an atom.
    units: FxHashMap<(Family, Expr), Rational>,
    /// Whether a unit was refined after use, so that the work is worth doing again.
    stale: bool,
    converted: FxHashMap<Expr, Fraction>,
    /// How the user wrote a primitive polynomial.
    spellings: FxHashMap<Poly, Expr>,
    /// Polynomials already spelled as sums, and in any way: nested roots repeat them many times.
    spelled_sums: RefCell<FxHashMap<Poly, Expr>>,
    spelled: RefCell<FxHashMap<Poly, Expr>>,
    /// The signs of factors, by the number of reductions that were allowed.
    factor_signs: RefCell<FxHashMap<(Poly, u32), Signs>>,
    /// How many polynomials are being spelled, one inside another.
    spelling_depth: Cell<u32>,
    /// Primitive polynomials that are a sine or cosine, with their reduced squares.
    squares: Vec<(Poly, Poly)>,
    /// The signs that were relied on.
    used: Vec<Condition>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Family {
    Circular,
    Exponential,
}

impl<'b> Context<'b> {
    /// Builds something in a fresh ring, again if need be once its units are known, then uses it.
    pub(super) fn with_algebra<T, U>(
        &self,
        grain: Grain,
        build: impl Fn(&mut Algebra<'_, 'b>) -> Option<T>,
        finish: impl FnOnce(&mut Algebra<'_, 'b>, T) -> Option<U>,
    ) -> Option<U> {
        self.nested_algebra(|| {
            let mut algebra = Algebra::new(self, grain, FxHashMap::default());
            let mut built = build(&mut algebra);
            for _ in 0..caps::NORMAL_FORM_RESTARTS {
                if algebra.stale {
                    algebra = Algebra::new(self, grain, algebra.units);
                    built = build(&mut algebra);
                }
            }
            finish(&mut algebra, built?)
        })
    }

    pub(super) fn with_normal_form<U>(
        &self,
        expr: &Expr,
        grain: Grain,
        finish: impl FnOnce(&mut Algebra<'_, 'b>, Fraction) -> Option<U>,
    ) -> Option<U> {
        if expr.tree_size() > caps::NORMAL_FORM_NODES {
            return None;
        }
        self.with_algebra(grain, |algebra| algebra.convert(expr), finish)
    }
}

impl<'c, 'b> Algebra<'c, 'b> {
    fn new(
        context: &'c Context<'b>,
        grain: Grain,
        units: FxHashMap<(Family, Expr), Rational>,
    ) -> Self {
        let (converted, spellings) = Default::default();
        let mut algebra = Self {
            context,
            atoms: Vec::new(),
            grain,
            units,
            stale: false,
            converted,
            spellings,
            spelled_sums: RefCell::default(),
            spelled: RefCell::default(),
            factor_signs: RefCell::default(),
            spelling_depth: Cell::new(0),
            squares: Vec::new(),
            used: Vec::new(),
        };
        for equation in context.equations() {
            algebra.impose(equation);
        }
        algebra
    }

    /// Turns an equation into a relation, for an atom whose top power has a constant coefficient.
    fn impose(&mut self, equation: &Expr) -> Option<()> {
        let zero = self.convert(equation)?.numerator;
        let free = |&atom: &usize| {
            let used = |other: &Atom| {
                other
                    .relation
                    .as_ref()
                    .is_some_and(|(_, value)| value.degree(atom) > 0)
            };
            self.atoms[atom].relation.is_none()
                && zero
                    .coefficients(atom)
                    .last()
                    .is_some_and(Poly::is_constant)
                && (zero.atoms().len() == 1 || !self.atoms.iter().any(used))
        };
        let atom = zero
            .atoms()
            .into_iter()
            .filter(free)
            .min_by_key(|&atom| zero.degree(atom))?;
        let degree = zero.degree(atom);
        let lead = zero.coefficients(atom).pop()?.as_constant()?.clone();
        let value = &Poly::atom(atom).pow(degree.into())? - &zero.scaled(&lead.recip());
        self.atoms[atom].relation = Some((degree, value));
        self.converted.clear();
        Some(())
    }

    pub(super) fn budget(&self) -> &'b Budget {
        self.context.budget
    }

    fn find(&self, expr: &Expr) -> Option<usize> {
        self.atoms.iter().position(|atom| atom.expr == *expr)
    }

    /// The atom for `expr`, made if it is new.
    fn atom(&mut self, expr: Expr, role: Role, relation: Option<(u8, Poly)>) -> Option<Fraction> {
        let index = self.find(&expr).unwrap_or(self.atoms.len());
        if index == caps::ATOMS {
            return None;
        } else if index == self.atoms.len() {
            self.atoms.push(Atom {
                expr,
                role,
                relation,
            });
        }
        Some(self.reduce(Poly::atom(index))?.into())
    }

    /// The polynomial as a plain sum of products of atoms.
    pub(super) fn expr(&self, poly: &Poly) -> Expr {
        Expr::sum(poly.terms().iter().map(|(monomial, coefficient)| {
            let powers = monomial
                .powers()
                .map(|(atom, n)| self.atoms[atom].expr.pow(n));
            Expr::product(powers).scaled(coefficient)
        }))
    }

    fn fraction_expr(&self, fraction: &Fraction) -> Expr {
        self.expr(&fraction.numerator) / self.expr(&fraction.denominator)
    }

    /// 1 or −1 if the polynomial never has the other sign, noting that this was relied on.
    fn side(&mut self, poly: &Poly) -> Option<i32> {
        let (expr, signs) = (self.expr(poly), self.known_signs(poly));
        let side = signs.side()?;
        if !expr.is_constant() {
            self.used.push(comparison(&expr, signs));
        }
        Some(side)
    }

    /// What the context can prove of a polynomial.
    fn known_signs(&self, poly: &Poly) -> Signs {
        self.context.signs(&self.expr(poly))
    }

    /// Lowers every atom's degree below that of its relation.
    fn reduce(&self, mut poly: Poly) -> Option<Poly> {
        loop {
            let too_high = |(index, atom): (usize, &'_ Atom)| {
                atom.relation
                    .as_ref()
                    .is_some_and(|(degree, _)| poly.degree(index) >= *degree)
            };
            let Some(index) = self.atoms.iter().enumerate().rposition(too_high) else {
                return Some(poly);
            };
            let (degree, value) = self.atoms[index].relation.as_ref()?;
            self.context
                .budget
                .spend(poly.weight() * (1 + value.len() as u64))?;
            poly = poly.replace_power(index, *degree, value)?;
        }
    }

    /// The reduced product of two polynomials.
    pub(super) fn times(&self, a: &Poly, b: &Poly) -> Option<Poly> {
        self.context.budget.spend(a.weight() * b.weight())?;
        self.reduce(a.mul(b)?)
    }

    /// Both polynomials divided by their common factor.
    pub(super) fn cancel(&self, a: &Poly, b: &Poly) -> Option<(Poly, Poly)> {
        let common = a.gcd(b, self.context.budget);
        if common.is_constant() {
            return Some((a.clone(), b.clone()));
        }
        Some((a.divided_by(&common)?, b.divided_by(&common)?))
    }

    /// The quotient of reduced polynomials, the second of which does not vanish.
    fn fraction(&self, numerator: &Poly, denominator: &Poly) -> Option<Fraction> {
        if denominator.is_zero() {
            return None;
        }
        let (mut numerator, mut denominator) = self.cancel(numerator, denominator)?;
        if let Some(rationalised) = self.over_a_rational(&numerator, &denominator) {
            (numerator, denominator) = rationalised;
        }
        let (content, denominator) = denominator.primitive();
        Some(Fraction {
            numerator: numerator.scaled(&content.recip()),
            denominator,
        })
    }

    fn add(&self, a: &Fraction, b: &Fraction) -> Option<Fraction> {
        self.context
            .budget
            .spend((a.numerator.weight() + b.numerator.weight()).max(1))?;
        if a.denominator == b.denominator {
            return self.fraction(&(&a.numerator + &b.numerator), &a.denominator);
        }
        let (only_a, only_b) = self.cancel(&a.denominator, &b.denominator)?;
        let numerator = &self.times(&a.numerator, &only_b)? + &self.times(&b.numerator, &only_a)?;
        self.fraction(&numerator, &self.times(&a.denominator, &only_b)?)
    }

    fn sub(&self, a: &Fraction, b: &Fraction) -> Option<Fraction> {
        self.add(a, &b.scaled(-1))
    }

    fn mul(&self, a: &Fraction, b: &Fraction) -> Option<Fraction> {
        let (a_above, b_below) = self.cancel(&a.numerator, &b.denominator)?;
        let (b_above, a_below) = self.cancel(&b.numerator, &a.denominator)?;
        self.fraction(
            &self.times(&a_above, &b_above)?,
            &self.times(&a_below, &b_below)?,
        )
    }

    /// The quotient by something that does not vanish.
    fn div(&self, a: &Fraction, b: &Fraction) -> Option<Fraction> {
        self.mul(a, &self.fraction(&b.denominator, &b.numerator)?)
    }

    fn pow(&self, base: &Fraction, exponent: i32) -> Option<Fraction> {
        let one = Fraction::constant(1);
        let power = repeated(base, exponent.unsigned_abs(), one.clone(), |a, b| {
            self.mul(a, b)
        })?;
        if exponent < 0 {
            self.div(&one, &power)
        } else {
            Some(power)
        }
    }

    /// Factors a polynomial, seeing the squares of sines and cosines that reduction has hidden.
    pub(super) fn factor(&self, poly: &Poly) -> Factored {
        let (mut rest, mut found) = (poly.clone(), Factored::one());
        for (base, square) in self.squares.iter().filter(|_| !poly.is_zero()) {
            while let Some(quotient) = rest.divided_by(square) {
                rest = quotient;
                let factors = self.plain_factors(base);
                found = found.times(factors.clone()).times(factors);
            }
        }
        self.plain_factors(&rest).times(found)
    }

    /// The factors of a polynomial, whatever its atoms stand for.
    fn plain_factors(&self, poly: &Poly) -> Factored {
        let (known, budget) = (&self.context.shared.factorings, self.context.budget);
        if poly.len() < 2 {
            return poly.factor(budget);
        } else if let Some(factored) = known.borrow().get(poly) {
            let _ = budget.spend(poly.weight());
            return factored.clone();
        }
        let factored = poly.factor(budget);
        if !budget.is_exhausted() {
            known.borrow_mut().insert(poly.clone(), factored.clone());
        }
        factored
    }

    /// Remembers the square of a sine or cosine, if reduction changes it.
    fn note_square(&mut self, value: &Fraction) -> Option<()> {
        let (_, base) = Some(&value.numerator)
            .filter(|poly| poly.len() <= caps::NOTED_SQUARE_TERMS)?
            .primitive();
        if self.squares.len() < caps::ATOMS && self.squares.iter().all(|(known, _)| *known != base)
        {
            let square = self
                .times(&base, &base)
                .filter(|square| !square.is_constant())?;
            if base.mul(&base)? != square {
                self.squares.push((base, square));
            }
        }
        Some(())
    }
}

/// What `find` gives, which is looked for only once for each key.
fn remembered<K: Hash + Eq, T: Clone>(
    known: &RefCell<FxHashMap<K, T>>,
    key: K,
    find: impl FnOnce() -> T,
) -> T {
    if let Some(answer) = known.borrow().get(&key) {
        return answer.clone();
    }
    let answer = find();
    known.borrow_mut().insert(key, answer.clone());
    answer
}

/// The `count`-fold product of `base`, by squaring.
pub(super) fn repeated<T>(
    base: &T,
    count: u32,
    one: T,
    mul: impl Fn(&T, &T) -> Option<T>,
) -> Option<T> {
    (0..u32::BITS - count.leading_zeros())
        .rev()
        .try_fold(one, |power, bit| {
            let square = mul(&power, &power)?;
            if count >> bit & 1 == 1 {
                mul(&square, base)
            } else {
                Some(square)
            }
        })
}
