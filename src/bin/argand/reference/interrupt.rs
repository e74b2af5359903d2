//! Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use super::output;

pub const STATUS: u8 = 130;

static IS_CATCHING: AtomicBool = AtomicBool::new(false);
static WAS_CAUGHT: AtomicBool = AtomicBool::new(false);

/// Makes Ctrl-C end the process at once, even inside a long call, and leave no partial file.
pub fn install() {
    // If this fails, the signal still ends the process and the target file is still whole.
    let _ = ctrlc::set_handler(|| {
        if !IS_CATCHING.load(SeqCst) || WAS_CAUGHT.swap(true, SeqCst) {
            output::abandon(STATUS.into());
        }
    });
}

/// Leaves the first Ctrl-C to a job that looks at [`was_caught`]. A second still ends the process.
pub fn catch_first() {
    IS_CATCHING.store(true, SeqCst);
}

pub fn was_caught() -> bool {
    WAS_CAUGHT.load(SeqCst)
}
