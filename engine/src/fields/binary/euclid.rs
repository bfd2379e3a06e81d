//! Euclid's algorithm in characteristic 2, on the rows of a `Band`.

use super::rows::{Bits, RowArithmetic, Rows, add_to};
use crate::algebra::{EUCLID_QUOTIENT, Element, Vector};
use crate::kernel::band::{Band, Shifted};
use crate::support::cancel;
use smallvec::SmallVec;

/// A polynomial in Euclid's algorithm.
struct Entry<'a, W, F> {
    row: Rows<'a, W, F>,
    length: usize,
}

impl<W: Bits, F: RowArithmetic<W>> Entry<'_, W, F> {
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

impl<W: Bits, F: RowArithmetic<W>> Column<'_, W, F> {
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

/// The usual step, whose quotient has degree 1, scales the dividend rather than invert.
pub fn euclid<W: Bits, F: RowArithmetic<W>>(field: &F, stored: &mut [[Vector<W>; 2]], stop: usize, step: usize) {
    let (width, period) = (field.width(), field.degree());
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
                scalars[..width].copy_from_slice(&field.product(&b, &twisted));
                scalars[width..2 * width].copy_from_slice(&field.product(&twisted, &upper.top(1)));
                add_to(&mut scalars[width..2 * width], &field.product(&a, &conjugate.top(1)));
                scalars[2 * width..].copy_from_slice(&field.product(&b, &a));
                columns.iter_mut().for_each(|column| column.combine(&scalars));
            } else {
                let digit = field.product(&a, &field.inverse(&twisted));
                columns.iter_mut().for_each(|column| column.add_term(&digit, gap));
            }
        }
        columns.iter_mut().for_each(|column| std::mem::swap(&mut column.upper, &mut column.lower));
    }
    for (stored, column) in stored.iter_mut().zip(columns) {
        *stored = [column.upper, column.lower].map(|entry| Vector::new(entry.row.stored(entry.length), width));
    }
}
