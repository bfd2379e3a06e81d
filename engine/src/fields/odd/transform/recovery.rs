//! From a product's residues modulo the transforms' primes back to its coefficients.

use super::Product;
use super::sequences::{STRIP, Sequences, strips_of_each};
use crate::fields::odd::planar::Planar;
use crate::kernel::cpu::Cpu;
use crate::kernel::ntt::{MIN_LENGTH, Transform};
use crate::kernel::pages::{self, Aligned};
use crate::kernel::planes::{PlaneKernel, Residue};
use crate::kernel::prime::Prime;
use crate::kernel::residue_rows::{self, Factor, Share, weighted_sum};
use crate::support::{cancel, parallel};
use smallvec::SmallVec;

/// What turns the values modulo each prime mᵢ into residues. With M the product of the primes, a value is
/// Σ yᵢ·M/mᵢ − t·M, where yᵢ is its remainder times scales[i], and t is the integer nearest to Σ yᵢ/mᵢ.
struct Recovery<K: PlaneKernel> {
    shares: Vec<Share>,
    weights: Weights<K>,
}

enum Weights<K: PlaneKernel> {
    /// Modulo p < 2^31: each M/mᵢ, then −M.
    Short(u32, Vec<Factor>),
    /// Two digits fit a word, as yᵢ·mⱼ + yⱼ·mᵢ. These are the primes, then M/(mᵢ·mⱼ) for each pair, then −M.
    Long(Vec<u64>, Vec<Residue<K>>),
}

impl<K: PlaneKernel> Product<'_, K> {
    fn recovery(&self, transforms: &[Transform]) -> Recovery<K> {
        let (prime, primes) = (self.field.prime(), transforms.iter().map(|t| t.modulus.p).collect::<Vec<_>>());
        let share = |Transform { modulus, .. }: &Transform| {
            let others = primes.iter().filter(|&&m| m != modulus.p);
            let divisor = others.fold(1, |product, m| modulus.reduce(product * m));
            Share::new(modulus.p as u32, modulus.reduce(modulus.invert(divisor) << (32 - self.length.ilog2())))
        };
        let short = prime.as_word().map(|modulus| modulus.p).filter(|&p| p < 1 << 31);
        let groups = primes.chunks(if short.is_some() { 1 } else { 2 });
        let moduli: Vec<_> = groups.map(|group| prime.reduce_word(group.iter().product())).collect();
        // Each weight is the product of the moduli before it, times that of those after it.
        let (mut weights, mut after) = (vec![prime.reduce_word(1)], prime.reduce_word(1));
        moduli.iter().enumerate().for_each(|(i, &m)| weights.push(prime.times(weights[i], m)));
        for (weight, &m) in weights.iter_mut().zip(&moduli).rev() {
            (*weight, after) = (prime.times(*weight, after), prime.times(after, m));
        }
        weights[moduli.len()] = prime.negative(after);
        let factor = |weight: Residue<K>, p: u64| {
            let mut word = [0];
            K::Prime::write(weight, &mut word);
            residue_rows::factor(word[0], p as u32)
        };
        let shares = transforms.iter().map(share).collect();
        let weights = match short {
            Some(p) => Weights::Short(p as u32, weights.into_iter().map(|weight| factor(weight, p)).collect()),
            None => Weights::Long(primes, weights.into_iter().map(|weight| prime.prepared(weight)).collect()),
        };
        Recovery { shares, weights }
    }

    /// The first words of the product, from its residues.
    pub(super) fn recovered(&self, transforms: &[Transform], residues: &mut [Sequences], words: usize) -> Vec<u64> {
        let (mut product, recovery) = (pages::zeroed(words), self.recovery(transforms));
        let jobs =
            product.chunks_mut(STRIP * self.r * self.field.shape.width).zip(strips_of_each(residues, self.points));
        parallel::map(self.is_large, jobs.collect(), |(out, strips)| self.recover(out, &strips, &recovery));
        product
    }

    /// Turns one strip of each prime's sequences into coefficients.
    fn recover(&self, out: &mut [u64], strips: &[Vec<&mut [u32]>], by: &Recovery<K>) {
        let (field, r, width) = (self.field, self.r, self.field.shape.width);
        let (wide, count) = (2 * field.degree() - 1, out.len().div_ceil(r * width));
        let (used, planar) = (count.next_multiple_of(MIN_LENGTH), Planar::new(field, 0, count, 0));
        let mut rows = Aligned::zeroed((strips.len() + 2) * used);
        let (sums, digits) = rows.split_at_mut(used);
        let find_digits = |digits: &mut [u32], sequence: usize| {
            cancel::poll();
            let values: SmallVec<[&[u32]; 8]> = strips.iter().map(|strip| &strip[sequence][..used]).collect();
            residue_rows::digits(Cpu::current(), digits, &values, &by.shares);
        };
        if let (1, Weights::Short(p, weights)) = (width, &by.weights) {
            find_digits(digits, 0);
            weighted_sum(Cpu::current(), sums, digits, used, weights, *p);
            return out.iter_mut().zip(&*sums).for_each(|(x, &sum)| *x = sum.into());
        }
        let mut class = planar.unreduced();
        class.length = count;
        for i in 0..r.min(out.len() / width) {
            for w in 0..wide {
                find_digits(digits, i * wide + w);
                self.combine(planar.plane(&mut class, w), digits, sums, &by.weights);
            }
            planar.fold(&mut class);
            let count = (out.len() / width - i).div_ceil(r);
            for u in 0..field.degree() {
                let out = &mut out[i * width + u * K::Prime::WORDS..];
                for (t, &lane) in planar.plane(&mut class, u)[..count].iter().enumerate() {
                    K::Prime::write(field.kernel.residue(lane), &mut out[t * r * width..]);
                }
            }
        }
    }

    /// plane ← Σ weights[i] · row i of the digits. `sums` is room for a row.
    fn combine(&self, plane: &mut [K::Lane], digits: &[u32], sums: &mut [u32], weights: &Weights<K>) {
        let (prime, used) = (self.field.prime(), sums.len());
        match weights {
            Weights::Short(p, weights) => {
                weighted_sum(Cpu::current(), sums, digits, used, weights, *p);
                plane.iter_mut().zip(&*sums).for_each(|(lane, &sum)| *lane = K::lane(K::Prime::read(&[sum.into()])));
            }
            Weights::Long(primes, weights) => {
                for (t, lane) in plane.iter_mut().enumerate() {
                    let (mut sum, digit) = (K::Prime::EMPTY_SUM, |i: usize| u64::from(digits[i * used + t]));
                    K::Prime::add_word_product(&mut sum, weights[weights.len() - 1], digit(primes.len()));
                    for (i, (pair, &weight)) in primes.chunks(2).zip(weights).enumerate() {
                        let word = match *pair {
                            [first, second] => digit(2 * i) * second + digit(2 * i + 1) * first,
                            _ => digit(2 * i),
                        };
                        K::Prime::add_word_product(&mut sum, weight, word);
                    }
                    *lane = K::lane(prime.prepared_total(sum));
                }
            }
        }
    }
}
