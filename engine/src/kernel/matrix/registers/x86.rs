//! Every lane with AVX2 and AVX-512, and nibbles with SSSE3.

use super::{Lane, Register};
use crate::kernel::cpu::{Cpu, Tier, intrinsic_methods};
use std::arch::is_x86_feature_detected as has;
use std::arch::x86_64::*;
use std::mem::transmute;

pub fn register_bytes(cpu: Cpu) -> usize {
    match cpu.tier() {
        Tier::Avx512 if has!("fma") && has!("avx512bw") => 64,
        tier if tier >= Tier::Avx2 && has!("fma") => 32,
        _ => 16,
    }
}

pub type Xmm = __m128i;
pub type Ymm = __m256i;
pub type Zmm = __m512i;

macro_rules! registers {
    ($register:ty, $features:literal, $add:ident, $shift:ident,
     $($lane:ty[$lanes:literal]: |$x:ident, $by:ident, $sum:ident| $step:expr;)*) => {$(
        impl Register<$lane, $lanes> for $register {
            intrinsic_methods! {
                fn new(lanes: [$lane; $lanes]) -> Self { transmute::<[$lane; $lanes], Self>(lanes) }
                fn lanes(self) -> [$lane; $lanes] { transmute::<Self, [$lane; $lanes]>(self) }
                fn mul_add(self, $by: &<$lane as Lane>::Factor, $sum: Self) -> Self {
                    let $x = self;
                    $step
                }
                fn add_tops(self, sum: Self) -> Self { $add(sum, $shift::<16>(self)) }
                fn apart(work: impl FnOnce()) {
                    #[target_feature(enable = $features)]
                    fn enabled(work: impl FnOnce()) {
                        work();
                    }
                    // Only a call through a pointer is sure not to be inlined.
                    std::hint::black_box(enabled as unsafe fn(_))(work)
                }
            }
        }
    )*};
}

registers! {
    Ymm, "avx2,fma", _mm256_add_epi32, _mm256_srai_epi32,
    u8[32]: |x, table, sum| {
        let table = _mm256_broadcastsi128_si256(_mm_loadu_si128(table.as_ptr().cast()));
        _mm256_xor_si256(sum, _mm256_shuffle_epi8(table, x))
    };
    u16[16]: |x, by, sum| _mm256_add_epi16(sum, _mm256_maddubs_epi16(x, _mm256_set1_epi32(*by as i32)));
    u32[8]: |x, by, sum| _mm256_add_epi32(sum, _mm256_madd_epi16(x, _mm256_set1_epi32(*by as i32)));
    f64[4]: |x, by, sum| {
        _mm256_castpd_si256(_mm256_fmadd_pd(_mm256_castsi256_pd(x), _mm256_set1_pd(*by), _mm256_castsi256_pd(sum)))
    };
}

registers! {
    Zmm, "avx2,fma,avx512f,avx512bw", _mm512_add_epi32, _mm512_srai_epi32,
    u8[64]: |x, table, sum| {
        let table = _mm512_broadcast_i32x4(_mm_loadu_si128(table.as_ptr().cast()));
        _mm512_xor_si512(sum, _mm512_shuffle_epi8(table, x))
    };
    u16[32]: |x, by, sum| _mm512_add_epi16(sum, _mm512_maddubs_epi16(x, _mm512_set1_epi32(*by as i32)));
    u32[16]: |x, by, sum| _mm512_add_epi32(sum, _mm512_madd_epi16(x, _mm512_set1_epi32(*by as i32)));
    f64[8]: |x, by, sum| {
        _mm512_castpd_si512(_mm512_fmadd_pd(_mm512_castsi512_pd(x), _mm512_set1_pd(*by), _mm512_castsi512_pd(sum)))
    };
}

registers! {
    Xmm, "ssse3", _mm_add_epi32, _mm_srai_epi32,
    u8[16]: |x, table, sum| _mm_xor_si128(sum, _mm_shuffle_epi8(_mm_loadu_si128(table.as_ptr().cast()), x));
}
