use std::fs;
use std::path::Path;
use std::process::Command;

use argand::Rounding;
use argand::reference::{
    AnyFunction, Audit, Emit, Extra, Family, Format, Function, Generator, Reference, Storage,
    Subject, Target, Vectors,
};

use crate::{in_format, table, table_for, written};

const POINTS: &str = "1 -1\n-0 -inf\nsnan 1\n0x1p-24 3\n";

fn emitted(reference: Reference, emit: Emit, rows: &str) -> String {
    let mut job = Vectors::new(reference);
    job.reference.mode = argand::reference::Mode::Ieee;
    job.emit = emit;
    job.extras = Extra::ALL.to_vec();
    written(&job, table(rows)).unwrap()
}

fn targets() -> impl Iterator<Item = Target> {
    Format::ALL
        .iter()
        .copied()
        .map(Target::Format)
        .chain([Target::Bits(70)])
}

/// Compiles a program in `folder`, with warnings as errors, and returns what it prints.
fn compile_and_run(folder: &Path, compiler: &str, arguments: &str) -> String {
    let mut build = Command::new(compiler);
    build
        .current_dir(folder)
        .args(arguments.split(' '))
        .args(["-o", "program"]);
    let built = build.output().unwrap();
    assert!(
        built.status.success(),
        "{}",
        String::from_utf8_lossy(&built.stderr)
    );
    String::from_utf8(
        Command::new(folder.join("program"))
            .output()
            .unwrap()
            .stdout,
    )
    .unwrap()
}

#[test]
fn each_form_is_stable() {
    let form = |&emit| emitted(in_format(Format::Binary16), emit, POINTS);
    let text = Emit::ALL.iter().map(form).collect::<Vec<_>>().join("\n");
    insta::with_settings!({ snapshot_path => "../../snapshots/reference", prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("emitted_forms", text.replace(env!("CARGO_PKG_VERSION"), "VERSION"));
    });
}

#[test]
fn text_forms_read_back_with_their_settings() {
    for target in targets().chain([Target::Digits(20)]) {
        for emit in [Emit::Text, Emit::Csv, Emit::Jsonl] {
            let mut job = Vectors::new(Reference::new(target));
            job.reference.function = Function::Atan2Degrees;
            job.reference.rounding = Rounding::Downward;
            job.emit = emit;
            job.extras = vec![Extra::Flags, Extra::Direction];
            let text = written(&job, Generator::new(Family::Boundary, 12)).unwrap();

            let again = written(&job, table(&text)).unwrap();
            assert!(again.lines().skip(1).eq(text.lines().skip(1)), "{text}");
            let twice = text.repeat(2);
            let audit = Audit::new(table(&twice).made_with().unwrap());
            let report = audit.run(table(&twice), Subject::Rows, |_| {}).unwrap();
            assert_eq!((report.rows, report.misrounded), (24, 0), "{text}");
            assert!(report.max_ulp > 0.5 && report.passes(1.0), "{report}");
        }
    }
}

#[test]
fn the_c_compiles_and_holds_the_values() {
    let folder = tempfile::tempdir().unwrap();
    let shown = [
        ("%x", "r"),
        ("%x", "r"),
        ("%.9g", "r"),
        ("%.17g", "r"),
        ("%.15Lg", "r"),
        ("%llx", "(unsigned long long)r.high"),
        ("%s", "r"),
    ];
    let mut main = "#include <stdio.h>\n#define r atan2_vectors[0].result\n".to_owned();
    for (index, (target, (conversion, value))) in targets().zip(shown).enumerate() {
        main +=
            &format!("#define atan2_vector vector{index}\n#define atan2_vectors vectors{index}\n");
        main += &emitted(Reference::new(target), Emit::C, POINTS);
        main +=
            &format!("static void show{index}(void) {{ printf(\"{conversion} \", {value}); }}\n");
        main += "#undef atan2_vector\n#undef atan2_vectors\n";
    }
    let mut empty = in_format(Format::Binary64);
    empty.function = Function::Atan2Pi;
    main += &emitted(empty, Emit::C, "");
    main += "int main(void) { show0(); show1(); show2(); show3(); show4(); show5(); show6();
        printf(\"%d %d %d\", ATAN2_VECTOR_COUNT, ATAN2PI_VECTOR_COUNT + atan2pi_vectors[0].flags,
            vectors0[3].flags == (FE_UNDERFLOW | FE_INEXACT) && signbit(vectors3[1].y));
        return 0; }\n";
    fs::write(folder.path().join("main.c"), main).unwrap();
    assert_eq!(
        compile_and_run(
            folder.path(),
            "cc",
            "-std=c99 -pedantic -Wall -Wextra -Werror main.c"
        ),
        "40b6 4017 2.3561945 2.3561944901923448 2.35619449019234 40002d97c7f3321d \
         0x1.2d97c7f3321d234f28p+1 4 0 1"
    );
}

#[test]
fn code_for_any_names_and_formats_compiles_and_holds_the_values() {
    let folder = tempfile::tempdir().unwrap();
    let function = AnyFunction::formula("-int/I # */ oops", &["int", "I"]).unwrap();
    for (input, result, in_c, expected) in [
        ("q8.0", "q1.63", "result", "-9223372036854775808"),
        ("uq64.0", "q100.28", "result.low", "-268435456"),
        ("binary32", "q3.13", "result", "-8192"),
    ] {
        let mut job = Vectors::new(Reference::new(result.parse::<Storage>().unwrap().into()));
        job.reference.set_function(function);
        job.reference.input_format = input.parse().ok();
        job.extras = Extra::ALL.to_vec();
        let mut emitted = |emit| {
            job.emit = emit;
            written(&job, table_for(function, "7 7\n1 0\n9 1\n")).unwrap()
        };
        let main = format!(
            "#include <complex.h>\n#include <stdio.h>\n{}int main(void) {{ printf(\"%lld %d\", \
             (long long)formula_vectors[0].{in_c}, formula_vectors[1].status); }}\n",
            emitted(Emit::C)
        );
        fs::write(folder.path().join("main.c"), main).unwrap();
        let printed = compile_and_run(
            folder.path(),
            "cc",
            "-std=c99 -pedantic -Wall -Wextra -Werror main.c",
        );
        assert_eq!(printed, format!("{expected} 1"));
        let main = emitted(Emit::Rust)
            + "fn main() { print!(\"{} {}\", VECTORS[0].result, VECTORS[1].status); }";
        fs::write(folder.path().join("main.rs"), main).unwrap();
        let printed = compile_and_run(folder.path(), "rustc", "-D warnings -A dead_code main.rs");
        assert_eq!(printed, format!("{expected} undefined"));
    }
}

#[test]
fn the_rust_compiles_and_holds_the_values() {
    let folder = tempfile::tempdir().unwrap();
    let (mut modules, mut main) = (String::new(), String::new());
    for (index, target) in targets().enumerate() {
        let text = emitted(Reference::new(target), Emit::Rust, POINTS);
        fs::write(folder.path().join(format!("m{index}.rs")), text).unwrap();
        modules += &format!("pub mod m{index};\n");
        main += &format!("print!(\"{{:x?}} \", m{index}::VECTORS[0].result);\n");
    }
    main += "print!(\"{:?}\", (m0::VECTORS[3].flags, m3::VECTORS[1].y));";
    fs::write(
        folder.path().join("main.rs"),
        format!("{modules}fn main() {{ {main} }}"),
    )
    .unwrap();
    assert_eq!(
        compile_and_run(folder.path(), "rustc", "-D warnings -A dead_code main.rs"),
        "40b6 4017 2.3561945 2.356194490192345 400096cbe3f9990e91a8 \
         40002d97c7f3321d234f272993d1414a \"0x1.2d97c7f3321d234f28p+1\" \
         ([\"underflow\", \"inexact\"], -0.0)"
    );
}
