//! Several words of a Gabidulin code whose errors share their row space over K, decoded together by interpolation
//! (Wachter-Zeh and Zeh, arXiv:1404.6048).
//!
//! Take the module of the (Q₀, …, Q_s) with Q₀(point) + Σ Qᵢ(wordᵢ) = 0 at every position, with the shifts
//! (0, k − 1, …, k − 1). If the errors have rank t, every member of degree below n − t has Q₀ + Σ Qᵢ·fᵢ = 0.

use super::gabidulin::Gabidulin;
use crate::algebra::{Vector, Word, is_zero};
use crate::row_reduction::weak_popov;
use crate::skew::{Poly, Ring};
use crate::support::{Result, cancel};
use dashu_int::UBig;

impl<W: Word> Gabidulin<W> {
    /// A weak Popov basis of that module. Row i has its pivot in column i.
    pub(super) fn interpolation_module(&self, words: &[Vector<W>]) -> Result<Vec<Vec<Poly<W>>>> {
        let (ring, basis, size) = (&self.ring, self.interpolation()?, words.len() + 1);
        ring.field.check_room(&(UBig::from(size).pow(2) * (self.length() + size_of::<Poly<W>>())))?;
        let mut rows = vec![vec![ring.zero(); size]; size];
        rows[0][0] = basis.msp.clone();
        for (i, word) in (1..).zip(words) {
            self.check_word(word)?;
            (rows[i][0], rows[i][i]) = (ring.negated(&basis.interpolate(ring, word)?), ring.one());
        }
        let mut shifts = vec![self.dimension as i64 - 1; size];
        shifts[0] = 0;
        Ok(weak_popov(ring, rows, &shifts)?.rows)
    }

    /// ⌊s(n − k)/(s + 1)⌋.
    pub fn interleaved_radius(&self, words: usize) -> usize {
        words * self.redundancy() / (words + 1)
    }

    /// The messages, if they are found, and the columns of the error span at most `radius` dimensions over K.
    pub fn decode_together(&self, words: &[Vector<W>], radius: usize) -> Result<Option<Vec<Poly<W>>>> {
        let equations = self.interpolation_module(words)?.split_off(1);
        // If the equations have a solution, they generate all that it satisfies, and this is the rank of its error.
        let rank: usize = (1..).zip(&equations).map(|(i, row)| row[i].degree()).sum();
        if rank > radius { Ok(None) } else { Ok(common_root(&self.ring, &equations, self.dimension)) }
    }
}

/// The fᵢ of degree below k with Q₀ + Σ Qᵢ·fᵢ = 0 in each row. The pivots are monic, and the entries to their right
/// have lower degrees; so row i gives the next coefficient of fᵢ, from the top down.
fn common_root<W: Word>(ring: &Ring<W>, rows: &[Vec<Poly<W>>], k: usize) -> Option<Vec<Poly<W>>> {
    let (field, s) = (&ring.field, rows.len());
    let degrees: Vec<usize> = (1..).zip(rows).map(|(i, row)| row[i].degree()).collect();
    let depth = degrees.iter().max().map_or(1, |degree| degree + 1);
    // Entry v·s + c of a row's weights is the coefficient v of its Q_c; that of conjugates[m] is σ^v(f_c[m − v]).
    let weights: Vec<Vector<W>> = (rows.iter().zip(&degrees))
        .map(|(row, degree)| field.collect((0..=*degree).flat_map(|v| row[1..].iter().map(move |q| q.coefficient(v)))))
        .collect();
    let mut conjugates = vec![field.zeros(depth * s); k + depth];
    let residue = |conjugates: &[Vector<W>], i: usize, m: usize| {
        cancel::poll();
        field.sum(&field.dot(weights[i].words(), conjugates[m].range(0..weights[i].len())), &rows[i][0].coefficient(m))
    };
    let mut roots = vec![field.zeros(k); s];
    for j in (0..k).rev() {
        for (i, &degree) in degrees.iter().enumerate() {
            let mut c = field.negated(&residue(&conjugates, i, j + degree));
            ring.untwist(degree, &mut c);
            roots[i][j].clone_from_slice(&c);
            for v in 0..depth {
                ring.twist(usize::from(v > 0), &mut c);
                conjugates[j + v][v * s + i].clone_from_slice(&c);
            }
        }
    }
    let is_exact = (0..s).all(|i| (0..degrees[i]).all(|m| is_zero(&residue(&conjugates, i, m))));
    is_exact.then(|| roots.into_iter().map(Vector::trimmed).collect())
}
