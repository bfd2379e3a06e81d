//! Products of polynomials over GF(p)[x] by Kronecker's substitution T = x^2n, in one number-theoretic transform.

use super::cpu::Cpu;
use super::ntt::{self, MIN_LENGTH, Transform};
use super::pages::Aligned;
use super::pointwise::Pointwise;
use super::residue_rows::{self, Share};
use super::spectra::Spectra;
use crate::support::cancel;

/// The values that are turned into residues together.
const STRIP: usize = 32 * MIN_LENGTH;

/// The product modulo T^period − 1 of polynomials whose coefficients are n residues; each of its own has 2n.
/// `kept` belongs to B. `None` if the sums are too large for one prime.
pub fn cyclic_product(
    cpu: Cpu,
    p: u64,
    n: usize,
    [a, b]: [&[u64]; 2],
    period: usize,
    kept: &Spectra,
) -> Option<Vec<u32>> {
    let (whole, cycle) = (2 * (a.len() + b.len() - n), 2 * n * period);
    let (length, points) = ntt::transform_size(if cycle.is_power_of_two() { whole.min(cycle) } else { whole });
    let largest = u128::from(p - 1).pow(2).saturating_mul(a.len().min(b.len()) as u128);
    let prime = ntt::primes(length).next().filter(|prime| largest < u128::from(prime.m / 16 * 7))?;
    let transform = Transform::new(cpu, prime, length);
    let values_of = |operand: &[u64], points: usize| {
        let mut values = Aligned::zeroed(length);
        for (slot, c) in values.chunks_mut(2 * n).zip(operand.chunks_exact(n)) {
            slot.iter_mut().zip(c).for_each(|(value, &x)| *value = x as u32);
        }
        cancel::poll();
        transform.forward(&mut values, 2 * operand.len(), points);
        values
    };
    let (mut product, modulus) = (values_of(a, points), &transform.modulus);
    Pointwise::multiply_by(modulus, &mut product[..points], kept.residues(length, || values_of(b, length)));
    cancel::poll();
    transform.inverse(&mut product, points);

    let share = [Share::new(prime.m, modulus.mul(modulus.reduce(1 << 32), modulus.invert(length as u64)))];
    let weights = [1, (p - modulus.p % p) % p].map(|weight| residue_rows::factor(weight, p as u32));
    let mut digits = [0; 2 * STRIP];
    for part in product[..points].chunks_mut(STRIP) {
        residue_rows::digits(cpu, &mut digits[..2 * part.len()], &[part], &share);
        residue_rows::weighted_sum(cpu, part, &digits, part.len(), &weights, p as u32);
    }
    let (first, rest) = product[..whole.min(points)].split_at(cycle.min(whole));
    let mut first = first.to_vec();
    for part in rest.chunks(cycle) {
        first.iter_mut().zip(part).for_each(|(sum, x)| *sum = (*sum + x).min((*sum + x).wrapping_sub(p as u32)));
    }
    first.resize(cycle, 0);
    Some(first)
}
