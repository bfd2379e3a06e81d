//! GF(q)[x] as the skew ring with the identity twist, for factoring.

use super::polynomials::{Frobenius, Polynomials};
use crate::algebra::{Backend, Word};
use crate::linear::Packed;
use crate::skew::algorithms::{Division, Gcd};
use crate::skew::division::Divisor;
use crate::skew::ring::{Poly, Ring};
use crate::support::random::Random;
use crate::support::{Result, cancel};
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::UBig;
use std::borrow::Cow;
use std::sync::Arc;

/// The most that a modular composition's table of powers may take.
const TABLE_BYTES: usize = 64 << 20;

pub struct DensePolynomials<W: Word>(pub Ring<W>);

pub enum Modulus<W: Word> {
    Long(Divisor<W>),
    /// Over a prime field, remainders multiply as the elements of an extension do, with a table of high powers.
    Short(Arc<dyn Backend<W>>),
}

impl<W: Word> Modulus<W> {
    fn degree(&self) -> usize {
        match self {
            Modulus::Long(divisor) => divisor.poly.degree(),
            Modulus::Short(algebra) => algebra.shape().dimension,
        }
    }
}

type Multiplier<'a, W> = Box<dyn Fn(&Poly<W>) -> Poly<W> + 'a>;

impl<W: Word> DensePolynomials<W> {
    fn multiplier<'a>(&'a self, g: Poly<W>, modulus: &'a Modulus<W>) -> Multiplier<'a, W> {
        match modulus {
            Modulus::Long(divisor) => Box::new(self.0.multiplier(g, divisor)),
            Modulus::Short(_) => Box::new(move |f| self.mul_mod(f, &g, modulus)),
        }
    }
}

impl<W: Word> Polynomials for DensePolynomials<W> {
    type Poly = Poly<W>;
    type Modulus = Modulus<W>;

    fn size(&self) -> UBig {
        self.0.fixed_field_size()
    }

    fn characteristic(&self) -> usize {
        self.0.field.characteristic().try_into().unwrap_or(usize::MAX)
    }

    fn degree(&self, f: &Poly<W>) -> usize {
        f.degree()
    }

    fn monomial(&self, exponent: usize) -> Poly<W> {
        self.0.variable_power(exponent)
    }

    fn random(&self, length: usize, random: &mut Random) -> Poly<W> {
        self.0.field.random_vector(length, random).trimmed()
    }

    fn add(&self, f: &Poly<W>, g: &Poly<W>) -> Poly<W> {
        self.0.add(f.clone(), g)
    }

    fn subtract(&self, f: &Poly<W>, g: &Poly<W>) -> Poly<W> {
        self.0.subtract(f.clone(), g)
    }

    fn quo_rem(&self, f: &Poly<W>, g: &Poly<W>) -> Result<[Poly<W>; 2]> {
        self.0.quo_rem(f.clone(), g, Division::Auto)
    }

    fn gcd(&self, f: &Poly<W>, g: &Poly<W>) -> Result<Poly<W>> {
        self.0.gcd(f, g, Gcd::Auto)
    }

    fn derivative(&self, f: &Poly<W>) -> Poly<W> {
        self.0.formal_derivative(f)
    }

    fn root(&self, f: &Poly<W>) -> Poly<W> {
        let (field, mut root) = (&self.0.field, f.every(self.characteristic().min(f.len()), 0));
        field.twist(field.dimension() - 1, root.words_mut());
        root
    }

    fn modulus(&self, f: &Poly<W>) -> Result<Modulus<W>> {
        let field = &self.0.field;
        let residues = || f.iter().map(|c| field.coordinates(c)[0].numerator().unsigned_abs()).collect::<Vec<_>>();
        match self.0.should_tabulate_remainders(f.len()).then(|| field.sibling(&residues())).flatten() {
            Some(algebra) => Ok(Modulus::Short(algebra)),
            None => self.0.divisor(f.clone(), 100).map(Modulus::Long),
        }
    }

    fn mul_mod(&self, f: &Poly<W>, g: &Poly<W>, modulus: &Modulus<W>) -> Poly<W> {
        match modulus {
            Modulus::Long(divisor) => self.0.mul_mod(f, g, divisor),
            Modulus::Short(algebra) => {
                cancel::poll();
                let [f, g] = [f, g].map(|p| match p.len() == modulus.degree() {
                    true => Cow::Borrowed(p),
                    false => Cow::Owned(p.clone().resized(modulus.degree())),
                });
                Poly::new(algebra.dot(f.words(), g.words()).into_vec(), f.width()).trimmed()
            }
        }
    }

    /// By powering when q is small, else by Brent and Kung's composition: f^q = f(x^q).
    fn frobenius<'a>(
        &'a self,
        modulus: &'a Modulus<W>,
        times: usize,
        image: &Poly<W>,
        uses: usize,
    ) -> Frobenius<'a, Poly<W>> {
        let (ring, n, q) = (&self.0, modulus.degree(), self.size());
        let size = (n * uses).isqrt().min(n).min(TABLE_BYTES / (n * size_of_val(&ring.field.one[..]))).max(1);
        let powering_products = times * (q.bit_len() + q.count_ones() - 2);
        if uses * powering_products <= size + uses * (n / size + n.isqrt() / 4) {
            return Box::new(move |f| Ok((0..times).fold(f.clone(), |power, _| self.power_mod(&power, &q, modulus))));
        }
        let (field, times_image, mut top) = (&ring.field, self.multiplier(image.clone(), modulus), ring.one());
        let powers = Packed::from_rows(field, (size, n), |_| {
            let next = times_image(&top);
            std::mem::replace(&mut top, next).resized(n).into_words()
        });
        let times_top = self.multiplier(top, modulus);
        Box::new(move |f| {
            let (count, f) = (f.len().div_ceil(size), f.clone().resized(f.len().next_multiple_of(size)));
            let sums =
                Packed::from_rows(field, (count, size), |k| f.range(k * size..(k + 1) * size)).product(field, &powers);
            Ok((0..count).rev().fold(ring.zero(), |sum, k| ring.add(sums.row(field, k), &times_top(&sum))))
        })
    }
}
