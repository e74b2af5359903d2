//! `argand audit --library`, on small libraries that are compiled here.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

use crate::commands::shell;

fn library(source: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let includes =
        "#include <float.h>\n#include <math.h>\n#include <stdint.h>\n#include <stdio.h>\n";
    fs::write(folder.path().join("f.c"), includes.to_owned() + source).unwrap();
    let (status, _, errors) = shell(
        folder.path(),
        "cc -shared -fPIC -fno-builtin f.c -o f.so -lm",
    );
    assert_eq!(status, 0, "{errors}");
    folder
}

/// The status, the JSON report if there is one, and standard error.
fn audit(folder: &TempDir, flags: &str) -> (i32, Value, String) {
    let (status, report, errors) = shell(
        folder.path(),
        &format!("argand audit --json --library f.so --symbol {flags}"),
    );
    (
        status,
        serde_json::from_str(&report).unwrap_or_default(),
        errors,
    )
}

#[test]
fn only_the_librarys_own_code_is_measured() {
    let folder =
        library("double mine(double y, double x) { return atan2(y, x); } double table[4];");
    let (status, _, errors) = audit(&folder, "atan2 --generate special --max-ulp 1");
    assert!(
        status == 1 && errors.contains("f.so does not define atan2; its dependency"),
        "{errors}"
    );
    let (status, _, errors) = audit(&folder, "mine --generate special --max-ulp 1");
    let file = folder.path().join("f.so").canonicalize().unwrap();
    assert_eq!(
        (status, errors),
        (
            0,
            format!(
                "note: calling double mine(double, double) from {}\n",
                file.display()
            )
        )
    );
    if cfg!(all(target_env = "gnu", target_pointer_width = "64")) {
        assert!(
            audit(&folder, "table --generate special")
                .2
                .contains("table is not a function")
        );
    }

    let folder = library(
        "double atan2(double y, double x) { return 42; }
         float atan2f(float y, float x) { return atan2(y, x); }",
    );
    let (status, report, _) = audit(&folder, "atan2f --generate random --count 9 --max-ulp 1");
    assert_eq!(
        (status, &report["worst"][0]["got"]),
        (4, &"0x1.5p+5".into())
    );
}

#[test]
fn a_name_gives_the_function_and_the_type() {
    let folder = library(
        "float cr_sqrtf(float x) { return sqrtf(x); }
         double __fma_finite(double x, double y, double z) { return fma(x, y, z); }
         float my_fmod_f32(float x, float y) { return fmodf(x, y); }
         long double my_sqrtl(long double x) { return sqrtl(x); }",
    );
    for (symbol, function, format) in [
        ("cr_sqrtf --round upward", "sqrt", "binary32"),
        ("__fma_finite --round downward", "fma", "binary64"),
        ("my_fmod_f32", "fmod", "binary32"),
    ] {
        for family in ["special", "random"] {
            let (_, report, errors) = audit(
                &folder,
                &format!("{symbol} --generate {family} --count 400"),
            );
            let found = ["function", "format", "misrounded"].map(|key| report[key].clone());
            assert_eq!(
                found,
                [function.into(), format.into(), Value::from(0)],
                "{symbol} {errors}"
            );
        }
    }
    let (status, _, errors) = audit(&folder, "my_sqrtl --generate random --max-ulp 0.5");
    assert_eq!(status, 0, "{errors}");
}

#[cfg(all(target_arch = "x86_64", target_env = "gnu"))]
#[test]
fn wide_types_are_passed_as_they_are() {
    let folder = library(
        "_Float128 atan2f128(_Float128, _Float128);
         __float128 atan2q(__float128 y, __float128 x) { return atan2f128(y, x); }",
    );
    for (flags, format) in [
        ("libm.so.6 --symbol atan2l", "binary80"),
        ("libm.so.6 --symbol atan2f128", "binary128"),
        ("f.so --symbol atan2q", "binary128"),
    ] {
        let script =
            format!("argand audit --library {flags} --generate random --count 200 --max-ulp 3");
        let (status, report, _) = shell(folder.path(), &script);
        assert!(
            status == 0 && report.starts_with(&format!("atan2, {format}")),
            "{report}"
        );
    }
}

#[test]
fn a_call_that_would_return_nonsense_is_refused() {
    for (flags, cause) in [
        ("cargf", "cannot be called yet"),
        ("cargf --format binary32", "cannot be called yet"),
        ("modf", "cannot be called yet"),
        ("atan2f16", "cannot be called yet"),
        ("arm_atan2_f32", "cannot be called yet"),
        ("atan2l --format binary32", "that must be the format"),
        ("sin --function atan2", "of 1 argument"),
        ("erf", "no function erf"),
        ("atan2_q15", "looks like fixed point"),
        ("f --format q64.1", "up to 64 bits"),
        ("sqrt --round nearest-away", "no rounding mode nearest-away"),
    ] {
        let script = format!("argand audit --generate random --library none.so --symbol {flags}");
        let (status, _, errors) = shell(Path::new("."), &script);
        assert!(status == 2 && errors.contains(cause), "{flags}: {errors}");
    }
}

#[test]
fn fixed_point_goes_through_integers_of_each_width() {
    let folder = library(
        "#define TURNS(y, x, steps) llrint(atan2(y, x) / (2 * M_PI) * steps)
         int16_t a16(int16_t y, int16_t x) { return TURNS(y, x, 65536); }
         uint16_t u16(int32_t y, int32_t x) { return TURNS(y, x, 65536); }
         int32_t a32(int64_t y, int64_t x) { return TURNS(y, x, 4294967296.0); }
         int64_t square(int32_t x) { return (int64_t)x * x; }
         uint8_t small(int8_t y, int8_t x) { return TURNS(y, x, 256); }",
    );
    for flags in [
        "a16 --format q15 --turn 65536 --generate random",
        "a16 --format q12.0 --turn 65536 --generate special",
        "u16 --format q31 --turn 65536 --function atan2_positive --generate boundary --count 99",
        "a32 --format q63 --turn 4294967296 --generate random",
        "square --format q16.16 --result-format q32.32 --expr x^2 --generate random",
        "small --format q5.0 --turn 256 --function atan2_positive --generate all",
    ] {
        let (status, report, errors) = audit(&folder, &format!("{flags} --max-ulp 0.5001"));
        assert!(
            status == 0 && report["rms_ulp"].is_f64(),
            "{flags}: {report} {errors}"
        );
    }
    assert_eq!(
        audit(&folder, "small --format q6.0 --turn 256 --generate all").1["rows"],
        4096
    );
}

#[test]
fn shards_merge_with_their_verdict() {
    let folder = library("float quickf(float y, float x) { return atanf(y / x); }");
    let job = "argand audit --library f.so --symbol quickf --generate random --max-ulp 2 --json";
    let whole = shell(folder.path(), job);
    let sum = shell(
        folder.path(),
        &format!("for k in 3 1 2; do {job} --shard $k/3; done | argand audit --json --merge -"),
    );
    assert_eq!((sum.0, sum.1), (4, whole.1));
}

#[test]
fn an_interrupted_search_reports_what_it_has() {
    let folder = library(
        "float slowf(float y, float x) {
             static int called;
             if (!called++) fclose(fopen(\"started\", \"w\"));
             return atan2f(y, x);
         }",
    );
    let mut command = Command::new(env!("CARGO_BIN_EXE_argand"));
    command
        .current_dir(&folder)
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    let flags = "audit --library f.so --symbol slowf --search 99999999999 --max-ulp 99 --json";
    let mut child = command.args(flags.split(' ')).spawn().unwrap();
    while !folder.path().join("started").exists() && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    shell(folder.path(), &format!("kill -INT {}", child.id()));
    let output = child.wait_with_output().unwrap();
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        (output.status.code(), &report["passed"]),
        (Some(130), &Value::Null)
    );
    assert!(report["max_ulp"].as_f64() > Some(0.4));
}

#[test]
#[ignore = "needs Icarus Verilog"]
fn the_cordic_example_simulates_within_an_ulp() {
    let folder = tempfile::tempdir().unwrap();
    let script = format!(
        "PATH=$(dirname \"$ARGAND\"):$PATH '{}/examples/cordic/run' 2000",
        env!("CARGO_MANIFEST_DIR")
    );
    let (status, output, errors) = shell(folder.path(), &script);
    let differing = output.split(' ').next().unwrap();
    assert!(
        status == 0 && output.contains(&format!("rounded:     {differing} of")),
        "{output}{errors}"
    );
}

#[test]
fn the_fast_atan2_example_keeps_its_proved_bound() {
    let folder = tempfile::tempdir().unwrap();
    let script = format!(
        "PATH=$(dirname \"$ARGAND\"):$PATH '{}/examples/fast_atan2/run'",
        env!("CARGO_MANIFEST_DIR")
    );
    let (status, output, errors) = shell(folder.path(), &script);
    assert!(
        status == 0 && output.contains("\n0.0049103585") && output.contains("\ntrue\nfalse\n"),
        "{output}{errors}"
    );
}
