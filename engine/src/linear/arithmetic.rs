//! The arithmetic of each kind of storage, on the matrix kernels.

use super::product::{Arithmetic, Layout};
use super::thresholds::*;
use crate::algebra::{Coefficients, Family, Word, is_zero};
use crate::kernel::bit_poly;
use crate::kernel::cpu::Cpu;
use crate::kernel::matrix::nibbles::NibbleTables;
use crate::kernel::matrix::residues::{Lanes, Prime, Residue};
use crate::kernel::matrix::window::{self, PivotRow};
use crate::kernel::matrix::{Block, BlockMut, bits};
use smallvec::SmallVec;
use std::sync::OnceLock;

/// GF(2).
pub struct Bits(pub Cpu);

impl Arithmetic<u64> for Bits {
    fn layout(&self) -> Layout {
        Layout { columns: 256, units: 4, strassen: STRASSEN_BITS, cost: 0.0004 }
    }

    fn add_to(&self, out: &mut [u64], xs: &[u64]) {
        bit_poly::add_to(out, xs);
    }

    fn subtract_from(&self, out: &mut [u64], xs: &[u64]) {
        bit_poly::add_to(out, xs);
    }

    fn add_classical(&self, c: BlockMut<u64>, a: Block<u64>, b: Block<u64>) {
        bits::add_product(self.0, c, a, b);
    }
}

impl<T: Residue> Arithmetic<T> for Prime {
    fn layout(&self) -> Layout {
        let (strassen, cost) = match self.lanes {
            Lanes::Bytes => (STRASSEN_BYTES, 0.02),
            Lanes::Halves => (STRASSEN_HALVES, 0.04),
            Lanes::CarriedHalves => (STRASSEN_HALVES, 0.06),
            Lanes::Doubles => (STRASSEN_DOUBLES, 0.08),
            Lanes::SplitDoubles => (STRASSEN_DOUBLES, 0.16),
        };
        Layout { columns: 1, units: 1, strassen, cost }
    }

    fn add_to(&self, out: &mut [T], xs: &[T]) {
        Prime::add_to(self, out, xs);
    }

    fn subtract_from(&self, out: &mut [T], xs: &[T]) {
        Prime::subtract_from(self, out, xs);
    }

    fn add_classical(&self, c: BlockMut<T>, a: Block<T>, b: Block<T>) {
        T::add_product(self, c, a, b);
    }

    fn reduce_window(&self, rows: Block<T>) -> Option<Vec<PivotRow<T>>> {
        window::reduce(self, rows)
    }
}

/// A row of C is a combination of this many rows of B at a time, over as many bytes of B as stay in cache.
const COMBINED_ROWS: usize = 128;
const COMBINED_BYTES: usize = 1 << 17;

/// Any ring, by its back end's combinations of rows.
impl<W: Word> Arithmetic<W> for Coefficients<W> {
    fn layout(&self) -> Layout {
        // Sums of fractions are as dear as products, and have larger denominators.
        let strassen = if self.is_finite() { STRASSEN_WORDS } else { usize::MAX };
        let cost = (self.width * self.width) as f64 * if size_of::<W>() > 8 { 50.0 } else { 0.7 };
        Layout { columns: 1, units: self.width, strassen, cost }
    }

    fn add_to(&self, out: &mut [W], xs: &[W]) {
        (**self).add_to(out, xs);
    }

    fn subtract_from(&self, out: &mut [W], xs: &[W]) {
        (**self).subtract_from(out, xs);
    }

    fn add_classical(&self, mut c: BlockMut<W>, a: Block<W>, b: Block<W>) {
        if c.rows > 1 && self.shape().family == Family::Binary {
            let mut sums: Vec<_> = c.rows_mut().enumerate().map(|(i, out)| (out, a.row(i))).collect();
            if self.accumulate_each(&mut sums, &(0..b.rows).map(|k| b.row(k)).collect::<Vec<_>>()) {
                return;
            }
        }
        let (width, depth) = (self.width, b.rows.div_ceil(b.rows.div_ceil(COMBINED_ROWS)));
        let piece = (COMBINED_BYTES / (depth * width * size_of::<W>())).max(64) * width;
        for at in (0..c.length).step_by(piece) {
            let units = at..c.length.min(at + piece);
            for start in (0..b.rows).step_by(depth) {
                let end = b.rows.min(start + depth);
                let rows: SmallVec<[&[W]; 8]> = (start..end).map(|k| &b.row(k)[units.clone()]).collect();
                for i in 0..c.rows {
                    let scalars = &a.row(i)[start * width..end * width];
                    if !is_zero(scalars) {
                        self.add_combination(&mut c.row_mut(i)[units.clone()], scalars, &rows);
                    }
                }
            }
        }
    }
}

/// GF(2^n) for n ≤ 8.
pub struct Nibbles<'a> {
    field: &'a Coefficients<u8>,
    tables: OnceLock<NibbleTables>,
}

impl<'a> Nibbles<'a> {
    pub fn new(field: &'a Coefficients<u8>) -> Self {
        Nibbles { field, tables: OnceLock::new() }
    }
}

impl Arithmetic<u8> for Nibbles<'_> {
    fn layout(&self) -> Layout {
        Layout { columns: 1, units: 1, strassen: STRASSEN_NIBBLES, cost: 0.02 }
    }

    fn add_to(&self, out: &mut [u8], xs: &[u8]) {
        self.field.add_to(out, xs);
    }

    fn subtract_from(&self, out: &mut [u8], xs: &[u8]) {
        self.field.add_to(out, xs);
    }

    fn add_classical(&self, c: BlockMut<u8>, a: Block<u8>, b: Block<u8>) {
        if c.rows < NIBBLE_ROWS || c.rows * b.rows * c.length < NIBBLE_PRODUCTS {
            return self.field.add_classical(c, a, b);
        }
        let build = || NibbleTables::new(self.field.dimension(), self.field.powers(&[2], 15).words());
        self.tables.get_or_init(build).add_product(Cpu::current(), c, a, b);
    }
}
