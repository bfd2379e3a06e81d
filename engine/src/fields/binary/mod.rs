//! Characteristic 2. An element is a byte up to GF(2^8), and packed words beyond; the two share their algorithms.

mod bit_map;
mod bytes;
mod combinations;
mod division;
mod euclid;
mod few_bytes;
mod inverse;
mod quadratic;
mod rows;
mod transform;
mod words;

pub use bytes::SmallBinaryField;
pub use division::held_conjugates;
pub use few_bytes::MOST_BYTES;
pub use transform::additive_points;
pub use words::{MOST_PLANES, SQUARINGS_FOR_A_WORD, binary_field};
