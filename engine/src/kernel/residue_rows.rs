//! Linear steps on rows of 32-bit residues, before and after a transform. Lengths are multiples of `ntt::MIN_LENGTH`.

use super::cpu::Cpu;
use super::lanes::{Kernel, Lanes, dispatch};
use super::modular::Modulus;

pub(super) fn fixed_quotient(w: u32, m: u32) -> u32 {
    ((u64::from(w) << 32) / u64::from(m)) as u32
}

/// xs ← factor · xs + other factor · ys, fully reduced, modulo a prime below 2^31. The factors are residues; a term
/// that has none is below twice the prime.
pub fn scale_and_add(modulus: &Modulus, xs: &mut [u32], factor: Option<u64>, other: Option<(&[u32], Option<u64>)>) {
    dispatch(modulus.cpu(), Scale { xs, factor, other, m: modulus.p as u32 });
}

/// A residue with its quotient for Shoup's product.
pub type Factor = (u32, u32);

pub fn factor(w: u64, m: u32) -> Factor {
    (w as u32, fixed_quotient(w as u32, m))
}

/// out ← Σ weights[i] · rows[i] modulo m < 2^31, fully reduced, for rows of any values that start `stride` apart.
pub fn weighted_sum(cpu: Cpu, out: &mut [u32], rows: &[u32], stride: usize, weights: &[Factor], m: u32) {
    dispatch(cpu, WeightedSum { out, rows, stride, weights, m });
}

/// One prime's part in the explicit Chinese remainder theorem.
pub struct Share {
    m: u32,
    scale: Factor,
    /// 2^FRACTION_BITS / m, times 2^32.
    reciprocal: u32,
}

const FRACTION_BITS: u32 = 22;

impl Share {
    pub fn new(m: u32, scale: u64) -> Share {
        Share { m, scale: factor(scale, m), reciprocal: fixed_quotient(1 << FRACTION_BITS, m) }
    }
}

/// Row i of `out` ← yᵢ, which is values[i] times its scale. The last row ← the integer nearest to Σ yᵢ/mᵢ, if that sum
/// is not within 2^-13 of a half.
pub fn digits(cpu: Cpu, out: &mut [u32], values: &[&[u32]], shares: &[Share]) {
    dispatch(cpu, Digits { out, values, shares });
}

struct Scale<'a> {
    xs: &'a mut [u32],
    factor: Option<u64>,
    other: Option<(&'a [u32], Option<u64>)>,
    m: u32,
}

impl Kernel for Scale<'_> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let with_quotient = |w: u64| factor(w, self.m);
        let (x_factor, m) = (self.factor.map(with_quotient), V::splat(self.m));
        let other = self.other.map(|(ys, factor)| (ys, factor.map(with_quotient)));
        for (k, xs) in self.xs.chunks_exact_mut(V::LANES).enumerate() {
            let mut sum = scaled(V::load(xs), x_factor, m);
            if let Some((ys, y_factor)) = other {
                sum = sum.add(scaled(V::load(&ys[k * V::LANES..]), y_factor, m)).shrink(m);
            }
            sum.store(xs);
        }
    }
}

#[inline(always)]
fn scaled<V: Lanes>(x: V, factor: Option<Factor>, m: V) -> V {
    match factor {
        Some((w, quotient)) => x.mul_fixed(V::splat(w), V::splat(quotient), m).shrink(m),
        None => x.shrink(m),
    }
}

struct WeightedSum<'a> {
    out: &'a mut [u32],
    rows: &'a [u32],
    stride: usize,
    weights: &'a [Factor],
    m: u32,
}

impl Kernel for WeightedSum<'_> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let m = V::splat(self.m);
        for (k, out) in self.out.chunks_exact_mut(V::LANES).enumerate() {
            let mut sum = V::splat(0);
            for (i, &weight) in self.weights.iter().enumerate() {
                sum = sum.add(scaled(V::load(&self.rows[i * self.stride + k * V::LANES..]), Some(weight), m)).shrink(m);
            }
            sum.store(out);
        }
    }
}

struct Digits<'a> {
    out: &'a mut [u32],
    values: &'a [&'a [u32]],
    shares: &'a [Share],
}

impl Kernel for Digits<'_> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let length = self.out.len() / (self.shares.len() + 1);
        let (digits, sums) = self.out.split_at_mut(length * self.shares.len());
        sums.fill(1 << (FRACTION_BITS - 1));
        for ((digits, values), share) in digits.chunks_exact_mut(length).zip(self.values).zip(self.shares) {
            let (m, reciprocal) = (V::splat(share.m), V::splat(share.reciprocal));
            let pairs = digits.chunks_exact_mut(V::LANES).zip(values.chunks_exact(V::LANES));
            for ((digits, values), sums) in pairs.zip(sums.chunks_exact_mut(V::LANES)) {
                let digit = scaled(V::load(values), Some(share.scale), m);
                digit.store(digits);
                V::load(sums).add(digit.mul_high(reciprocal)).store(sums);
            }
        }
        for sum in sums {
            *sum >>= FRACTION_BITS;
        }
    }
}
