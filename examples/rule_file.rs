//! A file of rules: proved as it loads, and pinned by a snapshot.

use std::error::Error;

use argand::Session;

const RULES: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/examples/lower_atan2/rules.argand"
);

fn lowered() -> Result<String, Box<dyn Error>> {
    let mut session = Session::new();
    session.load(RULES)?;
    let mut lines = String::new();
    for angle in ["atan2(b, a^2 + 1)", "atan2(-1, a)", "atan2(y, x)"] {
        let rules = ["right-half", "lower-half", "any-quadrant"];
        lines += &format!("{angle} -> {}\n", session.apply(&angle.parse()?, &rules)?);
    }
    Ok(lines)
}

fn main() -> Result<(), Box<dyn Error>> {
    print!("{}", lowered()?);
    Ok(())
}

#[test]
fn a_rule_is_proved_and_the_lowering_is_as_reviewed() -> Result<(), Box<dyn Error>> {
    let rule = argand::Rule::new("slope", "atan2(y, x)".parse()?, "atan(y/x)".parse()?)?;
    insta::assert_snapshot!(rule.prove(), @"false: at x = -1, y = 0 the left side is pi and the right is 0");
    insta::assert_snapshot!(rule.when("x > 0".parse()?)?.prove(), @"true");
    let lowered = lowered()?;
    insta::with_settings!({ snapshot_path => "../snapshots/examples", prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("lowered", lowered);
    });
    Ok(())
}
