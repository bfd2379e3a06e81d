//! Decoding by the key equation, with row and column erasures. Puchinger and Wachter-Zeh, Algorithms 5 and 6.

use super::gabidulin::Gabidulin;
use crate::algebra::{Matrix, Vector, Word};
use crate::skew::algorithms::{Division, Evaluation, Gcd, Msp};
use crate::skew::{Poly, Side, evaluation};
use crate::support::{Result, ensure};

pub struct Erasures<W> {
    /// Known elements u; the error holds u·b for unknown b in K^n.
    pub rows: Vector<W>,
    /// Known vectors b in K^n; the error holds u·b for unknown u.
    pub columns: Vec<Vector<W>>,
}

impl<W: Word> Gabidulin<W> {
    /// The message, or `None` if no codeword is within the radius that the erasures leave.
    pub fn decode(&self, word: &Vector<W>, erasures: &Erasures<W>, algorithm: Gcd) -> Result<Option<Poly<W>>> {
        self.check_word(word)?;
        let (ring, field) = (&self.ring, &self.ring.field);
        if erasures.columns.is_empty() {
            return self.decode_rows(word, &erasures.rows, algorithm);
        }
        for column in &erasures.columns {
            ensure!(column.len() == self.length() && ring.is_fixed(column.words()),
                "a column erasure must be a vector of K^{}", self.length();
                "it has one entry for each position, and σ(c) == c for each entry");
        }
        // K-combinations of the positions that cancel the erasures give a shorter code for the same message.
        let combinations = Matrix { rows: erasures.columns.clone(), columns: self.length() }.right_kernel(field)?;
        let combine =
            |xs: &Vector<W>| field.collect(combinations.rows.iter().map(|row| field.dot(row.words(), xs.words())));
        Gabidulin::on_independent_points(ring, combine(&self.points), self.dimension).decode_rows(
            &combine(word),
            &erasures.rows,
            algorithm,
        )
    }

    /// If Λ vanishes on the erased elements, Λ(word) is a word for the message Λ·f, without those errors.
    fn decode_rows(&self, word: &Vector<W>, erased: &Vector<W>, algorithm: Gcd) -> Result<Option<Poly<W>>> {
        let ring = &self.ring;
        let eraser = evaluation::msp(ring, erased, Msp::Auto)?;
        let Some(redundancy) = self.length().checked_sub(self.dimension + eraser.degree()) else { return Ok(None) };
        let basis = self.interpolation()?;
        let received = basis.interpolate(ring, &evaluation::evaluate(ring, &eraser, word, Evaluation::Auto)?)?;
        // The key equation: span·received ≡ span·Λ·f modulo the points' minimal polynomial.
        // This stop keeps deg span ≤ ⌊redundancy/2⌋, so an exact quotient is within the radius.
        let mut columns = [[basis.msp.clone(), received], [ring.zero(), ring.one()]];
        ring.euclid_until(&mut columns, self.length() - redundancy / 2, algorithm)?;
        let [[_, multiple], [_, span]] = &columns;
        let divisor = ring.mul(span, &eraser);
        if multiple.len() >= divisor.len() + self.dimension {
            return Ok(None);
        }
        let [message, rest] =
            ring.on_side(Side::Left, [multiple, &divisor], |ring, [a, b]| ring.quo_rem(a.clone(), b, Division::Auto))?;
        Ok(rest.is_empty().then_some(message))
    }
}
