//! Polynomials in characteristic 2 as the rows of a `Band`.

use crate::algebra::{Element, Word, zeros};
use crate::kernel::band::{Band, Shifted, Target};
use crate::kernel::pages::{Aligned, CACHE_LINE};
use crate::support::{cancel, integers};
use smallvec::SmallVec;
use std::ops::{BitXorAssign, Range};

/// Conjugates that are used several times are all kept if they fit in this many bytes.
pub const KEPT_BYTES: usize = 1 << 22;

/// A word whose sum is an exclusive or.
pub trait Bits: Word + Copy + BitXorAssign {}

impl Bits for u8 {}
impl Bits for u64 {}

/// A binary field's kernels on rows.
pub trait RowArithmetic<W: Bits> {
    const MARGIN: usize;

    fn degree(&self) -> usize;
    /// The words of an element, as a constant where it is one.
    fn width(&self) -> usize;
    fn planes(&self) -> usize;
    /// The conjugates of a row of this length that are made together, and the digits of a quotient that are found
    /// together.
    fn block(&self, length: usize) -> usize;
    fn product(&self, x: &[W], y: &[W]) -> Element<W>;
    /// x is not zero.
    fn inverse(&self, x: &[W]) -> Element<W>;
    fn add_band(&self, out: Target<W>, band: Band<W>);
    /// image ← θ^power(source), for 0 < power < n. Both start at their first plane, and have one stride.
    fn twist_planes(&self, power: usize, image: Target<W>, source: &[W]);

    /// The order of θ^step.
    fn order(&self, step: usize) -> usize {
        self.degree() / integers::gcd(self.degree(), step)
    }
}

/// Rows of one capacity, one after another.
pub struct Rows<'a, W, F> {
    pub field: &'a F,
    pub words: Aligned<W>,
    pub stride: usize,
    /// From one row to the next.
    pub size: usize,
}

impl<'a, W: Bits, F: RowArithmetic<W>> Rows<'a, W, F> {
    pub fn new(field: &'a F, count: usize, capacity: usize) -> Self {
        // An odd number of cache lines, so that the planes do not compete for the same sets.
        let stride = (capacity + F::MARGIN).next_multiple_of(line::<W>()) | line::<W>();
        let size = field.planes() * stride;
        Rows { field, words: Aligned::zeroed(F::MARGIN + count * size), stride, size }
    }

    pub fn row(&self, slot: usize) -> &[W] {
        &self.words[slot * self.size..]
    }

    pub fn planes(&self, slot: usize) -> &[W] {
        &self.words[F::MARGIN + slot * self.size..][..self.size]
    }

    pub fn planes_mut(&mut self, slot: usize) -> &mut [W] {
        &mut self.words[F::MARGIN + slot * self.size..][..self.size]
    }

    /// These columns of the first row, counted from `origin`.
    pub fn target(&mut self, origin: usize, columns: Range<usize>) -> Target<'_, W> {
        Target { words: &mut self.words[F::MARGIN + origin..], stride: self.stride, columns }
    }

    /// Overwrites the first row's coefficients from `origin` on.
    pub fn load(&mut self, origin: usize, stored: &[W]) {
        write_planes(&mut self.words[F::MARGIN + origin..], self.stride, stored, self.field.width());
    }

    /// The first row's first coefficients.
    pub fn stored(&self, length: usize) -> Vec<W> {
        read_planes(self.planes(0), self.stride, length, self.field.width())
    }

    /// The index may be −1.
    #[inline]
    pub fn coefficient(&self, slot: usize, index: usize) -> Element<W> {
        let (mut x, start) = (zeros(self.field.width()), (F::MARGIN + slot * self.size).wrapping_add(index));
        x.iter_mut().enumerate().for_each(|(u, word)| *word = self.words[start + u * self.stride]);
        x
    }

    /// Row `slot` ← θ^power(row `source`).
    pub fn twist(&mut self, slot: usize, source: usize, power: usize, length: usize) {
        let (low, high) = self.words[F::MARGIN..].split_at_mut(slot.max(source) * self.size);
        let low = &mut low[slot.min(source) * self.size..];
        let (words, source) = if slot < source { (low, high) } else { (high, low) };
        self.field.twist_planes(power, Target { words, stride: self.stride, columns: 0..length }, source);
    }

    /// The first row gives the others, each θ^step of the one before.
    pub fn conjugate(&mut self, count: usize, step: usize, length: usize) {
        for slot in 1..count {
            cancel::poll();
            self.twist(slot, slot - 1, step, length);
        }
    }

    pub fn clear(&mut self, length: usize) {
        for u in 0..self.field.width() {
            self.words[F::MARGIN + u * self.stride..][..length].fill(W::default());
        }
    }

    /// The rows of `count` successive powers from `slot`, which go round `period` slots.
    pub fn staircase(&self, mut slot: usize, period: usize, count: usize) -> SmallVec<[Shifted<'_, W>; 32]> {
        let mut rows = SmallVec::from_elem((self.row(0), 0), count);
        for (shift, row) in rows.iter_mut().enumerate() {
            *row = (self.row(slot), shift);
            slot = if slot + 1 == period { 0 } else { slot + 1 };
        }
        rows
    }
}

#[inline]
pub fn add_to<W: Bits>(out: &mut [W], xs: &[W]) {
    out.iter_mut().zip(xs).for_each(|(out, &x)| *out ^= x);
}

/// The words in a cache line.
pub const fn line<W>() -> usize {
    CACHE_LINE / size_of::<W>()
}

#[inline]
pub fn write_planes<W: Copy>(planes: &mut [W], stride: usize, stored: &[W], width: usize) {
    if width == 1 {
        return planes[..stored.len()].copy_from_slice(stored);
    }
    for u in 0..width {
        planes[u * stride..].iter_mut().zip(stored.chunks_exact(width)).for_each(|(word, x)| *word = x[u]);
    }
}

#[inline]
pub fn read_planes<W: Copy + Default>(planes: &[W], stride: usize, length: usize, width: usize) -> Vec<W> {
    if width == 1 {
        return planes[..length].to_vec();
    }
    let mut stored = vec![W::default(); length * width];
    for u in 0..width {
        stored.chunks_exact_mut(width).zip(&planes[u * stride..]).for_each(|(x, &word)| x[u] = word);
    }
    stored
}
