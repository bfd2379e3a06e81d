//! Polynomials over GF(2) of any length, 64 coefficients to a word, lowest first.

use super::barrett::{Barrett, Multiplier};
use super::carryless::{Kernel, Words, dispatch};
use super::cpu::Cpu;
use super::tabled;
use crate::support::cancel;
use smallvec::{SmallVec, smallvec};
use std::ops::Range;

/// Operands of more words than this are split, or than the second where several words multiply at once.
const KARATSUBA_WORDS: usize = 24;
const WIDE_KARATSUBA_WORDS: usize = 72;
/// The most slots in a register.
const PAD: usize = 8;
/// Short products have short buffers, since clearing long ones would show.
const SHORT_ROOM: usize = 48;

type Scratch = SmallVec<[u64; 64]>;

pub fn degree(a: &[u64]) -> Option<usize> {
    a.iter().rposition(|&word| word != 0).map(|top| 64 * top + a[top].ilog2() as usize)
}

pub fn bit(a: &[u64], index: usize) -> bool {
    a.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
}

pub fn trim(a: &mut Vec<u64>) {
    a.truncate(degree(a).map_or(0, |degree| degree / 64 + 1));
}

/// The polynomial with these terms.
pub fn from_exponents(exponents: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut words = Vec::new();
    for exponent in exponents {
        words.resize(words.len().max(exponent / 64 + 1), 0);
        words[exponent / 64] ^= 1 << (exponent % 64);
    }
    words
}

#[inline]
pub fn add_to(out: &mut [u64], a: &[u64]) {
    for (out, word) in out.iter_mut().zip(a) {
        *out ^= word;
    }
}

/// out += a · x^shift, as far as `out` reaches.
#[inline]
fn add_shifted(out: &mut [u64], a: &[u64], shift: usize) {
    let (out, bits) = (&mut out[shift / 64..], shift as u32 % 64);
    for (out, word) in out.iter_mut().zip(a) {
        *out ^= word << bits;
    }
    if bits > 0 {
        for (out, word) in out[1..].iter_mut().zip(a) {
            *out ^= word >> (64 - bits);
        }
    }
}

/// out += a · b, where `out` has at least as many words as both together.
pub fn add_product(cpu: Cpu, out: &mut [u64], a: &[u64], b: &[u64]) {
    add_part(cpu, out, 0..usize::MAX, a, b);
}

/// The same, where only the words that are `needed` have to be right.
fn add_part(cpu: Cpu, out: &mut [u64], needed: Range<usize>, a: &[u64], b: &[u64]) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let is_tabled = tabled::is_suited(cpu, short.len(), long.len());
    if long.len() <= if cpu.has_vpclmulqdq() || is_tabled { WIDE_KARATSUBA_WORDS } else { KARATSUBA_WORDS } {
        return match short.len() + long.len() + 2 * PAD {
            _ if is_tabled => tabled::add_product(out, short, long),
            ..=SHORT_ROOM => dispatch(cpu, Schoolbook::<SHORT_ROOM> { out, needed, short, long }),
            _ => dispatch(cpu, Schoolbook::<{ 2 * (WIDE_KARATSUBA_WORDS + PAD) }> { out, needed, short, long }),
        };
    }
    cancel::poll();
    let half = long.len().div_ceil(2);
    let (long_low, long_high) = long.split_at(half);
    if short.len() <= half {
        add_product(cpu, out, short, long_low);
        return add_product(cpu, &mut out[half..], short, long_high);
    }
    let (short_low, short_high) = short.split_at(half);
    let mut scratch = vec![0; 4 * half];
    let (part, sums) = scratch.split_at_mut(2 * half);
    for (offset, x, y) in [(0, short_low, long_low), (half, short_high, long_high)] {
        part.fill(0);
        add_product(cpu, part, x, y);
        add_to(&mut out[offset..], part);
        add_to(&mut out[offset + half..], part);
        add_to(sums, x);
        add_to(&mut sums[half..], y);
    }
    add_product(cpu, &mut out[half..], &sums[..half], &sums[half..]);
}

impl Multiplier<u64> for Cpu {
    fn add_product(&self, out: &mut [u64], needed: Range<usize>, constant: &[u64], x: &[u64]) {
        add_part(*self, out, needed, constant, x);
    }
}

/// `ROOM` holds both operands and two paddings.
struct Schoolbook<'a, const ROOM: usize> {
    out: &'a mut [u64],
    needed: Range<usize>,
    short: &'a [u64],
    long: &'a [u64],
}

impl<const ROOM: usize> Kernel for Schoolbook<'_, ROOM> {
    type Output = ();

    #[inline(always)]
    fn run<V: Words>(self) {
        let Schoolbook { out, needed, short, long } = self;
        let (start, end) = (needed.start.saturating_sub(1), needed.end.min(short.len() + long.len()));
        let mut padded = [0; ROOM];
        padded[PAD..PAD + long.len()].copy_from_slice(long);
        // The high word of each product belongs one place further on.
        let [mut lows, mut highs] = [[0; ROOM]; 2];
        for at in (start..end).step_by(V::SLOTS) {
            let (first, last) = ((at + 1).saturating_sub(long.len()), short.len().min(at + V::SLOTS));
            let (mut sum, windows) = (V::wide_zero(), padded[PAD + at + 1 - last..].windows(V::SLOTS));
            for (&word, window) in short[first..last].iter().rev().zip(windows) {
                sum = V::splat(word).mul_add(V::gather(window, 1, 0), sum);
            }
            let (low, high) = V::split(sum);
            V::scatter([low], &mut lows[at..]);
            V::scatter([high], &mut highs[at + 1..]);
        }
        for ((out, low), high) in out[..end].iter_mut().zip(&lows).zip(&highs).skip(start) {
            *out ^= low ^ high;
        }
    }
}

struct Square<'a> {
    out: &'a mut [u64],
    a: &'a [u64],
}

impl Kernel for Square<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Words>(self) {
        for (out, &word) in self.out.chunks_exact_mut(2).zip(self.a) {
            let (low, high) = V::Single::splat(word).square();
            V::Single::scatter([low, high], out);
        }
    }
}

/// out += wide mod f, where the tail and the reciprocal are one word.
struct ShortReduction<'a> {
    modulus: Barrett<'a>,
    out: &'a mut [u64],
    wide: &'a [u64],
}

impl Kernel for ShortReduction<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Words>(self) {
        let mut wide: SmallVec<[V::Single; 32]> = smallvec![V::Single::splat(0); self.wide.len()];
        for (slot, &word) in wide.iter_mut().zip(self.wide) {
            *slot = V::Single::splat(word);
        }
        self.modulus.reduce_slots(&mut wide, &mut []);
        for (out, word) in self.out[..self.modulus.words].iter_mut().zip(&wide) {
            V::Single::scatter([word.xor(V::Single::splat(*out))], std::slice::from_mut(out));
        }
    }
}

/// The 64 bits from the top one, which has this index, down.
#[inline]
fn top_word(a: &[u64], top: usize) -> u64 {
    let below = if top >= 64 { a[top / 64 - 1] } else { 0 };
    ((u128::from(a[top / 64]) << 64 | u128::from(below)) >> (top % 64 + 1)) as u64
}

/// Replaces `a` by its remainder modulo `b` ≠ 0. Reports the quotient a word at a time, with the word's index.
fn reduce_by(a: &mut Vec<u64>, b: &[u64], mut on_word: impl FnMut(usize, u64)) {
    let Some(divisor_degree) = degree(b) else { return };
    let (b, divisor_top) = (&b[..=divisor_degree / 64], top_word(b, divisor_degree));
    loop {
        trim(a);
        let Some(shift) = degree(a).and_then(|degree| degree.checked_sub(divisor_degree)) else { return };
        cancel::poll();
        // The tops of both decide as many terms as they have bits.
        let (mut top, mut digits) = (top_word(a, shift + divisor_degree), 0);
        for _ in 0..=shift % 64 {
            (top, digits) = ((top ^ ((top >> 63) * divisor_top)) << 1, digits << 1 | top >> 63);
        }
        a.resize(a.len().max(shift / 64 + b.len() + 1), 0);
        add_product(Cpu::current(), &mut a[shift / 64..], &[digits], b);
        on_word(shift / 64, digits);
    }
}

pub fn quo_rem(a: &[u64], b: &[u64]) -> (Vec<u64>, Vec<u64>) {
    let (mut quotient, mut remainder) = (vec![0; a.len()], a.to_vec());
    reduce_by(&mut remainder, b, |index, word| quotient[index] = word);
    trim(&mut quotient);
    (quotient, remainder)
}

/// The rows [u, v] that take (a, b) to (u·a + v·b, …) by as many of Euclid's steps as their top words decide.
/// A step is right while the divisor keeps half of the word (Lehmer).
fn top_steps(mut first: u64, mut second: u64) -> [[u64; 2]; 2] {
    let (mut upper, mut lower) = ([1, 0], [0, 1]);
    while second >> 32 != 0 {
        while let Some(shift) = second.leading_zeros().checked_sub(first.leading_zeros()) {
            first ^= second << shift;
            upper = [upper[0] ^ lower[0] << shift, upper[1] ^ lower[1] << shift];
        }
        (first, second, upper, lower) = (second, first, lower, upper);
    }
    [upper, lower]
}

/// (a, b) ← rows · (a, b), where the last word of each is zero.
struct Steps<'a> {
    rows: [[u64; 2]; 2],
    a: &'a mut [u64],
    b: &'a mut [u64],
}

impl Kernel for Steps<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Words>(self) {
        let mut carried = [V::Single::splat(0); 2];
        for (a, b) in self.a.iter_mut().zip(self.b) {
            let (x, y) = (V::Single::splat(*a), V::Single::splat(*b));
            for (([u, v], out), carried) in self.rows.into_iter().zip([a, b]).zip(&mut carried) {
                let sum = V::Single::splat(u).mul_add(x, V::Single::wide_zero());
                let (low, high) = V::Single::split(V::Single::splat(v).mul_add(y, sum));
                V::Single::scatter([low.xor(*carried)], std::slice::from_mut(out));
                *carried = high;
            }
        }
    }
}

pub fn gcd(a: &[u64], b: &[u64]) -> Vec<u64> {
    let (mut a, mut b) = (a.to_vec(), b.to_vec());
    while let Some(lower) = degree(&b) {
        match degree(&a) {
            Some(upper) if upper >= 64 && (lower..lower + 32).contains(&upper) => {
                let (word, bits) = ((upper - 63) / 64, (upper - 63) % 64);
                a.resize(upper / 64 + 2, 0);
                b.resize(a.len(), 0);
                let top = |f: &[u64]| ((u128::from(f[word + 1]) << 64 | u128::from(f[word])) >> bits) as u64;
                dispatch(Cpu::current(), Steps { rows: top_steps(top(&a), top(&b)), a: &mut a, b: &mut b });
            }
            _ => {
                trim(&mut b);
                reduce_by(&mut a, &b, |_, _| ());
                std::mem::swap(&mut a, &mut b);
            }
        }
    }
    trim(&mut a);
    a
}

/// The V of degree at most d for which V·series modulo x^2d has degree below d, by Euclid's algorithm.
pub fn convergent_denominator(series: &[u64], d: usize) -> Vec<u64> {
    let (mut upper, mut lower) = ([from_exponents([2 * d]), Vec::new()], [series.to_vec(), vec![1]]);
    while let Some(degree_below) = degree(&lower[0]).filter(|&degree| degree >= d) {
        cancel::poll();
        while let Some(shift) = degree(&upper[0]).and_then(|degree| degree.checked_sub(degree_below)) {
            for (upper, lower) in upper.iter_mut().zip(&lower) {
                upper.resize(upper.len().max(lower.len() + shift / 64 + 1), 0);
                add_shifted(upper, lower, shift);
                trim(upper);
            }
        }
        std::mem::swap(&mut upper, &mut lower);
    }
    std::mem::take(&mut lower[1])
}

/// Arithmetic modulo a polynomial f of degree n ≥ 1, on elements of ⌈n/64⌉ words.
#[derive(Clone)]
pub struct BitModulus {
    pub(super) cpu: Cpu,
    pub degree: usize,
    polynomial: Vec<u64>,
    /// f − x^n.
    pub tail: Vec<u64>,
    /// ⌊x^2n / f⌋ − x^n, which is as short as the tail when that has degree at most n/2.
    pub reciprocal: Vec<u64>,
}

impl BitModulus {
    pub fn new(cpu: Cpu, polynomial: &[u64]) -> BitModulus {
        let n = degree(polynomial).unwrap_or(0);
        let without_top = |mut words: Vec<u64>| {
            words[n / 64] ^= 1 << (n % 64);
            trim(&mut words);
            words
        };
        let reciprocal = without_top(quo_rem(&from_exponents([2 * n]), polynomial).0);
        let polynomial = polynomial[..=n / 64].to_vec();
        BitModulus { cpu, degree: n, tail: without_top(polynomial.clone()), reciprocal, polynomial }
    }

    pub fn words(&self) -> usize {
        self.degree.div_ceil(64)
    }

    #[inline]
    pub(super) fn barrett(&self) -> Barrett<'_> {
        let (words, tail, reciprocal) = (self.words(), &self.tail[..], &self.reciprocal[..]);
        Barrett { words, top_bits: (self.degree - 64 * (words - 1)) as u32, tail, reciprocal }
    }

    /// out += wide mod f. `wide` has twice the words of an element, and is spoilt.
    pub fn add_reduced(&self, out: &mut [u64], wide: &mut [u64]) {
        if self.tail.len().max(self.reciprocal.len()) <= 1 {
            return dispatch(self.cpu, ShortReduction { modulus: self.barrett(), out, wide });
        }
        let mut scratch: Scratch = smallvec![0; 3 * self.words()];
        self.barrett().reduce(&self.cpu, wide, &mut scratch);
        add_to(out, &wide[..self.words()]);
    }

    /// out += Σ scalars[i] · rows[i], with one reduction for each element of `out`.
    pub fn add_combination(&self, out: &mut [u64], scalars: &[u64], rows: &[&[u64]]) {
        let words = self.words();
        for (j, out) in out.chunks_exact_mut(words).enumerate() {
            cancel::poll();
            self.add_products(out, scalars.chunks_exact(words).zip(rows.iter().map(|row| &row[j * words..][..words])));
        }
    }

    /// out += Σ x · y, with one reduction.
    pub fn add_products<'a>(&self, out: &mut [u64], pairs: impl Iterator<Item = (&'a [u64], &'a [u64])>) {
        let mut wide: Scratch = smallvec![0; 2 * self.words()];
        for (x, y) in pairs {
            add_product(self.cpu, &mut wide, x, y);
        }
        self.add_reduced(out, &mut wide);
    }

    pub fn square(&self, x: &mut [u64]) {
        let mut wide: Scratch = smallvec![0; 2 * self.words()];
        dispatch(self.cpu, Square { out: &mut wide, a: x });
        x.fill(0);
        self.add_reduced(x, &mut wide);
    }

    /// The inverse of x, by Euclid's algorithm one bit at a time; `None` if x and f share a factor.
    pub fn invert(&self, x: &[u64]) -> Option<SmallVec<[u64; 4]>> {
        let words = self.words();
        let mut scratch: Scratch = smallvec![0; 4 * (words + 1)];
        let (mut first, mut second) = scratch.split_at_mut(2 * (words + 1));
        // Each half is a remainder, then the multiplier of x that gives it.
        first[..words].copy_from_slice(x);
        first[words + 1] = 1;
        second[..self.polynomial.len()].copy_from_slice(&self.polynomial);
        let (mut first_degree, mut second_degree) = (degree(x)?, self.degree);
        while first_degree > 0 {
            if first_degree < second_degree {
                (first, second, first_degree, second_degree) = (second, first, second_degree, first_degree);
            }
            // Neither part overflows its words, so one shift serves both.
            add_shifted(first, second, first_degree - second_degree);
            first_degree = degree(&first[..=first_degree / 64])?;
        }
        Some(first[words + 1..][..words].into())
    }
}
