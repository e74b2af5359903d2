//! Holds later releases to 0.1.0 (commit fe3c7d8). The code and the files in this folder are frozen:
//! a failure here is a break for users, unless the released result was wrong.

mod api;
#[cfg(feature = "cli")]
mod commands;
mod embedding;
mod examples;
mod types;

type Outcome = Result<(), Box<dyn std::error::Error>>;
