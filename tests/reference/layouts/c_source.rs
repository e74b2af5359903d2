//! Rows among C declarations.

use argand::reference::{AnyFunction, Columns};

use super::{BELOW, BIONIC, GLIBC_INC, Job, MUSL, NEWLIB, assert_has};

const LONG: &str = "T(RN, 0x1p+0L, 0x1p+1L, 0x1.dac670561bb4f68ap-2L, 0x0p+0, INEXACT)\n";
const FLOAT: &str = "T(RU, 0x1p+0, 0x1p+1, 0x1.dac672p-2, 0x0p+0, INEXACT)\n";

#[test]
fn declarations_and_functions_around_the_rows_are_passed_over() {
    let text = format!(
        "#ifndef ROWS_H\n#define ROWS_H\n#define T(...) \\\n {{ __VA_ARGS__ }},\n\
         struct dd_d {{ int mode; double y, x; }};\nextern \"C\" {{\n\
         static struct dd_d t[] = {{\n{MUSL}#include \"more.h\"\n}};\n}}\n\
         int main(void) {{ if (t) {{ puts(\"}} /*\"); }} return 0; }}\n#endif\n"
    );
    assert_has(
        &Job::default().passes(text, 6),
        "1 row for tests that are in another file",
    );
}

#[test]
fn rows_inside_a_function_are_read_too() {
    let older = "static void\natan2_test (void)\n{\n  START (atan2);\n  if (errno) { return; }\n  \
                 TEST_ff_f (atan2, 0, -1, M_PIl);\n  TEST_ASSERT (1);\n  END (atan2);\n}\n";
    Job::default().passes(format!("{GLIBC_INC}{older}"), 10);
    Job::default().passes(
        format!("int main() {{ struct dd_d t[] = {{\n{MUSL}}}; }}"),
        6,
    );
}

#[test]
fn musl_rows_show_their_format() {
    assert_has(&Job::default().passes(FLOAT, 1), "taken to be binary32");
    assert_has(&Job::default().passes(LONG, 1), "taken to be binary80");
    let quad = LONG.replace("68ap", "68adfc88bd97875p");
    assert_has(&Job::default().passes(&quad, 1), "taken to be binary128");
    Job::default().passes(format!("static struct ff_f t[] = {{ {FLOAT} }};"), 1);
    let both = format!("#if LDBL_MANT_DIG == 64\n{LONG}#elif LDBL_MANT_DIG == 113\n{quad}#endif\n");
    assert_has(
        &Job::default().passes(&both, 1),
        "1 row under an #if that fails",
    );
    Job::default().in_format("binary128").passes(&both, 1);
    Job::default().in_format("binary64").fails(
        LONG,
        "line 1: `0x1.dac670561bb4f68ap-2L` is not a value of binary64",
    );
}

#[test]
fn rows_have_one_two_or_three_inputs() {
    let atan = format!("T(RN, 0x1p-1, {BELOW}, 0x0p+0, INEXACT)\n");
    Job::of("atan").passes(&atan, 1);
    Job::default().fails(&atan, "this row has 1 input, but atan2 takes 2");
    let mut fused = Job::default();
    fused.options.function = Some(AnyFunction::formula("a*b + c", &["a", "b", "c"]).unwrap());
    fused.passes(
        "T(RU, 0x1p-80, 0x3p+0, 0x1p+0, 0x1.0000000000001p+0, 0x1p+0, INEXACT)",
        1,
    );
    let declared = "static data_1_3_t<double, double, double, double> g_fma_intel_data[] = {\n";
    fused.passes(format!("{declared}{{ 7.0, 2.0, 3.0, 1.0 }},\n}};"), 1);
    fused.passes("TEST_fff_f (fma, 2, 3, 1, 7),", 1);
}

#[test]
fn a_declaration_names_the_function_and_the_format() {
    let root = "static data_1_1_t<float, float> g_sqrtf_intel_data[] = {\n{ 0x1.6a09e667f3bcc908b2fp0, 0x1.p1 }\n};\n";
    Job::default().passes(root, 1);
    let notes = Job::of("sqrt").passes(format!("{BIONIC}{root}"), 1);
    assert_has(&notes, "left out 2 rows of `atan2f`");
    let long = BIONIC
        .replace("float", "long double")
        .replace("atan2f", "atan2l");
    assert_has(&Job::default().passes(&long, 2), "taken to be binary80");
    Job::default().in_format("binary128").passes(&long, 2);
    let floats = NEWLIB
        .replace("atan2_", "atan2f_")
        .replace("0x0561bb4f", "0x00000000");
    let nested = floats
        .replace("__, 0x", "__, {{0x")
        .replace("},\t", "}}},\t");
    Job::default().passes(nested.replace("0,};", "{0},};"), 2);
    // `modf` is not the float version of `mod`.
    Job::default().fails(root.replace("sqrtf", "modf"), "the rows are of `modf`");
    Job::default().fails(
        NEWLIB.replace("atan2", "erf"),
        "give its formula with --expr",
    );
}

#[test]
fn bionic_entries_are_known_without_their_declaration() {
    let entries = format!("  {{ // Entry 0\n {BELOW},\n 0x1.0p0,\n 0x1.0p1\n  }}\n");
    assert_has(&Job::default().passes(entries, 1), "taken to be atan2");
}

#[test]
fn glibc_source_serves_every_format() {
    for format in ["binary16", "binary32", "binary64", "binary80", "binary128"] {
        let notes = Job::default().in_format(format).passes(GLIBC_INC, 9);
        assert_has(&notes, "1 row under an #if that fails");
    }
    let unknown = GLIBC_INC.replace("#if TEST_COND_binary32", "#if FAST_MATH");
    assert_has(
        &Job::default().passes(unknown, 8),
        "2 rows under `#if FAST_MATH",
    );
}

#[test]
fn named_constants_round_as_their_exact_values() {
    for format in [
        "binary16",
        "bfloat16",
        "binary32",
        "binary64",
        "binary80",
        "binary128",
    ] {
        for (function, input, name) in [
            ("acos", "-1", "M_PIl"),
            ("acos", "0", "lit_pi_2_d"),
            ("acos", "0.5", "lit_pi_3_d"),
            ("acos", "-0.5", "lit_pi_2_m_3_d"),
            ("asin", "(1.0/2)", "M_PI_6l"),
            ("exp", "0x1p+1 - 1e+0", "lit_e"),
            ("log", "2", "lit_ln2"),
            ("log", "10", "M_LN10l"),
            ("sqrt", "2", "M_SQRT2"),
            ("sqrt", "0.5", "M_SQRT1_2"),
        ] {
            let row = format!("TEST_f_f ({function}, {input}, {name}),");
            Job::default().in_format(format).passes(row, 1);
        }
    }
}

#[test]
fn another_array_needs_its_columns_named() {
    let array = format!(
        "const struct row rows[2] =\n{{\n  {{2.0, 1.0f, {BELOW}}},\n  {{ INFINITY, -1, -0.0 }}\n}};\n"
    );
    let mut job = Job::default();
    job.fails(&array, "line 3: this is an array in C");
    job.fails(
        "struct row rows[] =\n{\n  CASE(1, 2),\n};\n",
        "line 3: expected a row in a known layout",
    );
    job.options.columns = Some(Columns::new("x,y,result"));
    job.passes(&array, 2);
}

#[test]
fn a_damaged_row_is_never_lost() {
    for (text, right, wrong, cause) in [
        (MUSL, "T(RZ", "t(RZ", "line 3: expected a row"),
        (MUSL, "T(RZ", "(RZ", "line 3: expected a row"),
        (MUSL, "T(RZ,", "RZ,", "line 3: expected a row"),
        (MUSL, "T(RZ", "T(RX", "line 3: expected RN"),
        (
            MUSL,
            "0x0p+0, 0)\nT",
            "0x0p+0)\nT",
            "line 6: expected exception flags",
        ),
        (
            MUSL,
            "inf, -0x0p+0, 0x0p+0, 0)",
            "inf, -0x0p+0, 0x0p+0, 0",
            "line 6: a bracket is not closed",
        ),
        (
            MUSL,
            "inf",
            "infty",
            "line 6: expected a number or a known constant, but found `infty`",
        ),
        (
            MUSL,
            "// one above",
            "/* one above",
            "a comment is not closed",
        ),
        (MUSL, "// one above", "\n1 2 3", "line 5: expected a row"),
        (BIONIC, "    0x1.p0,\n", "", "line 6: this row has 1 input"),
        (
            BIONIC,
            "0x1.p0,\n    0x1.p1",
            "0x1.p0\n    0x1.p1",
            "line 6: this row has 1 input",
        ),
        (BIONIC, "};", "", "the array is not closed"),
        (
            NEWLIB,
            " 0x54442d18,",
            "",
            "line 4: expected four fields and then pairs",
        ),
        (
            GLIBC_INC,
            "max_value / 2",
            "1 / 2",
            "line 9: expected a number",
        ),
        (
            GLIBC_INC,
            "max_value / 2",
            "2, 2",
            "line 9: expected TEST_f_f",
        ),
        (GLIBC_INC, "#endif", "", "an #if is not closed"),
    ] {
        assert!(text.contains(right), "{right}");
        Job::default().fails(text.replace(right, wrong), cause);
    }
}
