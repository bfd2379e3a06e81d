//! A matrix over GF(2). Column j of a row is bit j % 64 of its word j / 64, and the bits beyond the last are zero.

use super::units::{value_of, word_of};
use crate::algebra::{Vector, Word};
use crate::kernel::additive_fft::transpose;
use crate::kernel::matrix::{Block, BlockMut};
use crate::support::cancel;
use crate::support::random::Random;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BitMatrix {
    pub units: Vec<u64>,
    pub rows: usize,
    pub columns: usize,
}

/// The 64 bits from this position; zeros beyond the end.
#[inline]
pub fn word_at(row: &[u64], position: usize) -> u64 {
    let (index, shift) = (position / 64, position as u32 % 64);
    row[index] >> shift | row.get(index + 1).map_or(0, |next| next.unbounded_shl(64 - shift))
}

#[inline]
pub fn low_bits(count: usize) -> u64 {
    !u64::MAX.unbounded_shl(count.min(64) as u32)
}

/// Overwrites `count` bits of a row from this position. `bits(offset, n)` gives the n bits from that offset.
#[inline]
pub fn fill(row: &mut [u64], position: usize, count: usize, bits: impl Fn(usize, usize) -> u64) {
    let mut done = 0;
    while done < count {
        let (word, shift) = (&mut row[(position + done) / 64], (position + done) % 64);
        let length = (64 - shift).min(count - done);
        *word ^= (*word ^ bits(done, length) << shift) & low_bits(length) << shift;
        done += length;
    }
}

/// Overwrites a row from this position with these bits of `source`.
#[inline]
pub fn copy_bits(row: &mut [u64], position: usize, source: &[u64], bits: Range<usize>) {
    let head = (position.wrapping_neg() % 64).min(bits.len());
    fill(row, position, head, |_, _| word_at(source, bits.start));
    let (position, start) = (position + head, bits.start + head);
    let (whole, shift) = ((bits.end - start) / 64, start % 64);
    if whole > 0 {
        let (out, source) = (&mut row[position / 64..][..whole], &source[start / 64..]);
        match shift {
            0 => out.copy_from_slice(&source[..whole]),
            _ => (out.iter_mut().zip(source).zip(&source[1..]))
                .for_each(|((out, low), high)| *out = low >> shift | high << (64 - shift)),
        }
    }
    fill(row, position + 64 * whole, (bits.end - start) % 64, |_, _| word_at(source, start + 64 * whole));
}

/// Overwrites a row from this position with entries that are 0 or 1.
pub fn write_bits<W: Word>(row: &mut [u64], position: usize, entries: &[W]) {
    let joined = |entries: &[W], shift| entries.iter().rev().fold(0u64, |word, entry| word << shift | value_of(entry));
    fill(row, position, entries.len(), |offset, length| {
        // The product gathers the low bits of eight bytes in the top one.
        let (eights, rest) = entries[offset..offset + length].as_chunks::<8>();
        let bytes = eights.iter().rev().map(|eight| joined(eight, 8).wrapping_mul(0x0102_0408_1020_4080) >> 56);
        bytes.fold(joined(rest, 1), |word, byte| word << 8 | byte)
    });
}

/// Fills `out` with the bits of a row from this position.
pub fn read_bits<W: Word>(row: &[u64], position: usize, out: &mut [W]) {
    for (k, out) in out.chunks_mut(64).enumerate() {
        let ((eights, rest), mut word) = (out.as_chunks_mut::<8>(), word_at(row, position + 64 * k));
        for eight in eights {
            // Byte i keeps bit i of a copy, and adding 127 moves that to its top.
            let bytes = (((word & 255) * 0x0101_0101_0101_0101) & 0x8040_2010_0804_0201) + 0x7F7F_7F7F_7F7F_7F7F;
            *eight = (bytes >> 7 & 0x0101_0101_0101_0101).to_le_bytes().map(|bit| word_of(bit.into()));
            word >>= 8;
        }
        rest.iter_mut().enumerate().for_each(|(bit, out)| *out = word_of(word >> bit & 1));
    }
}

impl BitMatrix {
    pub fn zero(rows: usize, columns: usize) -> Self {
        BitMatrix { units: vec![0; rows * columns.div_ceil(64)], rows, columns }
    }

    pub fn zero_like(&self, rows: usize, columns: usize) -> Self {
        BitMatrix::zero(rows, columns)
    }

    pub fn random(rows: usize, columns: usize, random: &mut Random) -> Self {
        let mut matrix = BitMatrix::zero(rows, columns);
        for i in 0..rows {
            cancel::poll();
            for (k, word) in matrix.row_mut(i).iter_mut().enumerate() {
                *word = random.word() & low_bits(columns - 64 * k);
            }
        }
        matrix
    }

    #[inline]
    pub fn stride(&self) -> usize {
        self.columns.div_ceil(64)
    }

    pub fn block(&self) -> Block<'_, u64> {
        Block::new(&self.units, self.rows, self.stride())
    }

    pub fn block_mut(&mut self) -> BlockMut<'_, u64> {
        BlockMut::new(&mut self.units, self.rows, self.columns.div_ceil(64))
    }

    #[inline]
    pub fn row(&self, i: usize) -> &[u64] {
        &self.units[i * self.stride()..][..self.stride()]
    }

    #[inline]
    pub fn row_mut(&mut self, i: usize) -> &mut [u64] {
        let stride = self.stride();
        &mut self.units[i * stride..][..stride]
    }

    /// Overwrites row i from column j with these columns of a row of `source`.
    pub fn copy_row(&mut self, (i, j): (usize, usize), source: &Self, row: usize, columns: Range<usize>) {
        copy_bits(self.row_mut(i), j, source.row(row), columns);
    }

    pub fn write<W: Word>(&mut self, (i, j): (usize, usize), entries: &[W]) {
        write_bits(self.row_mut(i), j, entries);
    }

    pub fn read<W: Word>(&self, (i, j): (usize, usize), out: &mut [W]) {
        read_bits(self.row(i), j, out);
    }

    /// Column by column, out += the product of two polynomials: one in these rows and columns of bits, the other in
    /// `values`, whose entries are binary elements.
    pub fn add_selected<W: Word>(&self, rows: Range<usize>, columns: &[usize], values: &[Vector<W>], out: &mut [W]) {
        let (width, length) = (values[0].width(), values[0].words().len());
        let mut masks = vec![0; length];
        for (v, i) in rows.enumerate() {
            for (mask, &j) in masks.chunks_exact_mut(width).zip(columns) {
                mask.fill((self.row(i)[j / 64] >> (j % 64) & 1).wrapping_neg());
            }
            for (out, row) in out[v * length..].chunks_exact_mut(length).zip(values) {
                for ((out, word), mask) in out.iter_mut().zip(row.words()).zip(&masks) {
                    *out = word_of(value_of(out) ^ value_of(word) & mask);
                }
            }
        }
    }

    pub fn transpose(&self) -> Self {
        let mut out = BitMatrix::zero(self.columns, self.rows);
        let (stride, out_stride) = (self.stride(), out.stride());
        for (i, rows) in self.units.chunks(64 * stride.max(1)).enumerate() {
            cancel::poll();
            for (j, columns) in out.units.chunks_mut(64 * out_stride).enumerate() {
                let mut square = [0; 64];
                square.iter_mut().zip(rows.chunks_exact(stride)).for_each(|(word, row)| *word = row[j]);
                transpose(&mut square);
                columns.chunks_exact_mut(out_stride).zip(square).for_each(|(column, word)| column[i] = word);
            }
        }
        out
    }
}
