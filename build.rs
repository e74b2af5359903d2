//! Computes the kernel's built-in tables, and compiles the C that `argand audit` calls other
//! libraries through.

#[path = "src/kernel/fixed/tables/generate.rs"]
mod generate;
#[path = "src/kernel/fixed/tables/layout.rs"]
#[allow(dead_code)] // Only the library asks for sizes.
mod layout;

use std::env;
use std::path::Path;

fn main() {
    write_table("limbs", &generate::limb_tables());
    write_table("words", &generate::word_table());
    compile_call();
}

/// Writes the numbers as they will lie in the target's memory.
fn write_table(name: &str, numbers: &[u64]) {
    let to_bytes = match env::var("CARGO_CFG_TARGET_ENDIAN").as_deref() {
        Ok("big") => u64::to_be_bytes,
        _ => u64::to_le_bytes,
    };
    let bytes: Vec<u8> = numbers.iter().copied().flat_map(to_bytes).collect();
    let folder = env::var_os("OUT_DIR").expect("cargo sets this");
    std::fs::write(Path::new(&folder).join(name), bytes).expect("the build folder can be written");
}

fn compile_call() {
    const SOURCE: &str = "src/bin/argand/reference/library/call.c";
    println!("cargo::rerun-if-changed={SOURCE}");
    #[cfg(feature = "cli")]
    for object in cc::Build::new()
        .file(SOURCE)
        .opt_level(1)
        .debug(false)
        .compile_intermediates()
    {
        println!("cargo::rustc-link-arg-bins={}", object.display());
    }
}
