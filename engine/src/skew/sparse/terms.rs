//! The list of terms, and its linear operations.

use crate::algebra::{Coefficients, Vector, Word, is_zero};
use crate::support::{Result, bail, cancel, integers, limits};
use dashu_int::UBig;

/// The order is compatible with the sum.
pub trait Exponent: Clone + Ord {
    fn plus(&self, other: &Self) -> Self;
}

impl Exponent for UBig {
    fn plus(&self, other: &UBig) -> UBig {
        self + other
    }
}

/// Terms in ascending order, none of them zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sparse<W, E = UBig> {
    pub exponents: Vec<E>,
    pub coefficients: Vector<W>,
}

impl<W: Word, E: Exponent> Sparse<W, E> {
    pub fn zero(width: usize) -> Self {
        Sparse { exponents: Vec::new(), coefficients: Vector::new(Vec::new(), width) }
    }

    pub fn len(&self) -> usize {
        self.exponents.len()
    }

    pub fn is_empty(&self) -> bool {
        self.exponents.is_empty()
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&E, &[W])> {
        self.exponents.iter().zip(self.coefficients.iter())
    }

    /// Appends a term above the others, unless it is zero.
    pub fn push(&mut self, exponent: E, coefficient: &[W]) {
        if !is_zero(coefficient) {
            self.exponents.push(exponent);
            self.coefficients.push(coefficient);
        }
    }

    /// The sum of terms in any order.
    pub fn collect<C: AsRef<[W]>>(field: &Coefficients<W>, terms: impl IntoIterator<Item = (E, C)>) -> Result<Self> {
        let (mut exponents, mut coefficients) = (Vec::new(), field.zeros(0));
        for (exponent, coefficient) in terms {
            exponents.push((exponent, exponents.len()));
            coefficients.push(coefficient.as_ref());
        }
        Sparse::gather(field, exponents, &coefficients)
    }

    /// Each exponent comes with the position of its coefficient.
    fn gather(field: &Coefficients<W>, mut exponents: Vec<(E, usize)>, coefficients: &Vector<W>) -> Result<Self> {
        exponents.sort();
        let mut sum = Sparse::zero(field.width);
        for run in exponents.chunk_by(|a, b| a.0 == b.0) {
            cancel::poll();
            let mut total = coefficients.coefficient(run[0].1);
            run[1..].iter().for_each(|term| field.add_to(&mut total, &coefficients[term.1]));
            sum.push(run[0].0.clone(), &total);
        }
        limits::SPARSE_TERMS.check(sum.len())?;
        Ok(sum)
    }

    pub fn coefficient(&self, exponent: &E) -> Option<&[W]> {
        self.exponents.binary_search(exponent).ok().map(|index| &self.coefficients[index])
    }
}

impl<W: Word> Sparse<W> {
    pub fn from_dense(p: &Vector<W>) -> Self {
        let mut sparse = Sparse::zero(p.width());
        p.iter().enumerate().for_each(|(i, c)| sparse.push(i.into(), c));
        sparse
    }

    /// The number of coefficients of the dense form.
    pub fn dense_length(&self) -> UBig {
        self.exponents.last().map_or(UBig::ZERO, |degree| degree + UBig::ONE)
    }

    pub fn to_dense(&self, field: &Coefficients<W>) -> Result<Vector<W>> {
        let length = match field.check_room(&self.dense_length()) {
            Ok(length) => length,
            Err(error) => {
                bail!("a dense polynomial of degree {} is too large: {error}",
                    integers::abbreviate(&(self.dense_length() - UBig::ONE));
                "sums, products, powers, evaluation and remainders by small polynomials work at any degree")
            }
        };
        Ok(self.folded(field, length))
    }

    /// The coefficients modulo X^period − 1, without the zeros at the end.
    pub fn folded(&self, field: &Coefficients<W>, period: usize) -> Vector<W> {
        let mut folded = field.zeros(period);
        self.terms().for_each(|(exponent, c)| field.add_to(&mut folded[exponent % period], c));
        folded.trimmed()
    }
}
