//! `diff` and `subs`, inside which a name is a variable whatever it means outside.

use rustc_hash::{FxHashMap, FxHashSet};

use super::binder::Reach;
use super::{Evaluator, where_defined};
use crate::expr::{Expr, Stop};
use crate::rewrite::Engine;
use crate::session::{Error, Misuse};
use crate::syntax::{Name, Scope, Shape, Tree};

impl Evaluator<'_> {
    /// Lowers `body` with the names as variables, and passes it through `operate` along with their
    /// symbols. A variable whose reach has a centre is then given that value.
    fn binding(
        &mut self,
        variables: &[(Name, Reach)],
        body: &Tree,
        operate: impl FnOnce(&Engine, Expr, &[(String, Reach)]) -> Result<Expr, Stop>,
    ) -> Result<Expr, Error> {
        let mut frame = self.frame.clone();
        let function = self.frame.function.clone();
        let parameters: FxHashSet<_> = function.iter().flat_map(|f| &f.parameters).collect();
        let (mut symbols, mut hidden) = (Vec::new(), Vec::new());
        for (name, reach) in variables {
            let symbol = if parameters.contains(&name.text) {
                // No user can write this name, so it cannot meet a variable of an argument.
                self.stand_ins += 1;
                let stand_in = format!("{}'{}", name.text, self.stand_ins);
                hidden.push((name, self.lookup(&name.text, name.span)?, stand_in.clone()));
                stand_in
            } else {
                name.text.clone()
            };
            (frame.bindings).insert(name.text.clone(), Expr::symbol(&symbol));
            symbols.push((symbol, reach.clone()));
        }
        let result = self.with_bound(&symbols, |scope| {
            let body = scope.in_frame(frame, |scope| scope.whole(body))?;
            let present = FxHashSet::from_iter(body.variables());
            for (name, argument, stand_in) in hidden {
                // In `d(u, x) := diff(u, x); d(t^2, t)` the honest answer, 0, is not the one meant.
                let meant = argument.as_symbol().is_some_and(|t| present.contains(t));
                if meant && !present.contains(stand_in.as_str()) {
                    return Err(Misuse::ParameterAsVariable(name.text.clone()).at(name.span));
                }
            }
            Ok(operate(&scope.engine(), body, &symbols)?)
        })?;
        let values: Vec<_> = (symbols.iter())
            .filter_map(|(symbol, reach)| Some((symbol.as_str(), reach.centre()?.clone())))
            .filter(|(symbol, value)| value.as_symbol() != Some(symbol))
            .collect();
        if values.is_empty() {
            return Ok(result);
        }
        let result = result.substitute(&values, self.budget)?;
        Ok(where_defined(values.iter().map(|(_, value)| value), result))
    }

    /// The derivative at the variables' present values, if they have any.
    pub(super) fn diff(&mut self, body: &Tree, variables: &[Tree]) -> Result<Expr, Error> {
        let (mut distinct, mut order) = (Vec::new(), Vec::new());
        let mut places = FxHashMap::default();
        for tree in variables {
            let (text, span) = (tree.as_name().unwrap_or_default().to_owned(), tree.span);
            if text.is_empty() {
                return Err(Misuse::NotAVariable.at(span));
            }
            self.session.check_variable(&text, span)?;
            let place = *places.entry(text.clone()).or_insert(distinct.len());
            order.push(place);
            if place == distinct.len() {
                distinct.push((Name { text, span }, Reach::Near(self.value(tree)?)));
            }
        }
        self.binding(&distinct, body, |engine, body, symbols| {
            order
                .iter()
                .try_fold(body, |body, &i| engine.diff(&body, &symbols[i].0))
        })
    }

    pub(super) fn subs(&mut self, body: &Tree, bindings: &[Tree]) -> Result<Expr, Error> {
        let (mut variables, mut seen) = (Vec::new(), FxHashSet::default());
        for tree in bindings {
            let Shape::Binding(name, value) = &tree.shape else {
                return Err(Misuse::NotABinding.at(tree.span));
            };
            self.session.check_variable(&name.text, name.span)?;
            if !seen.insert(&name.text) {
                return Err(Misuse::Repeated(name.text.clone()).at(name.span));
            }
            variables.push(((**name).clone(), Reach::At(self.value(value)?)));
        }
        self.binding(&variables, body, |_, body, _| Ok(body))
    }
}
