//! Maps and bands of bytes in plain Rust.

use super::{ByteMap, Bytes, MARGIN, SHORTEST};
use crate::kernel::band::{Band, Target};

/// A band of fewer terms maps each row.
pub const LEAST_TERMS: usize = 4;
/// 1 in each byte.
const ONES: u64 = 0x0101_0101_0101_0101;

/// The portable register adds the image of each bit under a mask, which compilers do for all its bytes at once.
impl Bytes for [u8; 16] {
    const LANES: usize = 16;

    #[inline(always)]
    fn load(from: &[u8]) -> Self {
        from[..16].as_chunks().0[0]
    }

    #[inline(always)]
    fn load_short(from: &[u8]) -> Self {
        std::array::from_fn(|k| if k < SHORTEST { from[k] } else { 0 })
    }

    #[inline(always)]
    fn store(self, to: &mut [u8]) {
        to[..16].copy_from_slice(&self);
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        std::array::from_fn(|k| self[k] ^ other[k])
    }

    #[inline(always)]
    fn mapped(mut self, map: &ByteMap) -> Self {
        let mut image = [0; 16];
        for bit in (0..8).rev() {
            let part = map.nibbles[bit / 4][1 << (bit % 4)];
            for (image, x) in image.iter_mut().zip(&mut self) {
                (*image, *x) = (*image ^ ((*x as i8 >> 7) as u8 & part), *x << 1);
            }
        }
        image
    }
}

/// Horner's rule over the bits of the scalars: at each bit the sum is multiplied by x, and gains the rows that have it.
pub fn add_band(mut out: Target<u8>, maps: &[ByteMap], band: Band<u8>) {
    let degree = maps.len().ilog2();
    let tail = maps.get(2).map_or(0, |x| x.apply(1 << (degree - 1)));
    let columns = out.columns.clone();
    for (scalars, rows) in band.scalars.chunks(128).zip(band.rows.chunks(128)) {
        let mut chosen = [0; 8];
        for (k, eight) in scalars.chunks(8).enumerate() {
            let word = eight.iter().rev().fold(0, |word, &scalar| word << 8 | u64::from(scalar));
            // The product gathers a bit of each byte in the top one.
            let bits = |bit: usize| (word >> bit & ONES).wrapping_mul(0x0102_0408_1020_4080) >> 56;
            chosen.iter_mut().enumerate().for_each(|(bit, chosen)| *chosen |= u128::from(bits(bit)) << (8 * k));
        }
        let sum = BitwiseSum { band: Band { scalars, rows, ..band }, chosen: &chosen[..degree as usize], tail };
        out.columns = columns.clone();
        sum.add_tiles::<16>(&mut out);
        sum.add_tiles::<4>(&mut out);
    }
}

struct BitwiseSum<'a> {
    band: Band<'a, u8>,
    /// For each bit, the terms whose scalars have it.
    chosen: &'a [u128],
    /// x to the field's degree.
    tail: u8,
}

impl BitwiseSum<'_> {
    /// Does tiles of N words, for as long as the columns reach a tile's last four.
    fn add_tiles<const N: usize>(&self, out: &mut Target<u8>) {
        let (top, tail, mut terms) = (self.chosen.len() - 1, ONES * u64::from(self.tail), 0..0);
        while out.columns.start + 8 * (N - 4) < out.columns.end {
            let (at, mut sums) = (out.columns.start, [0u64; N]);
            self.band.advance(&mut terms, at..at + 8 * N);
            let [before, until] = [terms.start, terms.end].map(|count| !u128::MAX.unbounded_shl(count as u32));
            for chosen in self.chosen.iter().rev().map(|chosen| chosen & (until ^ before)) {
                for sum in &mut sums {
                    let carries = *sum >> top & ONES;
                    *sum = (*sum ^ carries << top) << 1 ^ (carries << 8).wrapping_sub(carries) & tail;
                }
                for (first, mut chosen) in [(0, chosen as u64), (64, (chosen >> 64) as u64)] {
                    while chosen != 0 {
                        let (row, shift) = self.band.rows[first + chosen.trailing_zeros() as usize];
                        let words = row[MARGIN + at - shift..][..8 * N].as_chunks().0;
                        sums.iter_mut().zip(words).for_each(|(sum, &word)| *sum ^= u64::from_ne_bytes(word));
                        chosen &= chosen - 1;
                    }
                }
            }
            for (out, sum) in out.words[at..at + 8 * N].as_chunks_mut().0.iter_mut().zip(sums) {
                *out = (u64::from_ne_bytes(*out) ^ sum).to_ne_bytes();
            }
            out.columns.start += 8 * N;
        }
    }
}
