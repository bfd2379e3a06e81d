//! Arithmetic on single elements: by logarithms in a small field, residue by residue at a small degree, and otherwise
//! with an element's coordinates side by side in lanes.

use super::OddField;
use super::logarithms::Logarithms;
use super::sparse_row::SparseRow;
use super::zech::{Zech, zech_length};
use crate::algebra::{Backend, is_zero};
use crate::fields::frobenius::conjugate_of_generator;
use crate::kernel::planes::{PlaneKernel, Planes, Terms};
use crate::kernel::prime::Prime;
use crate::support::cancel;
use dashu_ratio::RBig;
use smallvec::{SmallVec, smallvec};

/// Up to this degree, an element is too short for a register.
const SCALAR_DEGREE: usize = 4;
/// A map is also kept by its non-zero entries if at most one in this many is such.
const SPARSITY: usize = 4;
/// Zech's loops do not poll for cancellation.
const MOST_ZECH_ROWS: usize = 1 << 16;

pub type Lanes<K> = SmallVec<[<K as PlaneKernel>::Lane; 64]>;
pub type Pairs<'a, 'b> = &'a mut dyn Iterator<Item = (&'b [u64], &'b [u64])>;

/// A map that is linear over the prime field.
pub struct LinearMap<L> {
    /// Row u is the image of a^u, padded.
    pub matrix: Vec<L>,
    /// The columns of a sparse matrix; otherwise empty.
    pub columns: Vec<SparseRow<L>>,
}

impl<K: PlaneKernel> OddField<K> {
    #[inline]
    pub(super) fn padded(&self, lanes: usize) -> usize {
        (lanes + self.kernel.granule() - 1) & !(self.kernel.granule() - 1)
    }

    #[inline]
    pub(super) fn to_lanes(lanes: &mut [K::Lane], x: &[u64]) {
        lanes.iter_mut().zip(x.chunks_exact(K::Prime::WORDS)).for_each(|(lane, c)| *lane = K::lane(K::Prime::read(c)));
    }

    #[inline]
    pub(super) fn add_lanes(&self, out: &mut [u64], lanes: &[K::Lane]) {
        for (out, &lane) in out.chunks_exact_mut(K::Prime::WORDS).zip(lanes) {
            self.prime().add_at(out, 0, self.kernel.residue(lane));
        }
    }

    /// The first `length` lanes of `out` += Σ scalars[k] · row k, where row k starts at `data[origin + k · step]`.
    #[inline]
    pub(super) fn add_rows(&self, out: &mut [K::Lane], length: usize, scalars: &[K::Lane], rows: Rows<K::Lane>) {
        let (Rows { data, origin, step }, offsets) = (rows, &self.counting[..scalars.len()]);
        let terms = Terms { data, origin, offsets, step, scalars, scalar_stride: 1 };
        self.kernel.add_terms(Planes::single(out, length), terms);
    }

    /// The table `reduction`, from a^n.
    pub(super) fn high_powers(&self, overflow: &[K::Lane]) -> Vec<K::Lane> {
        let (n, stride) = (self.degree(), self.padded(self.degree()));
        let mut powers = vec![K::ZERO_LANE; (n - 1).max(1) * stride];
        powers[..n].copy_from_slice(overflow);
        for start in (stride..powers.len()).step_by(stride) {
            let (earlier, row) = powers.split_at_mut(start);
            let previous = &earlier[start - stride..];
            row[1..n].copy_from_slice(&previous[..n - 1]);
            self.add_rows(row, n, &previous[n - 1..n], Rows::of(earlier, stride));
        }
        powers
    }

    #[inline]
    pub(super) fn logarithms(&self) -> Option<&Logarithms> {
        self.logarithms.get(1, &|out, x, y| self.add_products(out, &mut [(x, y)].into_iter()))
    }

    /// Zech's tables, if they suit `count` rows of this length.
    pub(super) fn zech(&self, count: usize, length: usize) -> Option<&Zech> {
        if length > zech_length(self.degree()) || count > MOST_ZECH_ROWS {
            return None;
        }
        self.logarithms.zech(count, &|out, x, y| self.add_products(out, &mut [(x, y)].into_iter()))
    }

    /// out ← x · y.
    #[inline]
    pub(super) fn multiply(&self, out: &mut [u64], x: &[u64], y: &[u64]) {
        if self.degree() == 1 {
            return K::Prime::write(self.prime().times(K::Prime::read(x), K::Prime::read(y)), out);
        }
        if let Some(logarithms) = self.logarithms() {
            return logarithms.multiply(out, x, y);
        }
        out.fill(0);
        self.add_products(out, &mut [(x, y)].into_iter());
    }

    /// out += Σ x · y, reduced modulo the field's polynomial once.
    pub(super) fn add_products(&self, out: &mut [u64], pairs: Pairs) {
        let n = self.degree();
        match n {
            1 => return self.add_short_products::<1>(out, pairs),
            2 => return self.add_short_products::<2>(out, pairs),
            3 => return self.add_short_products::<3>(out, pairs),
            SCALAR_DEGREE => return self.add_short_products::<SCALAR_DEGREE>(out, pairs),
            _ => {}
        }
        // The unreduced sum, then x, then y between zeros, which is read at each shift.
        let length = self.padded(2 * n - 1);
        let mut lanes: SmallVec<[K::Lane; 256]> = smallvec![K::ZERO_LANE; 2 * length + 2 * n];
        let (wide, operands) = lanes.split_at_mut(length);
        let (scalars, shifted) = operands.split_at_mut(n);
        for (x, y) in pairs {
            Self::to_lanes(scalars, x);
            Self::to_lanes(&mut shifted[n..2 * n], y);
            self.add_rows(wide, length, scalars, Rows { data: shifted, origin: n, step: -1 });
        }
        self.add_reduced(out, wide, &mut scalars[..n - 1]);
    }

    /// out += an unreduced element, which is spoilt. `high` is room for n − 1 lanes.
    pub(super) fn add_reduced(&self, out: &mut [u64], wide: &mut [K::Lane], high: &mut [K::Lane]) {
        let n = self.degree();
        high.copy_from_slice(&wide[n..2 * n - 1]);
        self.add_rows(wide, n, high, Rows::of(&self.reduction, self.padded(n)));
        self.add_lanes(out, wide);
    }

    fn add_short_products<const N: usize>(&self, out: &mut [u64], pairs: Pairs) {
        let (prime, mut sums) = (self.prime(), [[K::Prime::EMPTY_SUM; N]; 2]);
        let sums = sums.as_flattened_mut();
        for (x, y) in pairs {
            for k in 0..N * N {
                K::Prime::add_product(&mut sums[k / N + k % N], K::Prime::at(x, k / N), K::Prime::at(y, k % N));
            }
        }
        for k in 0..N - 1 {
            let high = prime.total(sums[N + k]);
            for (sum, &c) in sums.iter_mut().zip(&self.reduction[k * self.padded(N)..][..N]) {
                K::Prime::add_product(sum, high, self.kernel.residue(c));
            }
        }
        (0..N).for_each(|w| prime.add_at(out, w, prime.total(sums[w])));
    }

    pub(super) fn linear_map(&self, images: &[u64]) -> LinearMap<K::Lane> {
        let (n, stride) = (self.degree(), self.padded(self.degree()));
        let mut matrix = vec![K::ZERO_LANE; n * stride];
        matrix
            .chunks_exact_mut(stride)
            .zip(images.chunks_exact(self.shape.width))
            .for_each(|(row, x)| Self::to_lanes(row, x));
        LinearMap { matrix, columns: Vec::new() }
    }

    pub(super) fn map_element(&self, map: &LinearMap<K::Lane>, x: &mut [u64]) {
        let (n, stride) = (self.degree(), self.padded(self.degree()));
        let mut lanes: Lanes<K> = smallvec![K::ZERO_LANE; stride + n];
        let (image, scalars) = lanes.split_at_mut(stride);
        Self::to_lanes(scalars, x);
        self.add_rows(image, n, scalars, Rows::of(&map.matrix, stride));
        x.fill(0);
        self.add_lanes(x, image);
    }

    /// Visits maps that compose to θ^power.
    pub(super) fn with_frobenius(&self, power: usize, visit: &mut dyn FnMut(&LinearMap<K::Lane>)) {
        self.frobenius.compose(power, |power| self.frobenius_map(power), visit);
    }

    fn frobenius_map(&self, power: usize) -> LinearMap<K::Lane> {
        let (n, width, image) = (self.degree(), self.shape.width, conjugate_of_generator(self, power));
        let mut images = self.scalar(RBig::ONE).to_vec();
        for index in 1..n {
            cancel::poll();
            images.extend(self.dot(&images[(index - 1) * width..], &image));
        }
        let mut map = self.linear_map(&images);
        if map.matrix.iter().filter(|&&c| c != K::ZERO_LANE).count() * SPARSITY <= n * n {
            let column =
                |w: usize| SparseRow::new(map.matrix[w..].iter().step_by(self.padded(n)).copied(), K::ZERO_LANE);
            map.columns = (0..n).map(column).collect();
        }
        map
    }

    /// Whether x has an inverse.
    pub(super) fn write_inverse(&self, out: &mut [u64], x: &[u64]) -> bool {
        let words = K::Prime::WORDS;
        if is_zero(&x[words..]) {
            out.fill(0);
            if !is_zero(x) {
                K::Prime::write(self.prime().reciprocal(K::Prime::read(x)), out);
            }
            return !is_zero(x);
        }
        match self.logarithms() {
            Some(logarithms) => logarithms.invert(out, x),
            None if self.degree() <= SCALAR_DEGREE => return self.invert_by_norm(out, x),
            None => return self.invert_by_euclid(out, x),
        }
        true
    }

    /// The product of the other conjugates, over the norm.
    fn invert_by_norm(&self, out: &mut [u64], x: &[u64]) -> bool {
        let mut norm = SmallVec::<[u64; 16]>::from_slice(x);
        for _ in 1..self.degree() {
            out.copy_from_slice(&norm);
            self.apply_twist(1, out);
            self.multiply(&mut norm, x, out);
        }
        if K::Prime::read(&norm) == K::Prime::ZERO {
            return false;
        }
        let scale = self.prime().reciprocal(K::Prime::read(&norm));
        out.chunks_exact_mut(K::Prime::WORDS)
            .for_each(|c| K::Prime::write(self.prime().times(K::Prime::read(c), scale), c));
        true
    }

    /// Euclid's algorithm, one term at a time. A row is zeros to shift in, a remainder, and the multiplier of x that
    /// gives it. Neither part outgrows its lanes, so one shift serves both.
    fn invert_by_euclid(&self, out: &mut [u64], x: &[u64]) -> bool {
        let (n, prime) = (self.degree(), self.prime());
        let (remainder, multiplier, length) = (n, 2 * n + 1, self.padded(2 * n + 2));
        let mut lanes: SmallVec<[K::Lane; 256]> = smallvec![K::ZERO_LANE; 2 * (n + length)];
        let (mut first, mut second) = lanes.split_at_mut(n + length);
        let one = prime.reduce_word(1);
        first[remainder..][..n].copy_from_slice(&self.reduction[..n]);
        first[remainder + n] = K::lane(prime.negative(one));
        Self::to_lanes(&mut second[remainder..], x);
        second[multiplier] = K::lane(one);
        let degree_of =
            |row: &[K::Lane], most: usize| row[remainder..][..=most].iter().rposition(|&c| c != K::ZERO_LANE);
        let (mut first_degree, mut found) = (n, degree_of(second, n));
        while let Some(degree) = found {
            let inverse = prime.reciprocal(self.kernel.residue(second[remainder + degree]));
            if degree == 0 {
                for (out, &c) in out.chunks_exact_mut(K::Prime::WORDS).zip(&second[multiplier..]) {
                    K::Prime::write(prime.times(self.kernel.residue(c), inverse), out);
                }
                return true;
            }
            for shift in (0..=first_degree - degree).rev() {
                let factor =
                    prime.times(self.kernel.residue(first[remainder + degree + shift]), prime.negative(inverse));
                let rows = Rows { data: second, origin: remainder - shift, step: 0 };
                self.add_rows(&mut first[remainder..], length, &[K::lane(factor)], rows);
            }
            (found, first_degree) = (degree_of(first, degree), degree);
            std::mem::swap(&mut first, &mut second);
        }
        false
    }
}

/// Row k starts at `data[origin + k · step]`.
pub struct Rows<'a, L> {
    data: &'a [L],
    origin: usize,
    step: isize,
}

impl<'a, L> Rows<'a, L> {
    pub fn of(matrix: &'a [L], stride: usize) -> Self {
        Rows { data: matrix, origin: 0, step: stride as isize }
    }
}
