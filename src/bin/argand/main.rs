//! The `argand` command: arguments, the REPL and rendering, on the library's public API.

mod diagnostic;
mod input;
mod manual;
mod options;
mod progress;
mod reference;
mod repl;
mod replace;
mod script;
mod status;
mod test;

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use options::Options;
use script::Script;

const EXAMPLES: &str = "\
Examples:
  argand 'atan2(1, -1)'                     the exact value, 3*pi/4
  argand 'N(atan2(1, 2), 50)'               50 proved digits
  argand 'rewrite(atan2(y, x), half_angle)' the same function, written with atan
  argand 'prove(4*atan(1/5) - atan(1/239) == pi/4)'
  argand --from excel 'ATAN2(1, 2)'         a pasted formula, with its own meaning
  argand run angles.txt --digits 12         a script, with numeric results
  argand test tests/                        compare transcripts with what is printed
  argand help simplify                      the language, one topic at a time
  argand                                    the REPL

Exit status:
  0 answered (undefined and false are answers), 1 bad input, 2 bad usage,
  3 undecided or past a limit, 4 a test, audit or verification failed, 130 interrupted";

/// Exact, symbolic and arbitrary-precision atan2, with every printed digit proved
#[derive(Parser)]
#[command(name = "argand", version, after_help = EXAMPLES, disable_help_subcommand = true)]
struct Arguments {
    /// Statements to run. Without them, standard input is read, or the REPL starts on a terminal
    #[arg(allow_hyphen_values = true)]
    program: Option<String>,
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    options: Options,
}

#[derive(Subcommand)]
enum Command {
    /// Run the statements in a file
    Run {
        /// The script, or - for standard input
        file: PathBuf,
        #[command(flatten)]
        options: Options,
    },
    Test(test::TestArgs),
    Ref(reference::RefArgs),
    Audit(reference::AuditArgs),
    /// Explain the language, one of its functions or statements, or a command
    Help {
        /// A name such as atan2, N or ref
        topic: Option<String>,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
}

/// A program may start with a minus sign, but a word after two of them is a mistyped option.
fn arguments() -> Arguments {
    let is_option = |word: &str| {
        let name = word
            .strip_prefix("--")
            .and_then(|rest| rest.split('=').next());
        let wordy = |name: &str| name.chars().all(|c| c.is_ascii_alphabetic() || c == '-');
        name.is_some_and(|name| name.len() > 2 && wordy(name))
    };
    match Arguments::try_parse() {
        Ok(parsed) if !parsed.program.as_deref().is_some_and(is_option) => parsed,
        _ => {
            let strict = Arguments::command().mut_arg("program", |a| a.allow_hyphen_values(false));
            Arguments::from_arg_matches(&strict.get_matches()).unwrap_or_else(|error| error.exit())
        }
    }
}

fn misused(message: &str) -> ! {
    Arguments::command()
        .error(ErrorKind::ArgumentConflict, message)
        .exit()
}

fn main() -> ExitCode {
    let Arguments {
        program,
        command,
        options,
    } = arguments();
    let status = match (program, command) {
        (Some(program), None) => Script::new(&[&options]).run_argument(&program),
        (None, None) if io::stdin().is_terminal() && !options.json => repl::run(&options),
        (None, None) => Script::new(&[&options]).run_stdin(),
        (Some(_), Some(_)) => misused("give a program or a command, not both"),
        (None, Some(Command::Run { file, options: own })) => {
            Script::new(&[&options, &own]).run_file(&file)
        }
        (None, Some(_)) if options != Options::default() => misused("options go after the command"),
        (None, Some(Command::Help { topic })) => {
            manual::help(Arguments::command(), &topic.unwrap_or_default())
        }
        (None, Some(Command::Completions { shell })) => {
            manual::completions(Arguments::command(), shell)
        }
        (None, Some(Command::Man)) => manual::man_page(Arguments::command()),
        (None, Some(Command::Test(arguments))) => arguments.run(),
        (None, Some(Command::Ref(arguments))) => return arguments.run().into(),
        (None, Some(Command::Audit(arguments))) => return arguments.run().into(),
    };
    ExitCode::from(status as u8)
}
