//! What the threads of one process share, and how it gets through a `fork`.
//!
//! argand fills its shared tables under locks, and a lock that another thread holds at a fork stays
//! locked in the child for ever. So its code runs either with the GIL, which the forking thread
//! holds, or inside a gate. A fork closes the gate and waits until everyone has stepped outside.

use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use pyo3::prelude::*;

use crate::worker::Worker;

/// The gate, and the workers that have no job.
pub struct Process {
    gate: Mutex<Gate>,
    changed: Condvar,
    /// Whether `gate.forks > 0`, for a look without the lock.
    is_closed: AtomicBool,
    idle: Mutex<Vec<Worker>>,
}

struct Gate {
    inside: usize,
    forks: usize,
}

/// A thread's stay inside the gate.
pub struct Inside(&'static Process);

static FIRST: Process = Process::new();
static CURRENT: AtomicPtr<Process> = AtomicPtr::new((&raw const FIRST).cast_mut());

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Process {
    const fn new() -> Self {
        Self {
            gate: Mutex::new(Gate {
                inside: 0,
                forks: 0,
            }),
            changed: Condvar::new(),
            is_closed: AtomicBool::new(false),
            idle: Mutex::new(Vec::new()),
        }
    }

    pub fn current() -> &'static Self {
        // SAFETY: it points to `FIRST` or to a leaked box, and neither is freed or borrowed mutably.
        unsafe { &*CURRENT.load(Ordering::Acquire) }
    }

    pub fn idle(&self) -> MutexGuard<'_, Vec<Worker>> {
        lock(&self.idle)
    }

    /// Waits for any fork to finish. The caller must not hold the GIL, which the fork needs.
    pub fn enter(&'static self) -> Inside {
        self.wait_while(|gate| gate.forks > 0).inside += 1;
        Inside(self)
    }

    /// From inside, does something that takes none of argand's locks, and lets forks happen meanwhile.
    pub fn outside<T>(&'static self, job: impl FnOnce() -> T) -> T {
        drop(Inside(self));
        let outcome = job();
        std::mem::forget(self.enter());
        outcome
    }

    /// From inside, at a point where no lock is held, lets a waiting fork through.
    pub fn give_way(&'static self) {
        if self.is_closed.load(Ordering::Relaxed) {
            self.outside(|| ());
        }
    }

    fn wait_while(&self, test: impl FnMut(&mut Gate) -> bool) -> MutexGuard<'_, Gate> {
        let gate = self.changed.wait_while(lock(&self.gate), test);
        gate.unwrap_or_else(PoisonError::into_inner)
    }

    fn count_forks(&self, change: isize) {
        let mut gate = lock(&self.gate);
        gate.forks = gate.forks.saturating_add_signed(change);
        self.is_closed.store(gate.forks > 0, Ordering::Relaxed);
        self.changed.notify_all();
    }
}

impl Drop for Inside {
    fn drop(&mut self) {
        let mut gate = lock(&self.0.gate);
        gate.inside -= 1;
        if gate.forks > 0 {
            self.0.changed.notify_all();
        }
    }
}

/// Waits until every calculation is between two steps, and holds it there.
#[pyfunction]
pub fn before_fork(py: Python) {
    let process = Process::current();
    process.count_forks(1);
    py.detach(|| drop(process.wait_while(|gate| gate.inside > 0)));
}

/// Lets the calculations go on.
#[pyfunction]
pub fn after_fork_in_parent() {
    Process::current().count_forks(-1);
}

/// Starts afresh: the old workers do not exist here, and the old mutexes may be locked.
#[pyfunction]
pub fn after_fork_in_child() {
    CURRENT.store(Box::into_raw(Box::new(Process::new())), Ordering::Release);
}
