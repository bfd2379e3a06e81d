//! GF(2)[x] on packed bits, for factoring.

use super::commutative;
use super::polynomials::{Frobenius, Polynomials};
use crate::kernel::bit_poly::{self, BitModulus};
use crate::kernel::cpu::Cpu;
use crate::support::random::Random;
use crate::support::{Result, cancel};
use dashu_int::UBig;

pub struct BinaryPolynomials;

pub fn is_irreducible_over_gf2(exponents: &[usize]) -> Result<bool> {
    commutative::is_irreducible(&BinaryPolynomials, &bit_poly::from_exponents(exponents.iter().copied()))
}

fn trimmed(mut f: Vec<u64>) -> Vec<u64> {
    bit_poly::trim(&mut f);
    f
}

impl Polynomials for BinaryPolynomials {
    type Poly = Vec<u64>;
    type Modulus = BitModulus;

    fn size(&self) -> UBig {
        2u8.into()
    }

    fn characteristic(&self) -> usize {
        2
    }

    fn degree(&self, f: &Vec<u64>) -> usize {
        bit_poly::degree(f).unwrap_or(0)
    }

    fn monomial(&self, exponent: usize) -> Vec<u64> {
        bit_poly::from_exponents([exponent])
    }

    fn random(&self, length: usize, random: &mut Random) -> Vec<u64> {
        trimmed((1..=length.div_ceil(64)).map(|k| random.word() >> (64 * k).saturating_sub(length)).collect())
    }

    fn add(&self, f: &Vec<u64>, g: &Vec<u64>) -> Vec<u64> {
        let (mut sum, short) = if f.len() < g.len() { (g.clone(), f) } else { (f.clone(), g) };
        bit_poly::add_to(&mut sum, short);
        trimmed(sum)
    }

    fn subtract(&self, f: &Vec<u64>, g: &Vec<u64>) -> Vec<u64> {
        self.add(f, g)
    }

    fn quo_rem(&self, f: &Vec<u64>, g: &Vec<u64>) -> Result<[Vec<u64>; 2]> {
        Ok(bit_poly::quo_rem(f, g).into())
    }

    fn gcd(&self, f: &Vec<u64>, g: &Vec<u64>) -> Result<Vec<u64>> {
        Ok(bit_poly::gcd(f, g))
    }

    fn derivative(&self, f: &Vec<u64>) -> Vec<u64> {
        trimmed(f.iter().map(|word| word >> 1 & 0x5555_5555_5555_5555).collect())
    }

    fn root(&self, f: &Vec<u64>) -> Vec<u64> {
        bit_poly::from_exponents((0..=self.degree(f) / 2).filter(|&i| bit_poly::bit(f, 2 * i)))
    }

    fn modulus(&self, f: &Vec<u64>) -> Result<BitModulus> {
        Ok(BitModulus::new(Cpu::current(), f))
    }

    fn mul_mod(&self, f: &Vec<u64>, g: &Vec<u64>, modulus: &BitModulus) -> Vec<u64> {
        cancel::poll();
        let mut product = vec![0; modulus.words()];
        modulus.add_products(&mut product, [(&f[..], &g[..])].into_iter());
        trimmed(product)
    }

    fn frobenius<'a>(
        &'a self,
        modulus: &'a BitModulus,
        times: usize,
        _: &Vec<u64>,
        _: usize,
    ) -> Frobenius<'a, Vec<u64>> {
        Box::new(move |f| {
            let mut power = f.clone();
            power.resize(modulus.words(), 0);
            for _ in 0..times {
                cancel::poll();
                modulus.square(&mut power);
            }
            Ok(trimmed(power))
        })
    }
}
