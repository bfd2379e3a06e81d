//! The schoolbook product, long division and Euclid's algorithm in characteristic 2, on the rows of a `Band`.

use crate::algebra::{Backend, EUCLID_QUOTIENT, Element, QuadraticMethods, Vector, Word, is_zero, zeros};
use crate::kernel::band::{Band, Shifted, Target};
use crate::kernel::pages::{Aligned, CACHE_LINE};
use crate::support::{cancel, integers};
use smallvec::SmallVec;
use std::ops::Range;

/// Rows of this many bytes together stay in cache.
const CACHED_BYTES: usize = 1 << 18;
/// A long right operand is cut so that its conjugates take about this many.
const PIECE_BYTES: usize = 1 << 16;
const SHORTEST_PIECE: usize = 128;
/// Conjugates that are used several times are all kept if they fit in this many bytes.
const KEPT_BYTES: usize = 1 << 22;
/// The most terms in a band, when their rows are all kept.
const LONGEST_BAND: usize = 128;

/// A binary field's kernels on rows.
pub trait RowArithmetic<W: Word + Copy>: Backend<W> {
    const MARGIN: usize;

    /// The words of an element, as a constant where it is one.
    fn width(&self) -> usize;
    fn planes(&self) -> usize;
    /// The conjugates of a row of this length that are made together, and the digits of a quotient that are found
    /// together.
    fn block(&self, length: usize) -> usize;
    fn add_band(&self, out: Target<W>, band: Band<W>);
    /// image ← θ^power(source), for 0 < power < n. Both start at their first plane, and have one stride.
    fn twist_planes(&self, power: usize, image: Target<W>, source: &[W]);
}

/// Rows of one capacity, one after another.
struct Rows<'a, W, F> {
    field: &'a F,
    words: Aligned<W>,
    stride: usize,
    /// From one row to the next.
    size: usize,
}

impl<'a, W: Word + Copy, F: RowArithmetic<W>> Rows<'a, W, F> {
    fn new(field: &'a F, count: usize, capacity: usize) -> Self {
        // An odd number of cache lines, so that the planes do not compete for the same sets.
        let stride = (capacity + F::MARGIN).next_multiple_of(line::<W>()) | line::<W>();
        let size = field.planes() * stride;
        Rows { field, words: Aligned::zeroed(F::MARGIN + count * size), stride, size }
    }

    fn row(&self, slot: usize) -> &[W] {
        &self.words[slot * self.size..]
    }

    fn planes(&self, slot: usize) -> &[W] {
        &self.words[F::MARGIN + slot * self.size..][..self.size]
    }

    fn planes_mut(&mut self, slot: usize) -> &mut [W] {
        &mut self.words[F::MARGIN + slot * self.size..][..self.size]
    }

    /// These columns of the first row, counted from `origin`.
    fn target(&mut self, origin: usize, columns: Range<usize>) -> Target<'_, W> {
        Target { words: &mut self.words[F::MARGIN + origin..], stride: self.stride, columns }
    }

    /// Overwrites the first row's coefficients from `origin` on.
    fn load(&mut self, origin: usize, stored: &[W]) {
        write_planes(&mut self.words[F::MARGIN + origin..], self.stride, stored, self.field.width());
    }

    /// The first row's first coefficients.
    fn stored(&self, length: usize) -> Vec<W> {
        read_planes(self.planes(0), self.stride, length, self.field.width())
    }

    /// The index may be −1.
    #[inline]
    fn coefficient(&self, slot: usize, index: usize) -> Element<W> {
        let (mut x, start) = (zeros(self.field.width()), (F::MARGIN + slot * self.size).wrapping_add(index));
        x.iter_mut().enumerate().for_each(|(u, word)| *word = self.words[start + u * self.stride]);
        x
    }

    /// Row `slot` ← θ^power(row `source`).
    fn twist(&mut self, slot: usize, source: usize, power: usize, length: usize) {
        let (low, high) = self.words[F::MARGIN..].split_at_mut(slot.max(source) * self.size);
        let low = &mut low[slot.min(source) * self.size..];
        let (words, source) = if slot < source { (low, high) } else { (high, low) };
        self.field.twist_planes(power, Target { words, stride: self.stride, columns: 0..length }, source);
    }

    fn clear(&mut self, length: usize) {
        for u in 0..self.field.width() {
            self.words[F::MARGIN + u * self.stride..][..length].fill(W::default());
        }
    }

    /// The rows of `count` successive powers from `slot`, which go round `period` slots.
    fn staircase(&self, mut slot: usize, period: usize, count: usize) -> SmallVec<[Shifted<'_, W>; 32]> {
        let mut rows = SmallVec::from_elem((self.row(0), 0), count);
        for (shift, row) in rows.iter_mut().enumerate() {
            *row = (self.row(slot), shift);
            slot = if slot + 1 == period { 0 } else { slot + 1 };
        }
        rows
    }
}

/// The words in a cache line.
const fn line<W>() -> usize {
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

fn order<W: Word>(field: &impl Backend<W>, step: usize) -> usize {
    field.shape().twist_order / integers::gcd(field.shape().twist_order, step)
}

/// A polynomial in Euclid's algorithm.
struct Entry<'a, W, F> {
    row: Rows<'a, W, F>,
    length: usize,
}

impl<W: Word + Copy, F: RowArithmetic<W>> Entry<'_, W, F> {
    /// Coefficient `depth` from the top, which may be the one below the constant term.
    #[inline]
    fn top(&self, depth: usize) -> Element<W> {
        self.row.coefficient(0, (self.length - 1).wrapping_sub(depth))
    }

    fn add_band(&mut self, scalars: &[W], terms: &[Shifted<W>], length: usize) {
        let (field, stride) = (self.row.field, self.row.stride);
        field.add_band(self.row.target(0, 0..length), Band { scalars, rows: terms, stride, length });
        self.length = self.length.max(length);
        let words = self.row.planes(0);
        while self.length > 0 && (0..field.width()).all(|u| words[u * stride + self.length - 1] == W::default()) {
            self.length -= 1;
        }
    }
}

/// Two consecutive rows of one column, a conjugate of the lower one, and room for the next.
struct Column<'a, W, F> {
    upper: Entry<'a, W, F>,
    lower: Entry<'a, W, F>,
    conjugate: Entry<'a, W, F>,
    spare: Entry<'a, W, F>,
}

impl<W: Word + Copy, F: RowArithmetic<W>> Column<'_, W, F> {
    fn conjugate(&mut self, power: usize) {
        let (length, source) = (self.lower.length.max(self.conjugate.length), self.lower.row.planes(0));
        match power {
            0 => {
                let (stride, planes) = (self.lower.row.stride, self.conjugate.row.planes_mut(0));
                for start in (0..self.lower.row.field.width()).map(|u| u * stride) {
                    planes[start..start + length].copy_from_slice(&source[start..start + length]);
                }
            }
            _ => self.lower.row.field.twist_planes(power, self.conjugate.row.target(0, 0..length), source),
        }
        self.conjugate.length = self.lower.length;
    }

    /// upper += c·conjugate·X^shift.
    fn add_term(&mut self, c: &[W], shift: usize) {
        if self.lower.length > 0 {
            self.upper.add_band(c, &[(self.conjugate.row.row(0), shift)], self.lower.length + shift);
        }
    }

    /// upper ← c₀·upper + c₁·lower + c₂·conjugate·X.
    fn combine(&mut self, scalars: &[W]) {
        self.spare.row.clear(std::mem::take(&mut self.spare.length));
        let terms = [(self.upper.row.row(0), 0), (self.lower.row.row(0), 0), (self.conjugate.row.row(0), 1)];
        self.spare.add_band(scalars, &terms, self.upper.length.max(self.lower.length + 1));
        std::mem::swap(&mut self.upper, &mut self.spare);
    }
}

impl<W: Word + Copy, F: RowArithmetic<W>> QuadraticMethods<W> for F {
    fn add_product(&self, out: &mut [W], a: &[W], b: &[W], step: usize) {
        add_product(self, out, a, b, step);
    }

    fn divide(&self, a: &mut Vector<W>, b: &[W], step: usize) -> Vec<W> {
        divide(self, a, b, step)
    }

    fn euclid(&self, columns: &mut [[Vector<W>; 2]], stop: usize, step: usize) {
        euclid(self, columns, stop, step);
    }
}

fn add_product<W: Word + Copy, F: RowArithmetic<W>>(field: &F, out: &mut [W], a: &[W], b: &[W], step: usize) {
    let (a, b) = if step == 0 && a.len() > b.len() { (b, a) } else { (a, b) };
    let (width, order, bytes) = (field.width(), order(field, step), field.planes() * size_of::<W>());
    let (a_length, b_length) = (a.len() / width, b.len() / width);
    let block = field.block(usize::MAX);
    let keeps_all = order <= block || (4 * a_length > 5 * order && order * SHORTEST_PIECE * bytes <= KEPT_BYTES);
    let (held, block) = if keeps_all { (order, LONGEST_BAND) } else { (block, block) };
    let piece = b_length.div_ceil(b_length.div_ceil((PIECE_BYTES / (held.min(a_length) * bytes)).max(SHORTEST_PIECE)));
    let piece = piece.next_multiple_of(line::<W>());
    let (mut conjugates, mut sum) =
        (Rows::new(field, held.min(a_length), piece), Rows::new(field, 1, a_length + b_length));
    for origin in (0..b_length).step_by(piece) {
        let length = piece.min(b_length - origin);
        if origin > 0 && length < piece {
            conjugates.words.fill(W::default());
        }
        conjugates.load(0, &b[origin * width..][..length * width]);
        for low in (0..a_length).step_by(block) {
            cancel::poll();
            let end = a_length.min(low + block);
            for power in low.max(1)..if keeps_all { end.min(order) } else { end } {
                let slot = if keeps_all { power } else { power - low };
                conjugates.twist(slot, if slot == 0 { held - 1 } else { slot - 1 }, step, length);
            }
            let (scalars, rows) = (&a[low * width..end * width], conjugates.staircase(low % held, held, end - low));
            if !is_zero(scalars) {
                let band = Band { scalars, rows: &rows, stride: conjugates.stride, length };
                field.add_band(sum.target(origin + low, 0..length + end - low - 1), band);
            }
        }
    }
    let length = a_length + b_length - 1;
    field.add_to(&mut out[..length * width], &sum.stored(length));
}

/// A block of the quotient depends only on the top of A; the rest of A is updated once for the block. The divisor's
/// leading coefficient gives way to its inverse, which is then twisted with it; only cancelled terms are spoilt.
fn divide<W: Word + Copy, F: RowArithmetic<W>>(field: &F, a: &mut Vector<W>, b: &[W], step: usize) -> Vec<W> {
    let (width, order) = (field.width(), order(field, step));
    let (m, count) = (b.len() / width - 1, a.len() + 1 - b.len() / width);
    let (distinct, budget) = (count.min(order), if count > order { KEPT_BYTES } else { CACHED_BYTES });
    let block = field.block(m);
    let keeps_all = distinct <= block || distinct * size_of_val(b) <= budget;
    // The digits go down and the twist goes up, so the first row of each block is kept, behind one block of slots.
    let (held, starts) = if keeps_all { (distinct, 0) } else { (block, distinct.div_ceil(block)) };
    let (mut conjugates, mut rest) = (Rows::new(field, held + starts, m + 1), Rows::new(field, 1, a.len()));
    rest.load(0, a.words());
    conjugates.load(0, &b[..m * width]);
    conjugates.load(m, &field.invert(&b[m * width..]).unwrap_or_default());
    let copy = |rows: &mut Rows<W, F>, slot: usize, source: usize| {
        rows.words.copy_within(source * rows.size..(source + 1) * rows.size + F::MARGIN, slot * rows.size);
    };
    for power in 0..if keeps_all { distinct } else { (starts - 1) * held + 1 } {
        cancel::poll();
        if power > 0 {
            conjugates.twist(power % held, (power - 1) % held, step, m + 1);
        }
        if !keeps_all && power % held == 0 {
            copy(&mut conjugates, held + power / held, 0);
        }
    }
    let (mut quotient, mut end) = (vec![W::default(); count * width], count);
    while end > 0 {
        cancel::poll();
        let low = if keeps_all { end.saturating_sub(block) } else { end - 1 - (end - 1) % order % held };
        if !keeps_all {
            copy(&mut conjugates, 0, held + low % order / held);
            (1..end - low).for_each(|slot| conjugates.twist(slot, slot - 1, step, m + 1));
        }
        let rows = conjugates.staircase(if keeps_all { low % held } else { 0 }, held, end - low);
        let (scalars, stride) = (&mut quotient[low * width..end * width], conjugates.stride);
        let mut inverse = zeros(width);
        for (t, digit) in scalars.chunks_exact_mut(width).enumerate().rev() {
            inverse.iter_mut().enumerate().for_each(|(u, word)| *word = rows[t].0[F::MARGIN + m + u * stride]);
            digit.copy_from_slice(&field.dot(&rest.coefficient(0, low + t + m), &inverse));
            field.add_band(rest.target(low, m..m + t), Band { scalars: digit, rows: &rows[t..=t], stride, length: m });
        }
        field.add_band(rest.target(low, 0..m), Band { scalars, rows: &rows, stride, length: m });
        end = low;
    }
    *a = Vector::new(rest.stored(m), width).trimmed();
    quotient
}

/// The usual step, whose quotient has degree 1, scales the dividend rather than invert.
fn euclid<W: Word + Copy, F: RowArithmetic<W>>(field: &F, stored: &mut [[Vector<W>; 2]], stop: usize, step: usize) {
    let (width, period) = (field.width(), field.shape().twist_order);
    let longest = |column: &[Vector<W>; 2]| column[0].len().max(column[1].len());
    // The quotients' degrees add up to no more than the remainders lose.
    let growth = longest(&stored[0]) - stop;
    let column = |(index, column): (usize, &[Vector<W>; 2])| {
        let capacity = longest(column) + 1 + if index > 0 { growth } else { 0 };
        let [upper, lower, conjugate, spare] = [column[0].words(), column[1].words(), &[], &[]].map(|p| {
            let mut row = Rows::new(field, 1, capacity);
            row.load(0, p);
            Entry { row, length: p.len() / width }
        });
        Column { upper, lower, conjugate, spare }
    };
    let mut columns: Vec<_> = stored.iter().enumerate().map(column).collect();
    let mut scalars: SmallVec<[W; 12]> = SmallVec::from_elem(W::default(), 3 * width);
    while columns[0].lower.length > stop && columns[0].upper.length < columns[0].lower.length + EUCLID_QUOTIENT {
        cancel::poll();
        while let Some(gap) = columns[0].upper.length.checked_sub(columns[0].lower.length) {
            columns.iter_mut().for_each(|column| column.conjugate(if gap == 1 { step } else { gap * step % period }));
            let Column { upper, lower, conjugate, .. } = &columns[0];
            let (a, twisted) = (upper.top(0), conjugate.top(0));
            if gap == 1 {
                let b = lower.top(0);
                scalars[..width].copy_from_slice(&field.dot(&b, &twisted));
                scalars[width..2 * width].copy_from_slice(&field.dot(&twisted, &upper.top(1)));
                field.add_to(&mut scalars[width..2 * width], &field.dot(&a, &conjugate.top(1)));
                scalars[2 * width..].copy_from_slice(&field.dot(&b, &a));
                columns.iter_mut().for_each(|column| column.combine(&scalars));
            } else {
                let digit = field.dot(&a, &field.invert(&twisted).unwrap_or_default());
                columns.iter_mut().for_each(|column| column.add_term(&digit, gap));
            }
        }
        columns.iter_mut().for_each(|column| std::mem::swap(&mut column.upper, &mut column.lower));
    }
    for (stored, column) in stored.iter_mut().zip(columns) {
        *stored = [column.upper, column.lower].map(|entry| Vector::new(entry.row.stored(entry.length), width));
    }
}

#[cfg(test)]
mod tests {
    use crate::algebra::Coefficients;
    use crate::fields::{SmallBinaryField, axioms, binary_field};
    use crate::skew::Ring;
    use crate::skew::algorithms::Product::Schoolbook;
    use crate::skew::tests::check_arithmetic;
    use std::sync::Arc;

    /// The longer rows have more conjugates than are kept.
    #[test]
    fn rows_multiply_divide_and_run_euclid() {
        let modulus = |n| axioms::modulus(&2u8.into(), n);
        for (n, step) in [(1, 0), (2, 1), (8, 3)] {
            check_arithmetic(
                &Ring::new(Coefficients::new(Arc::new(SmallBinaryField::new(&modulus(n)))), step),
                &[Schoolbook],
                300,
            );
        }
        for (n, step, most) in [(13, 1, 70), (64, 0, 40), (100, 11, 40), (251, 1, 190), (283, 20, 20), (571, 1, 100)] {
            check_arithmetic(&Ring::new(Coefficients::new(binary_field(&modulus(n))), step), &[Schoolbook], most);
        }
    }
}
