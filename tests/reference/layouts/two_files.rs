//! Results in a file of their own.

use super::{BELOW, Job, MUSL, assert_has};

const INPUTS: &str = include_str!("samples/cmsis-inputs.txt");
const RESULTS: &str = include_str!("samples/cmsis-results.txt");

#[test]
fn the_comments_of_a_pattern_show_its_format() {
    let notes = Job::default().with_results(RESULTS).passes(INPUTS, 2);
    assert_has(&notes, "q1.15 (--format), with results in q3.13");
    let floats = Job::of("atan").with_results("W\n2\n// 0.463648\n0x3eed6338\n// 0.000000\n0x0\n");
    let inputs = "W\n2\n// 0.500000\n0x3f000000\n// 0.000000\n0x0\n";
    assert_has(&floats.passes(inputs, 2), "taken to be binary32");
    floats.clone().in_format("q31").fails(
        inputs,
        "line 4: the comment above this word shows that it is floating point",
    );
    floats
        .in_format("binary64")
        .fails(inputs, "the words have 32 bits");
    Job::default()
        .with_results(RESULTS)
        .in_format("binary16")
        .fails(INPUTS, "it is fixed point");
}

#[test]
fn a_plain_table_takes_one_result_from_each_line() {
    let inputs = "x;y\n2;1\n\n1;0\n".to_owned() + &"5;0\n".repeat(50_000);
    let results = "angle\r\n0,4636476090008061\r\n# zeros\r\n".to_owned() + &"0\r\n".repeat(50_001);
    Job::default().with_results(&results).passes(inputs, 50_002);
    for results in [
        format!("Run of Monday\nid,result\n7,{BELOW}\n"),
        format!("{BELOW},\n"),
    ] {
        Job::default().with_results(&results).passes("1 2\n", 1);
    }
}

#[test]
fn files_that_do_not_belong_together_are_refused() {
    let with = |results: &str| Job::default().with_results(results);
    Job::default().fails(INPUTS, "name the file of their results with --results");
    with(BELOW).fails(MUSL, "holds its own results");
    with(BELOW).fails(
        "1 2\n3 4\n",
        "line 2: the file of results ends before this row",
    );
    with("0.4\n0.5\n").fails("1 2\n", "more results than rows");
    with("0.4\n0.5 0.6\n").fails("1 2\n3 4\n", "in the file of results, line 2");
    with(INPUTS).fails(INPUTS, "more results than rows");
    with(&RESULTS.replace("\n2\n", "\n3\n")).fails(INPUTS, "announces 3 values, but has 2");
    with(RESULTS).fails(
        INPUTS.replace("\n4\n", "\n3\n").replace("0x0000\n", ""),
        "do not make whole rows",
    );
    with(RESULTS).fails(
        INPUTS.replace("0xC000", "0x1C000"),
        "line 8: expected 0x and a word",
    );
}
