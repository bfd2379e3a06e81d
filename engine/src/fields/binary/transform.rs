//! Skew products over GF(2^n) by additive transforms in T = X^r.
//!
//! Each of the n bits of each of the r classes is a polynomial in T over GF(2). It is cut into pieces of 32 bits,
//! which multiply in GF(2^64) without overflow, and transformed once. σ and the field's modulus are linear over GF(2),
//! so they act on the transforms by sums alone.

use crate::kernel::additive_fft::{AdditiveFft, times_x, transpose};
use crate::kernel::band::{Band, Target};
use crate::kernel::bit_poly::{add_to, bit};
use crate::kernel::pages::Aligned;
use crate::kernel::word_planes::{self, MARGIN};
use crate::support::{cancel, parallel};
use smallvec::SmallVec;

const PIECE_BITS: usize = 32;
/// The words in one job of the pointwise stage.
const STRIP_WORDS: usize = 1 << 13;

/// The points of the transform for operands of these lengths.
pub fn additive_points(order: usize, a: usize, b: usize) -> usize {
    (a.div_ceil(order * PIECE_BITS) + b.div_ceil(order * PIECE_BITS) - 1).next_power_of_two()
}

/// A row of a transform has the word of bit u of class i at u·r + i.
pub struct BinaryTransform {
    r: usize,
    n: usize,
    /// Words in an element.
    width: usize,
    /// The bits of a^n.
    overflow: Vec<usize>,
    /// The pairs (v, w) such that σ(a^v) has bit w.
    conjugation: Vec<(usize, usize)>,
}

impl BinaryTransform {
    /// `twist` applies σ, of order r, to packed elements.
    pub fn new(n: usize, tail: &[u64], r: usize, twist: impl FnOnce(&mut [u64])) -> BinaryTransform {
        let (width, mut conjugation) = (n.div_ceil(64), Vec::new());
        if r > 1 {
            let mut images = vec![0; n * width];
            (0..n).for_each(|v| images[v * width + v / 64] = 1 << (v % 64));
            twist(&mut images);
            conjugation.extend((0..n * n).map(|k| (k / n, k % n)).filter(|&(v, w)| bit(&images[v * width..], w)));
        }
        BinaryTransform { r, n, width, overflow: (0..n).filter(|&w| bit(tail, w)).collect(), conjugation }
    }

    /// `narrow` turns a word back into the operands' type.
    pub fn multiply<W: Copy + Into<u64> + Send + Sync>(&self, a: &[W], b: &[W], narrow: impl Fn(u64) -> W) -> Vec<W> {
        let (row, points) = (self.r * self.n, additive_points(self.r, a.len() / self.width, b.len() / self.width));
        let is_large = row * points >= 4 * STRIP_WORDS;
        let mut operands = parallel::map(is_large, vec![a, b], |operand| {
            let mut rows = self.sliced(operand, points);
            AdditiveFft::shared().forward(
                &mut rows[..row * points],
                row,
                operand.len().div_ceil(self.width * self.r * PIECE_BITS),
            );
            rows
        });
        let (b_rows, mut rows) = (operands.swap_remove(1), operands.swap_remove(0));
        let rows = &mut rows[..row * points];
        let strip = STRIP_WORDS.next_multiple_of(row);
        parallel::map(is_large, rows.chunks_mut(strip).zip(b_rows.chunks(strip)).collect(), |(a, b)| {
            self.pointwise(a, b)
        });
        AdditiveFft::shared().transform(rows, row, 0, true);
        let mut product = vec![narrow(0); a.len() + b.len() - self.width];
        let (period, mask) = (self.r * self.width, u64::MAX >> 64usize.saturating_sub(self.n));
        self.for_each_tile(product.len(), |point, places, start, count| {
            let mut tile = [0; 64];
            let [below, own, above] = [point.wrapping_sub(1), point, point + 1].map(|k| rows.chunks_exact(row).nth(k));
            let piece = |row: Option<&[u64]>, at: usize| row.map_or(0, |row| row[at]);
            for (slot, &at) in tile.iter_mut().zip(places) {
                *slot = piece(below, at) >> PIECE_BITS ^ piece(own, at) ^ piece(above, at) << PIECE_BITS;
            }
            transpose(&mut tile);
            for k in 0..count {
                let (shift, words) = (k * self.n, &mut product[start + k..]);
                for (t, word) in tile[..words.len().div_ceil(period).min(64)].iter().enumerate() {
                    words[t * period] = narrow(word >> shift & mask);
                }
            }
        });
        product
    }

    /// A tile is 64 bits of each of 64 successive coefficients in T: one word of a class, or a few whole classes.
    /// Visits each with its first point, the places of its bits in a row, its first word, and how many it takes.
    fn for_each_tile(&self, words: usize, mut visit: impl FnMut(usize, &[usize], usize, usize)) {
        let (r, n, width, period) = (self.r, self.n, self.width, self.r * self.width);
        let (group, bits) = ((64 / n).max(1), |k: usize| 64 * (k % width)..n.min(64 * (k % width + 1)));
        let places = |first: usize| {
            (first..period.min(first + group)).flat_map(|k| bits(k).map(move |u| u * r + k / width)).collect()
        };
        let tiles: Vec<(usize, Vec<usize>)> = (0..period).step_by(group).map(|first| (first, places(first))).collect();
        for (index, start) in (0..words).step_by(64 * period).enumerate() {
            cancel::poll();
            for (first, places) in tiles.iter().take_while(|(first, _)| start + first < words) {
                visit(2 * index, places, start + first, group.min(period.min(words - start) - first));
            }
        }
    }

    /// With room for one more row than there are points.
    fn sliced<W: Copy + Into<u64>>(&self, operand: &[W], points: usize) -> Aligned<u64> {
        let (row, period) = (self.r * self.n, self.r * self.width);
        let mut rows = Aligned::zeroed(row * (points + 1));
        self.for_each_tile(operand.len(), |point, places, start, count| {
            let mut tile = [0; 64];
            for k in 0..count {
                let (shift, words) = (k * self.n, &operand[start + k..]);
                for (t, slot) in tile[..words.len().div_ceil(period).min(64)].iter_mut().enumerate() {
                    *slot |= words[t * period].into() << shift;
                }
            }
            transpose(&mut tile);
            let (low, high) = rows[point * row..].split_at_mut(row);
            for (bits, &at) in tile.into_iter().zip(places) {
                (low[at], high[at]) = (bits & u64::from(u32::MAX), bits >> PIECE_BITS);
            }
        });
        rows
    }

    /// At each point, A·B = Σ A[u][i] · a^u · X^i · B. A power of a shifts a row, and the sum is reduced once.
    fn pointwise(&self, a_rows: &mut [u64], b_rows: &[u64]) {
        let (r, n, row) = (self.r, self.n, self.r * self.n);
        let (stride, group) = (row.next_multiple_of(MARGIN) + MARGIN, (STRIP_WORDS / row).clamp(1, r));
        let (mut multiples, mut wide) = (Aligned::zeroed(MARGIN + group * stride), Aligned::zeroed(2 * row + MARGIN));
        let (mut shifted, mut scratch, mut scalars) = (vec![0; row], vec![0; row], Vec::new());
        for (out, b) in a_rows.chunks_exact_mut(row).zip(b_rows.chunks_exact(row)) {
            shifted.copy_from_slice(b);
            wide.fill(0);
            for first in (0..r).step_by(group) {
                cancel::poll();
                let count = group.min(r - first);
                for (i, multiple) in (first..r).zip(multiples[MARGIN..].chunks_exact_mut(stride)) {
                    if i > 0 {
                        self.times_variable(&mut shifted, &mut scratch);
                    }
                    multiple[..row].copy_from_slice(&shifted);
                }
                scalars.clear();
                out.chunks_exact(r).for_each(|classes| scalars.extend(&classes[first..first + count]));
                let mut rows: SmallVec<[_; 64]> = SmallVec::from_elem((&multiples[..], 0), n * count);
                for (u, rows) in rows.chunks_exact_mut(count).enumerate() {
                    rows.iter_mut().enumerate().for_each(|(i, row)| *row = (&multiples[i * stride..], u * r));
                }
                let band = Band { scalars: &scalars, rows: &rows, stride, length: row };
                word_planes::add_band(
                    &AdditiveFft::shared().field,
                    Target { words: &mut wide, stride, columns: 0..2 * row - r },
                    band,
                );
            }
            for top in (n..2 * n - 1).rev() {
                let (low, high) = wide.split_at_mut(top * r);
                self.overflow.iter().for_each(|&w| add_to(&mut low[(top - n + w) * r..], &high[..r]));
            }
            out.copy_from_slice(&wide[..row]);
        }
    }

    /// B ← X·B: σ on the bits, and each class moves up one. The last comes round times T, which is x in a piece.
    fn times_variable(&self, b: &mut [u64], scratch: &mut [u64]) {
        let r = self.r;
        scratch.fill(0);
        self.conjugation.iter().for_each(|&(v, w)| add_to(&mut scratch[w * r..], &b[v * r..][..r]));
        for (moved, classes) in b.chunks_exact_mut(r).zip(scratch.chunks_exact(r)) {
            moved[0] = times_x(classes[r - 1]);
            moved[1..].copy_from_slice(&classes[..r - 1]);
        }
    }
}
