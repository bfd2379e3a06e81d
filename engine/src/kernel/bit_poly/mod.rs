//! Polynomials over GF(2) of any length, 64 coefficients to a word, lowest first.

mod euclid;
mod modulus;
mod product;

pub use euclid::{convergent_denominator, gcd, quo_rem};
pub use modulus::BitModulus;
pub use product::add_product;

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
