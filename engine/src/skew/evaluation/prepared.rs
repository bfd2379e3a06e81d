//! Independent points, prepared for interpolating on them many times, as a decoder does.

use crate::algebra::{Vector, Word};
use crate::skew::newton::NewtonBasis;
use crate::skew::normal_basis::{interpolate_on_orbit, interpolator, is_own_orbit, normal_basis};
use crate::skew::ring::{Poly, Ring};
use crate::skew::tables::Interpolator;
use crate::support::Result;

pub struct PreparedPoints<W> {
    pub msp: Poly<W>,
    method: Method<W>,
}

enum Method<W> {
    Newton(NewtonBasis<W>),
    /// The points are a basis, in which the normal basis has these coordinates. Values on one give those on the other.
    Basis(Vector<W>),
    /// The points are the first elements of the normal basis.
    Orbit(Interpolator<W>),
}

impl<W: Word> PreparedPoints<W> {
    pub fn new(ring: &Ring<W>, xs: &Vector<W>) -> Result<Self> {
        let is_basis = xs.len() == ring.order;
        if (is_basis || is_own_orbit(ring, xs)) && ring.should_prepare_normal_basis(xs.len()) {
            return PreparedPoints::on_normal_basis(ring, xs);
        }
        let newton = NewtonBasis::new(ring, xs)?;
        Ok(PreparedPoints { msp: newton.msp.clone(), method: Method::Newton(newton) })
    }

    fn on_normal_basis(ring: &Ring<W>, xs: &Vector<W>) -> Result<Self> {
        let mut conjugates = normal_basis(ring)?.conjugates.clone();
        if xs.len() < ring.order {
            let interpolator = interpolator(ring, &conjugates, xs.len())?;
            return Ok(PreparedPoints {
                msp: ring.monic(&interpolator.denominator)?,
                method: Method::Orbit(interpolator),
            });
        }
        ring.field.map_all(ring.coordinate_map(xs)?.words(), conjugates.words_mut());
        let msp = ring.subtract(ring.variable_power(ring.order), &ring.one());
        Ok(PreparedPoints { msp, method: Method::Basis(conjugates) })
    }

    pub fn interpolate(&self, ring: &Ring<W>, ys: &Vector<W>) -> Result<Poly<W>> {
        match &self.method {
            Method::Newton(newton) => Ok(newton.interpolate(ring, ys)),
            Method::Orbit(interpolator) => interpolator.apply(ring, ys),
            Method::Basis(coordinates) => {
                let mut values = coordinates.clone();
                ring.field.map_all(ring.expand_over_prime_field(ys)?.words(), values.words_mut());
                interpolate_on_orbit(ring, &normal_basis(ring)?.conjugates, &values)
            }
        }
    }

    /// The h with Σ h[j]·P(xs[j]) equal to the coefficient of X^(n−1), for every P of degree below n.
    pub fn leading_weights(&self, ring: &Ring<W>, xs: &Vector<W>) -> Result<Vector<W>> {
        Ok(match &self.method {
            Method::Newton(newton) => newton.leading_weights(ring),
            _ => NewtonBasis::new(ring, xs)?.leading_weights(ring),
        })
    }
}

#[test]
fn the_normal_basis_interpolates_as_newton_does() {
    let mut random = crate::support::random::Random::new(1);
    for (p, n, step) in [(2u8, 70, 1), (2, 66, 6), (3, 12, 1), (5, 9, 3)] {
        let field = crate::domains::Field::finite(&dashu_int::UBig::from(p).pow(n)).unwrap();
        let ring = &Ring::new(field.coefficients::<u64>().clone(), step);
        let orbit = &normal_basis(ring).unwrap().conjugates;
        let parts = [1, ring.order - 1, ring.order].map(|count| orbit.part(0..count));
        for xs in parts.iter().chain([ring.standard_basis().as_ref().unwrap()]) {
            let (prepared, newton) =
                (PreparedPoints::on_normal_basis(ring, xs).unwrap(), NewtonBasis::new(ring, xs).unwrap());
            let ys = ring.field.random_vector(xs.len(), &mut random);
            assert_eq!(prepared.interpolate(ring, &ys).unwrap(), newton.interpolate(ring, &ys), "{p}^{n}");
            assert_eq!(prepared.msp, newton.msp, "{p}^{n}");
        }
    }
}
