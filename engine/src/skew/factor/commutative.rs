//! Factoring commutative polynomials over a finite field GF(q): square-free parts, distinct degrees by baby and
//! giant steps (Kaltofen and Shoup), then equal degrees by traces (Cantor and Zassenhaus).

use super::baby_steps::BabySteps;
use super::polynomials::Polynomials;
use crate::support::Result;
use crate::support::cancel::Task;
use crate::support::integers::is_small_prime;
use crate::support::random::Random;
use dashu_base::BitTest;

/// The monic irreducible factors of a monic polynomial, with their multiplicities.
pub fn factor<R: Polynomials>(ring: &R, f: &R::Poly) -> Result<Vec<(R::Poly, usize)>> {
    let (mut factors, mut random) = (Vec::new(), Random::fixed());
    for (part, multiplicity) in square_free_parts(ring, f)? {
        for (product, degree) in distinct_degrees(ring, part)? {
            factors.extend(equal_degrees(ring, product, degree, &mut random)?.into_iter().map(|g| (g, multiplicity)));
        }
    }
    Ok(factors)
}

fn square_free_parts<R: Polynomials>(ring: &R, f: &R::Poly) -> Result<Vec<(R::Poly, usize)>> {
    let (mut parts, mut rest, mut scale) = (Vec::new(), f.clone(), 1usize);
    while ring.degree(&rest) > 0 {
        let mut repeated = ring.gcd(&rest, &ring.derivative(&rest))?;
        let (mut distinct, mut multiplicity) = (ring.quotient(&rest, &repeated)?, scale);
        while ring.degree(&distinct) > 0 {
            let again = ring.gcd(&repeated, &distinct)?;
            if ring.degree(&again) < ring.degree(&distinct) {
                parts.push((ring.quotient(&distinct, &again)?, multiplicity));
            }
            (repeated, distinct, multiplicity) = (ring.quotient(&repeated, &again)?, again, multiplicity + scale);
        }
        (rest, scale) = (ring.root(&repeated), scale.saturating_mul(ring.characteristic()));
    }
    Ok(parts)
}

/// The products of the factors of each degree, for a square-free polynomial.
fn distinct_degrees<R: Polynomials>(ring: &R, mut f: R::Poly) -> Result<Vec<(R::Poly, usize)>> {
    if ring.degree(&f) == 1 {
        return Ok(vec![(f, 1)]);
    }
    let (task, total) = (Task::new("factoring over the fixed field"), ring.degree(&f) / 2);
    let (stride, modulus) = (total.isqrt(), ring.modulus(&f)?);
    // Baby step i is x^(q^i).
    let mut giant = ring.power_mod(&ring.monomial(1), &ring.size(), &modulus);
    let (mut babies, baby_step) = (vec![ring.monomial(1)], ring.frobenius(&modulus, 1, &giant, stride - 1));
    while babies.len() < stride {
        let next = baby_step(&giant)?;
        babies.push(std::mem::replace(&mut giant, next));
    }
    drop(baby_step);
    let mut babies = BabySteps::new(ring, babies, &modulus);
    let (mut products, mut giant_image, mut reached) = (Vec::new(), giant.clone(), 0);
    while 2 * (reached + 1) <= ring.degree(&f) {
        // Everything is reduced again whenever f has lost a fifth of its degree.
        let (modulus, degree) = (ring.modulus(&f)?, ring.degree(&f));
        babies.reduce(&f)?;
        for step in [&mut giant, &mut giant_image] {
            *step = ring.remainder(step, &f)?;
        }
        let giant_step = ring.frobenius(&modulus, stride, &giant_image, (degree / 2 - reached) / stride / 2 + 1);
        while 2 * (reached + 1) <= ring.degree(&f) && 5 * ring.degree(&f) > 4 * degree {
            task.advance(reached, total);
            if reached > 0 {
                giant = giant_step(&giant)?;
            }
            // A factor of degree reached + stride − i divides giant − babies[i].
            let mut found = ring.gcd(&f, &babies.product_of_differences(&giant, &modulus))?;
            f = ring.quotient(&f, &found)?;
            for (degree, difference) in (reached + 1..).zip(babies.differences(&giant)) {
                if ring.degree(&found) < 2 * degree {
                    break;
                }
                let product = ring.gcd(&difference, &found)?;
                found = ring.quotient(&found, &product)?;
                products.push((product, degree));
            }
            let degree = ring.degree(&found);
            products.push((found, degree));
            reached += stride;
        }
    }
    let degree = ring.degree(&f);
    products.push((f, degree));
    products.retain(|(product, _)| ring.degree(product) > 0);
    Ok(products)
}

/// Splits a product of distinct irreducibles of one degree. A trace lies in GF(q) modulo each of them.
fn equal_degrees<R: Polynomials>(ring: &R, f: R::Poly, degree: usize, random: &mut Random) -> Result<Vec<R::Poly>> {
    let (q, length) = (ring.size(), ring.degree(&f));
    if length == degree {
        return Ok(vec![f]);
    }
    let modulus = ring.modulus(&f)?;
    let image = if degree > 1 { ring.power_mod(&ring.monomial(1), &q, &modulus) } else { ring.monomial(1) };
    let frobenius = ring.frobenius(&modulus, 1, &image, 2 * (degree - 1));
    let divisor = loop {
        let g = ring.random(length, random);
        let trace = (1..degree).try_fold(g.clone(), |sum, _| frobenius(&sum).map(|image| ring.add(&image, &g)))?;
        let test = match ring.characteristic() {
            2 => (2..q.bit_len()).fold(trace.clone(), |sum, _| ring.add(&ring.mul_mod(&sum, &sum, &modulus), &trace)),
            _ => ring.subtract(&ring.power_mod(&trace, &(&q >> 1), &modulus), &ring.monomial(0)),
        };
        let divisor = ring.gcd(&f, &test)?;
        if (1..length).contains(&ring.degree(&divisor)) {
            break divisor;
        }
    };
    drop(frobenius);
    let mut factors = equal_degrees(ring, ring.quotient(&f, &divisor)?, degree, random)?;
    factors.extend(equal_degrees(ring, divisor, degree, random)?);
    Ok(factors)
}

/// Rabin's test for a monic polynomial, after a search for small factors, which most polynomials have.
pub fn is_irreducible<R: Polynomials>(ring: &R, f: &R::Poly) -> Result<bool> {
    let (n, x) = (ring.degree(f), ring.monomial(1));
    if n <= 1 {
        return Ok(n == 1);
    }
    let modulus = ring.modulus(f)?;
    let is_coprime = |power: &R::Poly| ring.gcd(f, &ring.subtract(power, &x)).map(|gcd| ring.degree(&gcd) == 0);
    let first = ring.power_mod(&x, &ring.size(), &modulus);
    if !is_coprime(&first)? {
        return Ok(false);
    }
    let small_degrees = (n / 2).min(n.bit_len());
    let (step, mut power) = (ring.frobenius(&modulus, 1, &first, small_degrees), first.clone());
    for _ in 1..small_degrees {
        power = step(&power)?;
        if !is_coprime(&power)? {
            return Ok(false);
        }
    }
    if small_degrees == n / 2 {
        return Ok(true);
    }
    // x^(q^times), by doubling.
    let iterate = |times: usize| {
        (0..times.ilog2()).rev().try_fold(first.clone(), |power, bit| {
            let doubled = ring.frobenius(&modulus, times >> (bit + 1), &power, 1)(&power)?;
            if times >> bit & 1 == 1 { step(&doubled) } else { Ok(doubled) }
        })
    };
    if iterate(n)? != x {
        return Ok(false);
    }
    for prime in (2..n).filter(|&p| n.is_multiple_of(p) && is_small_prime(p)) {
        if !is_coprime(&iterate(n / prime)?)? {
            return Ok(false);
        }
    }
    Ok(true)
}
