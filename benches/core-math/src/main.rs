//! Compares argand's slice functions with CORE-MATH's correctly rounded scalar `atan2`, and
//! times them beside it, SLEEF and libmvec.
//!
//! Run it from its own folder, so that cargo reads `.cargo/config.toml` there.

mod format;
mod peers;
mod points;
mod soak;
mod speed;

use std::error::Error;
use std::process::ExitCode;

const USAGE: &str = "usage: speed | soak COUNT | rows64 FILE | rows32 FILE";

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let mismatches = match arguments[..] {
        ["speed"] => {
            speed::print_table();
            0
        }
        ["soak", count] => {
            soak::random::<f64>(count.parse()?) + soak::random::<f32>(count.parse()?)
        }
        ["rows64", file] => soak::rows::<f64>(&std::fs::read_to_string(file)?)?,
        ["rows32", file] => soak::rows::<f32>(&std::fs::read_to_string(file)?)?,
        _ => return Err(USAGE.into()),
    };
    Ok(ExitCode::from(u8::from(mismatches > 0)))
}
