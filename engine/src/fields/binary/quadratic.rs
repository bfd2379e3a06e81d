//! The schoolbook product and long division in characteristic 2, on the rows of a `Band`.

use super::euclid::euclid;
use super::rows::{RowArithmetic, Rows, line};
use crate::algebra::{Backend, QuadraticMethods, Vector, Word, is_zero, zeros};
use crate::kernel::band::Band;
use crate::support::{cancel, integers};

/// Rows of this many bytes together stay in cache.
const CACHED_BYTES: usize = 1 << 18;
/// A long right operand is cut so that its conjugates take about this many.
const PIECE_BYTES: usize = 1 << 16;
const SHORTEST_PIECE: usize = 128;
/// Conjugates that are used several times are all kept if they fit in this many bytes.
const KEPT_BYTES: usize = 1 << 22;
/// The most terms in a band, when their rows are all kept.
const LONGEST_BAND: usize = 128;

fn order<W: Word>(field: &impl Backend<W>, step: usize) -> usize {
    field.shape().twist_order / integers::gcd(field.shape().twist_order, step)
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
