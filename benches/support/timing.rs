//! Timing that holds up on a busy machine.

use std::ops::Range;
use std::time::Instant;

/// Runs the calls that have these indices.
pub type Contender<'a> = Box<dyn FnMut(Range<usize>) + 'a>;

/// The wall-clock seconds that `job` takes.
pub fn seconds(job: impl FnOnce()) -> f64 {
    let start = Instant::now();
    job();
    start.elapsed().as_secs_f64()
}

/// Each contender's mean seconds per call over the calls `0..calls`.
///
/// The contenders take turns at a whole pass, `rounds` times. A pass is timed in runs of `run`
/// calls, and each run counts at its fastest, which leaves out warming up and other processes.
pub fn seconds_per_call(
    contenders: &mut [Contender<'_>],
    calls: usize,
    run: usize,
    rounds: usize,
) -> Vec<f64> {
    let mut fastest = vec![vec![f64::INFINITY; calls.div_ceil(run)]; contenders.len()];
    for _ in 0..rounds {
        for (contender, fastest) in contenders.iter_mut().zip(&mut fastest) {
            for (start, fastest) in (0..calls).step_by(run).zip(fastest) {
                *fastest = fastest.min(seconds(|| contender(start..calls.min(start + run))));
            }
        }
    }
    let mean = |runs: &Vec<f64>| runs.iter().sum::<f64>() / calls as f64;
    fastest.iter().map(mean).collect()
}

/// A time to three significant digits, such as `1.25 µs`.
pub fn show(seconds: f64) -> String {
    let (value, unit) = [(1.0, "s"), (1e3, "ms"), (1e6, "µs")]
        .into_iter()
        .map(|(scale, unit)| (seconds * scale, unit))
        .find(|&(value, _)| value >= 1.0)
        .unwrap_or((seconds * 1e9, "ns"));
    let decimals = usize::from(value < 100.0) + usize::from(value < 10.0);
    format!("{value:.decimals$} {unit}")
}
