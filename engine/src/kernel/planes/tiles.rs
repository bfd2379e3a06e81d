//! The loop of `add_terms`, written once for every register. A tile is a few registers of a few output planes: its
//! sums stay in registers while the rows go by, and are reduced only when they could overflow.
#![allow(clippy::needless_range_loop)] // Index loops over small arrays unroll, and keep closures out of the kernel.

use super::{Planes, Terms};

/// The methods are `#[inline(always)]`, so that they compile with the caller's features.
pub trait Register: Copy {
    const LANES: usize;
    type Lane: Copy + PartialEq;
    /// What the kernel knows of the prime.
    type Constants;

    /// How many products can be added to a residue.
    fn batch(constants: &Self::Constants) -> usize;
    fn load(from: &[Self::Lane]) -> Self;
    fn store(self, to: &mut [Self::Lane]);
    /// A scalar, in the form that `add_product` takes.
    fn multiplier(constants: &Self::Constants, scalar: Self::Lane) -> Self;
    fn add_product(self, multiplier: Self, x: Self) -> Self;
    fn reduce(self, constants: &Self::Constants) -> Self;
}

/// `out.length` is a multiple of the register's lanes. A tile, a row of it and two more registers fit in 16.
#[inline(always)]
pub fn add_terms<R: Register>(constants: &R::Constants, mut out: Planes<R::Lane>, terms: Terms<R::Lane>) {
    let mut first = 0;
    while first < out.count {
        first += match out.count - first {
            1 => sweep::<R, 1, 8, 2>(constants, &mut out, &terms, first),
            2 | 4 => sweep::<R, 2, 4, 2>(constants, &mut out, &terms, first),
            6.. => sweep::<R, 6, 2, 2>(constants, &mut out, &terms, first),
            _ => sweep::<R, 3, 3, 2>(constants, &mut out, &terms, first),
        };
    }
}

/// Does `PLANES` planes from `first`, by tiles of `WIDE` registers, then of `NARROW`, then of one.
#[inline(always)]
fn sweep<R: Register, const PLANES: usize, const WIDE: usize, const NARROW: usize>(
    constants: &R::Constants,
    out: &mut Planes<R::Lane>,
    terms: &Terms<R::Lane>,
    first: usize,
) -> usize {
    let mut at = tiles::<R, PLANES, WIDE>(constants, out, terms, first, 0);
    if WIDE > 2 * NARROW {
        at = tiles::<R, PLANES, 4>(constants, out, terms, first, at);
    }
    if WIDE > NARROW {
        at = tiles::<R, PLANES, NARROW>(constants, out, terms, first, at);
    }
    tiles::<R, PLANES, 1>(constants, out, terms, first, at);
    PLANES
}

/// Does as many tiles as fit from lane `at`, and returns where it stopped.
#[inline(always)]
fn tiles<R: Register, const PLANES: usize, const N: usize>(
    constants: &R::Constants,
    out: &mut Planes<R::Lane>,
    terms: &Terms<R::Lane>,
    first: usize,
    mut at: usize,
) -> usize {
    let width = N * R::LANES;
    while at + width <= out.length {
        let mut sums = [[R::load(&out.lanes[at..]); N]; PLANES];
        for w in 0..PLANES {
            let plane = &out.lanes[(first + w) * out.stride + at..][..width];
            for k in 0..N {
                sums[w][k] = R::load(&plane[k * R::LANES..]);
            }
        }
        let (mut offsets, mut position) = (terms.offsets, first);
        while !offsets.is_empty() {
            let batch;
            (batch, offsets) = offsets.split_at(offsets.len().min(R::batch(constants)));
            for &offset in batch {
                let (row, scalars) = (terms.row(offset, at, width), &terms.scalars[position..position + PLANES]);
                position += terms.scalar_stride;
                for w in 0..PLANES {
                    let multiplier = R::multiplier(constants, scalars[w]);
                    for k in 0..N {
                        sums[w][k] = sums[w][k].add_product(multiplier, R::load(&row[k * R::LANES..]));
                    }
                }
            }
            for w in 0..PLANES {
                for k in 0..N {
                    sums[w][k] = sums[w][k].reduce(constants);
                }
            }
        }
        for w in 0..PLANES {
            let plane = &mut out.lanes[(first + w) * out.stride + at..][..width];
            for k in 0..N {
                sums[w][k].store(&mut plane[k * R::LANES..]);
            }
        }
        at += width;
    }
    at
}
