//! Times whole processes.

use std::fmt;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wait4::Wait4;

const FEWEST_ROUNDS: usize = 5;
const MOST_ROUNDS: usize = 501;
/// More rounds than the fewest are run until a comparison has taken this long.
const TIME_FOR_EACH: Duration = Duration::from_secs(15);

/// A command, and the exit code which shows that it did the work.
pub(crate) struct Job {
    pub(crate) command: Command,
    pub(crate) exit_code: i32,
}

#[derive(Clone, Copy)]
pub(crate) struct Cost {
    median: Duration,
    /// The range of the middle half of the runs.
    spread: Duration,
    pub(crate) megabytes: f64,
}

impl Job {
    /// The time, and the peak memory in megabytes.
    fn run(&mut self) -> (Duration, f64) {
        self.command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        // Cargo sets this. Searching its folders would slow down every program but a static one, such as ours.
        self.command.env_remove("LD_LIBRARY_PATH");
        let start = Instant::now();
        let usage = self.command.spawn().unwrap().wait4().unwrap();
        let time = start.elapsed();
        assert_eq!(usage.status.code(), Some(self.exit_code), "exit code of {:.300}", format!("{:?}", self.command));
        (time, usage.rusage.maxrss as f64 / 1e6)
    }
}

/// Each job runs once in every round, so that a slow spell of the machine hits all alike.
pub(crate) fn side_by_side<const N: usize>(mut jobs: [Job; N]) -> [Cost; N] {
    for job in &mut jobs {
        job.run(); // fills the file cache
    }
    let mut runs = [const { Vec::new() }; N];
    let start = Instant::now();
    for _ in (0..MOST_ROUNDS).take_while(|round| *round < FEWEST_ROUNDS || start.elapsed() < TIME_FOR_EACH) {
        for (job, runs) in jobs.iter_mut().zip(&mut runs) {
            runs.push(job.run());
        }
    }
    runs.map(|runs| Cost::of(runs.into_iter().unzip()))
}

impl Cost {
    fn of((mut times, mut megabytes): (Vec<Duration>, Vec<f64>)) -> Self {
        times.sort();
        megabytes.sort_by(f64::total_cmp);
        let quartile = |number: usize| times.len() * number / 4;
        Self {
            median: times[quartile(2)],
            spread: times[quartile(3)] - times[quartile(1)],
            megabytes: megabytes[quartile(2)],
        }
    }

    /// How many times as long as `other` this took.
    pub(crate) fn time_over(self, other: Self) -> f64 {
        self.median.div_duration_f64(other.median)
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let milliseconds = self.median.as_secs_f64() * 1e3;
        let digits = if milliseconds < 10.0 { 2 } else { 0 };
        let spread = 50.0 * self.spread.div_duration_f64(self.median);
        write!(f, "{milliseconds:.digits$} ms ±{spread:.0}%, {:.0} MB", self.megabytes)
    }
}
