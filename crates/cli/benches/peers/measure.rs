//! Times whole processes.

use std::fmt;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wait4::Wait4;

const FEWEST_RUNS: usize = 3;
const MOST_RUNS: usize = 300;
/// A command gets more runs than the fewest until it has had this long.
const TIME_FOR_EACH: Duration = Duration::from_secs(8);

/// A command, and the exit code which shows that it did the work.
pub(crate) struct Job {
    pub(crate) command: Command,
    pub(crate) exit_code: i32,
}

#[derive(Clone, Copy)]
pub(crate) struct Cost {
    pub(crate) time: Duration,
    pub(crate) megabytes: f64,
}

impl Job {
    fn run(&mut self) -> Cost {
        self.command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        let start = Instant::now();
        let usage = self.command.spawn().unwrap().wait4().unwrap();
        let time = start.elapsed();
        assert_eq!(usage.status.code(), Some(self.exit_code), "exit code of {:.300}", format!("{:?}", self.command));
        Cost { time, megabytes: usage.rusage.maxrss as f64 / 1e6 }
    }
}

/// Each job's shortest time, since other work on the machine only ever adds to it, and its highest peak memory.
/// The jobs take turns.
pub(crate) fn side_by_side<const N: usize>(mut jobs: [Job; N]) -> [Cost; N] {
    for job in &mut jobs {
        job.run(); // fills the file cache
    }
    let mut runs: [Vec<Cost>; N] = std::array::from_fn(|_| Vec::new());
    for round in 0..MOST_RUNS {
        for (job, runs) in jobs.iter_mut().zip(&mut runs) {
            if round < FEWEST_RUNS || runs.iter().map(|run| run.time).sum::<Duration>() < TIME_FOR_EACH {
                runs.push(job.run());
            }
        }
    }
    runs.map(|mut runs| {
        runs.sort_by_key(|run| run.time);
        Cost { time: runs[0].time, megabytes: runs.iter().map(|run| run.megabytes).fold(0.0, f64::max) }
    })
}

impl Cost {
    /// How many times as long as `other` this took.
    pub(crate) fn time_over(self, other: Self) -> f64 {
        self.time.div_duration_f64(other.time)
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1} ms, {:.0} MB", self.time.as_secs_f64() * 1e3, self.megabytes)
    }
}
