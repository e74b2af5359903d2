//! The rules of `built_in.argand`.

use std::sync::{LazyLock, OnceLock};

use super::{Rewrite, Scope};
use crate::expr::Expr;
use crate::rewrite::Rule;
use crate::rewrite::pattern::Standing;
use crate::syntax;

const FILE: &str = include_str!("built_in.argand");

/// Each line is parsed when its rule is first wanted, so that starting up costs nothing.
struct Line {
    name: &'static str,
    text: &'static str,
    rule: OnceLock<Rule>,
}

static LINES: LazyLock<Vec<Line>> = LazyLock::new(|| {
    let line = |text: &'static str| {
        let (name, _) = text.strip_prefix("rule ")?.split_once(':')?;
        let rule = OnceLock::new();
        Some(Line { name, text, rule })
    };
    FILE.lines().filter_map(line).collect()
});

impl Line {
    fn rule(&self) -> &Rule {
        self.rule.get_or_init(|| {
            let (pattern, replacement, guard) =
                syntax::plain_rule(self.text).expect("a test reads every built-in rule");
            Rule::new(self.name, pattern, replacement)
                .and_then(|rule| rule.when(guard))
                .expect("a test makes every built-in rule")
                .with_standing(Standing::Proved)
        })
    }
}

/// The name on each line.
pub(in crate::rewrite) fn names() -> impl Iterator<Item = &'static str> {
    LINES.iter().map(|line| line.name)
}

pub(in crate::rewrite) fn named(name: &str) -> impl Iterator<Item = &'static Rule> {
    let lines = LINES.iter().filter(move |line| line.name == name);
    lines.map(Line::rule)
}

pub(super) fn sign_product(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    #[cfg(test)]
    if tests::WITHHELD.get() {
        return None;
    }
    expr.factors().get(1)?;
    named("sign-product").find_map(|rule| Some(rule.find(expr, &scope.context, &|_| true)?.rewrite))
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::{FILE, LINES};
    use crate::{Session, Verdict};

    thread_local! {
        pub(super) static WITHHELD: Cell<bool> = const { Cell::new(false) };
    }

    #[test]
    fn every_written_rule_is_proved_without_any_of_them() {
        let uses_one = || {
            let steps = Session::new().run("explain(x*sign(x))").unwrap();
            steps.to_string().contains("sign-product")
        };
        assert!(uses_one());
        WITHHELD.set(true);
        assert!(!uses_one());
        for line in LINES.iter() {
            assert_eq!(line.rule().prove(), Verdict::True, "{}", line.text);
        }
        assert_eq!(LINES.len(), crate::source::statements(FILE).count());
        Session::new().run(FILE).unwrap();
        WITHHELD.set(false);
    }
}
