//! GF(2)-linear maps on elements of K bytes, which lie on K planes: a K×K matrix of maps on bytes.
#![allow(clippy::needless_range_loop)] // Index loops over small arrays unroll, and keep closures out of the kernels.

use super::{ByteMap, Bytes, Kernel, dispatch};
use crate::kernel::band::{Band, Target};
use crate::kernel::cpu::Cpu;
use smallvec::SmallVec;
use std::array::from_fn;

/// The most columns in a tile of a band.
pub const MARGIN: usize = 128;

/// Entry (w, u) sends byte u of an element to its share of byte w.
#[derive(Clone, Copy)]
pub struct BlockMap<const K: usize>([[ByteMap; K]; K]);

impl<const K: usize> BlockMap<K> {
    /// The map that sends bit i to `images[i]`, or to zero.
    pub fn new(images: &[u64]) -> Self {
        let image = |w: usize, i: usize| images.get(i).map_or(0, |image| image.to_le_bytes()[w]);
        let block = |w, u: usize| ByteMap::new(from_fn(|bit| image(w, 8 * u + bit)));
        BlockMap(from_fn(|w| from_fn(|u| block(w, u))))
    }

    pub fn apply(&self, x: u64) -> u64 {
        let byte = |row: &[ByteMap; K]| row.iter().zip(x.to_le_bytes()).fold(0, |sum, (map, x)| sum ^ map.apply(x));
        self.0.iter().rev().fold(0, |high, row| high << 8 | u64::from(byte(row)))
    }

    /// sums += the images of the elements in these registers.
    #[inline(always)]
    fn add_images<B: Bytes>(&self, sums: &mut [B; K], x: [B; K]) {
        for u in 0..K {
            for w in 0..K {
                sums[w] = sums[w].xor(x[u].mapped(&self.0[w][u]));
            }
        }
    }
}

/// The products by the elements of a field. They are linear in the element too, so each is a sum over its nibbles.
pub struct Scalings<const K: usize>(Box<[[[BlockMap<K>; 16]; 2]; K]>);

impl<const K: usize> Scalings<K> {
    /// `powers` are the first 16·K of the generator.
    pub fn new(powers: &[u64]) -> Self {
        let map = |nibble: usize, value: usize| {
            let bits = || (0..4).filter(move |bit| value >> bit & 1 == 1);
            let image = |i: usize| bits().fold(0, |sum, bit| sum ^ powers[4 * nibble + bit + i]);
            BlockMap::new(&(0..8 * K).map(image).collect::<Vec<_>>())
        };
        Scalings(Box::new(from_fn(|byte| from_fn(|half| from_fn(|value| map(2 * byte + half, value))))))
    }

    /// map ← the product by the scalar.
    #[inline(always)]
    fn write<B: Bytes>(&self, map: &mut BlockMap<K>, scalar: &[u8; K]) {
        for (k, block) in map.0.as_flattened_mut().iter_mut().enumerate() {
            let (mut matrix, mut sums) = (0, [B::load(&[0; 64]); 2]);
            for nibble in 0..2 * K {
                let value = usize::from(scalar[nibble / 2] >> (nibble % 2 * 4) & 15);
                let part = &self.0[nibble / 2][nibble % 2][value].0.as_flattened()[k];
                matrix ^= part.matrix;
                for (sum, bytes) in sums.iter_mut().zip(part.nibbles.as_flattened().chunks_exact(B::LANES)) {
                    *sum = sum.xor(B::load(bytes));
                }
            }
            block.matrix = matrix;
            for (sum, bytes) in sums.into_iter().zip(block.nibbles.as_flattened_mut().chunks_exact_mut(B::LANES)) {
                sum.store(bytes);
            }
        }
    }
}

pub fn add_band<const K: usize>(cpu: Cpu, out: Target<u8>, scalings: &Scalings<K>, band: Band<u8>) {
    dispatch(cpu, BandSum { out, scalings, band });
}

/// image ← map(source). Both start at their first plane, and have one stride.
pub fn map<const K: usize>(cpu: Cpu, image: Target<u8>, map: &BlockMap<K>, source: &[u8]) {
    dispatch(cpu, Image { image, map, source });
}

struct BandSum<'a, const K: usize> {
    out: Target<'a, u8>,
    scalings: &'a Scalings<K>,
    band: Band<'a, u8>,
}

impl<const K: usize> BandSum<'_, K> {
    /// Does tiles of N registers for as long as each register has a column.
    #[inline(always)]
    fn tiles<B: Bytes, const N: usize>(&mut self, maps: &[BlockMap<K>]) {
        let (BandSum { out, band, .. }, width, mut terms) = (self, N * B::LANES, 0..0);
        let zero = [B::load(&[0; 64]); K];
        while out.columns.start + width < out.columns.end + B::LANES {
            let (at, mut sums) = (out.columns.start, [zero; N]);
            band.advance(&mut terms, at..at + width);
            for (map, &(row, shift)) in maps[terms.clone()].iter().zip(&band.rows[terms.clone()]) {
                let mut x = [zero; N];
                for u in 0..K {
                    let plane = &row[MARGIN + at - shift + u * band.stride..][..width];
                    for k in 0..N {
                        x[k][u] = B::load(&plane[k * B::LANES..]);
                    }
                }
                for k in 0..N {
                    map.add_images(&mut sums[k], x[k]);
                }
            }
            for w in 0..K {
                let plane = &mut out.words[at + w * out.stride..][..width];
                for k in 0..N {
                    sums[k][w].xor(B::load(&plane[k * B::LANES..])).store(&mut plane[k * B::LANES..]);
                }
            }
            out.columns.start += width;
        }
    }
}

impl<const K: usize> Kernel for BandSum<'_, K> {
    #[inline(always)]
    fn run<B: Bytes, Wide: Bytes>(mut self) {
        let mut maps: SmallVec<[BlockMap<K>; 4]> = SmallVec::with_capacity(self.band.rows.len());
        for scalar in self.band.scalars.as_chunks().0 {
            let mut map = self.scalings.0[0][0][0];
            self.scalings.write::<B>(&mut map, scalar);
            maps.push(map);
        }
        self.tiles::<Wide, 2>(&maps);
        self.tiles::<B, 1>(&maps);
    }
}

struct Image<'a, const K: usize> {
    image: Target<'a, u8>,
    map: &'a BlockMap<K>,
    source: &'a [u8],
}

impl<const K: usize> Kernel for Image<'_, K> {
    #[inline(always)]
    fn run<B: Bytes, Wide: Bytes>(self) {
        let (Image { image, map, source }, zero) = (self, [B::load(&[0; 64]); K]);
        for at in image.columns.step_by(B::LANES) {
            let (mut x, mut sums) = (zero, zero);
            for u in 0..K {
                x[u] = B::load(&source[at + u * image.stride..]);
            }
            map.add_images(&mut sums, x);
            for w in 0..K {
                sums[w].store(&mut image.words[at + w * image.stride..]);
            }
        }
    }
}
