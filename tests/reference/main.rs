//! Reference values, row files, generators and audits, through the public API and the commands.

mod audit;
#[cfg(all(feature = "cli", unix))]
mod commands;
mod emit;
mod fixed;
mod functions;
mod generate;
mod layouts;
#[cfg(all(feature = "cli", unix))]
mod library;
mod oracle;
mod rows;
mod search;
mod streaming;
mod values;

use argand::reference::{
    AnyFunction, Error, Extra, Format, Input, Reference, Table, TableOptions, Target, Vectors,
};

fn in_format(format: Format) -> Reference {
    Reference::new(Target::Format(format))
}

fn table(text: &(impl AsRef<[u8]> + ?Sized)) -> Table<'_> {
    Table::open(text.as_ref(), &TableOptions::default()).unwrap()
}

fn table_for(function: impl Into<AnyFunction>, text: &str) -> Table<'_> {
    let mut options = TableOptions::default();
    options.function = Some(function.into());
    Table::open(text.as_bytes(), &options).unwrap()
}

fn written<'a>(job: &Vectors, input: impl Into<Input<'a>>) -> Result<String, Error> {
    let mut text = Vec::new();
    job.write(input, &mut text, |_| {})?;
    Ok(String::from_utf8(text).unwrap())
}

/// What follows the inputs in each row.
fn answers(reference: Reference, extras: &[Extra], rows: &str) -> Vec<String> {
    let mut job = Vectors::new(reference);
    job.extras = extras.to_vec();
    let text = written(&job, table_for(reference.function(), rows)).unwrap();
    let count = reference.function().inputs().len();
    let answer = |line: &str| line.splitn(count + 1, ' ').last().unwrap().to_owned();
    text.lines().map(answer).collect()
}
