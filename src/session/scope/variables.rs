//! `diff` and `subs`, inside which a name is a variable whatever it means outside.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Evaluator;
use super::binder::Reach;
use crate::expr::Expr;
use crate::session::{Error, Misuse};
use crate::syntax::{Name, Scope, Shape, Tree};

impl Evaluator<'_> {
    /// Lowers `body` with the names as variables, and passes it through `operate` along with their
    /// symbols.
    pub(super) fn binding(
        &mut self,
        variables: &[(Name, Reach)],
        body: &Tree,
        operate: impl FnOnce(&mut Self, Expr, &[(String, Reach)]) -> Result<Expr, Error>,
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
        self.bind(&symbols, |scope| {
            let body = scope.in_frame(frame, |scope| scope.whole(body))?;
            let present = FxHashSet::from_iter(body.variables());
            for (name, argument, stand_in) in hidden {
                // In `d(u, x) := diff(u, x); d(t^2, t)` the honest answer, 0, is not the one meant.
                let meant = argument.as_symbol().is_some_and(|t| present.contains(t));
                if meant && !present.contains(stand_in.as_str()) {
                    return Err(Misuse::ParameterAsVariable(name.text.clone()).at(name.span));
                }
            }
            operate(scope, body, &symbols)
        })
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
        self.binding(&distinct, body, |scope, body, symbols| {
            Ok(scope.differentiate(body, order.iter().map(|&place| symbols[place].0.as_str()))?)
        })
    }

    pub(super) fn subs(&mut self, body: &Tree, bindings: &[Tree]) -> Result<Expr, Error> {
        let (mut variables, mut seen) = (Vec::new(), FxHashSet::default());
        for tree in bindings {
            if let Some(solution) = self.solution_bindings(tree)? {
                variables.extend(solution);
                continue;
            }
            let Shape::Binding(name, value) = &tree.shape else {
                return Err(Misuse::NotABinding.at(tree.span));
            };
            variables.push(((**name).clone(), Reach::At(self.value(value)?)));
        }
        for (name, _) in &variables {
            (self.session).check_new_variable(&name.text, name.span, &mut seen)?;
        }
        self.binding(&variables, body, |_, body, _| Ok(body))
    }
}
