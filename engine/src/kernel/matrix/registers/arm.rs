//! Nibbles with NEON.

use super::Register;
use crate::kernel::cpu::intrinsic_methods;
use std::arch::aarch64::*;

pub type Neon = uint8x16_t;

impl Register<u8, 16> for Neon {
    intrinsic_methods! {
        fn new(lanes: [u8; 16]) -> Self { vld1q_u8(lanes.as_ptr()) }
        fn lanes(self) -> [u8; 16] { std::mem::transmute::<Self, [u8; 16]>(self) }
        fn mul_add(self, table: &[u8; 16], sum: Self) -> Self { veorq_u8(sum, vqtbl1q_u8(Self::new(*table), self)) }
        fn add_tops(self, sum: Self) -> Self {
            vreinterpretq_u8_s32(vsraq_n_s32::<16>(vreinterpretq_s32_u8(sum), vreinterpretq_s32_u8(self)))
        }
    }

    #[inline(never)]
    fn apart(work: impl FnOnce()) {
        work();
    }
}
