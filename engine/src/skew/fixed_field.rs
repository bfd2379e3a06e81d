//! Linear algebra over K, the field that σ fixes. Elements of K stay elements of L, and a K-span is
//! handled as a span over the prime field.

use super::newton::NewtonBasis;
use super::ring::Ring;
use crate::algebra::{Element, Matrix, PrimeSpan, Vector, Word};
use crate::support::random::Random;
use crate::support::{Error, Result, ensure};
use dashu_int::UBig;

/// How many more elements than r are reduced at once.
const SPARE_ELEMENTS: usize = 64;

impl<W: Word> Ring<W> {
    /// The dimension of K over the prime field.
    pub fn fixed_degree(&self) -> usize {
        self.field.dimension() / self.order
    }

    /// The size of K; 0 if it is infinite.
    pub fn fixed_field_size(&self) -> UBig {
        self.field.characteristic().pow(self.fixed_degree())
    }

    /// A basis of K over the prime field, starting with 1.
    pub fn fixed_basis(&self) -> Result<&Vector<W>> {
        self.tables().fixed_basis.get_or(|| {
            let (field, mut basis) = (&self.field, self.one());
            ensure!(field.is_field() || self.order == field.shape().twist_order,
                "this needs the fixed ring of σ to be a field, but σ moves the entries in several cycles";
                "use cyclic_shift(A) itself, or a power of it that is prime to the number of entries");
            if self.fixed_degree() > 1 {
                let mut images = self.twisted(1, field.basis().words());
                field.subtract_from(images.words_mut(), field.basis().words());
                let mut span = PrimeSpan::new(field);
                span.insert(&field.one, &[])?;
                for x in field.prime_kernel(&images)?.iter() {
                    if span.insert(x, &[])?.is_none() {
                        basis.push(x);
                    }
                }
            }
            Ok(basis)
        })
    }

    /// The trace of a random element: uniform when K is finite.
    pub fn random_fixed(&self, random: &mut Random) -> Element<W> {
        match self.fixed_degree() {
            1 => self.field.coordinate(&self.field.random(random), 0),
            _ => self.element_trace(&self.field.random(random)),
        }
    }

    /// Each element times each of `fixed_basis`: these span over the prime field what `xs` spans over K.
    pub fn expand_over_prime_field(&self, xs: &Vector<W>) -> Result<Vector<W>> {
        let scalars = self.fixed_basis()?;
        if scalars.len() == 1 {
            return Ok(xs.clone());
        }
        let mut expanded = self.field.zeros(xs.len() * scalars.len());
        for (k, scalar) in scalars.iter().enumerate() {
            expanded.set_every(scalars.len(), k, &self.field.scaled(scalar, xs.words()));
        }
        Ok(expanded)
    }

    /// The elements that are no K-combination of those before them.
    pub fn independent_subset(&self, xs: &Vector<W>) -> Result<Vector<W>> {
        let (degree, mut subset) = (self.fixed_basis()?.len(), self.zero());
        // A long list is taken in pieces, since its first few often span everything.
        for piece in xs.words().chunks((self.order + SPARE_ELEMENTS) * self.field.width) {
            if subset.len() < self.order {
                subset.push(piece);
                let kept = self.field.prime_independent(&self.expand_over_prime_field(&subset)?)?;
                subset = self.field.collect(kept.iter().step_by(degree).map(|index| &subset[index / degree]));
            }
        }
        Ok(subset)
    }

    pub fn rank(&self, xs: &Vector<W>) -> Result<usize> {
        if xs.len() > self.order + SPARE_ELEMENTS {
            return Ok(self.independent_subset(xs)?.len());
        }
        Ok(self.field.prime_rank(&self.expand_over_prime_field(xs)?)? / self.fixed_degree())
    }

    /// A basis over the prime field of the K-span, or at least few elements that span it.
    fn prime_generators(&self, xs: &Vector<W>) -> Result<Vector<W>> {
        match xs.len() > self.order {
            true => self.expand_over_prime_field(&self.independent_subset(xs)?),
            false => self.expand_over_prime_field(xs),
        }
    }

    /// The same K-basis for any elements with this span: the independent rows of its reduced echelon form over the
    /// prime field.
    pub fn span_basis(&self, xs: &Vector<W>) -> Result<Vector<W>> {
        let rows = self.field.prime_echelon(&self.prime_generators(xs)?)?;
        if self.fixed_degree() == 1 { Ok(rows) } else { self.independent_subset(&rows) }
    }

    /// The `span_basis` of the intersection of two K-spans.
    pub fn span_intersection(&self, xs: &Vector<W>, ys: &Vector<W>) -> Result<Vector<W>> {
        self.span_basis(&self.field.prime_intersection(&self.prime_generators(xs)?, &self.prime_generators(ys)?)?)
    }

    /// The first independent elements of the basis over the prime field: 1, a, …, a^(r−1) in a finite field.
    pub fn standard_basis(&self) -> Result<Vector<W>> {
        self.tables().standard_basis.get_or(|| self.independent_subset(&self.field.basis())).cloned()
    }

    fn not_a_basis(&self) -> Error {
        Error::new("these elements are not a basis over the fixed field")
            .with_hint(format!("a basis is {} independent elements; rank_weight(xs, σ) counts them", self.order))
    }

    /// The linear map from an element to its coordinates in a K-basis, expanded over the prime field.
    pub fn coordinate_map(&self, basis: &Vector<W>) -> Result<Vector<W>> {
        if basis.len() != self.order {
            return Err(self.not_a_basis());
        }
        self.field.prime_inverse(&self.expand_over_prime_field(basis)?)?.ok_or_else(|| self.not_a_basis())
    }

    /// The matrix over K whose column j holds the coordinates of xs[j].
    pub fn coordinate_matrix(&self, xs: &Vector<W>, basis: &Vector<W>) -> Result<Matrix<W>> {
        let (field, scalars, mut packed) = (&self.field, self.fixed_basis()?, xs.clone());
        field.check_room(&(xs.len() * self.order).into())?;
        let map = || self.coordinate_map(basis);
        if self.tables().standard_basis.get() != Some(basis) {
            field.map_all(map()?.words(), packed.words_mut());
        } else if let Some(map) =
            self.tables().standard_coordinates.get_or(|| (scalars.len() > 1).then(map).transpose())?
        {
            field.map_all(map.words(), packed.words_mut());
        }
        let mut rows = field.coordinate_rows(&packed);
        if scalars.len() > 1 {
            let combine =
                |rows: &[Vector<W>]| Matrix { rows: rows.to_vec(), columns: xs.len() }.combine(field, scalars);
            rows = rows.chunks(scalars.len()).map(combine).collect();
        }
        Ok(Matrix { rows, columns: xs.len() })
    }

    /// The inverse of `coordinate_matrix`.
    pub fn elements_of_matrix(&self, matrix: &Matrix<W>, basis: &Vector<W>) -> Result<Vector<W>> {
        if basis.len() != self.order || self.rank(basis)? != self.order {
            return Err(self.not_a_basis());
        }
        ensure!(matrix.rows.len() == self.order,
            "the matrix has {} rows, but a basis has {} elements", matrix.rows.len(), self.order;
            "each column holds the coordinates of one element");
        ensure!(matrix.rows.iter().all(|row| self.is_fixed(row.words())),
            "the matrix has an entry outside the fixed field";
            "coordinates are elements c with σ(c) == c");
        Ok(matrix.combine(&self.field, basis))
    }

    /// The ys with trace(xs[i]·ys[j]) = 1 when i = j, and 0 otherwise.
    pub fn dual_basis(&self, xs: &Vector<W>) -> Result<Vector<W>> {
        let field = &self.field;
        if xs.len() != self.order || self.rank(xs)? != self.order {
            return Err(self.not_a_basis());
        }
        if let Some(space) = field.prime_space().filter(|_| self.fixed_degree() == 1 && self.order > 1) {
            return space.dual_basis(xs)?.ok_or_else(|| self.not_a_basis());
        }
        if field.is_field() {
            // The polynomial that is 1 at xs[j] and 0 at the others is Σ σ^i(ys[j])·X^i.
            return Ok(self.twisted(1, NewtonBasis::new(self, xs)?.leading_weights(self).words()));
        }
        let row = |x| field.collect(xs.iter().map(|y| self.element_trace(&field.product(x, y))));
        Ok(Matrix { rows: xs.iter().map(row).collect(), columns: xs.len() }.inverse(field)?.combine(field, xs))
    }
}
