//! What every layer needs: errors, limits, cancellation, threads, randomness and integers.

pub mod cancel;
pub mod error;
pub mod files;
pub mod integers;
pub mod limits;
pub mod name;
pub mod parallel;
pub mod random;
pub mod source;
pub mod stack;

pub use error::{Error, ErrorKind, Result};
pub(crate) use error::{bail, ensure};
