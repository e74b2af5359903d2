//! The layouts with a row on each line, and the one with an array for each column.

use argand::reference::{Columns, ErrorKind};

use super::{ARM, GLIBC_OUT, Job, NUMPY, STDLIB, assert_has};

#[test]
fn rows_in_a_format_that_is_lacking_are_counted() {
    let notes = Job::default().passes(GLIBC_OUT, 5);
    assert_has(&notes, "left out 1 row in `ibm128`");
    assert_has(&notes, "left out 1 row in `m68k96`");
    let notes = Job::of("atan").passes(format!("{NUMPY}np.complex64,0x1,0x1,1\n"), 3);
    assert_has(&notes, "left out 1 row in `np.complex64`");
}

#[test]
fn a_format_selects_among_the_rows() {
    let notes = Job::default().in_format("binary32").passes(GLIBC_OUT, 2);
    assert_has(&notes, "left out 1 row in binary80");
    Job::default()
        .in_format("binary16")
        .fails(ARM, "there are no rows to audit");
}

#[test]
fn a_file_of_many_functions_gives_the_rows_of_one() {
    let older = "sincos 0\n= sincos upward flt-32 0x0p+0f : 0x0p+0f 0x1p+0f : inexact-ok\n\
                 fabs -2\n= fabs upward ldbl-96-intel -0x2p+0L : 0x2p+0L :\n";
    let text = format!("{older}{GLIBC_OUT}");
    assert_has(&Job::default().passes(&text, 1), "5 rows of `atan2`");
    assert_has(&Job::of("atan2").passes(&text, 5), "1 row of `sincos`");
    let arm =
        format!("func=ldexp op1=3ff00000.00000000 op2=00000001 result=40000000.00000000\n{ARM}");
    assert_has(&Job::default().passes(arm, 4), "1 row of `ldexp`");
}

#[test]
fn extra_bits_carry_into_the_exponent() {
    Job::default().passes("func=expf op1=b2000000 result=3f7fffff.e00", 1);
    Job::default().passes("func=expf op1=c2cf0000 result=00000000.c57", 1);
}

#[test]
fn arrays_may_be_spread_over_lines_and_have_other_names() {
    let spread = STDLIB
        .replace('[', "[\n  ")
        .replace(',', ",\n  ")
        .replace('{', "{\n");
    assert_has(
        &Job::default().passes(&spread, 2),
        "left out 1 row with `null`",
    );
    Job::of("sqrt").passes(r#"{"v": [4, "9"], "expected": [2, 3], "note": "roots"}"#, 2);
    Job::default().passes(r#"{"y": [1], "x": ["PINF"], "expected": [0]}"#, 1);
    Job::default().passes(
        r#"{"y": [NaN, -1], "x": [1, Infinity], "expected": [NaN, -0.0]}"#,
        2,
    );
    let renamed = STDLIB.replace("\"y\"", "\"up\"");
    let mut job = Job::default();
    job.fails(&renamed, "do not tell which is y");
    job.options.columns = Some(Columns::new("up,x"));
    job.passes(&renamed, 2);
    job.options.limits.line_bytes = 100;
    assert_eq!(job.run(&spread).err().unwrap().kind(), ErrorKind::Limit);
}

#[test]
fn a_damaged_file_gets_its_cause() {
    for (text, right, wrong, cause) in [
        (
            GLIBC_OUT,
            "= atan2 upward binary64",
            "atan2 upward binary64",
            "line 4: expected = function",
        ),
        (
            GLIBC_OUT,
            "upward binary64",
            "sideways binary64",
            "line 4: expected a rounding mode",
        ),
        (
            GLIBC_OUT,
            "upward binary64",
            "upward binary32",
            "line 4: `0x7.6b19c1586ed4p-4` is not a value",
        ),
        (
            ARM,
            "op2=40000000.00000000",
            "op2=40000000",
            "line 2: expected words of 8 hex digits",
        ),
        (
            ARM,
            "op2=40000000.00000000",
            "op3=40000000.00000000",
            "line 2: this row has 1 input",
        ),
        (ARM, "round=z", "scale=2", "line 6: expected a key"),
        (
            ARM,
            "round=z",
            "op1=00000000",
            "line 6: expected each key once",
        ),
        (
            STDLIB,
            "2.0,",
            "",
            "the array `x` has 2 values, but `y` has 3",
        ),
        (STDLIB, "2.0", "[2.0,1]", "expected a number"),
        (STDLIB, "2.0", "true", "row 1: `true` is not a number"),
        (STDLIB, "\"expected\"", "\"x\"", "this row has 3 inputs"),
        (STDLIB, "]}", "]", "expected one JSON object of arrays"),
        (
            NUMPY,
            "",
            "",
            "line 3: this row has 1 input, but atan2 takes 2",
        ),
    ] {
        assert!(text.contains(right), "{right}");
        Job::default().fails(text.replace(right, wrong), cause);
    }
    Job::of("sin").fails(STDLIB, "has 2 inputs, but sin takes 1");
    Job::of("atan").fails(
        NUMPY.replace("0x1,0x1", "0x1,0x100000000"),
        "line 4, column 3",
    );
    Job::of("atan").fails(NUMPY.replace("0x1,0x1", "0x1,3"), "line 4, column 3");
}
