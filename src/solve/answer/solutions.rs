//! The solutions of a set of equations, and how they print.

use std::fmt;

use rug::Rational;

use crate::caps;
use crate::eval::{self, EvalError, Obstacle};
use crate::expr::{Condition, Expr, Limit, Stop};
use crate::kernel::{Rounding, WideRange};
use crate::number::Decimal;
use crate::rewrite::Engine;
use crate::solve::roots::{Found, Root, enclose};

/// Every real solution, and no other. It prints them joined by `or`, or as `no solution`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solutions(pub(super) Vec<Solution>);

/// Values of the unknowns that solve the equations for every choice of the integers that meets the
/// condition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// One for each unknown, in the order in which they were given.
    pub values: Vec<Value>,
    /// The variables in the values and the condition that range over the integers.
    pub integers: Vec<String>,
    /// What the parameters, the integers and the free unknowns must meet, if anything.
    pub condition: Option<Condition>,
    /// The variables in the values that stand for numbers without a closed form.
    pub roots: Vec<IsolatedRoot>,
}

/// The value of one unknown. It prints with the multiples of integers last.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Value {
    /// The unknown's name.
    pub unknown: String,
    /// The exact value. For an unknown that may take any, it is the unknown itself.
    pub expr: Expr,
    /// After `N`, the part that holds no integer, rounded once.
    pub digits: Option<Decimal>,
    /// The terms of `expr` that hold no integer, and the others.
    parts: [Expr; 2],
}

/// The only root of a function between two rationals. It prints as the condition that says so.
#[derive(Clone, Debug)]
pub struct IsolatedRoot(pub(super) Root);

impl IsolatedRoot {
    /// The variable that stands for the root.
    pub fn name(&self) -> &str {
        self.0.symbol.as_symbol().unwrap_or_default()
    }

    /// The function of that variable which is zero.
    pub fn function(&self) -> &Expr {
        &self.0.function
    }

    /// The root lies strictly between these.
    pub fn bounds(&self) -> (&Rational, &Rational) {
        (&self.0.between.0, &self.0.between.1)
    }

    fn condition(&self) -> Condition {
        let ((lo, hi), symbol) = (self.bounds(), &self.0.symbol);
        let vanishes = crate::solve::shape::is_zero(self.function());
        Condition::all([
            vanishes,
            Expr::from(lo).less_than(symbol),
            symbol.less_than(hi),
        ])
    }
}

impl PartialEq for IsolatedRoot {
    fn eq(&self, other: &Self) -> bool {
        self.condition() == other.condition()
    }
}

impl Eq for IsolatedRoot {}

impl Value {
    pub(super) fn new(unknown: &Expr, expr: Expr, integers: &[String]) -> Self {
        let integers = Vec::from_iter(integers.iter().map(|it| Expr::symbol(it)));
        let (steps, start): (Vec<_>, Vec<_>) = expr
            .terms()
            .iter()
            .cloned()
            .partition(|it| it.mentions_any(&integers));
        Self {
            unknown: unknown.to_string(),
            expr,
            digits: None,
            parts: [start, steps].map(Expr::sum),
        }
    }

    fn is_free(&self) -> bool {
        self.expr.as_symbol() == Some(&self.unknown)
    }
}

impl Solution {
    /// The value of an unknown as an expression to compute with: it is undefined wherever the
    /// condition fails, one of the integers is none, or a root's variable is not that root.
    pub fn value(&self, unknown: &str) -> Option<Expr> {
        let value = &self.values.iter().find(|it| it.unknown == unknown)?.expr;
        let condition = Condition::all(self.condition.clone());
        let is_used = |it: &Expr| {
            value.mentions(it) || condition.sides().into_iter().any(|side| side.mentions(it))
        };
        let integers = self
            .integers
            .iter()
            .map(|it| Expr::symbol(it))
            .filter(is_used);
        let roots = self.roots.iter().filter(|it| is_used(&it.0.symbol));
        let needed =
            (integers.map(|it| Condition::integer(&it))).chain(roots.map(IsolatedRoot::condition));
        Some(value.only_where(Condition::all(needed).and(condition.clone())))
    }

    /// What has to be said beside the values.
    fn proviso(&self) -> Condition {
        let shown = |root: &&IsolatedRoot| {
            let in_value = |it: &Value| match it.digits {
                Some(_) => it.parts[1].mentions(&root.0.symbol),
                None => it.expr.mentions(&root.0.symbol),
            };
            let sides = self.condition.iter().flat_map(Condition::sides);
            self.values.iter().any(in_value)
                || sides.into_iter().any(|it| it.mentions(&root.0.symbol))
        };
        let roots = self.roots.iter().filter(shown).map(IsolatedRoot::condition);
        Condition::all(roots.chain(self.condition.clone()))
    }
}

impl Solutions {
    /// The solutions: general cases before special ones, and smaller values before larger.
    pub fn as_slice(&self) -> &[Solution] {
        &self.0
    }

    /// The expressions that printing writes out.
    pub(crate) fn parts(&self) -> Vec<&Expr> {
        let values = self.0.iter().flat_map(|it| &it.values).map(|it| &it.expr);
        let conditions = self
            .0
            .iter()
            .flat_map(|it| &it.condition)
            .flat_map(Condition::sides);
        let roots = self
            .0
            .iter()
            .flat_map(|it| &it.roots)
            .map(IsolatedRoot::function);
        values.chain(conditions).chain(roots).collect()
    }

    /// Respells every value and condition.
    pub(crate) fn respell(&mut self, spell: &mut dyn FnMut(&Expr) -> Expr) {
        for solution in &mut self.0 {
            for value in &mut solution.values {
                (value.expr, value.parts) =
                    (spell(&value.expr), value.parts.each_ref().map(&mut *spell));
            }
            solution.condition = solution.condition.as_ref().map(|it| it.map_sides(spell));
            solution
                .roots
                .iter_mut()
                .for_each(|it| it.0.function = spell(&it.0.function));
        }
    }

    /// The same solutions, with the digits of each value.
    pub(crate) fn rounded(
        &self,
        engine: &Engine,
        digits: u32,
        rounding: Rounding,
    ) -> Result<Self, EvalError> {
        let mut rounded = self.clone();
        for solution in &mut rounded.0 {
            let roots = Vec::from_iter(solution.roots.iter().map(|it| it.0.clone()));
            for value in solution.values.iter_mut().filter(|it| !it.is_free()) {
                let start = &value.parts[0];
                value.digits = Some(match roots.iter().any(|it| start.mentions(&it.symbol)) {
                    true => round_at_roots(engine, start, &roots, digits, rounding)?,
                    false => eval::approximate(engine, start, digits, rounding)?,
                });
            }
        }
        Ok(rounded)
    }
}

fn round_at_roots(
    engine: &Engine,
    value: &Expr,
    roots: &[Root],
    digits: u32,
    rounding: Rounding,
) -> Result<Decimal, EvalError> {
    let is_root = |name: &&str| roots.iter().any(|it| it.symbol.as_symbol() == Some(name));
    if let Some(name) = value.variables().into_iter().find(|it| !is_root(it)) {
        return Err(EvalError::FreeVariable(name.to_owned()));
    }
    // This refuses a count of digits that is out of bounds.
    eval::approximate(engine, &Expr::number(0), digits, rounding)?;
    let _range = WideRange::enter();
    let most = engine
        .budget
        .limits()
        .precision_bits
        .min(caps::STALLED_BITS);
    let needed = (f64::from(digits) * std::f64::consts::LOG2_10) as u32;
    let mut extra = 32;
    loop {
        let bits = (needed.checked_add(extra).filter(|it| *it < 1 << 30))
            .ok_or(Stop::Limit(Limit::PrecisionBits))?;
        if let Found::Value(near) = enclose(value, roots, bits, engine.budget)?
            && near.is_bounded()
            && let Some(rounded) = Decimal::from_enclosure(&near.lo, &near.hi, digits, rounding)
        {
            return Ok(rounded);
        } else if extra >= most {
            return Err(EvalError::Undecided(Obstacle::Boundary));
        }
        extra *= 4;
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [start, steps] = &self.parts;
        match &self.digits {
            _ if start.is(0) => return steps.fmt(f),
            Some(digits) => digits.fmt(f)?,
            None => start.fmt(f)?,
        }
        for term in steps.terms().iter().filter(|it| !it.is(0)) {
            match term.has_minus_sign() {
                true => write!(f, " - {}", -term)?,
                false => write!(f, " + {term}")?,
            }
        }
        Ok(())
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (place, value) in self.values.iter().enumerate() {
            f.write_str(if place == 0 { "" } else { " and " })?;
            match value.is_free() {
                true => write!(f, "any {}", value.unknown)?,
                false => write!(f, "{} = {value}", value.unknown)?,
            }
        }
        match self.proviso() {
            proviso if proviso.is_true() => Ok(()),
            proviso => write!(f, " where {proviso}"),
        }
    }
}

impl fmt::Display for Solutions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return f.write_str("no solution");
        }
        for (place, solution) in self.0.iter().enumerate() {
            f.write_str(if place == 0 { "" } else { " or " })?;
            match self.0.len() > 1 && (solution.values.len() > 1 || !solution.proviso().is_true()) {
                true => write!(f, "({solution})")?,
                false => solution.fmt(f)?,
            }
        }
        Ok(())
    }
}
