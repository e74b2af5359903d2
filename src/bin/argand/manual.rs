//! `help`, shell completions and the man page.

use std::io::{self, Write};

use argand::Session;
use clap::Command;
use clap_complete::Shell;

use crate::status::Status;
use crate::{diagnostic, repl};

fn print(text: &[u8]) -> Status {
    Status::after_writing(io::stdout().write_all(text))
}

/// Help on a subcommand, or else on the language.
pub fn help(mut command: Command, topic: &str) -> Status {
    command.build();
    let text = match command.find_subcommand_mut(topic) {
        Some(subcommand) => Ok(subcommand.render_long_help().to_string()),
        None => repl::help(&Session::new(), topic).map(|text| text + "\n"),
    };
    match text {
        Ok(text) if topic.is_empty() => {
            print(format!("{text}\n`argand --help` describes the command line.\n").as_bytes())
        }
        Ok(text) => print(text.as_bytes()),
        Err(mistake) => {
            diagnostic::error(mistake);
            Status::BadUsage
        }
    }
}

pub fn completions(mut command: Command, shell: Shell) -> Status {
    // clap_complete panics if it cannot write, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "argand", &mut script);
    print(&script)
}

pub fn man_page(command: Command) -> Status {
    Status::after_writing(write_man_page(command, &mut io::stdout().lock()))
}

/// One page for everything, where clap_mangen would refer to a page for each subcommand.
fn write_man_page(mut command: Command, out: &mut dyn Write) -> io::Result<()> {
    command.build();
    let page = clap_mangen::Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_options_section(out)?;
    let examples = command
        .get_after_help()
        .map(ToString::to_string)
        .unwrap_or_default();
    verbatim(out, "EXAMPLES AND EXIT STATUS", &examples)?;
    for subcommand in command.get_subcommands_mut() {
        let title = format!("ARGAND {}", subcommand.get_name().to_uppercase());
        verbatim(out, &title, &subcommand.render_long_help().to_string())?;
    }
    verbatim(
        out,
        "THE LANGUAGE",
        &repl::help(&Session::new(), "").unwrap_or_default(),
    )
}

fn verbatim(out: &mut dyn Write, title: &str, text: &str) -> io::Result<()> {
    let mut section = clap_mangen::roff::Roff::new();
    section.control("SH", [title]).control("nf", []);
    for line in text.lines() {
        section.text([clap_mangen::roff::roman(line)]);
    }
    section.control("fi", []).to_writer(out)
}
