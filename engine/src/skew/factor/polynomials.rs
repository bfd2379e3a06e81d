//! What factoring needs of a representation of GF(q)[x].

use crate::support::Result;
use crate::support::random::Random;
use dashu_base::BitTest;
use dashu_int::UBig;

pub type Frobenius<'a, P> = Box<dyn Fn(&P) -> Result<P> + 'a>;

/// Gcds are monic.
pub trait Polynomials {
    type Poly: Clone + Eq;
    type Modulus;

    fn size(&self) -> UBig;
    /// The characteristic, or `usize::MAX` if no degree can reach it.
    fn characteristic(&self) -> usize;
    /// 0 for zero.
    fn degree(&self, f: &Self::Poly) -> usize;
    /// x^exponent.
    fn monomial(&self, exponent: usize) -> Self::Poly;
    fn random(&self, length: usize, random: &mut Random) -> Self::Poly;
    fn add(&self, f: &Self::Poly, g: &Self::Poly) -> Self::Poly;
    fn subtract(&self, f: &Self::Poly, g: &Self::Poly) -> Self::Poly;
    fn quo_rem(&self, f: &Self::Poly, g: &Self::Poly) -> Result<[Self::Poly; 2]>;
    fn gcd(&self, f: &Self::Poly, g: &Self::Poly) -> Result<Self::Poly>;
    fn derivative(&self, f: &Self::Poly) -> Self::Poly;
    /// The p-th root of a p-th power.
    fn root(&self, f: &Self::Poly) -> Self::Poly;
    fn modulus(&self, f: &Self::Poly) -> Result<Self::Modulus>;
    fn mul_mod(&self, f: &Self::Poly, g: &Self::Poly, modulus: &Self::Modulus) -> Self::Poly;
    /// The map f ↦ f^(q^times) on remainders, which sends x to `image`, prepared for about `uses` uses.
    fn frobenius<'a>(
        &'a self,
        modulus: &'a Self::Modulus,
        times: usize,
        image: &Self::Poly,
        uses: usize,
    ) -> Frobenius<'a, Self::Poly>;

    fn quotient(&self, f: &Self::Poly, g: &Self::Poly) -> Result<Self::Poly> {
        self.quo_rem(f, g).map(|[quotient, _]| quotient)
    }

    fn remainder(&self, f: &Self::Poly, g: &Self::Poly) -> Result<Self::Poly> {
        self.quo_rem(f, g).map(|[_, remainder]| remainder)
    }

    /// For a positive exponent.
    fn power_mod(&self, f: &Self::Poly, exponent: &UBig, modulus: &Self::Modulus) -> Self::Poly {
        (0..exponent.bit_len() - 1).rev().fold(f.clone(), |power, bit| {
            let square = self.mul_mod(&power, &power, modulus);
            if exponent.bit(bit) { self.mul_mod(&square, f, modulus) } else { square }
        })
    }
}
