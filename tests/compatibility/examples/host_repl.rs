//! A host's own prompt on a `Session`, with a function of its own and a time limit.
//!
//! Try `bearing(-1, 1)` or `help bearing`.

use std::error::Error;
use std::io::{self, BufRead};
use std::time::Duration;

use argand::{Answer, Session, source};

pub fn main() -> Result<(), Box<dyn Error>> {
    let mut session = Session::new();
    session.limits_mut().time = Some(Duration::from_secs(2));
    let help = "The compass bearing of a step (east, north), in degrees.";
    session.register_function("bearing", 2..=2, help, |step| {
        step[0].atan2d(&step[1]).modulo(360)
    })?;

    let mut input = String::new();
    for line in io::stdin().lock().lines() {
        input += &(line? + "\n");
        if let Some(help) = input
            .trim()
            .strip_prefix("help ")
            .and_then(|topic| session.help(topic))
        {
            println!("{help}");
        } else if source::is_complete(&input) {
            source::statements(&input).for_each(|at| respond(&mut session, &input[at]));
        } else {
            continue;
        }
        input.clear();
    }
    Ok(())
}

fn respond(session: &mut Session, statement: &str) {
    match session.run(statement).map(|reply| reply.answer) {
        Ok(Answer::Nothing) => {}
        Ok(Answer::Undefined(cause)) => {
            println!("no value: {} in {}", cause.fault, cause.subexpression)
        }
        Ok(answer) => println!("{answer}"),
        Err(error) => eprintln!("{error}, at `{}`", &statement[error.span()]),
    }
}
