//! Two equations that are linear in the cosine and sine of one angle, or in two unknowns.

use super::Branch;
use crate::exact::cost;
use crate::expr::{Condition, Expr};
use crate::rewrite::Scope;
use crate::solve::shape::{Combination, flat, is_nonzero, is_zero, kernels, turns};
use crate::solve::single::Case;
use crate::solve::{Outcome, Solver};

/// How much a pair gains, from most to least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Quality {
    /// The equations turn one point into another.
    Rotation,
    /// Their determinant is free of the unknowns.
    Determined,
    Coupled,
}

/// a·u + b·v = c, as [a, b, c].
type Row = [Expr; 3];

struct Pair {
    places: [usize; 2],
    rows: [Row; 2],
    unknown: Expr,
    meaning: Meaning,
}

/// What u and v are.
enum Meaning {
    /// The cosine and the sine of this angle, which is linear in the unknown.
    Waves(Expr),
    /// The unknown, and this other one.
    Plane(Expr),
}

fn row(zero: &Expr, unknowns: &[Expr], parts: &[Expr; 2]) -> Option<Row> {
    let linear = Combination::of(zero, unknowns);
    let [a, b] = linear
        .coefficients(parts)
        .filter(|_| !linear.terms.is_empty())?;
    Some([a, b, linear.rest.negated()])
}

impl Pair {
    /// The determinant, and it times u and times v, by Cramer's rule.
    fn minors(&self) -> Row {
        let [[a, b, c], [d, e, f]] = &self.rows;
        [a * e - b * d, c * e - b * f, a * f - c * d]
    }

    /// The points k and p, if the equations say that turning k by the angle gives p.
    fn rotation(&self) -> Option<[[Expr; 2]; 2]> {
        let swap = usize::from(self.rows[0][0].is(0));
        let ([a, b, x], [d, e, y]) = (&self.rows[swap], &self.rows[1 - swap]);
        let same = |left: &Expr, right: Expr| flat(&(left - right)).is(0);
        let side = [1, -1]
            .into_iter()
            .find(|&it| same(e, it * a) && same(d, -it * b))?;
        matches!(self.meaning, Meaning::Waves(_)).then(|| {
            [
                [a.clone(), b.negated()],
                [x.clone(), y.distributed(&side.into())],
            ]
        })
    }
}

fn norm([x, y]: &[Expr; 2]) -> Expr {
    x.pow(2) + y.pow(2)
}

impl<'a> Solver<'_, 'a> {
    pub(super) fn best_pair(
        &self,
        scope: &Scope<'a>,
        branch: &Branch,
    ) -> Outcome<Option<(Quality, Vec<Branch>)>> {
        let rank = |pair: &Pair| {
            let [determinant, u, v] = pair.minors();
            let (quality, left) = match pair.rotation() {
                Some([k, p]) => (Quality::Rotation, norm(&k) - norm(&p)),
                None if determinant.mentions_any(&branch.open) => (Quality::Coupled, u + v),
                None => (Quality::Determined, u + v),
            };
            (
                quality,
                cost(&scope.context.numerator(&left).unwrap_or(left)),
            )
        };
        let pairs = self.pairs(scope, branch);
        let Some(((quality, _), pair)) =
            pairs.iter().map(|it| (rank(it), it)).min_by_key(|it| it.0)
        else {
            return Ok(None);
        };
        let branches = match pair.rotation() {
            Some([k, p]) => self.rotated(scope, branch, pair, k, p)?,
            None => self.by_determinant(scope, branch, pair)?,
        };
        Ok(Some((quality, branches)))
    }

    fn pairs(&self, scope: &Scope<'a>, branch: &Branch) -> Vec<Pair> {
        let expand = |zero: &Expr| {
            scope
                .context
                .numerator(zero)
                .unwrap_or_else(|| zero.clone())
        };
        let expanded = Vec::from_iter(branch.equations.iter().map(expand));
        let mut pairs = Vec::new();
        let open = Vec::from_iter(
            branch
                .open
                .iter()
                .filter(|it| !branch.degenerate.contains(it)),
        );
        for places in (0..expanded.len()).flat_map(|j| (0..j).map(move |i| [i, j])) {
            for (index, &unknown) in open.iter().enumerate() {
                let own = std::slice::from_ref(unknown);
                let in_form = |forms: &[Expr], unknowns: &[Expr], parts: &[Expr; 2]| {
                    let [first, second] = places.map(|it| row(&forms[it], unknowns, parts));
                    Some([first?, second?])
                };
                let waves = [&branch.equations, &expanded]
                    .into_iter()
                    .find_map(|forms| {
                        let angle =
                            kernels(&forms[places[0]], own).first()?.as_call()?.1[0].clone();
                        let [slope] = Combination::of(&angle, own)
                            .coefficients(std::array::from_ref(unknown))?;
                        let rows = in_form(forms, own, &[angle.cos(), angle.sin()])?;
                        (!slope.mentions_any(&branch.open)).then_some((rows, Meaning::Waves(angle)))
                    });
                let planes = open[index + 1..].iter().filter_map(|&other| {
                    let both = [unknown.clone(), other.clone()];
                    Some((
                        in_form(&expanded, &both, &both)?,
                        Meaning::Plane(other.clone()),
                    ))
                });
                pairs.extend(waves.into_iter().chain(planes).map(|(rows, meaning)| Pair {
                    places,
                    rows,
                    unknown: unknown.clone(),
                    meaning,
                }));
            }
        }
        pairs
    }

    /// The branches in which, under these conditions, the pair's angle has this value up to turns.
    fn at_angle(
        &self,
        scope: &Scope<'a>,
        branch: &Branch,
        pair: &Pair,
        value: Expr,
        given: impl IntoIterator<Item = Condition>,
    ) -> Outcome<Vec<Branch>> {
        let Meaning::Waves(angle) = &pair.meaning else {
            return Ok(Vec::new());
        };
        // The value is defined only under the conditions, so it goes in after the solving.
        let (rest, stand_in) = (branch.exchanged(&pair.places, given), self.symbol("u"));
        let value = value + turns(&self.integer());
        let taking = |case: Case| {
            let condition = self.replaced_in(&case.condition, &stand_in, &value)?;
            let value = case
                .value
                .map(|it| self.replaced(&it, &stand_in, &value))
                .transpose()?;
            self.taking(&rest, &pair.unknown, &Case { value, condition })
        };
        self.single(scope, &(angle - &stand_in), &pair.unknown)?
            .into_iter()
            .map(taking)
            .collect()
    }

    /// Turning k can give p exactly if they are equally long. The angle is then the one between
    /// them, or any at all if both are zero.
    fn rotated(
        &self,
        scope: &Scope<'a>,
        branch: &Branch,
        pair: &Pair,
        k: [Expr; 2],
        p: [Expr; 2],
    ) -> Outcome<Vec<Branch>> {
        let is_fixed = |point: &[Expr; 2]| !point.iter().any(|it| it.mentions_any(&branch.open));
        let (plain, other) = if is_fixed(&k) && !is_fixed(&p) {
            (&k, &p)
        } else {
            (&p, &k)
        };
        let off_origin = Condition::any(plain.each_ref().map(is_nonzero));
        let mut branches = Vec::new();
        if k[1].is(0) && is_fixed(&p) && !is_fixed(&k) {
            // Polar coordinates: the radius is the length of p, or its negative.
            for side in [1, -1] {
                let [x, y] = p.each_ref().map(|it| it.distributed(&side.into()));
                let radius = is_zero(&(&k[0] - side * norm(&p).sqrt()));
                branches.extend(self.at_angle(
                    scope,
                    branch,
                    pair,
                    y.atan2(x),
                    [off_origin.clone(), radius],
                )?);
            }
        } else {
            let angle = match k[1].is(0) {
                true => (&k[0] * &p[1]).atan2(&k[0] * &p[0]),
                false => p[1].atan2(&p[0]) - k[1].atan2(&k[0]),
            };
            let given = [off_origin, is_zero(&(norm(&k) - norm(&p)))];
            branches = self.at_angle(scope, branch, pair, angle, given)?;
        }
        let at_origin = match k[1].is(0) || is_fixed(other) {
            true => Condition::all(other.each_ref().map(is_zero)),
            // One equation in place of two that depend on each other.
            false => is_zero(&norm(other)),
        };
        let conditions = plain.each_ref().map(is_zero).into_iter().chain([at_origin]);
        branches.push(branch.exchanged(&pair.places, conditions));
        Ok(branches)
    }

    fn by_determinant(
        &self,
        scope: &Scope<'a>,
        branch: &Branch,
        pair: &Pair,
    ) -> Outcome<Vec<Branch>> {
        let [determinant, u, v] = pair.minors().map(|it| self.simple(scope, &it));
        let regular = is_nonzero(&determinant);
        let mut branches = match &pair.meaning {
            Meaning::Waves(_) => {
                let on_circle = is_zero(&(u.pow(2) + v.pow(2) - determinant.pow(2)));
                let angle = (v / &determinant).atan2(u / &determinant);
                self.at_angle(scope, branch, pair, angle, [regular, on_circle])?
            }
            Meaning::Plane(other) => {
                let mut solved = branch.exchanged(&pair.places, []);
                for (unknown, minor) in [(&pair.unknown, u), (other, v)] {
                    let (value, condition) = (Some(minor / &determinant), regular.clone());
                    solved = self.taking(&solved, unknown, &Case { value, condition })?;
                }
                vec![solved]
            }
        };
        let mut singular = branch.exchanged(&[], [is_zero(&determinant)]);
        singular.degenerate.push(pair.unknown.clone());
        branches.push(singular);
        Ok(branches)
    }
}
