//! A large stack for the interpreter, and a guard that turns running out of it into an error.

use super::error::{Error, Result};
use std::cell::Cell;

/// Only the pages that are touched cost memory.
const SIZE: usize = if usize::BITS >= 64 { 512 << 20 } else { 128 << 20 };
/// What unguarded code (the engine, and the parser within its nesting limit) may use.
const RESERVE: usize = 32 << 20;

thread_local! {
    static BASE: Cell<Option<usize>> = const { Cell::new(None) };
}

#[inline]
fn position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}

pub fn on_large_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    if BASE.get().is_some() {
        return work();
    }
    std::thread::scope(|scope| {
        let started = std::thread::Builder::new().stack_size(SIZE).spawn_scoped(scope, || {
            BASE.set(Some(position()));
            work()
        });
        match started {
            Ok(thread) => thread.join().unwrap_or_else(|payload| std::panic::resume_unwind(payload)),
            Err(cause) => Err(Error::new(format!("cannot start the interpreter's thread: {cause}"))),
        }
    })
}

/// Called by everything that recurses as deeply as the user's data or calls.
#[inline]
pub fn check() -> Result<()> {
    match BASE.get() {
        Some(base) if base.abs_diff(position()) > SIZE - RESERVE => Err(exhausted()),
        _ => Ok(()),
    }
}

#[cold]
fn exhausted() -> Error {
    Error::new(format!("this is nested too deeply; the limit is {} MB of stack", SIZE >> 20))
        .with_hint("use a flat list and a loop")
}
