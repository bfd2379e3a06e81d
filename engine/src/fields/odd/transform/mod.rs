//! Skew products over GF(p^n) by number-theoretic transforms in T = X^r.
//!
//! The coordinates are lifted to integers, multiplied modulo enough small primes, and recovered by the explicit Chinese
//! remainder theorem. Each coordinate of each operand is transformed once, whatever the number of conjugates.

mod recovery;
mod sequences;

use super::OddField;
use crate::algebra::{Backend, Spectra};
use crate::kernel::cpu::Cpu;
use crate::kernel::modular::Modulus;
use crate::kernel::ntt::{self, MIN_LENGTH, Transform, TransformPrime};
use crate::kernel::pages::Aligned;
use crate::kernel::planes::PlaneKernel;
use crate::kernel::pointwise::Pointwise;
use crate::kernel::prime::Prime;
use crate::kernel::residue_rows::{self, Factor, weighted_sum};
use crate::support::{cancel, integers, parallel};
use dashu_base::BitTest;
use sequences::{STRIP, Sequences, distribute, strips_of_each};

/// Fewer values than this are not worth a second thread.
const PARALLEL_VALUES: usize = 1 << 17;
/// A bit for the sign, and a margin for the rounding of the bound and of the quotient by the primes' product.
const SPARE_BITS: f64 = 1.01;

/// The points, and about how many primes, for operands and a product of these lengths whose conjugates gain
/// `growth_bits`.
pub fn transform_shape(
    prime_bits: f64,
    growth_bits: f64,
    n: usize,
    r: usize,
    [a, b, length]: [usize; 3],
) -> (usize, f64) {
    const BITS_OF_EACH: f64 = 29.8;
    let points = ntt::transform_size(length.div_ceil(r)).1;
    (points, (product_bits(prime_bits, growth_bits, n * a.min(b)) / BITS_OF_EACH).ceil())
}

fn product_bits(prime_bits: f64, growth_bits: f64, terms: usize) -> f64 {
    (terms as f64).log2() + 2.0 * prime_bits + growth_bits + SPARE_BITS
}

/// The size of a stored residue, which may be far beyond 2^64.
fn magnitude(words: &[u64]) -> f64 {
    words.iter().fold(0.0, |high, &word| high * 2f64.powi(64) + word as f64)
}

/// Enough primes for integers of this many bits.
fn choose_primes(mut bits: f64, length: usize) -> Option<Vec<&'static TransformPrime>> {
    let is_needed = |prime: &&TransformPrime| {
        let was_short = bits > 0.0;
        bits -= f64::from(prime.m).log2();
        was_short
    };
    let primes: Vec<_> = ntt::primes(length).take_while(is_needed).collect();
    (bits <= 0.0).then_some(primes)
}

/// Reduces stored residues modulo one transform prime.
struct Lift<'a> {
    modulus: &'a Modulus,
    /// The weight of each word, and of one more above them.
    weights: Vec<u64>,
}

impl<'a> Lift<'a> {
    fn new(modulus: &'a Modulus, words: usize) -> Self {
        let word = modulus.reduce(modulus.reduce(u64::MAX) + 1);
        let mut weights: Vec<u64> =
            std::iter::successors(Some(1), |&power| Some(modulus.mul(power, word))).take(words + 1).collect();
        weights.reverse();
        Lift { modulus, weights }
    }

    #[inline]
    fn of(&self, x: &[u64]) -> u64 {
        if let [word] = *x {
            return self.modulus.reduce(word);
        }
        let sum: u128 = x.iter().zip(&self.weights[1..]).map(|(&x, &weight)| u128::from(x) * u128::from(weight)).sum();
        let high = (sum >> 64) as u64 * self.weights[x.len() - 1];
        self.modulus.reduce(self.modulus.reduce(sum as u64) + high)
    }
}

struct Product<'a, K: PlaneKernel> {
    field: &'a OddField<K>,
    r: usize,
    length: usize,
    points: usize,
    /// The size of each entry of the conjugations, laid out as `Pointwise` wants them, and whether it is negative.
    conjugation: (Vec<u64>, Vec<bool>),
    is_large: bool,
}

/// The product modulo X^period − 1. `None` if there are too few primes, or if the period is too short for a transform.
pub fn multiply<K: PlaneKernel>(
    field: &OddField<K>,
    a: &[u64],
    b: &[u64],
    step: usize,
    period: usize,
) -> Option<Vec<u64>> {
    let (n, width) = (field.degree(), field.shape.width);
    let (r, product_words) =
        (n / integers::gcd(n, step), (a.len() + b.len() - width).min(period.saturating_mul(width)));
    let (length, points) = ntt::transform_size(product_words.div_ceil(r * width));
    let conjugation = conjugation(field, step, r);
    let row_size = |row: &[u64]| row.chunks_exact(K::Prime::WORDS).map(magnitude).sum::<f64>();
    let growth = conjugation.0.chunks_exact(width).map(row_size).fold(1.0, f64::max);
    let prime_bits = (magnitude(&field.characteristic) - 1.0).log2();
    let primes = choose_primes(product_bits(prime_bits, growth.log2(), n * (a.len().min(b.len()) / width)), length)?;
    if period < r * length {
        return None;
    }

    let is_large = r * n * length * primes.len() >= PARALLEL_VALUES;
    let transforms: Vec<_> = primes.iter().map(|prime| Transform::new(Cpu::current(), prime, length)).collect();
    let job = Product { field, r, length, points, conjugation, is_large };
    let used = [a.len(), b.len(), 2 * r * width].map(|words| words.div_ceil(r * width));
    let mut residues = job.lifted(&transforms, &[a, b], used[0].max(used[1]));
    residues.iter_mut().zip(&transforms).for_each(|(sequences, transform)| job.modulo(transform, sequences, used));

    Some(job.recovered(&transforms, &mut residues, product_words))
}

/// The same over a prime field, where `kept` holds the transforms of B.
pub fn multiply_kept<K: PlaneKernel>(
    field: &OddField<K>,
    a: &[u64],
    b: &[u64],
    period: usize,
    kept: &Spectra,
) -> Option<Vec<u64>> {
    let words = K::Prime::WORDS;
    let count = ((a.len() + b.len()) / words - 1).min(period);
    let (length, points) = ntt::transform_size(count);
    let prime_bits = (magnitude(&field.characteristic) - 1.0).log2();
    let primes = choose_primes(product_bits(prime_bits, 0.0, b.len() / words), length).filter(|_| length <= period)?;
    let transforms: Vec<_> = primes.iter().map(|prime| Transform::new(Cpu::current(), prime, length)).collect();
    let is_large = length * primes.len() >= PARALLEL_VALUES;
    let job = Product { field, r: 1, length, points, conjugation: Default::default(), is_large };
    let values_of = |operand: &[u64], points: usize| {
        let mut residues = job.lifted(&transforms, &[operand], operand.len() / words);
        parallel::map(is_large, residues.iter_mut().zip(&transforms).collect(), |(sequence, transform)| {
            cancel::poll();
            transform.forward(&mut sequence.values[..length], operand.len() / words, points);
        });
        residues
    };
    let factors = kept.residues(length, || {
        let mut factors = Aligned::zeroed(length * transforms.len());
        factors
            .chunks_exact_mut(length)
            .zip(values_of(b, length))
            .for_each(|(out, own)| out.copy_from_slice(&own.values[..length]));
        factors
    });
    let mut residues = values_of(a, points);
    let jobs = residues.iter_mut().zip(&transforms).zip(factors.chunks_exact(length));
    parallel::map(is_large, jobs.collect(), |((sequence, transform), factors)| {
        cancel::poll();
        Pointwise::multiply_by(&transform.modulus, &mut sequence.values[..points], factors);
        transform.inverse(&mut sequence.values[..length], points);
    });
    Some(job.recovered(&transforms, &mut residues, count * words))
}

/// The matrices of σ, …, σ^(r − 1), each entry lifted to the integer of least size.
fn conjugation<K: PlaneKernel>(field: &OddField<K>, step: usize, r: usize) -> (Vec<u64>, Vec<bool>) {
    let (n, words) = (field.degree(), K::Prime::WORDS);
    let (mut sizes, mut signs) = (Vec::new(), Vec::new());
    let (mut images, mut negative) = (vec![0; if r > 1 { n * n * words } else { 0 }], vec![0; words]);
    images.iter_mut().skip(words - 1).step_by((n + 1) * words).for_each(|word| *word = 1);
    for _ in 1..r {
        field.apply_twist(step, &mut images);
        for entry in (0..n * n).map(|k| &images[(k % n * n + k / n) * words..][..words]) {
            K::Prime::write(field.prime().negative(K::Prime::read(entry)), &mut negative);
            signs.push(*negative < *entry);
            sizes.extend_from_slice(entry.min(&negative));
        }
    }
    (sizes, signs)
}

impl<K: PlaneKernel> Product<'_, K> {
    /// The operands modulo each prime. Residues that are too large to serve as they are go by their half words.
    fn lifted(&self, transforms: &[Transform], operands: &[&[u64]], used: usize) -> Vec<Sequences> {
        let (row, words, p) = (self.r * self.field.degree(), K::Prime::WORDS, &self.field.shape.characteristic);
        let halves = p.bit_len().div_ceil(32);
        let weights = |Transform { modulus, .. }: &Transform| -> Vec<Factor> {
            let powers = std::iter::successors(Some(1), |power| Some(modulus.reduce(power << 32)));
            powers.take(halves).map(|power| residue_rows::factor(power, modulus.p as u32)).collect()
        };
        let is_small = |transform: &Transform| *p <= (4 * transform.modulus.p).into();
        let weights: Vec<_> =
            if transforms.iter().all(is_small) { vec![] } else { transforms.iter().map(weights).collect() };
        let sequences = |_| Sequences::new(operands.len() * row + usize::from(self.r > 1), self.length);
        let mut residues: Vec<_> = transforms.iter().map(sequences).collect();
        let strips = strips_of_each(&mut residues, used.next_multiple_of(MIN_LENGTH)).enumerate().collect();
        parallel::map(self.is_large, strips, |(index, mut strips)| {
            cancel::poll();
            for (operand, first) in operands.iter().zip([0, row]) {
                let Some(stored) = operand.chunks(STRIP * row * words).nth(index) else { continue };
                let count = stored.len().div_ceil(row * words).next_multiple_of(MIN_LENGTH);
                if let (true, [own, others @ ..]) = (weights.is_empty(), &mut strips[..]) {
                    distribute::<K::Prime>(stored, &mut own[first..first + row], |x| x[0] as u32);
                    for other in others {
                        (first..first + row).for_each(|k| other[k][..count].copy_from_slice(&own[k][..count]));
                    }
                    continue;
                }
                let mut parts = Aligned::zeroed(halves * row * count);
                for (half, parts) in parts.chunks_exact_mut(row * count).enumerate() {
                    let mut sequences: Vec<_> = parts.chunks_exact_mut(count).collect();
                    distribute::<K::Prime>(stored, &mut sequences, |x| {
                        (x[words - 1 - half / 2] >> (half % 2 * 32)) as u32
                    });
                }
                for ((strip, weights), transform) in strips.iter_mut().zip(&weights).zip(transforms) {
                    for (k, out) in strip[first..first + row].iter_mut().enumerate() {
                        let m = transform.modulus.p as u32;
                        weighted_sum(Cpu::current(), &mut out[..count], &parts[k * count..], row * count, weights, m);
                    }
                }
            }
        });
        residues
    }

    /// Leaves the unreduced coordinates of the product's classes, times length / 2^32.
    fn modulo(&self, transform: &Transform, sequences: &mut Sequences, used: [usize; 3]) {
        let (n, words, modulus) = (self.field.degree(), K::Prime::WORDS, &transform.modulus);
        let (row, radix, lift) = (self.r * n, modulus.reduce(1 << 32), Lift::new(modulus, words));
        if let Some(variable) = sequences.each().nth(2 * row) {
            variable[1] = radix as u32;
        }
        parallel::map(self.is_large, sequences.each().enumerate().collect(), |(k, sequence)| {
            cancel::poll();
            transform.forward(sequence, used[k / row], self.points);
        });
        let (sizes, signs) = &self.conjugation;
        let entry = |(size, &is_negative): (&[u64], &bool)| {
            modulus.mul(lift.of(size), if is_negative { modulus.p - radix } else { radix }) as u32
        };
        let conjugation: Vec<u32> = sizes.chunks_exact(words).zip(signs).map(entry).collect();
        let pointwise = Pointwise { classes: self.r, coordinates: n, conjugation: &conjugation, modulus };
        parallel::map(self.is_large, sequences.strips(self.points), |mut strip| {
            cancel::poll();
            pointwise.multiply(Cpu::current(), &mut strip);
        });
        parallel::map(self.is_large, sequences.each().take(self.r * (2 * n - 1)).collect(), |sequence| {
            cancel::poll();
            transform.inverse(sequence, self.points);
        });
    }
}
