//! Polynomials as operators on L: P(x) = Σ pᵢ·σ^i(x).

mod divide_and_conquer;
mod prepared;

pub use prepared::PreparedPoints;

use super::algorithms::{Evaluation, Gcd, Interpolation, Msp};
use super::conjugates::{Conjugates, Rows, blocks};
use super::newton::{dependent_points, iterative_msp, newton_interpolation};
use super::normal_basis::{
    interpolate_on_orbit, is_own_orbit, msp_on_orbit, normal_basis, operator_on_coordinates, ranked_orbit,
    values_on_orbit,
};
use super::ring::{Poly, Ring};
use crate::algebra::{Matrix, Vector, Word, is_zero};
use crate::support::{Result, ensure};
use divide_and_conquer::{evaluate_by_halves, interpolate_by_halves, msp_by_halves};

/// Terms combined with one reduction.
const BLOCK: usize = 16;

pub fn values<W: Word>(ring: &Ring<W>, p: &Poly<W>, xs: &Vector<W>) -> Vector<W> {
    let p = ring.folded(p, p.len().clamp(1, ring.order));
    if xs.len() == 1 {
        return ring.field.vector(&ring.field.dot(p.words(), ring.orbit(xs.words(), p.len()).words()));
    }
    let mut values = ring.field.zeros(xs.len());
    let mut conjugates = Conjugates::new(ring, xs.words(), p.len(), BLOCK.min(p.len()));
    for powers in blocks(p.len(), BLOCK) {
        conjugates.load(powers.clone());
        let rows: Rows<W> = powers.clone().map(|power| conjugates.row(power, 0, xs.len())).collect();
        ring.field.add_combination(values.words_mut(), p.range(powers), &rows);
    }
    values
}

pub fn evaluate<W: Word>(ring: &Ring<W>, p: &Poly<W>, xs: &Vector<W>, algorithm: Evaluation) -> Result<Vector<W>> {
    match algorithm {
        _ if xs.is_empty() => Ok(xs.clone()),
        Evaluation::Auto => evaluate(ring, p, xs, ring.evaluation_algorithm(p.len(), xs.len(), is_own_orbit(ring, xs))),
        Evaluation::Direct => Ok(values(ring, p, xs)),
        Evaluation::DivideAndConquer => evaluate_by_halves(ring, p, xs),
        Evaluation::NormalBasis => Ok(values_on_orbit(ring, p, &normal_orbit(ring, xs)?, xs.len())),
        Evaluation::Matrix => {
            let (mut images, mut values) = (normal_basis(ring)?.to_coordinates.clone(), xs.clone());
            ring.field.map_all(operator_on_coordinates(ring, p)?.words(), images.words_mut());
            ring.field.map_all(images.words(), values.words_mut());
            Ok(values)
        }
    }
}

/// The least monic polynomial that vanishes at the points.
pub fn msp<W: Word>(ring: &Ring<W>, xs: &Vector<W>, algorithm: Msp) -> Result<Poly<W>> {
    match algorithm {
        _ if xs.is_empty() => Ok(ring.one()),
        Msp::Auto if is_own_orbit(ring, xs) && ring.should_use_orbit(xs.len(), false) => {
            msp(ring, xs, Msp::NormalBasis)
        }
        Msp::Auto | Msp::Iterative => iterative_msp(ring, xs),
        Msp::DivideAndConquer => msp_by_halves(ring, xs),
        Msp::LcmTree => lcm_tree(ring, xs.words()),
        Msp::NormalBasis => msp_on_orbit(ring, &normal_orbit(ring, xs)?, xs.len().min(ring.order)),
    }
}

/// X − σ(x)/x divides exactly the polynomials that vanish at x. Caruso and Le Borgne (2017), §3.
fn lcm_tree<W: Word>(ring: &Ring<W>, xs: &[W]) -> Result<Poly<W>> {
    let (field, count) = (&ring.field, xs.len() / ring.field.width);
    if count > 1 {
        let (left, right) = xs.split_at(count / 2 * field.width);
        return ring.lcm(&lcm_tree(ring, left)?, &lcm_tree(ring, right)?, Gcd::Auto);
    }
    if is_zero(xs) {
        return Ok(ring.one());
    }
    Ok(ring.linear(&field.negated(&field.divide(ring.twisted(1, xs).words(), xs)?)))
}

/// The polynomial of degree below the number of points that takes these values.
pub fn interpolate<W: Word>(
    ring: &Ring<W>,
    xs: &Vector<W>,
    ys: &Vector<W>,
    algorithm: Interpolation,
) -> Result<Poly<W>> {
    ensure!(xs.len() == ys.len(), "there are {} points but {} values", xs.len(), ys.len();
        "give one value for each point");
    match algorithm {
        _ if xs.is_empty() => Ok(ring.zero()),
        Interpolation::Auto if is_own_orbit(ring, xs) && ring.should_use_orbit(xs.len(), xs.len() == ring.order) => {
            interpolate(ring, xs, ys, Interpolation::NormalBasis)
        }
        Interpolation::Auto | Interpolation::Newton => newton_interpolation(ring, xs, ys),
        Interpolation::DivideAndConquer => {
            check_independent(ring, xs)?;
            interpolate_by_halves(ring, xs, ys)
        }
        Interpolation::NormalBasis => {
            let orbit = normal_orbit(ring, xs)?;
            if xs.len() > ring.order {
                return Err(dependent_points(ring, xs.len(), ring.order));
            }
            interpolate_on_orbit(ring, &orbit, ys)
        }
    }
}

pub fn check_independent<W: Word>(ring: &Ring<W>, xs: &Vector<W>) -> Result<()> {
    let subset = ring.independent_subset(xs)?;
    if subset.len() == xs.len() {
        return Ok(());
    }
    let index = subset.iter().zip(xs.iter()).take_while(|(kept, x)| kept == x).count();
    Err(dependent_points(ring, xs.len(), index))
}

/// The whole orbit of the first point, if the points are b, σ(b), … with b normal.
fn normal_orbit<W: Word>(ring: &Ring<W>, xs: &Vector<W>) -> Result<Vector<W>> {
    const HINT: &str = "use [σ^i(b) for i in range(n)] with b = normal_element(σ), or another algorithm";
    let (orbit, rank) = ranked_orbit(ring, &xs[0])?;
    ensure!(orbit.iter().cycle().zip(xs.iter()).all(|(conjugate, x)| conjugate == x),
        "\"normal_basis\" needs the points b, σ(b), σ²(b), …"; "{HINT}");
    ensure!(rank == ring.order, "\"normal_basis\" needs a first point that is a normal element"; "{HINT}");
    Ok(orbit.into_owned())
}

/// A K-basis of the roots.
pub fn kernel<W: Word>(ring: &Ring<W>, p: &Poly<W>) -> Result<Vector<W>> {
    ring.independent_subset(&ring.field.prime_kernel(&values(ring, p, &ring.field.basis()))?)
}

/// The matrix over K whose column j holds the coordinates of P(basis[j]).
pub fn operator_matrix<W: Word>(ring: &Ring<W>, p: &Poly<W>, basis: &Vector<W>) -> Result<Matrix<W>> {
    ring.coordinate_matrix(&values(ring, p, basis), basis)
}

/// The polynomial of degree below r with this `operator_matrix`.
pub fn operator_polynomial<W: Word>(ring: &Ring<W>, matrix: &Matrix<W>, basis: &Vector<W>) -> Result<Poly<W>> {
    ensure!(matrix.columns == ring.order, "the matrix has {} columns, not r = {}", matrix.columns, ring.order;
        "an operator on L has an r×r matrix over the fixed field");
    let images = ring.elements_of_matrix(matrix, basis)?;
    // P(x) = Σ images[j]·trace(dual[j]·x).
    let mut dual = ring.dual_basis(basis)?;
    let coefficient = |i: usize| {
        ring.twist(usize::from(i > 0), dual.words_mut());
        ring.field.dot(images.words(), dual.words())
    };
    Ok(ring.field.collect((0..ring.order).map(coefficient)).trimmed())
}
