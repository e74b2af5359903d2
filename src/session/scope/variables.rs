//! `diff` and `subs`, inside which a name is a variable whatever it means outside.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Evaluator, needing};
use crate::expr::{Condition, Expr, Stop};
use crate::rewrite::Engine;
use crate::session::{Error, Misuse};
use crate::syntax::{Name, Scope, Shape, Tree};

impl Evaluator<'_> {
    /// Lowers `body` with the named variables free of any value or assumption, passes it through
    /// `operate` along with their symbols, and then gives them their values.
    fn binding(
        &mut self,
        variables: &[(Name, Expr)],
        body: &Tree,
        operate: impl FnOnce(&Engine, Expr, &[(String, Expr)]) -> Result<Expr, Stop>,
    ) -> Result<Expr, Error> {
        let outer_bindings = self.frame.bindings.clone();
        let function = self.frame.function.clone();
        let parameters: FxHashSet<_> = function.iter().flat_map(|f| &f.parameters).collect();
        let mut values = Vec::new();
        let mut hidden = Vec::new();
        for (name, value) in variables {
            let symbol = if parameters.contains(&name.text) {
                // No user can write this name, so it cannot meet a variable of an argument.
                self.stand_ins += 1;
                let stand_in = format!("{}'{}", name.text, self.stand_ins);
                hidden.push((name, self.lookup(&name.text, name.span)?, stand_in.clone()));
                stand_in
            } else {
                name.text.clone()
            };
            self.frame
                .bindings
                .insert(name.text.clone(), Expr::symbol(&symbol));
            values.push((symbol, value.clone()));
        }
        let moved: FxHashSet<&str> = (values.iter())
            .filter(|(symbol, value)| value.as_symbol() != Some(symbol))
            .map(|(symbol, _)| symbol.as_str())
            .collect();
        let is_moved = |part: &Expr| part.as_symbol().is_some_and(|name| moved.contains(name));
        let applies = |c: &&Condition| !c.sides().iter().any(|side| side.contains(&is_moved));
        let assumptions = self.assumptions.iter().filter(applies).cloned().collect();
        let assumptions = std::mem::replace(&mut self.assumptions, assumptions);
        let calls = std::mem::take(&mut self.calls);

        let body = self.whole(body)?;
        let present = FxHashSet::from_iter(body.variables());
        for (name, argument, stand_in) in hidden {
            // In `d(u, x) := diff(u, x); d(t^2, t)` the honest answer, 0, is not the one meant.
            let meant = argument.as_symbol().is_some_and(|t| present.contains(t));
            if meant && !present.contains(stand_in.as_str()) {
                return Err(Misuse::ParameterAsVariable(name.text.clone()).at(name.span));
            }
        }
        let result = operate(&self.engine(), body, &values)?;

        self.frame.bindings = outer_bindings;
        (self.assumptions, self.calls) = (assumptions, calls);
        if moved.is_empty() {
            return Ok(result);
        }
        let values: Vec<_> = values
            .iter()
            .map(|(name, value)| (name.as_str(), value.clone()))
            .collect();
        let result = result.substitute(&values, self.budget)?;
        Ok(needing(values.iter().map(|(_, value)| value), result))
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
                distinct.push((Name { text, span }, self.value(tree)?));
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
            variables.push(((**name).clone(), self.value(value)?));
        }
        self.binding(&variables, body, |_, body, _| Ok(body))
    }
}
