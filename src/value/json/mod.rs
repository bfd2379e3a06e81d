//! Values as JSON, with their fields and rings. docs/formats.md describes the format.

mod read;
mod schema;
mod write;

pub use read::load;
pub use write::{line, save};
