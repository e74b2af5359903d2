//! The REPL, through a pseudo-terminal.

use std::fs;
use std::path::Path;
use std::process::Command;

use rexpect::session::{PtySession, spawn_command};

use crate::command_line::argand;
use crate::docs::examples;

/// Only a failing test waits this long.
const PATIENCE_MS: u64 = 120_000;
/// The line editor turns bracketed paste on when it is ready for keys, and off after Enter.
const READY: &str = "\x1b[?2004h";
const ENTERED: &str = "\x1b[?2004l";

struct Terminal(PtySession);

impl Terminal {
    fn start(home: &Path) -> Self {
        let mut command = argand();
        command.env("NO_COLOR", "1");
        Self::with(command, home)
    }

    fn with(mut command: Command, home: &Path) -> Self {
        command
            .current_dir(home)
            .env("XDG_STATE_HOME", home)
            .env("TERM", "xterm");
        let mut terminal = Self(spawn_command(command, Some(PATIENCE_MS)).unwrap());
        terminal.until(READY);
        terminal
    }

    fn until(&mut self, text: &str) -> String {
        // The terminal library reads each byte as a character.
        let bytes: Vec<u8> = self
            .0
            .exp_string(text)
            .unwrap()
            .chars()
            .map(|c| c as u8)
            .collect();
        String::from_utf8(bytes).unwrap().replace('\r', "")
    }

    fn press(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// Types the keys and Enter, and returns what is printed before the next prompt.
    fn enter(&mut self, keys: &str) -> String {
        self.press(&format!("{keys}\r"));
        self.until(ENTERED);
        self.until(READY).trim().to_owned()
    }

    fn leave(mut self) {
        self.press("\x04");
        self.0.exp_eof().unwrap();
        let status = self.0.process().wait().unwrap();
        assert!(
            matches!(status, rexpect::process::WaitStatus::Exited(_, 0)),
            "{status:?}"
        );
    }
}

#[test]
fn the_sessions_in_the_manual_are_true() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(home.path());
    let shown = examples(include_str!("../../docs/repl.md"), "repl", "> ");
    assert!(shown.len() > 5);
    for (input, output) in shown {
        assert_eq!(terminal.enter(&input), output.trim_end(), "{input}");
    }
    terminal.leave();
}

#[test]
fn editing_completes_continues_and_recalls_across_runs() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(home.path());
    assert_eq!(terminal.enter("side := 3"), "");
    assert_eq!(terminal.enter("hyp\tsid\t,\r4)"), "ans(1) = 5");
    assert!(terminal.enter("(1\r").contains("never closed"));
    assert!(
        terminal
            .enter("help atan2_p\t")
            .starts_with("atan2_positive(y, x)")
    );
    assert_eq!(terminal.enter("6*7"), "ans(2) = 42");
    terminal.leave();

    assert!(home.path().join("argand/history").is_file());
    let mut terminal = Terminal::start(home.path());
    assert_eq!(terminal.enter("\x1b[A"), "ans(1) = 42");
    terminal.leave();
}

#[test]
fn ctrl_c_cancels_the_work_and_keeps_the_session() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(home.path());
    terminal.enter("a := 5");
    terminal.press("N(sin(exp(1/3)), 5000000)\r");
    terminal.until("Ctrl-C cancels");
    terminal.press("\x03");
    assert!(terminal.until(READY).contains("interrupted"));
    terminal.press("dropped\x03");
    terminal.until(READY);
    assert_eq!(terminal.enter("a"), "ans(1) = 5");
    terminal.leave();
}

#[test]
fn a_saved_session_is_a_script_that_loads_after_other_work() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(home.path());
    for input in [
        "2; 3; oops()",
        "a := 10*ans(1) + ans",
        "assume(x > 0)",
        "save work.txt",
        "a + 1",
    ] {
        terminal.enter(input);
    }
    assert_eq!(terminal.enter("save work.txt"), "saved to work.txt");
    terminal.leave();
    let ran = argand()
        .current_dir(&home)
        .args(["run", "work.txt"])
        .output()
        .unwrap();
    assert_eq!(ran.stdout, b"2\n3\n24\n");

    let mut terminal = Terminal::start(home.path());
    terminal.enter("99");
    assert!(
        terminal
            .enter("save work.txt")
            .contains("holds something else")
    );
    terminal.enter("load work.txt");
    assert_eq!(terminal.enter("list"), "a := 23\nassume(x > 0)");
    assert!(
        terminal
            .enter("load missing.txt")
            .contains("cannot read missing.txt")
    );
    terminal.leave();
}

#[test]
fn colour_goes_to_a_terminal_that_wants_it_and_never_into_a_pipe() {
    let home = tempfile::tempdir().unwrap();
    let mut command = argand();
    command.env_remove("NO_COLOR");
    let mut terminal = Terminal::with(command, home.path());
    terminal.press("sin(");
    terminal.until("\x1b[32msin");
    terminal.enter("0)");
    terminal.leave();

    let mut command = Command::new("sh");
    command
        .args(["-c", "\"$0\" | cat > log", env!("CARGO_BIN_EXE_argand")])
        .env_remove("NO_COLOR");
    let mut terminal = Terminal::with(command, home.path());
    terminal.enter("1 + 1");
    terminal.leave();
    assert_eq!(
        fs::read_to_string(home.path().join("log")).unwrap(),
        "ans(1) = 2\n"
    );
}

#[test]
fn a_session_typed_in_another_notation_replays() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(home.path());
    assert!(terminal.enter("set from excel").ends_with("from excel"));
    terminal.enter("A1 = ATAN2(0, -2^2)");
    terminal.enter("set from c");
    terminal.enter("A1*(3/2)");
    terminal.enter("save pasted.txt");
    assert!(terminal.enter("load pasted.txt").contains("pi/2"));
    let mut replay = argand();
    replay
        .current_dir(&home)
        .args(["--from", "python", "run", "pasted.txt"]);
    assert_eq!(replay.output().unwrap().stdout, b"pi/2\n");
}
