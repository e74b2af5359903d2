//! The `argand` command.

mod reference;

use std::process::ExitCode;

use clap::Parser;

#[derive(Parser)]
#[command(name = "argand", version)]
enum Command {
    Ref(reference::RefArgs),
    Audit(reference::AuditArgs),
}

fn main() -> ExitCode {
    ExitCode::from(match Command::parse() {
        Command::Ref(args) => args.run(),
        Command::Audit(args) => args.run(),
    })
}
