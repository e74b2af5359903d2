//! A spinner for work that keeps a person waiting.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

/// Does the work. If it takes long, a terminal shows the time spent until it ends.
pub fn showing<T>(work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    thread::scope(|scope| {
        let (_until_done, done) = channel::<()>();
        scope.spawn(move || {
            let busy = |wait| done.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            if !busy(PATIENCE) {
                return;
            }
            let style =
                ProgressStyle::with_template("{spinner} working for {elapsed}; Ctrl-C cancels");
            let spinner = ProgressBar::new_spinner()
                .with_style(style.expect("the template is valid"))
                .with_elapsed(PATIENCE);
            while busy(TICK) {
                spinner.tick();
            }
            spinner.finish_and_clear();
        });
        work()
    })
}
