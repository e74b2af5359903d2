//! A host's own rewrite rule: checked numerically, pinned by a snapshot, and used in a session.

use std::error::Error;

use argand::{Rule, Session};

/// The Gudermannian function, which maps a Mercator ordinate to a latitude, in its two forms.
fn gudermannian() -> Result<Rule, Box<dyn Error>> {
    let pattern = "atan((exp(u) - exp(-u))/2)".parse()?;
    Ok(Rule::new(
        "gudermannian",
        pattern,
        "2*atan(exp(u)) - pi/2".parse()?,
    )?)
}

pub fn main() -> Result<(), Box<dyn Error>> {
    let mut session = Session::new();
    session.register_rule(gudermannian()?);
    println!(
        "{}",
        session.run("explain(atan((exp(t) - exp(-t))/2) + pi/2)")?
    );
    Ok(())
}

#[test]
fn the_rule_is_sound_and_fires() -> Result<(), Box<dyn Error>> {
    let rule = gudermannian()?;
    rule.check()?;
    let trace = rule.trace(&"atan((exp(t) - exp(-t))/2) + pi/2".parse()?);
    insta::with_settings!({ snapshot_path => ".", prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("gudermannian", trace);
    });
    Ok(())
}
