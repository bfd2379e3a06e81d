//! The thread pool. It starts on the first large job, and hands the cancellation token to its workers.

use super::cancel;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::OnceLock;

static THREADS: OnceLock<usize> = OnceLock::new();

/// Fixes the number of threads, if no large job has run yet.
pub fn set_threads(count: usize) {
    THREADS.get_or_init(|| count);
}

pub fn threads() -> usize {
    *THREADS.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from))
}

fn pool(is_large: bool) -> Option<&'static ThreadPool> {
    static POOL: OnceLock<Option<ThreadPool>> = OnceLock::new();
    if !is_large || threads() == 1 {
        return None;
    }
    POOL.get_or_init(|| ThreadPoolBuilder::new().num_threads(threads()).build().ok()).as_ref()
}

/// Applies `work` to each item, on several threads if the job is large. Results keep their order.
pub fn map<T: Send, U: Send>(is_large: bool, items: Vec<T>, work: impl Fn(T) -> U + Sync) -> Vec<U> {
    match pool(is_large && items.len() > 1) {
        None => items.into_iter().map(work).collect(),
        Some(pool) => {
            let token = cancel::current();
            pool.install(|| items.into_par_iter().map(|item| cancel::under(token.clone(), || work(item))).collect())
        }
    }
}
