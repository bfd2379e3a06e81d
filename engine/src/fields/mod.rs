//! The back ends. They trust their modulus to be irreducible; `domains` checks it.

#[cfg(test)]
pub(crate) mod axioms;
mod big_prime;
mod binary;
mod binary_combinations;
mod binary_quadratic;
mod binary_transform;
mod bit_map;
mod frobenius;
mod kronecker;
mod number;
mod odd;
mod product;
mod small_binary;

pub use big_prime::BigPrimeField;
pub use binary::{SQUARINGS_FOR_A_WORD, binary_field};
pub use binary_transform::additive_points;
pub use number::NumberField;
pub use odd::{LaneKind, MATRIX_DEGREE, has_zech_tables, odd_field, transform_shape, zech_length};
pub use product::ProductAlgebra;
pub use small_binary::SmallBinaryField;
