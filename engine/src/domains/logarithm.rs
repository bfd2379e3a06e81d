//! Discrete logarithms, by Pohlig and Hellman's reduction to subgroups of prime order.

use crate::algebra::{Coefficients, Element, Word};
use crate::support::cancel::{self, Task};
use crate::support::random::Random;
use crate::support::{Result, integers};
use dashu_int::UBig;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

/// For printing, q − 1 is factored by trial division up to this bound, and tables have at most this many entries.
const TRIAL_BOUND: u64 = 1 << 16;
/// The steps of the random walk in a subgroup too large for a table.
const WALK_STEPS: usize = 32;

/// The prime factors of n with repeats, if they are small enough.
fn smooth_factors(n: &UBig) -> Option<Vec<u64>> {
    let (mut rest, mut primes) = (n.clone(), Vec::new());
    for d in 2..=TRIAL_BOUND + 1 {
        while &rest % d == 0 {
            rest /= d;
            primes.push(d);
        }
    }
    let last = u32::try_from(&rest).ok()?;
    primes.extend(integers::is_small_prime(last as usize).then_some(u64::from(last)));
    Some(primes)
}

pub struct Logarithms<W: Word> {
    pub base: Element<W>,
    order: UBig,
    /// One for each prime factor of the order.
    subgroups: Vec<Subgroup<W>>,
}

struct Subgroup<W: Word> {
    prime: u64,
    generator: Element<W>,
    /// Empty if the prime is too large for them.
    baby_steps: HashMap<Element<W>, u64>,
    giant_step: Element<W>,
}

impl<W: Word> Logarithms<W> {
    /// For many logarithms, to the base of the first primitive candidate; `None` if the group's order has a large
    /// factor.
    pub fn for_printing(field: &Coefficients<W>, candidates: impl Iterator<Item = Element<W>>) -> Result<Option<Self>> {
        let order = field.characteristic().pow(field.dimension()) - UBig::ONE;
        let Some(primes) = smooth_factors(&order) else { return Ok(None) };
        for base in candidates {
            let roots =
                primes.iter().map(|&prime| field.power(&base, &(&order / prime))).collect::<Result<Vec<_>>>()?;
            if !roots.iter().any(|root| field.is_one(root)) {
                return Logarithms::new(field, base, &primes, |prime| prime.min(TRIAL_BOUND)).map(Some);
            }
        }
        Ok(None)
    }

    /// The order of the base is the product of the primes, each of which gets a table of this many entries.
    pub fn new(field: &Coefficients<W>, base: Element<W>, primes: &[u64], entries: fn(u64) -> u64) -> Result<Self> {
        let order: UBig = primes.iter().map(|&prime| UBig::from(prime)).product();
        let subgroup = |&prime: &u64| {
            let (generator, count) =
                (field.power(&base, &(&order / prime))?, if prime > TRIAL_BOUND.pow(2) { 0 } else { entries(prime) });
            let baby_steps = field.powers(&generator, count as usize).iter().map(Element::from).zip(0..).collect();
            Ok(Subgroup { prime, baby_steps, giant_step: field.power(&generator, &(prime - count).into())?, generator })
        };
        Ok(Logarithms { subgroups: primes.iter().map(subgroup).collect::<Result<_>>()?, base, order })
    }

    /// For a power x of the base. Each subgroup gives one digit, in mixed radix.
    pub fn of(&self, field: &Coefficients<W>, x: &[W]) -> Result<UBig> {
        let (mut logarithm, mut weight) = (UBig::ZERO, UBig::ONE);
        for subgroup in &self.subgroups {
            let rest = field.product(x, &field.power(&self.base, &(&self.order - &logarithm))?);
            let target = field.power(&rest, &(&self.order / &weight / subgroup.prime))?;
            logarithm += &weight
                * if subgroup.baby_steps.is_empty() {
                    subgroup.by_walk(field, &target)?
                } else {
                    subgroup.by_table(field, target)
                };
            weight *= subgroup.prime;
        }
        Ok(logarithm)
    }
}

impl<W: Word> Subgroup<W> {
    fn by_table(&self, field: &Coefficients<W>, mut target: Element<W>) -> u64 {
        let mut skipped = 0;
        while !self.baby_steps.contains_key(&target) {
            cancel::poll();
            (target, skipped) = (field.product(&target, &self.giant_step), skipped + self.baby_steps.len() as u64);
        }
        skipped + self.baby_steps[&target]
    }

    /// Pollard's rho, with Brent's search for a cycle: a walk on the g^i·target^j meets itself after about √prime
    /// steps.
    fn by_walk(&self, field: &Coefficients<W>, target: &[W]) -> Result<u64> {
        let (prime, mut random, task) = (self.prime, Random::fixed(), Task::new("finding a logarithm"));
        loop {
            let mut draw = || -> Result<(Element<W>, [u64; 2])> {
                let [i, j] = [random.below(prime), random.below(prime)];
                Ok((field.product(&field.power(&self.generator, &i.into())?, &field.power(target, &j.into())?), [i, j]))
            };
            let steps = (0..WALK_STEPS).map(|_| draw()).collect::<Result<Vec<_>>>()?;
            let mut walker = draw()?;
            let mut marker = walker.clone();
            for taken in 1u64.. {
                let mut hasher = DefaultHasher::new();
                walker.0[..].hash(&mut hasher);
                let (step, exponents) = &steps[hasher.finish() as usize % WALK_STEPS];
                walker = (field.product(&walker.0, step), [0, 1].map(|k| (walker.1[k] + exponents[k]) % prime));
                if walker.0 == marker.0 {
                    break;
                }
                if taken.is_power_of_two() {
                    marker = walker.clone();
                }
                if taken % 1024 == 0 {
                    task.advance((taken >> 10) as usize, (prime.isqrt() >> 8) as usize);
                }
            }
            // The exponents differ by (i, j) with i + j·logarithm ≡ 0.
            let ring = dashu_int::fast_div::ConstDivisor::new(prime.into());
            let [i, j] = [0, 1].map(|k| ring.reduce(walker.1[k]) - ring.reduce(marker.1[k]));
            let logarithm = j.inv().map_or(UBig::ZERO, |inverse| (-i * inverse).residue());
            if field.power(&self.generator, &logarithm)?[..] == *target {
                return Ok(logarithm.try_into().unwrap_or_default());
            }
        }
    }
}
