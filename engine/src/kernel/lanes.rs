//! Registers of 32-bit lanes, also read as pairs, so that each modular kernel is written once.

use super::cpu::Cpu;

pub trait Lanes: Copy {
    const LANES: usize;
    /// The widest register of at most 8 lanes.
    type Narrow: Lanes;

    fn splat(x: u32) -> Self;
    fn load(from: &[u32]) -> Self;
    fn store(self, to: &mut [u32]);
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn mul_low(self, other: Self) -> Self;

    fn splat_pairs(x: u64) -> Self;
    fn load_pairs(from: &[u64]) -> Self;
    fn store_pairs(self, to: &mut [u64]);
    fn add_pairs(self, other: Self) -> Self;
    /// The 64-bit products of the even lanes.
    fn mul_even(self, other: Self) -> Self;
    /// Moves each odd lane to the even one below it, and leaves zero.
    fn odd_to_even(self) -> Self;
    /// Even lanes from `self`, odd ones from `other`.
    fn interleave(self, other: Self) -> Self;
    /// Swaps the odd groups of `half` lanes with the even ones of `other`, so that butterflies narrower than a register
    /// pair their lanes. It is its own inverse.
    fn exchange(self, other: Self, half: usize) -> (Self, Self);
    /// Each of the first lanes, repeated `half` times.
    fn spread(self, half: usize) -> Self;

    /// x − m where x ≥ m.
    #[inline(always)]
    fn shrink(self, m: Self) -> Self {
        self.min(self.sub(m))
    }

    #[inline(always)]
    fn mul_high(self, other: Self) -> Self {
        self.mul_even(other).odd_to_even().interleave(self.odd_to_even().mul_even(other.odd_to_even()))
    }

    /// self · w mod m, below 2m, where `quotient` is ⌊w · 2^32 / m⌋ (Shoup).
    #[inline(always)]
    fn mul_fixed(self, w: Self, quotient: Self, m: Self) -> Self {
        self.mul_low(w).sub(self.mul_high(quotient).mul_low(m))
    }
}

/// The portable register: one pair.
impl Lanes for [u32; 2] {
    const LANES: usize = 2;
    type Narrow = Self;

    fn splat(x: u32) -> Self {
        [x; 2]
    }
    fn load(from: &[u32]) -> Self {
        [from[0], from[1]]
    }
    fn store(self, to: &mut [u32]) {
        to[..2].copy_from_slice(&self);
    }
    fn add(self, other: Self) -> Self {
        [self[0].wrapping_add(other[0]), self[1].wrapping_add(other[1])]
    }
    fn sub(self, other: Self) -> Self {
        [self[0].wrapping_sub(other[0]), self[1].wrapping_sub(other[1])]
    }
    fn min(self, other: Self) -> Self {
        [self[0].min(other[0]), self[1].min(other[1])]
    }
    fn mul_low(self, other: Self) -> Self {
        [self[0].wrapping_mul(other[0]), self[1].wrapping_mul(other[1])]
    }
    fn splat_pairs(x: u64) -> Self {
        [x as u32, (x >> 32) as u32]
    }
    fn load_pairs(from: &[u64]) -> Self {
        Self::splat_pairs(from[0])
    }
    fn store_pairs(self, to: &mut [u64]) {
        to[0] = joined(self);
    }
    fn add_pairs(self, other: Self) -> Self {
        Self::splat_pairs(joined(self).wrapping_add(joined(other)))
    }
    fn mul_even(self, other: Self) -> Self {
        Self::splat_pairs(u64::from(self[0]) * u64::from(other[0]))
    }
    fn odd_to_even(self) -> Self {
        [self[1], 0]
    }
    fn interleave(self, other: Self) -> Self {
        [self[0], other[1]]
    }
    fn exchange(self, other: Self, _half: usize) -> (Self, Self) {
        ([self[0], other[0]], [self[1], other[1]])
    }
    fn spread(self, _half: usize) -> Self {
        self
    }
}

#[inline(always)]
fn joined(pair: [u32; 2]) -> u64 {
    u64::from(pair[0]) | u64::from(pair[1]) << 32
}

/// A computation that runs on any register type.
pub trait Kernel {
    /// Implementations are `#[inline(always)]`, so that they compile with the caller's features.
    fn run<V: Lanes>(self);
}

#[inline]
pub fn dispatch(cpu: Cpu, kernel: impl Kernel) {
    match cpu.tier() {
        // SAFETY: `cpu` shows AVX2.
        #[cfg(target_arch = "x86_64")]
        super::cpu::Tier::Avx2 => unsafe { x86::on_avx2(kernel) },
        // SAFETY: `cpu` shows AVX2 and AVX-512F.
        #[cfg(target_arch = "x86_64")]
        super::cpu::Tier::Avx512 => unsafe { x86::on_avx512(kernel) },
        #[cfg(target_arch = "aarch64")]
        _ if cpu.has_neon() => kernel.run::<arm::Neon>(),
        _ => kernel.run::<[u32; 2]>(),
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::{Kernel, Lanes};
    use crate::kernel::cpu::intrinsic_methods;
    use std::arch::x86_64::*;

    #[target_feature(enable = "avx2")]
    pub fn on_avx2(kernel: impl Kernel) {
        kernel.run::<Avx2>();
    }

    #[target_feature(enable = "avx2,avx512f")]
    pub fn on_avx512(kernel: impl Kernel) {
        kernel.run::<Avx512>();
    }

    macro_rules! common_methods {
        (
            lanes: $lanes:literal, load: $load:ident, store: $store:ident, splat: $splat:ident,
            add: $add:ident, sub: $sub:ident, min: $min:ident, mul_low: $mul_low:ident,
            splat_pairs: $splat_pairs:ident, add_pairs: $add_pairs:ident,
            mul_even: $mul_even:ident, shift_pairs: $shift:ident
        ) => {
            const LANES: usize = $lanes;
            type Narrow = Avx2;

            intrinsic_methods! {
                fn splat(x: u32) -> Self { Self($splat(x as i32)) }
                fn load(from: &[u32]) -> Self { Self($load(from[..$lanes].as_ptr().cast())) }
                fn store(self, to: &mut [u32]) { $store(to[..$lanes].as_mut_ptr().cast(), self.0) }
                fn add(self, other: Self) -> Self { Self($add(self.0, other.0)) }
                fn sub(self, other: Self) -> Self { Self($sub(self.0, other.0)) }
                fn min(self, other: Self) -> Self { Self($min(self.0, other.0)) }
                fn mul_low(self, other: Self) -> Self { Self($mul_low(self.0, other.0)) }
                fn splat_pairs(x: u64) -> Self { Self($splat_pairs(x as i64)) }
                fn load_pairs(from: &[u64]) -> Self { Self($load(from[..$lanes / 2].as_ptr().cast())) }
                fn store_pairs(self, to: &mut [u64]) { $store(to[..$lanes / 2].as_mut_ptr().cast(), self.0) }
                fn add_pairs(self, other: Self) -> Self { Self($add_pairs(self.0, other.0)) }
                fn mul_even(self, other: Self) -> Self { Self($mul_even(self.0, other.0)) }
                fn odd_to_even(self) -> Self { Self($shift::<32>(self.0)) }
            }
        };
    }

    #[derive(Clone, Copy)]
    struct Avx2(__m256i);

    impl Lanes for Avx2 {
        common_methods! {
            lanes: 8, load: _mm256_loadu_si256, store: _mm256_storeu_si256, splat: _mm256_set1_epi32,
            add: _mm256_add_epi32, sub: _mm256_sub_epi32, min: _mm256_min_epu32, mul_low: _mm256_mullo_epi32,
            splat_pairs: _mm256_set1_epi64x, add_pairs: _mm256_add_epi64,
            mul_even: _mm256_mul_epu32, shift_pairs: _mm256_srli_epi64
        }

        intrinsic_methods! {
            fn interleave(self, other: Self) -> Self { Self(_mm256_blend_epi32::<0xAA>(self.0, other.0)) }
            fn exchange(self, other: Self, half: usize) -> (Self, Self) {
                let (a, b) = (self.0, other.0);
                match half {
                    4 => (Self(_mm256_permute2x128_si256::<0x20>(a, b)), Self(_mm256_permute2x128_si256::<0x31>(a, b))),
                    2 => (Self(_mm256_unpacklo_epi64(a, b)), Self(_mm256_unpackhi_epi64(a, b))),
                    _ => (self.interleave(Self(_mm256_slli_epi64::<32>(b))), self.odd_to_even().interleave(other)),
                }
            }
            fn spread(self, half: usize) -> Self {
                match half {
                    4 => Self(_mm256_permutevar8x32_epi32(self.0, _mm256_setr_epi32(0, 0, 0, 0, 1, 1, 1, 1))),
                    2 => Self(_mm256_permutevar8x32_epi32(self.0, _mm256_setr_epi32(0, 0, 1, 1, 2, 2, 3, 3))),
                    _ => self,
                }
            }
        }
    }

    #[derive(Clone, Copy)]
    struct Avx512(__m512i);

    impl Lanes for Avx512 {
        common_methods! {
            lanes: 16, load: _mm512_loadu_si512, store: _mm512_storeu_si512, splat: _mm512_set1_epi32,
            add: _mm512_add_epi32, sub: _mm512_sub_epi32, min: _mm512_min_epu32, mul_low: _mm512_mullo_epi32,
            splat_pairs: _mm512_set1_epi64, add_pairs: _mm512_add_epi64,
            mul_even: _mm512_mul_epu32, shift_pairs: _mm512_srli_epi64
        }

        intrinsic_methods! {
            fn interleave(self, other: Self) -> Self { Self(_mm512_mask_blend_epi32(0xAAAA, self.0, other.0)) }
            fn mul_high(self, other: Self) -> Self {
                let (x, y) = (_mm512_shuffle_epi32::<0xF5>(self.0), _mm512_shuffle_epi32::<0xF5>(other.0));
                let odd = Self(x).mul_even(Self(y));
                Self(_mm512_mask_shuffle_epi32::<0xF5>(odd.0, 0x5555, self.mul_even(other).0))
            }
            fn exchange(self, other: Self, half: usize) -> (Self, Self) {
                let (a, b) = (self.0, other.0);
                match half {
                    8 => (Self(_mm512_shuffle_i64x2::<0x44>(a, b)), Self(_mm512_shuffle_i64x2::<0xEE>(a, b))),
                    4 => (
                        Self(_mm512_mask_permutex_epi64::<0x4E>(a, 0xCC, b)),
                        Self(_mm512_mask_permutex_epi64::<0x4E>(b, 0x33, a)),
                    ),
                    2 => (Self(_mm512_unpacklo_epi64(a, b)), Self(_mm512_unpackhi_epi64(a, b))),
                    _ => (
                        Self(_mm512_mask_shuffle_epi32::<0xB1>(a, 0xAAAA, b)),
                        Self(_mm512_mask_shuffle_epi32::<0xB1>(b, 0x5555, a)),
                    ),
                }
            }
            fn spread(self, half: usize) -> Self {
                let lanes = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
                let sources = _mm512_srlv_epi32(lanes, _mm512_set1_epi32(half.ilog2() as i32));
                if half == 1 { self } else { Self(_mm512_permutexvar_epi32(sources, self.0)) }
            }
        }
    }
}

#[cfg(target_arch = "aarch64")]
mod arm {
    use super::Lanes;
    use crate::kernel::cpu::intrinsic_methods;
    use std::arch::aarch64::*;

    #[derive(Clone, Copy)]
    pub struct Neon(uint32x4_t);

    impl Neon {
        intrinsic_methods! {
            fn pairs(self) -> uint64x2_t { vreinterpretq_u64_u32(self.0) }
            fn of_pairs(pairs: uint64x2_t) -> Self { Self(vreinterpretq_u32_u64(pairs)) }
        }
    }

    impl Lanes for Neon {
        const LANES: usize = 4;
        type Narrow = Neon;

        intrinsic_methods! {
            fn splat(x: u32) -> Self { Self(vdupq_n_u32(x)) }
            fn load(from: &[u32]) -> Self { Self(vld1q_u32(from[..4].as_ptr())) }
            fn store(self, to: &mut [u32]) { vst1q_u32(to[..4].as_mut_ptr(), self.0) }
            fn add(self, other: Self) -> Self { Self(vaddq_u32(self.0, other.0)) }
            fn sub(self, other: Self) -> Self { Self(vsubq_u32(self.0, other.0)) }
            fn min(self, other: Self) -> Self { Self(vminq_u32(self.0, other.0)) }
            fn mul_low(self, other: Self) -> Self { Self(vmulq_u32(self.0, other.0)) }
            fn splat_pairs(x: u64) -> Self { Self::of_pairs(vdupq_n_u64(x)) }
            fn load_pairs(from: &[u64]) -> Self { Self::of_pairs(vld1q_u64(from[..2].as_ptr())) }
            fn store_pairs(self, to: &mut [u64]) { vst1q_u64(to[..2].as_mut_ptr(), self.pairs()) }
            fn add_pairs(self, other: Self) -> Self { Self::of_pairs(vaddq_u64(self.pairs(), other.pairs())) }
            fn mul_even(self, other: Self) -> Self {
                Self::of_pairs(vmull_u32(vmovn_u64(self.pairs()), vmovn_u64(other.pairs())))
            }
            fn odd_to_even(self) -> Self { Self::of_pairs(vshrq_n_u64::<32>(self.pairs())) }
            fn interleave(self, other: Self) -> Self { Self(vtrn2q_u32(vrev64q_u32(self.0), other.0)) }
            fn mul_high(self, other: Self) -> Self {
                let low = Self::of_pairs(vmull_u32(vget_low_u32(self.0), vget_low_u32(other.0)));
                Self(vuzp2q_u32(low.0, Self::of_pairs(vmull_high_u32(self.0, other.0)).0))
            }
            fn exchange(self, other: Self, half: usize) -> (Self, Self) {
                let (a, b) = (self.pairs(), other.pairs());
                match half {
                    2 => (Self::of_pairs(vtrn1q_u64(a, b)), Self::of_pairs(vtrn2q_u64(a, b))),
                    _ => (Self(vtrn1q_u32(self.0, other.0)), Self(vtrn2q_u32(self.0, other.0))),
                }
            }
            fn spread(self, half: usize) -> Self { if half == 2 { Self(vzip1q_u32(self.0, self.0)) } else { self } }
        }
    }
}
