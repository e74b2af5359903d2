//! Linear forms in opaque terms, and their bounds by Fourier–Motzkin elimination.

use rug::Rational;
use rustc_hash::FxHashMap;

use super::{End, Range, Scalar};
use crate::caps;
use crate::exact::Signs;
use crate::expr::{Budget, Expr, Kind, deep};

/// Rational multiples of distinct terms, plus a constant.
#[derive(Clone, Debug, Default)]
pub(crate) struct Linear {
    pub(crate) terms: Vec<(Expr, Rational)>,
    pub(crate) constant: Scalar,
}

impl Linear {
    pub(crate) fn of(expr: &Expr) -> Self {
        let mut form = Self::default();
        form.collect(expr, Rational::ONE, &mut FxHashMap::default());
        form.terms.retain(|(_, coefficient)| *coefficient != 0);
        form
    }

    fn collect(&mut self, expr: &Expr, scale: &Rational, places: &mut FxHashMap<Expr, usize>) {
        for term in expr.terms() {
            let (coefficient, rest) = term.split_coefficient();
            let coefficient = coefficient * scale;
            match rest.kind() {
                Kind::Number(_) => self.constant.rational += coefficient,
                Kind::Pi => self.constant.half_turns += coefficient,
                Kind::Sum(_) if rest.tree_size() < caps::FLATTENED_SUM_NODES => {
                    deep(|| self.collect(&rest, &coefficient, places))
                }
                _ => match places.get(&rest) {
                    Some(&place) => self.terms[place].1 += coefficient,
                    None => {
                        places.insert(rest.clone(), self.terms.len());
                        self.terms.push((rest, coefficient));
                    }
                },
            }
        }
    }

    pub(crate) fn to_expr(&self) -> Expr {
        let terms = self
            .terms
            .iter()
            .map(|(term, coefficient)| term.scaled(coefficient));
        Expr::sum(terms.chain([self.constant.to_expr()]))
    }

    /// Whether every term is a variable or a constant, so that a bound on the form is a half-space.
    pub(crate) fn is_affine(&self) -> bool {
        self.terms
            .iter()
            .all(|(term, _)| term.as_symbol().is_some() || term.is_constant())
    }

    /// The value of this form when `other` is zero, if they are proportional up to a constant.
    pub(crate) fn value_where_zero(&self, other: &Self) -> Option<(Scalar, Rational)> {
        if self.terms.len() != other.terms.len() {
            return None;
        }
        let ratio = |(term, coefficient): &(Expr, Rational)| {
            let (_, theirs) = other.terms.iter().find(|(t, _)| t == term)?;
            Some(Rational::from(coefficient / theirs))
        };
        let first = ratio(self.terms.first()?)?;
        let proportional = self.terms[1..]
            .iter()
            .all(|term| ratio(term).as_ref() == Some(&first));
        proportional.then(|| (&self.constant - &other.constant.scaled(&first), first))
    }
}

/// `coefficients · unknowns + constant` is positive, or also zero unless `strict`.
#[derive(Clone)]
struct Row {
    coefficients: Vec<Rational>,
    constant: Scalar,
    strict: bool,
}

/// Linear inequalities over a list of terms, and one more unknown for the form to be bounded.
pub(super) struct System<'a> {
    terms: &'a [Expr],
    rows: Vec<Row>,
}

impl<'a> System<'a> {
    pub(super) fn new(terms: &'a [Expr]) -> Self {
        Self {
            terms,
            rows: Vec::new(),
        }
    }

    fn row(&self, form: &Linear, side: i32, strict: bool) -> Row {
        let coefficient = |term: &Expr| {
            let found = form.terms.iter().find(|(t, _)| t == term);
            found.map_or_else(Rational::new, |(_, c)| Rational::from(c * side))
        };
        let coefficients = self
            .terms
            .iter()
            .map(coefficient)
            .chain([Rational::new()])
            .collect();
        Row {
            coefficients,
            constant: form.constant.scaled(&side.into()),
            strict,
        }
    }

    /// Adds what `signs` says of a form whose terms are all in the system.
    pub(super) fn constrain(&mut self, form: &Linear, signs: Signs) {
        for (side, allowed) in [(1, Signs::NON_NEGATIVE), (-1, Signs::NON_POSITIVE)] {
            if signs.within(allowed) {
                self.rows
                    .push(self.row(form, side, !signs.meets(Signs::ZERO)));
            }
        }
    }

    pub(super) fn confine(&mut self, term: &Expr, range: &Range) {
        for (side, end) in [(1, &range.lo), (-1, &range.hi)] {
            if let Some(end) = end {
                let form = Linear {
                    terms: vec![(term.clone(), 1.into())],
                    constant: -&end.at,
                };
                self.rows.push(self.row(&form, side, end.open));
            }
        }
    }

    /// The range of `form` over all solutions; empty if there are none.
    pub(super) fn bound(mut self, form: &Linear, budget: &Budget) -> Option<Range> {
        let goal = self.terms.len();
        for side in [1, -1] {
            let mut row = self.row(form, side, false);
            row.coefficients[goal] = (-side).into();
            self.rows.push(row);
        }
        let mut remaining: Vec<usize> = (0..goal).collect();
        while let Some(place) = (0..remaining.len()).min_by_key(|&i| self.growth(remaining[i])) {
            self.eliminate(remaining.swap_remove(place), budget)?;
        }
        let bound = |row: &Row| {
            let slope = &row.coefficients[goal];
            let allowed = if row.strict {
                Signs::POSITIVE
            } else {
                Signs::NON_NEGATIVE
            };
            if *slope != 0 {
                Range::of_signs(allowed)
                    .shifted(&-&row.constant)
                    .scaled(&slope.clone().recip())
            } else if allowed.meets(row.constant.sign().into()) {
                Range::default()
            } else {
                Range::new(End::open(Scalar::new(0)), End::open(Scalar::new(0)))
            }
        };
        Some(
            self.rows
                .iter()
                .map(bound)
                .fold(Range::default(), Range::intersect),
        )
    }

    fn growth(&self, unknown: usize) -> isize {
        let count = |side: Signs| {
            self.rows
                .iter()
                .filter(|row| Signs::of(&row.coefficients[unknown]) == side)
                .count() as isize
        };
        let (above, below) = (count(Signs::POSITIVE), count(Signs::NEGATIVE));
        above * below - above - below
    }

    fn eliminate(&mut self, unknown: usize, budget: &Budget) -> Option<()> {
        let above: Vec<Row> = self
            .rows
            .extract_if(.., |row| row.coefficients[unknown] > 0)
            .collect();
        let below: Vec<Row> = self
            .rows
            .extract_if(.., |row| row.coefficients[unknown] < 0)
            .collect();
        for (a, b) in above.iter().flat_map(|a| below.iter().map(move |b| (a, b))) {
            if self.rows.len() >= caps::ELIMINATION_ROWS {
                break;
            }
            budget.spend(a.coefficients.len() as u64)?;
            let weight = -Rational::from(&a.coefficients[unknown] / &b.coefficients[unknown]);
            let pairs = a.coefficients.iter().zip(&b.coefficients);
            let row = Row {
                coefficients: pairs
                    .map(|(a, b)| Rational::from(b * &weight) + a)
                    .collect(),
                constant: &a.constant + &b.constant.scaled(&weight),
                strict: a.strict || b.strict,
            };
            match self
                .rows
                .iter_mut()
                .find(|known| known.coefficients == row.coefficients)
            {
                Some(known) if (&row.constant, !row.strict) < (&known.constant, !known.strict) => {
                    *known = row
                }
                Some(_) => {}
                None => self.rows.push(row),
            }
        }
        Some(())
    }
}
