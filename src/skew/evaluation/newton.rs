//! Point by point. If M vanishes at the points so far and M(x) = 1, then (X − 1)·M vanishes at x too.

use crate::algebra::{Vector, Word, is_zero};
use crate::skew::ring::{Poly, Ring};
use crate::support::cancel::Task;
use crate::support::{Error, Result};

/// A polynomial that is 0 at the earlier points and 1 at this one, with its values at the later ones.
struct Row<W> {
    poly: Poly<W>,
    later_values: Vector<W>,
}

impl<W: Word> Row<W> {
    /// Takes this row's share out of the values from its point on, and adds it to the interpolant.
    fn absorb(&self, ring: &Ring<W>, values: &mut Vector<W>, interpolant: &mut Vector<W>) {
        let (index, end) = (self.poly.degree(), values.len());
        let share = values.coefficient(index);
        ring.field.subtract_scaled(values.range_mut(index + 1..end), &share, self.later_values.words());
        ring.field.add_scaled(interpolant.range_mut(0..index + 1), &share, self.poly.words());
    }
}

/// The rows for some independent points, kept for interpolating many times.
pub struct NewtonBasis<W> {
    rows: Vec<Row<W>>,
    pub msp: Poly<W>,
}

impl<W: Word> NewtonBasis<W> {
    pub fn new(ring: &Ring<W>, xs: &Vector<W>) -> Result<Self> {
        let mut rows = Vec::new();
        let msp = ring.newton_rows(xs, true, |row| rows.push(row))?;
        Ok(NewtonBasis { rows, msp })
    }

    pub fn interpolate(&self, ring: &Ring<W>, ys: &Vector<W>) -> Poly<W> {
        let (mut values, mut interpolant) = (ys.clone(), ring.field.zeros(ys.len()));
        self.rows.iter().for_each(|row| row.absorb(ring, &mut values, &mut interpolant));
        interpolant.trimmed()
    }

    /// The h with Σ h[j]·P(xs[j]) equal to the coefficient of X^(n−1), for every P of degree below n.
    pub fn leading_weights(&self, ring: &Ring<W>) -> Vector<W> {
        let (field, n) = (&ring.field, self.rows.len());
        let mut weights = field.zeros(n);
        for (j, row) in self.rows.iter().enumerate().rev() {
            let later = field.dot(row.later_values.words(), weights.range(j + 1..n));
            weights[j].clone_from_slice(&field.difference(&row.poly.coefficient(n - 1), &later));
        }
        weights
    }
}

impl<W: Word> Ring<W> {
    fn dependent_points(&self, count: usize, index: usize) -> Error {
        let error = Error::new(format!(
            "the points are linearly dependent over the fixed field of σ (the one at index {index} is a combination of those before it)"
        ));
        match self.order {
            r if count > r => error.with_hint(format!("σ has order {r}, so at most {r} points can be independent")),
            _ => error.with_hint("choose independent points, such as 1, a, a^2, …; rank_support(xs, σ) picks some out"),
        }
    }

    pub fn check_independent(&self, xs: &Vector<W>) -> Result<()> {
        let subset = self.independent_subset(xs)?;
        if subset.len() == xs.len() {
            return Ok(());
        }
        let index = subset.iter().zip(xs.iter()).take_while(|(kept, x)| kept == x).count();
        Err(self.dependent_points(xs.len(), index))
    }

    /// Visits the row of each independent point, and returns the minimal polynomial of all.
    fn newton_rows(&self, xs: &Vector<W>, must_be_independent: bool, mut visit: impl FnMut(Row<W>)) -> Result<Poly<W>> {
        let field = &self.field;
        let task = (xs.len() > 256).then(|| Task::new("working through the points"));
        let (mut poly, mut values) = (self.one(), xs.clone());
        while !values.is_empty() {
            task.iter().for_each(|task| task.advance(xs.len() - values.len(), xs.len()));
            if is_zero(&values[0]) {
                if must_be_independent {
                    return Err(self.dependent_points(xs.len(), poly.degree()));
                }
                values = values.shifted_down(values.valuation());
                continue;
            }
            let inverse = field.inverse(&values[0])?;
            let row = Row {
                poly: self.scale(&inverse, &poly),
                later_values: field.scaled(&inverse, values.range(1..values.len())),
            };
            poly = row.poly.shifted_up(1);
            self.twist(1, poly.words_mut());
            poly = self.subtract(poly, &row.poly);
            values = self.twisted(1, row.later_values.words());
            field.subtract_from(values.words_mut(), row.later_values.words());
            visit(row);
        }
        self.monic(&poly)
    }

    pub(super) fn iterative_msp(&self, xs: &Vector<W>) -> Result<Poly<W>> {
        self.newton_rows(xs, false, drop)
    }

    pub(super) fn newton_interpolation(&self, xs: &Vector<W>, ys: &Vector<W>) -> Result<Poly<W>> {
        let (mut values, mut interpolant) = (ys.clone(), self.field.zeros(ys.len()));
        self.newton_rows(xs, true, |row| row.absorb(self, &mut values, &mut interpolant))?;
        Ok(interpolant.trimmed())
    }
}
