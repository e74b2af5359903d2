//! Remembered answers for questions that may come back round to themselves.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use crate::expr::{Expr, deep};

/// How deeply questions of all kinds are nested now, and how often one was cut off.
#[derive(Default)]
pub(super) struct Nesting {
    depth: Cell<u32>,
    cuts: Cell<u64>,
    /// Counts outermost questions.
    round: Cell<u64>,
}

enum Entry<T> {
    Open,
    /// Found while another question was cut off: true, but perhaps weaker than it could be.
    Provisional(T, u64),
    Final(T),
}

/// Answers about expressions under one set of facts.
pub(super) struct Memo<T>(RefCell<FxHashMap<Expr, Entry<T>>>);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<T: Clone> Memo<T> {
    /// The answer, or `None` if the question is already open.
    pub(super) fn answer(
        &self,
        expr: &Expr,
        nesting: &Nesting,
        find: impl FnOnce() -> T,
    ) -> Option<T> {
        let depth = nesting.depth.get();
        if depth == 0 {
            nesting.round.set(nesting.round.get() + 1);
        }
        let cuts = nesting.cuts.get();
        match self.0.borrow().get(expr) {
            Some(Entry::Final(answer)) => return Some(answer.clone()),
            Some(Entry::Provisional(answer, round)) if *round == nesting.round.get() => {
                nesting.cut();
                return Some(answer.clone());
            }
            Some(Entry::Open) => {
                nesting.cut();
                return None;
            }
            _ => {}
        }
        self.0.borrow_mut().insert(expr.clone(), Entry::Open);
        nesting.depth.set(depth + 1);
        let answer = deep(find);
        nesting.depth.set(depth);
        let entry = if depth == 0 || cuts == nesting.cuts.get() {
            Entry::Final(answer.clone())
        } else {
            Entry::Provisional(answer.clone(), nesting.round.get())
        };
        self.0.borrow_mut().insert(expr.clone(), entry);
        Some(answer)
    }
}

impl Nesting {
    /// Notes that some method was skipped.
    pub(super) fn cut(&self) {
        self.cuts.set(self.cuts.get() + 1);
    }
}
