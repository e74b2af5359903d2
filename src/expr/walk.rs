//! Traversal and substitution, visiting each shared node once.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Budget, Condition, Expr, Kind, Meter, Stop, deep};

impl Kind {
    /// Visits the operands and the sides of the node's conditions.
    pub(crate) fn for_each_child<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        let mut branch = |value: &'a Expr, condition: &'a Condition| {
            visit(value);
            condition.sides().into_iter().for_each(&mut *visit);
        };
        match self {
            Self::Where(value, condition) => branch(value, condition),
            Self::Piecewise(branches) => branches.iter().for_each(|(v, c)| branch(v, c)),
            Self::Sum(parts) | Self::Product(parts) | Self::Call(_, parts) => {
                parts.iter().for_each(visit);
            }
            Self::Power(base, exponent) => [base, exponent].into_iter().for_each(visit),
            Self::Number(_) | Self::Pi | Self::E | Self::Undefined | Self::Symbol(_) => {}
        }
    }
}

impl Expr {
    /// The same node over replaced children.
    pub(crate) fn map_children(&self, replace: &mut dyn FnMut(&Self) -> Self) -> Self {
        let (mut children, mut changed) = (Vec::new(), false);
        self.kind().for_each_child(&mut |child| {
            let new = deep(|| replace(child));
            changed |= new != *child;
            children.push(new);
        });
        if !changed {
            return self.clone();
        }
        let mut children = children.into_iter();
        let mut next = |old: &Self| children.next().unwrap_or_else(|| old.clone());
        match self.kind() {
            Kind::Sum(terms) => Self::sum(terms.iter().map(next)),
            Kind::Product(factors) => Self::product(factors.iter().map(next)),
            Kind::Power(base, exponent) => next(base).pow(next(exponent)),
            Kind::Call(function, arguments) => {
                Self::call(*function, arguments.iter().map(next).collect())
            }
            Kind::Where(value, condition) => next(value).only_where(condition.map_sides(&mut next)),
            Kind::Piecewise(branches) => Self::piecewise(
                branches
                    .iter()
                    .map(|(v, c)| (next(v), c.map_sides(&mut next))),
            ),
            _ => self.clone(),
        }
    }

    /// Every distinct subexpression, each after its own parts.
    pub(crate) fn subexpressions(&self) -> Vec<&Self> {
        fn collect<'a>(expr: &'a Expr, seen: &mut FxHashSet<&'a Expr>, found: &mut Vec<&'a Expr>) {
            if seen.insert(expr) {
                deep(|| {
                    expr.kind()
                        .for_each_child(&mut |child| collect(child, seen, found))
                });
                found.push(expr);
            }
        }
        let mut found = Vec::new();
        collect(self, &mut FxHashSet::default(), &mut found);
        found
    }

    /// Whether the expression or any part of it passes the test.
    pub(crate) fn contains(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        if self.tree_size() > 64 {
            return self.subexpressions().into_iter().any(test);
        }
        let mut found = test(self);
        self.kind()
            .for_each_child(&mut |child| found = found || child.contains(test));
        found
    }

    /// Whether the symbol occurs in the expression.
    pub(crate) fn mentions(&self, symbol: &Self) -> bool {
        self.mentions_any(std::slice::from_ref(symbol))
    }

    /// Whether one of the symbols does.
    pub(crate) fn mentions_any(&self, symbols: &[Self]) -> bool {
        !self.is_constant() && self.contains(&|part| symbols.contains(part))
    }

    /// The names of the variables, sorted.
    pub fn variables(&self) -> Vec<&str> {
        let symbols = self
            .subexpressions()
            .into_iter()
            .filter_map(Self::as_symbol);
        symbols.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// Rebuilds from the leaves up. `finish` gets each node as it was and over its new children.
    pub(crate) fn transform(
        &self,
        budget: &Budget,
        finish: &mut dyn FnMut(&Self, Self) -> Self,
    ) -> Result<Self, Stop> {
        let mut done: FxHashMap<&Self, Self> = FxHashMap::default();
        let mut meter = Meter::new(budget);
        for node in self.subexpressions() {
            match node.kind() {
                Kind::Sum(terms) => meter.afford_sum(terms.iter().map(|it| &done[it]))?,
                Kind::Product(factors) => {
                    meter.afford_product(factors.iter().map(|it| &done[it]))?
                }
                _ => {}
            }
            let new = finish(node, node.map_children(&mut |child| done[child].clone()));
            meter.admit(&new)?;
            done.insert(node, new);
        }
        Ok(done[self].clone())
    }

    /// Replaces the named variables, all at once.
    pub(crate) fn substitute(
        &self,
        values: &[(&str, Self)],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let values: FxHashMap<&str, &Self> = values.iter().map(|(name, v)| (*name, v)).collect();
        self.transform(budget, &mut |old, new| {
            old.as_symbol()
                .and_then(|name| values.get(name))
                .map_or(new, |&value| value.clone())
        })
    }
}
