//! Runs a long call on another thread, while the caller waits without the GIL and looks for signals.
//!
//! A single call into MPFR cannot be stopped and may take a minute. An interrupted caller therefore
//! returns at once and abandons the worker, which ends at the calculation's next step.

use std::cell::OnceCell;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Sender, channel};
use std::thread;
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::environment::with_default_floats;
use crate::errors::panicked;
use crate::process::Process;

/// How long Ctrl-C may go unnoticed.
pub const PATIENCE: Duration = Duration::from_millis(20);
/// Workers are kept because MPFR's caches belong to a thread; more than this only take memory.
const MOST_IDLE: usize = 16;

/// A thread that takes jobs until this is dropped.
pub struct Worker {
    jobs: Sender<Box<dyn FnOnce() + Send>>,
    is_abandoned: Arc<AtomicBool>,
}

thread_local! {
    static IS_ABANDONED: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
}

impl Worker {
    fn spawn() -> std::io::Result<Self> {
        let (jobs, queue) = channel::<Box<dyn FnOnce() + Send>>();
        let is_abandoned = Arc::<AtomicBool>::default();
        let flag = is_abandoned.clone();
        thread::Builder::new()
            .name("argand".into())
            .spawn(move || {
                IS_ABANDONED.with(|cell| drop(cell.set(flag)));
                with_default_floats(|| queue.into_iter().for_each(|job| job()));
            })?;
        Ok(Self { jobs, is_abandoned })
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.is_abandoned.store(true, Ordering::Relaxed);
    }
}

/// What a job passes to `CancelHandle::poll_with`.
pub fn poll() -> ControlFlow<()> {
    Process::current().give_way();
    match IS_ABANDONED.with(|cell| cell.get().is_some_and(|it| it.load(Ordering::Relaxed))) {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    }
}

enum Message<T> {
    Question(Vec<u8>, Sender<Vec<u8>>),
    Done(thread::Result<T>),
}

/// A job's line to the thread that waits for it.
pub struct Caller<T>(Sender<Message<T>>);

impl<T> Caller<T> {
    /// Waits for the caller's answer. If the caller has gone, this quietly unwinds the job.
    pub fn ask(&self, question: Vec<u8>) -> Vec<u8> {
        let (sender, answer) = channel();
        drop(self.0.send(Message::Question(question, sender)));
        let answer = Process::current().outside(|| answer.recv());
        answer.unwrap_or_else(|gone| resume_unwind(Box::new(gone)))
    }
}

/// Does a job that may take long.
pub fn run<T: Send + 'static>(py: Python, job: impl FnOnce() -> T + Send + 'static) -> PyResult<T> {
    converse(py, |_| job(), Ok)
}

/// Does a job whose questions `answer` deals with on this thread. An exception ends the job.
pub fn converse<T: Send + 'static>(
    py: Python,
    job: impl FnOnce(&Caller<T>) -> T + Send + 'static,
    mut answer: impl FnMut(Vec<u8>) -> PyResult<Vec<u8>>,
) -> PyResult<T> {
    let process = Process::current();
    let idle = process.idle().pop();
    let worker = idle.map_or_else(Worker::spawn, Ok)?;
    let (sender, mut messages) = channel();
    let sent = worker.jobs.send(Box::new(move || {
        let (caller, inside) = (Caller(sender), process.enter());
        let outcome = catch_unwind(AssertUnwindSafe(|| job(&caller)));
        drop(inside);
        drop(caller.0.send(Message::Done(outcome)));
    }));
    sent.map_err(|_| PyRuntimeError::new_err("argand's worker thread has ended"))?;
    loop {
        // A shared reference to a receiver may not leave the GIL's protection, but a unique one may.
        let messages = &mut messages;
        match py.detach(move || messages.recv_timeout(PATIENCE)) {
            Ok(Message::Done(outcome)) => {
                let mut idle = process.idle();
                if idle.len() < MOST_IDLE {
                    idle.push(worker);
                }
                drop(idle);
                return outcome.map_err(|payload| panicked(py, &*payload));
            }
            Ok(Message::Question(question, reply)) => drop(reply.send(answer(question)?)),
            Err(_) => {}
        }
        py.check_signals()?;
        if !std::ptr::eq(process, Process::current()) {
            let problem = "a call that began before a fork cannot go on in the child";
            return Err(PyRuntimeError::new_err(problem));
        }
    }
}
