//! A small field's tables of logarithms, which are built once they would have paid.

use super::logarithms::{AddProduct, Logarithms};
use super::zech::{self, Zech};
use dashu_int::UBig;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Logarithms fit 16 bits, and the digits of an extension field 8.
const MOST_ELEMENTS: usize = 1 << 16;
/// The tables are built after one use for every this many elements.
const ELEMENTS_PER_USE: usize = 8;

pub struct LazyLogarithms {
    /// p and n, if the field is small enough.
    size: Option<(usize, usize)>,
    uses: AtomicUsize,
    tables: OnceLock<Option<Logarithms>>,
    zech: OnceLock<Zech>,
}

impl LazyLogarithms {
    pub fn new(p: &UBig, n: usize) -> Self {
        let is_small = |p: &usize| n > 1 && p.checked_pow(n as u32).is_some_and(|q| q <= MOST_ELEMENTS);
        let size = usize::try_from(p).ok().filter(is_small).map(|p| (p, n));
        LazyLogarithms { size, uses: AtomicUsize::new(0), tables: OnceLock::new(), zech: OnceLock::new() }
    }

    /// Counts `uses` more uses.
    #[inline]
    pub fn get(&self, uses: usize, add_product: AddProduct) -> Option<&Logarithms> {
        let (p, n) = self.size?;
        if self.tables.get().is_none() && self.uses.fetch_add(uses, Relaxed) * ELEMENTS_PER_USE < p.pow(n as u32) {
            return None;
        }
        self.tables.get_or_init(|| Logarithms::new(p, n, add_product)).as_ref()
    }

    pub fn zech(&self, uses: usize, add_product: AddProduct) -> Option<&Zech> {
        let logarithms = self.get(uses, add_product).filter(|tables| tables.order < zech::MOST_ELEMENTS)?;
        Some(self.zech.get_or_init(|| Zech::new(logarithms.clone())))
    }
}
