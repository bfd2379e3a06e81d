//! Gabidulin codes: the values, at n independent points, of the polynomials of degree below k.

use crate::algebra::{Matrix, Vector, Word};
use crate::skew::algorithms::Evaluation;
use crate::skew::evaluation::PreparedPoints;
use crate::skew::{Lazy, Poly, Ring, evaluation};
use crate::support::{Result, ensure};

pub struct Gabidulin<W: Word> {
    pub ring: Ring<W>,
    pub points: Vector<W>,
    pub dimension: usize,
    interpolation: Lazy<PreparedPoints<W>>,
    dual_points: Lazy<Vector<W>>,
}

impl<W: Word> Gabidulin<W> {
    pub fn new(ring: &Ring<W>, length: usize, dimension: usize, points: Option<Vector<W>>) -> Result<Self> {
        let r = ring.order;
        ensure!(ring.field.is_field(), "a Gabidulin code needs a field";
            "K^r has zero divisors; declare a ring over a field");
        ensure!((1..=r).contains(&length), "a Gabidulin code here has a length from 1 to r = {r}, not {length}";
            "its points are independent over the fixed field of σ; for a longer code, take a larger field");
        ensure!(dimension <= length, "the dimension k = {dimension} exceeds the length n = {length}";
            "the call is gabidulin(R, n, k)");
        if let Some(points) = &points {
            ensure!(points.len() == length, "the code has length {length}, but {} points are given", points.len();
                "give exactly n points");
            evaluation::check_independent(ring, points)?;
        }
        let points = points.map_or_else(|| ring.standard_basis().map(|basis| basis.resized(length)), Ok)?;
        Ok(Gabidulin::on_independent_points(ring, points, dimension))
    }

    pub(super) fn on_independent_points(ring: &Ring<W>, points: Vector<W>, dimension: usize) -> Self {
        Gabidulin {
            ring: ring.clone(),
            points,
            dimension,
            interpolation: Lazy::default(),
            dual_points: Lazy::default(),
        }
    }

    pub fn length(&self) -> usize {
        self.points.len()
    }

    pub fn redundancy(&self) -> usize {
        self.length() - self.dimension
    }

    /// Two codes of a ring are the same set if they are trivial alike, or if their points are proportional (Berger).
    pub fn has_same_words(&self, other: &Self) -> bool {
        let cross = |a: &Self, b: &Self| self.ring.field.scaled(&a.points[0], b.points.words());
        (self.length(), self.dimension) == (other.length(), other.dimension)
            && (self.dimension == 0 || self.redundancy() == 0 || cross(self, other) == cross(other, self))
    }

    pub(super) fn interpolation(&self) -> Result<&PreparedPoints<W>> {
        self.interpolation.get_or(|| PreparedPoints::new(&self.ring, &self.points))
    }

    pub(super) fn check_word(&self, word: &Vector<W>) -> Result<()> {
        ensure!(word.len() == self.length(),
            "the word has {} entries, but the code has length {}", word.len(), self.length();
            "encode(C, message) gives words of the right length");
        Ok(())
    }

    pub fn encode(&self, message: &Poly<W>) -> Result<Vector<W>> {
        ensure!(message.len() <= self.dimension,
            "the message has degree {}, but the code has dimension {}", message.degree(), self.dimension;
            "a message is k coefficients, or a polynomial of degree below k");
        evaluation::evaluate(&self.ring, message, &self.points, Evaluation::Auto)
    }

    pub fn generator_matrix(&self) -> Result<Matrix<W>> {
        self.ring.field.check_room(&(self.dimension * self.length()).into())?;
        let conjugates =
            std::iter::successors(Some(self.points.clone()), |row| Some(self.ring.twisted(1, row.words())));
        Ok(Matrix { rows: conjugates.take(self.dimension).collect(), columns: self.length() })
    }

    /// The dual is a Gabidulin code too. The leading weights h are orthogonal to σ^i(points) for i < n − 1,
    /// so σ^−j(h) is orthogonal to the code for j < n − k.
    pub fn dual(&self) -> Result<Self> {
        let points = self.dual_points.get_or(|| {
            let mut points = self.interpolation()?.leading_weights(&self.ring, &self.points)?;
            self.ring.untwist(self.redundancy().saturating_sub(1), points.words_mut());
            Ok(points)
        })?;
        Ok(Gabidulin::on_independent_points(&self.ring, points.clone(), self.redundancy()))
    }

    pub fn syndrome(&self, word: &Vector<W>) -> Result<Vector<W>> {
        self.check_word(word)?;
        let (field, checks) = (&self.ring.field, self.dual()?.generator_matrix()?);
        Ok(field.collect(checks.rows.iter().map(|row| field.dot(row.words(), word.words()))))
    }
}
