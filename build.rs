//! Compiles the C that `argand audit` calls other libraries through. Only the binary links it.

fn main() {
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
