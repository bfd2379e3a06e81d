//! Characteristic 2. An element is a byte up to GF(2^8), and packed words beyond; the two share their algorithms.

mod bit_map;
mod bytes;
mod combinations;
mod euclid;
mod quadratic;
mod rows;
mod transform;
mod words;

pub use bytes::SmallBinaryField;
pub use transform::additive_points;
pub use words::{SQUARINGS_FOR_A_WORD, binary_field};
