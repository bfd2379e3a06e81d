//! Baby steps and giant steps: A is cut into fragments of s ≈ √deg A terms, and
//! σ^−ks(fragment k · B) is row k of a matrix product that needs only s conjugates of B.
//! Puchinger and Wachter-Zeh, Algorithm 1.

use crate::algebra::{Vector, Word};
use crate::linear::Packed;
use crate::skew::conjugates::{Conjugates, blocks};
use crate::skew::ring::Ring;

/// The matrix product takes at most about this many bytes of conjugates at a time.
const SLICE_BYTES: usize = 1 << 22;

pub fn by_fragments<W: Word>(ring: &Ring<W>, a: &Vector<W>, b: &Vector<W>) -> Vector<W> {
    let (field, size) = (&ring.field, (a.len() - 1).isqrt() + 1);
    let (count, length) = (a.len().div_ceil(size), b.len() + size - 1);
    let mut fragments = a.clone().resized(count * size);
    blocks(count * size, size).for_each(|powers| ring.untwist(powers.start, fragments.range_mut(powers)));
    let conjugates = Conjugates::new(ring, b.words(), size, size);
    let (staircase, mut product) = (conjugates.staircase(0..size, length), field.zeros((count - 1) * size + length));
    let mut add_row = |k: usize, column: usize, mut row: Vector<W>| {
        ring.twist(k * size, row.words_mut());
        field.add_to(product.range_mut(k * size + column..k * size + column + row.len()), row.words());
    };
    let fragment = |k: usize| fragments.range(k * size..(k + 1) * size);
    if count < ring.model().least_packed_fragments() {
        for k in 0..count {
            let mut row = field.zeros(length);
            field.add_combination(row.words_mut(), fragment(k), &staircase);
            add_row(k, 0, row);
        }
    } else {
        let left = Packed::from_rows(field, (count, size), fragment);
        for columns in blocks(length, (SLICE_BYTES / size_of_val(fragment(0))).max(size)) {
            let words = columns.start * field.width..columns.end * field.width;
            let right = Packed::from_rows(field, (size, columns.len()), |i| &staircase[i][words.clone()]);
            let rows = left.product(field, &right);
            (0..count).for_each(|k| add_row(k, columns.start, rows.row(field, k)));
        }
    }
    product.resized(a.len() + b.len() - 1)
}
