//! Work on several threads, none of which outlives the call.

use std::sync::{Mutex, PoisonError};
use std::thread;

use crate::error::{Result, check_size, ensure, error, reserved};
use crate::limits::MAX_THREADS;

/// The name of every thread that the library starts.
pub const THREAD_NAME: &str = "rischan";

pub fn check_threads(threads: usize) -> Result<usize> {
    ensure!(threads > 0, Invalid, "threads is 0, but must be at least 1");
    check_size("threads", &[threads], MAX_THREADS)
}

/// Runs `work` on each item, on `threads` threads of which the caller's is one.
///
/// After a failure no further item is begun. The error is that of the earliest item, whatever the thread count.
pub fn for_each<I>(threads: usize, items: I, work: impl Fn(I::Item) -> Result<()> + Sync) -> Result<()>
where
    I: ExactSizeIterator + Send,
{
    let threads = check_threads(threads)?.min(items.len());
    let queue = Mutex::new(Some(items.enumerate()));
    let queue = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let worker = || loop {
        let (index, item) = queue().as_mut()?.next()?;
        if let Err(error) = work(item) {
            queue().take();
            return Some((index, error));
        }
    };
    thread::scope(|scope| {
        // A thread that the system refuses leaves its share to the others.
        let spawn = |_| thread::Builder::new().name(THREAD_NAME.to_owned()).spawn_scoped(scope, worker).ok();
        let helpers: Vec<_> = (1..threads).map_while(spawn).collect();
        let own = worker();
        let panicked = |_| Some((0, error!(Internal, "a worker thread failed")));
        let failures = helpers.into_iter().filter_map(|helper| helper.join().unwrap_or_else(panicked)).chain(own);
        failures.min_by_key(|(index, _)| *index).map_or(Ok(()), |(_, error)| Err(error))
    })
}

/// `work` for each index below `count`.
pub fn map<R: Send>(threads: usize, count: usize, work: impl Fn(usize) -> Result<R> + Sync) -> Result<Vec<R>> {
    let mut slots = reserved(count)?;
    slots.resize_with(count, || None);
    for_each(threads, slots.iter_mut().enumerate(), |(index, slot)| work(index).map(|made| *slot = Some(made)))?;
    Ok(slots.into_iter().flatten().collect())
}
