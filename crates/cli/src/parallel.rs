//! Work on several threads. If the system refuses a thread, the one that is running does the work.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread::ScopedJoinHandle;
use std::{panic, thread};

/// With fewer items, starting threads costs more than it saves.
const ITEMS_WORTH_THREADS: usize = 8;

/// Does `work` on each of the `items`, on several threads if that pays, and gives the results to `report` in order.
///
/// A result is given as soon as it and those before it are there, so the report takes no time of its own at the end.
/// All the work is done even if `report` stops early.
pub(crate) fn each<I: Sync, T: Send + Sync, R>(
    items: &[I],
    work: impl Fn(&I) -> T + Sync,
    report: impl for<'a> FnOnce(&mut dyn Iterator<Item = &'a T>) -> R,
) -> R {
    run(items, work, report).0
}

/// The results of `work` on each of the `items`, in their order.
pub(crate) fn map<I: Sync, T: Send + Sync>(items: &[I], work: impl Fn(&I) -> T + Sync) -> Vec<T> {
    run(items, work, |results| results.count()).1.into_iter().filter_map(OnceLock::into_inner).collect()
}

fn run<I: Sync, T: Send + Sync, R>(
    items: &[I],
    work: impl Fn(&I) -> T + Sync,
    report: impl for<'a> FnOnce(&mut dyn Iterator<Item = &'a T>) -> R,
) -> (R, Vec<OnceLock<T>>) {
    let results: Vec<OnceLock<T>> = items.iter().map(|_| OnceLock::new()).collect();
    let taken = AtomicUsize::new(0);
    let do_next = || {
        let at = taken.fetch_add(1, Ordering::Relaxed);
        items.get(at).map(|item| results[at].set(work(item))).is_some()
    };
    let do_the_rest = || while do_next() {};
    let threads = match items.len() {
        ..ITEMS_WORTH_THREADS => 1,
        count => thread::available_parallelism().map_or(1, usize::from).min(count),
    };
    let reported = thread::scope(|scope| {
        let start = |_| thread::Builder::new().spawn_scoped(scope, do_the_rest).ok();
        let mut others: Vec<_> = (1..threads).map_while(start).collect();
        let mut in_order = results.iter().map_while(|result| {
            while result.get().is_none() && do_next() {}
            if result.get().is_none() {
                others.drain(..).for_each(joined);
            }
            result.get()
        });
        let reported = report(&mut in_order);
        do_the_rest();
        reported
    });
    (reported, results)
}

/// A panic goes on as if it had happened on this thread.
fn joined<T>(other: ScopedJoinHandle<T>) -> T {
    other.join().unwrap_or_else(|cause| panic::resume_unwind(cause))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_come_in_the_order_of_the_items() {
        for count in [0, 1, ITEMS_WORTH_THREADS, 5000] {
            let items: Vec<usize> = (0..count).collect();
            let results: Vec<_> =
                each(&items, |item| (0..item % 500).fold(*item, usize::max), |it| it.copied().collect());
            assert_eq!(results, items);
            assert_eq!(map(&items, |item| *item), items);
        }
    }

    #[test]
    fn a_panic_on_another_thread_reaches_the_caller() {
        let items: Vec<usize> = (0..100).collect();
        assert!(panic::catch_unwind(|| map(&items, |item| assert_ne!(*item, 50))).is_err());
    }

    #[test]
    fn all_is_done_even_if_the_report_stops() {
        for count in [2, 100] {
            let done = AtomicUsize::new(0);
            each(&vec![(); count], |()| done.fetch_add(1, Ordering::Relaxed), |results| _ = results.next());
            assert_eq!(done.into_inner(), count);
        }
    }
}
