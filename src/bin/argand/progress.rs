//! A line that shows the time spent on work that keeps a person waiting.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

/// Does the work. If it takes long, a terminal shows the time spent until it ends.
///
/// This is no `indicatif` spinner because that fills the row: the `^C` that the terminal echoes
/// would wrap to the next one, and the spinner would stay on the screen.
pub fn showing<T>(work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let start = Instant::now();
    thread::scope(|scope| {
        let (_until_done, done) = channel::<()>();
        scope.spawn(move || -> io::Result<()> {
            let busy = |wait| done.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            if !busy(PATIENCE) {
                return Ok(());
            }
            let mut line = String::new();
            while busy(TICK) {
                line = format!(
                    "working for {:.1} s; Ctrl-C cancels",
                    start.elapsed().as_secs_f32()
                );
                write!(io::stderr(), "\r{line}")?;
            }
            write!(io::stderr(), "\r{}\r", " ".repeat(line.len() + "^C".len()))
        });
        work()
    })
}
