//! From the forward kinematics of a planar two-link arm to C for its joint angles.

use std::error::Error;

use argand::Session;

/// Where the hand is, for a shoulder angle p and an elbow angle q.
const ARM: &str = "
    hand_x := l1*cos(p) + l2*cos(p + q)
    hand_y := l1*sin(p) + l2*sin(p + q)
    assume(l1 > 0, l2 > 0, x != 0 or y != 0)
    solve(hand_x == x, hand_y == y, p, q)";

/// The solutions in words, and a C function that computes them.
fn inverse_kinematics() -> Result<(String, String), Box<dyn Error>> {
    let mut session = Session::new();
    let solutions = session.run(ARM)?;
    let table = session.run("export(ans, c)")?;
    let code = format!(
        "#include <math.h>
#include <string.h>

/* A row for each way to bend the elbow, holding p and q. They are NAN out of reach. */
void joint_angles(double l1, double l2, double x, double y, double out[2][2]) {{
    const double n = 0, m = 0; /* whole turns */
    const double angles[2][2] = {table};
    memcpy(out, angles, sizeof angles);
}}"
    );
    Ok((solutions.to_string(), code))
}

fn main() -> Result<(), Box<dyn Error>> {
    let (solutions, code) = inverse_kinematics()?;
    println!("/* {solutions} */\n{code}");
    Ok(())
}

#[test]
fn the_compiled_angles_put_the_hand_on_the_target() -> Result<(), Box<dyn Error>> {
    const CHECK: &str = "
int main(void) {
    double out[2][2];
    for (double x = -3.9; x < 4; x += 0.6) for (double y = -4; y < 4; y += 0.5) {
        joint_angles(2, 1.5, x, y, out);
        int reachable = hypot(x, y) > 0.5 && hypot(x, y) < 3.5;
        for (int k = 0; k < 2; k++) {
            double p = out[k][0], q = out[k][1];
            double miss = hypot(2*cos(p) + 1.5*cos(p + q) - x, 2*sin(p) + 1.5*sin(p + q) - y);
            if (fabs(hypot(x, y) - 3.5) > 1e-6 && fabs(hypot(x, y) - 0.5) > 1e-6
                && (reachable ? !(miss < 1e-9) || out[0][1]*out[1][1] > 0 : !isnan(p))) return 1;
        }
    }
    return 0;
}";
    let folder = tempfile::tempdir()?;
    let (source, program) = (folder.path().join("arm.c"), folder.path().join("arm"));
    std::fs::write(&source, inverse_kinematics()?.1 + CHECK)?;
    let mut compile = std::process::Command::new("cc");
    assert!(
        compile
            .arg(&source)
            .arg("-o")
            .arg(&program)
            .arg("-lm")
            .status()?
            .success()
    );
    assert!(std::process::Command::new(program).status()?.success());
    Ok(())
}
