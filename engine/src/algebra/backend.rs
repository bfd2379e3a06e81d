//! What a coefficient ring provides. The interface speaks in slices, so dispatch is paid once for many elements.

use super::vector::{Element, Vector, Word, is_zero, zeros};
use crate::kernel::spectra::Spectra;
use crate::support::random::Random;
use crate::support::{Result, cancel};
use dashu_int::UBig;
use dashu_ratio::RBig;
use std::sync::Arc;

/// The kinds of back end, which differ in what is fast.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// GF(2^n) for n ≤ 8.
    Bytes,
    Binary,
    /// An odd characteristic of at most 64 bits: a word for each coordinate.
    Odd,
    /// A larger one: a few words for each coordinate, or a big integer.
    BigPrime,
    Number,
    /// K^r.
    Product,
}

#[derive(Clone, Debug)]
pub struct Shape {
    pub family: Family,
    /// Words in an element.
    pub width: usize,
    /// The dimension over the prime field.
    pub dimension: usize,
    pub characteristic: UBig,
    /// The order of θ.
    pub twist_order: usize,
}

/// A commutative ring, of finite dimension over its prime field, with an automorphism θ whose powers are the twists.
/// A slice holds any number of whole elements, unless its name is singular.
pub trait Backend<W: Word>: Send + Sync {
    fn shape(&self) -> &Shape;

    fn add_to(&self, out: &mut [W], xs: &[W]);

    fn subtract_from(&self, out: &mut [W], xs: &[W]);

    /// Σ xs[i] · ys[i].
    fn dot(&self, xs: &[W], ys: &[W]) -> Element<W>;

    /// The inverse of a non-zero element; a zero divisor is an error.
    fn invert(&self, x: &[W]) -> Result<Element<W>>;

    /// xs ← θ^power(xs), for 0 < power < `twist_order`.
    fn apply_twist(&self, power: usize, xs: &mut [W]);

    /// The coordinates over the prime field; from 0 to p − 1 in characteristic p.
    fn coordinates(&self, x: &[W]) -> Vec<RBig>;

    /// The inverse of `coordinates`; missing ones are zero.
    fn element_at(&self, coordinates: &[RBig]) -> Element<W>;

    /// One coordinate, as an element.
    fn coordinate(&self, x: &[W], index: usize) -> Element<W>;

    /// An element of the prime field, spelt like a coordinate.
    fn scalar(&self, value: RBig) -> Element<W> {
        self.element_at(&[value])
    }

    /// Uniform in a finite ring; of small height otherwise.
    fn random(&self, random: &mut Random) -> Element<W>;

    fn random_unit(&self, random: &mut Random) -> Element<W> {
        loop {
            let x = self.random(random);
            if !is_zero(&x) {
                return x;
            }
        }
    }

    /// out += Σ scalars[i] · rows[i], each row as long as `out`.
    fn accumulate(&self, out: &mut [W], scalars: &[W], rows: &[&[W]]) {
        let width = self.shape().width;
        let mut column = Vec::with_capacity(scalars.len());
        for (j, out) in out.chunks_exact_mut(width).enumerate() {
            cancel::poll();
            column.clear();
            rows.iter().for_each(|row| column.extend_from_slice(&row[j * width..][..width]));
            self.add_to(out, &self.dot(scalars, &column));
        }
    }

    /// `accumulate` for each pair of an output and its scalars, if sharing the rows makes that faster.
    fn accumulate_each(&self, _sums: &mut [(&mut [W], &[W])], _rows: &[&[W]]) -> bool {
        false
    }

    /// Applies the map, linear over the prime field, that sends the basis to `images`: a matrix product.
    fn map_linearly(&self, images: &[W], xs: &mut [W]) {
        let Shape { width, dimension, .. } = *self.shape();
        for x in xs.chunks_exact_mut(width) {
            cancel::poll();
            let mut image = zeros(width);
            for (index, basis_image) in (0..dimension).zip(images.chunks_exact(width)) {
                let coordinate = self.coordinate(x, index);
                if !is_zero(&coordinate) {
                    self.add_to(&mut image, &self.dot(&coordinate, basis_image));
                }
            }
            x.clone_from_slice(&image);
        }
    }

    /// The schoolbook methods in L[X; θ^step], if this back end has a faster layout for rows of this many words.
    fn quadratic_methods(&self, _row: usize) -> Option<&dyn QuadraticMethods<W>> {
        None
    }

    /// A·B in L[X; θ^step] for each A of `size` coefficients, if this back end has a way to share B's conjugates.
    fn fragment_products(&self, _fragments: &[W], _size: usize, _b: &[W], _step: usize) -> Option<Vec<Vector<W>>> {
        None
    }

    /// The product of two non-zero polynomials of L[X; θ^step] in quasi-linear time, if this back end has a way.
    fn transform_product(&self, _a: &[W], _b: &[W], _step: usize) -> Option<Vec<W>> {
        None
    }

    /// The same modulo X^period − 1, for operands no longer than the period, which is r times a power of two.
    fn wrapped_product(&self, _a: &[W], _b: &[W], _step: usize, _period: usize) -> Option<Vec<W>> {
        None
    }

    /// `wrapped_product` over a prime field, where `kept` belongs to B. The period may be `usize::MAX`.
    fn kept_product(&self, _a: &[W], _b: &[W], _period: usize, _kept: &Spectra) -> Option<Vec<W>> {
        None
    }

    /// The commutative product modulo T^period − 1 in a field of large degree, if this back end has a way of its own.
    /// The operands are no longer than the period, and `kept` belongs to B.
    fn cyclic_product(&self, _a: &[W], _b: &[W], _period: usize, _kept: &Spectra) -> Option<Vec<W>> {
        None
    }

    /// A finite field of the same characteristic, given its monic modulus. In characteristic 2 its degree is no larger.
    /// If the modulus is reducible, only sums and products hold.
    fn sibling(&self, _modulus: &[UBig]) -> Option<Arc<dyn Backend<W>>> {
        None
    }
}

/// Euclid's algorithm leaves a quotient with more coefficients to a division.
pub const EUCLID_QUOTIENT: usize = 12;

/// Whole operations in L[X; θ^step], so that a back end changes its layout once for each.
pub trait QuadraticMethods<W: Word> {
    /// out += A·B, for non-empty A and B.
    fn add_product(&self, out: &mut [W], a: &[W], b: &[W], step: usize);

    /// Leaves the remainder of A by B in A, and gives the quotient. A is at least as long as B, which is not zero.
    fn divide(&self, a: &mut Vector<W>, b: &[W], step: usize) -> Vec<W>;

    /// Runs Euclid's algorithm on the first column until its second entry has at most `stop` coefficients.
    /// The other columns undergo the same row operations, and rows may be scaled. It may stop early, before a quotient
    /// of more than `EUCLID_QUOTIENT` coefficients.
    fn euclid(&self, columns: &mut [[Vector<W>; 2]], stop: usize, step: usize);
}
