//! Statements in, JSON out.

use std::ffi::{CStr, CString, c_char};
use std::ptr::null_mut;

use crate::host;

/// Definitions, assumptions and results. Sessions share nothing, and each serves one thread at a time.
pub struct Session(argand::Session);

impl Session {
    fn replies(&mut self, program: &str) -> String {
        #[cfg(feature = "panic-on-request")]
        assert_ne!(program, "panic!", "a test asked for this");
        let (mut replies, mut line, mut counted) = (String::new(), 1, 0);
        for place in self.0.statements(program) {
            line += program[counted..place.start].matches('\n').count();
            counted = place.start;
            let statement = &program[place];
            let outcome = self.0.run(statement);
            replies += &self.0.json(statement, line, &outcome);
            replies.push('\n');
        }
        replies
    }
}

/// Returns a session with nothing defined, for `argand_session_free`, or null after an internal error.
#[unsafe(no_mangle)]
pub extern "C" fn argand_session_new() -> *mut Session {
    host::apart(|| Box::into_raw(Box::new(Session(argand::Session::new())))).unwrap_or(null_mut())
}

/// Runs the statements of `program`, and returns what `argand --json` prints for them: one object
/// on one line for each, errors included. Free it with `argand_reply_free`.
///
/// Bytes that are not UTF-8 are read as U+FFFD, a syntax error outside a comment. It returns null
/// only for a null pointer or an internal error.
///
/// # Safety
///
/// Each pointer is null or valid, `program` ends in a zero byte, and no other thread is using the
/// session.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn argand_session_run(
    session: *mut Session,
    program: *const c_char,
) -> *mut c_char {
    if session.is_null() || program.is_null() {
        return null_mut();
    }
    // SAFETY: they are not null, so they are a session that only this thread uses, and a string.
    let (session, program) = unsafe { (&mut *session, CStr::from_ptr(program)) };
    let run = || {
        let replies = session.replies(&program.to_string_lossy());
        CString::new(replies).expect("JSON escapes a zero byte")
    };
    host::apart(run).map_or(null_mut(), CString::into_raw)
}

/// Frees a reply.
///
/// # Safety
///
/// It is null, or came from `argand_session_run`, still has its length and is not yet freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn argand_reply_free(reply: *mut c_char) {
    if !reply.is_null() {
        // SAFETY: it came from `CString::into_raw`.
        drop(unsafe { CString::from_raw(reply) });
    }
}

/// Frees a session. Its replies stay valid.
///
/// # Safety
///
/// It is null, or came from `argand_session_new` and is not yet freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn argand_session_free(session: *mut Session) {
    if !session.is_null() {
        // SAFETY: it came from `Box::into_raw`, and the job runs once.
        host::apart(|| drop(unsafe { Box::from_raw(session) }));
    }
}
