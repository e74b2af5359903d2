//! Vectors in the plane and in space.

use crate::{check, failure};

#[test]
fn vectors_add_scale_and_give_numbers() {
    check(&[
        ("u := [1, 2]; 2u - [1, 1]/2", "[3/2, 7/2]"),
        (
            "cross([1, 0], [0, 2]) + dot([1, 2], [3, 4]) + norm([3, 4]) + |[0, 0, 2]|",
            "20",
        ),
        ("cross([1, 2, 3], [4, 5, 6])", "[-3, 6, -3]"),
        ("angle([1, 0], [-1, 0])", "pi"),
        ("angle([0, 1], [1, 0])", "-pi/2"),
        ("angle([0, 1, 0], [1, 0, 0])", "pi/2"),
        ("angle([0, 0], [1, 0])", "undefined"),
        ("[1, 1/0]", "undefined"),
        (
            "unit(v) := v/norm(v); p(t) := [3t, 4t]; unit(p(1))",
            "[3/5, 4/5]",
        ),
        (
            "first(u, v) := norm(u); first([3, 4], [1, 1/0])",
            "undefined",
        ),
        ("dot := 3; dot + dot([1, 0], [1, 0])", "4"),
        ("norm(x) := 2*x; norm(4)", "8"),
    ]);
}

#[test]
fn sizes_must_match() {
    for (program, message) in [
        (
            "dot([1, 2], [1, 2, 3])",
            "a vector of 2 components does not go with a vector of 3",
        ),
        ("[1, 2] + 1", "does not go with a number"),
        ("[1, 2]*[3, 4]", "no plain product"),
        ("[1, 2, 3, 4]", "2 or 3 components"),
        ("u := [1, 2]; sin(u)", "found a vector"),
        ("norm(1)", "expected a vector"),
    ] {
        assert!(failure(program).to_string().contains(message), "{program}");
    }
}
