//! Runs the examples in the README and in `docs/`.
//!
//! In a `console` block, a line that starts with `$ ` is a shell command, and the lines after it
//! are its standard output. Each page runs in an empty folder of its own.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let docs = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    docs.chain([root().join("README.md")]).collect()
}

/// Each input in the blocks of one language, with the output shown after it.
pub fn examples(page: &str, language: &str, prompt: &str) -> Vec<(String, String)> {
    let mut found: Vec<(String, String)> = Vec::new();
    for block in page.split(&format!("```{language}\n")).skip(1) {
        for line in block.lines().take_while(|line| *line != "```") {
            match (line.strip_prefix(prompt), found.last_mut()) {
                (Some(input), _) => found.push((input.to_owned(), String::new())),
                (None, Some((input, _))) if input.ends_with('\\') => *input += &format!("\n{line}"),
                (None, Some((_, output))) => *output += &format!("{line}\n"),
                (None, None) => panic!("output without a command: {line}"),
            }
        }
    }
    found
}

#[test]
fn every_console_example_prints_what_is_shown() {
    let binary = Path::new(env!("CARGO_BIN_EXE_argand"))
        .parent()
        .unwrap()
        .to_owned();
    let inherited = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([binary].into_iter().chain(env::split_paths(&inherited))).unwrap();
    let (mut count, mut wrong) = (0, String::new());
    for page in pages() {
        let folder = tempfile::tempdir().unwrap();
        for (command, shown) in examples(&fs::read_to_string(&page).unwrap(), "console", "$ ") {
            let mut shell = Command::new("sh");
            shell
                .args(["-c", &command])
                .env("PATH", &path)
                .current_dir(&folder);
            let output = shell.stdin(Stdio::null()).output().unwrap();
            let [printed, errors] =
                [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
            if printed.trim_end() != shown.trim_end()
                || (shown.is_empty() && !output.status.success())
            {
                wrong += &format!(
                    "{}\n$ {command}\n{printed}{errors}-- but the page shows\n{shown}\n",
                    page.display()
                );
            }
            count += 1;
        }
    }
    assert!(wrong.is_empty() && count > 0, "{wrong}");
}

#[test]
fn every_page_is_linked_and_its_rust_is_a_doctest() {
    let read = |path: &Path| fs::read_to_string(root().join(path)).unwrap();
    let (readme, library) = (read("README.md".as_ref()), read("src/lib.rs".as_ref()));
    for page in pages() {
        let name = page.strip_prefix(root()).unwrap().display().to_string();
        assert!(
            name == "README.md" || readme.contains(&format!("({name})")),
            "the README lacks {name}"
        );
        let tested = library.contains(&format!("include_str!(\"../{name}\")"));
        assert!(
            tested || !read(&page).contains("```rust"),
            "src/lib.rs lacks {name}"
        );
    }
}

#[test]
fn the_stated_limits_are_the_defaults() {
    let page = fs::read_to_string(root().join("docs/command-line.md"))
        .unwrap()
        .replace(',', "");
    let limits = argand::Limits::default();
    for (flag, value) in [
        ("input-bytes", limits.input_bytes as u64),
        ("nesting", limits.nesting.into()),
        ("nodes", limits.nodes as u64),
        ("printed-bytes", limits.printed_bytes as u64),
        ("digits", limits.digits.into()),
        ("precision-bits", limits.precision_bits.into()),
        ("number-bits", limits.number_bits.into()),
        ("steps", limits.steps),
        ("recursion", limits.recursion.into()),
        ("seconds", limits.time.unwrap().as_secs()),
    ] {
        assert!(
            page.contains(&format!("| `--max-{flag}` | {value} |")),
            "{flag} is {value}"
        );
    }
}
