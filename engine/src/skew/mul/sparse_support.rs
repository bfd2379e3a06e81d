//! Products whose exponents fall in few classes modulo r. With R such classes, R values at 1, v, v², … determine the
//! product, through a transposed Vandermonde system. Giesbrecht, Huang and Schost, Algorithms 1 to 3.

use super::central_maps::{Nodes, by_maps};
use super::karatsuba::product_within;
use super::nodes::generator_nodes;
use crate::algebra::{Matrix, Spectra, Vector, Word, is_zero};
use crate::skew::cyclic::cyclic_product;
use crate::skew::ring::{Poly, Ring};
use crate::skew::tables::GeneratorNodes;
use crate::skew::thresholds::SPARSE_PERIODS;
use crate::support::Result;

const TURNED_NODES: usize = 32;

pub fn by_sparse_support<W: Word>(ring: &Ring<W>, a: &Poly<W>, b: &Poly<W>) -> Result<Poly<W>> {
    let (field, r, generator) = (&ring.field, ring.order, generator_nodes(ring)?);
    product_within(ring, a, b, SPARSE_PERIODS * r, &|a, b| {
        let (a, b) = (field.vector(a), field.vector(b));
        let classes = |p: &Poly<W>| (0..r).filter(|&i| !p.iter().skip(i).step_by(r).all(is_zero)).collect::<Vec<_>>();
        let (in_a, in_b, mut is_sum) = (classes(&a), classes(&b), vec![false; 2 * r]);
        in_a.iter().for_each(|i| in_b.iter().for_each(|j| is_sum[i + j] = true));
        let support: Vec<usize> = (0..r).filter(|&e| is_sum[e] || is_sum[e + r]).collect();
        if support.is_empty() {
            return Ok(field.zeros(a.len() + b.len() - 1).into_words());
        }
        Ok(by_maps(ring, &Powers { ring, generator }, [&a, &b], [&in_a, &in_b, &support])?.into_words())
    })
}

/// The powers 1, v, v², ….
struct Powers<'a, W: Word> {
    ring: &'a Ring<W>,
    generator: &'a GeneratorNodes<W>,
}

impl<W: Word> Nodes<W> for Powers<'_, W> {
    fn values(&self, rows: Matrix<W>, classes: &[usize], count: usize) -> Matrix<W> {
        let conjugates: Vec<&[W]> = classes.iter().map(|&e| self.generator.powers.rows[e].range(0..count)).collect();
        rows.times_rows(&self.ring.field, &conjugates, count)
    }

    /// The cₑ with Σ cₑ·xₑ^i = values[i], where xₑ = σ^e(v). If M = Π (z − xₑ) and N/M = Σ values[i]·z^(−i−1), then
    /// cₑ = N(xₑ)/M′(xₑ).
    fn interpolate(&self, values: Matrix<W>, support: &[usize]) -> Result<Matrix<W>> {
        let (field, plain, count) = (&self.ring.field, self.ring.commutative(), support.len());
        let factors: Vec<_> = support.iter().map(|&e| plain.linear(&field.negated(&self.generator.nodes[e]))).collect();
        let (master, kept) = (plain.product_of(&factors), Spectra::default());
        let numerator = |row: &Vector<W>| {
            cyclic_product(self.ring, &row.reversed().trimmed(), &master, 2 * count, &kept).shifted_down(count)
        };
        let rows = values.rows.iter().map(numerator).chain([plain.formal_derivative(&master)]);
        let polynomials = Matrix { rows: rows.map(|row| row.resized(count)).collect(), columns: count };
        let mut values = Matrix { rows: vec![field.zeros(0); polynomials.rows.len()], columns: count };
        // The table has a row for each node, and the product wants one for each power: it is turned in parts.
        for nodes in support.chunks(TURNED_NODES) {
            let mut turned = field.zeros(count * nodes.len());
            for (k, &e) in nodes.iter().enumerate() {
                turned.set_every(nodes.len(), k, &self.generator.powers.rows[e]);
            }
            let powers: Vec<&[W]> = turned.words().chunks(nodes.len() * field.width).collect();
            let part = polynomials.times_rows(field, &powers, nodes.len());
            values.rows.iter_mut().zip(&part.rows).for_each(|(row, part)| row.push(part.words()));
        }
        let inverses = field.inverses(&values.rows.pop().unwrap_or_else(|| field.zeros(0)))?;
        let divided =
            |row: &Vector<W>| field.collect(row.iter().zip(inverses.iter()).map(|(x, y)| field.product(x, y)));
        Ok(Matrix { rows: values.rows.iter().map(divided).collect(), columns: count })
    }
}
