//! Reference values, row files, generators and audits, through the public API and the commands.

mod audit;
#[cfg(all(feature = "cli", unix))]
mod commands;
mod emit;
mod generate;
mod layouts;
mod oracle;
mod rows;
mod streaming;
mod values;

use argand::reference::{Error, Format, Input, Reference, Table, TableOptions, Target, Vectors};

fn in_format(format: Format) -> Reference {
    Reference::new(Target::Format(format))
}

fn table(text: &(impl AsRef<[u8]> + ?Sized)) -> Table<'_> {
    Table::open(text.as_ref(), &TableOptions::default()).unwrap()
}

fn written<'a>(job: &Vectors, input: impl Into<Input<'a>>) -> Result<String, Error> {
    let mut text = Vec::new();
    job.write(input, &mut text, |_| {})?;
    Ok(String::from_utf8(text).unwrap())
}
