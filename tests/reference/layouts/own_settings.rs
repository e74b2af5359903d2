//! Rows that name their own rounding mode or format, and words that are not values.

use argand::Rounding;
use argand::reference::{Columns, Emit, Format, Reference, Target, Vectors};

use super::{ABOVE, BELOW, GLIBC_OUT, Job, MUSL, assert_has};
use crate::{in_format, table, written};

#[test]
fn a_plain_row_is_judged_in_its_own_mode_and_format() {
    let csv = format!(
        "type,y,x,result,mode\nibm128,1,2,0,RN\ndouble,1,2,{ABOVE},FE_UPWARD\nfloat,1,2,0x1.dac67p-2,rz\n"
    );
    let notes = Job::default().passes(&csv, 2);
    assert_has(&notes, "own rounding mode or format in 2 rows");
    assert_has(&notes, "left out 1 row in `ibm128`");
    Job::default().fails(
        csv.replace("rz", "fast"),
        "line 4, column 5: expected a rounding mode",
    );
    Job::default().fails(
        csv.replace("float", "flaot"),
        "line 4, column 1: expected a format",
    );
    Job::default().passes(format!("1 2 {ABOVE} RU\n1 2 {BELOW} RD\n"), 2);
    Job::default().fails(format!("1 2 {BELOW}\n1 2 {ABOVE} RU\n"), "line 2, column 4");
    let object = format!("{{\"y\":1,\"x\":2,\"result\":\"{ABOVE}\",\"round\":\"upward\"}}\n");
    Job::default().passes(object, 1);
    Job::default().passes(
        format!("y,x,result,mode,type\n1,2,{BELOW},fast,survey\n"),
        1,
    );
}

#[test]
fn columns_do_not_strip_a_row_of_its_mode() {
    let mut job = Job::default();
    job.options.columns = Some(Columns::new("2,3,4"));
    assert_has(&job.passes(MUSL, 6), "--columns does not apply");
}

#[test]
fn a_mode_selects_among_the_rows() {
    let mut job = Job::default();
    job.options.only.rounding = Some(Rounding::Upward);
    assert_has(&job.passes(MUSL, 1), "left out 3 rows rounded nearest-even");
}

#[test]
fn reference_values_follow_each_row_unless_a_heading_would_say_otherwise() {
    let mut job = Vectors::new(in_format(Format::Binary64));
    let rows = written(&job, table(MUSL)).unwrap();
    assert_eq!(
        rows.lines().nth(2).unwrap(),
        format!("0x1p+0 0x1p+1 {ABOVE}")
    );
    job.emit = Emit::Csv;
    let input = table(MUSL);
    let logbook = input.logbook();
    Job::default().passes(written(&job, input).unwrap(), 6);
    assert_has(
        &logbook.notices()[0].to_string(),
        "took only the inputs from 3 rows",
    );

    let mut digits = Vectors::new(Reference::new(Target::Digits(3)));
    digits.reference.mode = argand::reference::Mode::Ieee;
    let rows = written(&digits, table(GLIBC_OUT)).unwrap();
    assert_eq!(rows.matches(" 0.464\n").count(), 4, "{rows}");
}

#[test]
fn hex_integers_that_look_like_stored_words_get_a_note() {
    let job = Vectors::new(Reference::new(Target::Digits(5)));
    let notes = |text: &str| {
        let input = table(text);
        let logbook = input.logbook();
        let rows = written(&job, input).unwrap();
        (
            rows,
            logbook
                .notices()
                .iter()
                .map(ToString::to_string)
                .collect::<String>(),
        )
    };
    let (rows, note) = notes("0x3f800000 0x40000000\n");
    assert_eq!(rows, "0x3f800000p+0 0x40000000p+0 0.78148\n");
    assert_has(
        &note,
        "line 1: `0x3f800000` and any like it were read as positive integers",
    );
    assert_has(
        &notes("1 2\n0x0 0xC000\n0x2000 0xC000\n").1,
        "line 2: `0xC000`",
    );
    assert_has(&notes("{\"y\": \"0x2000\", \"x\": 1}\n").1, "bit patterns");
    assert_eq!(notes("0x10 0x1.8p+3\n0x2000p0 16384\n").1, "");
}
