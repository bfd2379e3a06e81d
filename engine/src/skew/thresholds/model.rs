//! What a ring's steps cost, from the prices and the size of its elements.

use super::prices::{Prices, Rates};
use crate::algebra::{Family, Shape};
use crate::fields::{
    LaneKind, MATRIX_DEGREE, MOST_BYTES, MOST_PLANES, SQUARINGS_FOR_A_WORD, has_zech_tables, zech_length,
};
use crate::kernel::karatsuba_plan::karatsuba_points;
use crate::kernel::word_planes::blocking;
use crate::support::integers;
use dashu_base::BitTest;

/// Rows of up to this many conjugates are made together. A ring of smaller order keeps them all.
const BINARY_BLOCK: usize = 16;
/// A pass over planes wastes about this share of its products on zeros.
const MARGIN_SHARE: f64 = 0.12;
/// Beyond this degree, a twist of a binary element is put together from several tables.
const TABLED_DEGREE: usize = 400;

/// One layout's schoolbook methods in one ring.
#[derive(Clone, Copy)]
pub(super) struct Layout<'a> {
    pub rates: &'a Rates,
    /// The sizes of a term, and of σ on one element.
    pub term: f64,
    pub twist: f64,
    /// The size of a product of single elements, and the words of a coefficient that are prepared one by one.
    pub element: f64,
    pub words: f64,
    /// A row costs as much as one that is longer by this share, and then by `slack`, in multiples of `granule`.
    share: f64,
    slack: usize,
    granule: usize,
}

impl<'a> Layout<'a> {
    fn unit(rates: &'a Rates) -> Self {
        Layout { rates, term: 1.0, twist: 1.0, element: 1.0, words: 1.0, share: 0.0, slack: 0, granule: 1 }
    }

    pub fn row(&self, length: usize) -> f64 {
        (length + self.slack).next_multiple_of(self.granule) as f64 * (1.0 + self.share)
    }
}

#[derive(Clone, Copy)]
pub struct Model<'a> {
    pub(super) prices: &'a Prices,
    pub(super) family: Family,
    pub(super) lanes: Option<LaneKind>,
    pub(super) dimension: usize,
    pub(super) width: usize,
    /// log₂ p; 0 in characteristic 0.
    pub(super) bits: f64,
    pub(super) order: usize,
    pub(super) layout: Layout<'a>,
    step: usize,
    has_logarithms: bool,
}

impl<'a> Model<'a> {
    /// For the twist θ^step.
    pub fn new(prices: &'a Prices, shape: &Shape, step: usize) -> Self {
        let (p, is_odd) = (&shape.characteristic, matches!(shape.family, Family::Odd | Family::BigPrime));
        let model = Model {
            prices,
            family: shape.family,
            lanes: LaneKind::of(p).filter(|_| is_odd),
            dimension: shape.dimension,
            width: shape.width,
            bits: u64::try_from(p).map_or(p.bit_len() as f64, |p| (p.max(1) as f64).log2()),
            order: shape.twist_order / integers::gcd(shape.twist_order, step),
            layout: Layout::unit(&prices.bytes),
            step,
            has_logarithms: is_odd && has_zech_tables(p, shape.dimension),
        };
        Model { layout: model.own_layout(), ..model }
    }

    pub(super) fn commutative(&self) -> Self {
        Model { order: 1, step: 0, ..*self }
    }

    fn own_layout(&self) -> Layout<'a> {
        let (prices, n, w) = (self.prices, self.dimension as f64, self.width as f64);
        let plain = |rates, term, twist| Layout { term, twist, element: term, words: w, ..Layout::unit(rates) };
        if let Some(lanes) = self.lanes {
            let is_small = self.dimension <= MATRIX_DEGREE;
            let floats = if is_small { &prices.float_matrices } else { &prices.float_convolutions };
            let (rates, product, granule) = match lanes {
                LaneKind::Byte => (if is_small { &prices.byte_matrices } else { &prices.byte_convolutions }, 1.0, 32),
                LaneKind::Single => (floats, 1.0, 8),
                LaneKind::Double => (floats, 2.0, 4),
                LaneKind::Word if self.bits < 31.0 => (&prices.half_word_planes, 1.0, 4),
                LaneKind::Word => (&prices.word_planes, 1.0, 1),
                LaneKind::Limbs => (&prices.limb_planes, (w / n).powi(2), 1),
            };
            return match is_small {
                // σ is a part of each coefficient's matrix. One plane alone shares no loads.
                true => Layout {
                    element: if self.has_logarithms { n } else { n * n * product },
                    words: if self.dimension > 1 { w } else { 0.0 },
                    share: MARGIN_SHARE,
                    slack: granule / 2,
                    granule,
                    ..plain(rates, (n * n + 0.2) * product, 0.0)
                },
                false => Layout { granule, ..plain(rates, n * (n + 12.0) * product, n * n * product) },
            };
        }
        match self.family {
            Family::Bytes => Layout { slack: 96, ..plain(&prices.bytes, 1.0, 1.0) },
            Family::Binary => {
                let rates = match self.width {
                    1 => &prices.one_word,
                    2..=4 => &prices.few_words,
                    _ => &prices.many_words,
                };
                let twist = match self.step <= SQUARINGS_FOR_A_WORD * self.width {
                    true => self.step as f64 * (2.0 * w + 1.0),
                    false => self.general_twist() / rates.twist,
                };
                Layout { slack: 7, ..plain(rates, blocking(self.width).1 as f64 + w / 4.0, twist) }
            }
            Family::Number => plain(&prices.big_integers, 1.0 + n / 2.0 + n * n / 50.0, 1.0 + n / 4.0),
            Family::Product => plain(&prices.word_planes, 4.0 * w, w),
            _ => plain(&prices.big_integers, n * n * (self.bits / 256.0).powi(2), n * n * (self.bits / 256.0).powi(2)),
        }
    }

    /// The layout for rows of this length.
    pub(super) fn layout_for(&self, length: usize) -> Layout<'a> {
        let bytes = self.dimension.div_ceil(8);
        if self.family == Family::Binary && bytes <= MOST_BYTES {
            let size = bytes.pow(2) as f64;
            Layout {
                term: size,
                twist: size,
                element: size,
                words: size,
                slack: 48,
                ..Layout::unit(&self.prices.few_bytes)
            }
        } else if self.has_logarithms && length <= zech_length(self.dimension) {
            Layout::unit(&self.prices.logarithms)
        } else {
            self.layout
        }
    }

    pub(super) fn has_word_planes(&self) -> bool {
        self.family == Family::Binary && self.width <= MOST_PLANES
    }

    pub(super) fn is_finite_field(&self) -> bool {
        self.bits > 0.0 && self.family != Family::Product
    }

    /// The conjugates that a schoolbook product makes, for a left factor of this length.
    pub(super) fn conjugates(&self, length: usize) -> f64 {
        let are_remade = self.family == Family::Binary && self.order > BINARY_BLOCK && self.order * self.width > 4096;
        (if are_remade { length } else { length.min(self.order) } - 1) as f64
    }

    pub(super) fn term(&self) -> f64 {
        self.layout.rates.term * self.layout.term
    }

    /// One sum of elements, or one copy.
    pub(super) fn sum(&self) -> f64 {
        let moves = &self.prices.moves;
        let word = match self.family {
            Family::Bytes => moves.byte_sum,
            Family::Binary => moves.binary_sum,
            _ if self.lanes.is_some() || self.family == Family::Product => moves.odd_sum,
            _ => self.prices.big_integers.word,
        };
        self.width as f64 * word
    }

    /// σ on one element of a stored slice.
    pub(super) fn stored_twist(&self) -> f64 {
        match self.family {
            Family::Binary if self.step <= 1 + self.width / 2 => {
                let scattering = if self.width > 2 { 1.0 } else { 0.25 };
                (self.step * self.width) as f64 * scattering * self.prices.moves.square
            }
            _ => self.general_twist(),
        }
    }

    /// The same for a power of two of σ.
    pub(super) fn doubled_twist(&self) -> f64 {
        match self.composes_twists() && self.step.is_power_of_two() {
            true => self.width.pow(2) as f64 * self.prices.moves.bit_map,
            false => self.general_twist(),
        }
    }

    /// The same for any power of σ.
    pub(super) fn general_twist(&self) -> f64 {
        let (w, rates) = (self.width as f64, self.layout.rates);
        match self.family {
            Family::Binary => {
                let tables = if self.composes_twists() { (self.dimension as f64).log2() / 3.0 } else { 1.0 };
                tables * w * w * self.prices.moves.bit_map
            }
            _ if self.lanes.is_some() => self.term() + 2.0 * w * rates.word,
            _ => rates.twist * self.layout.twist,
        }
    }

    /// Whether a power of σ is put together from the tables of its binary digits.
    pub(super) fn composes_twists(&self) -> bool {
        self.family == Family::Binary && self.dimension > TABLED_DEGREE
    }

    /// One product of entries in a matrix product over the prime field.
    pub(super) fn prime_entry(&self) -> f64 {
        let entries = &self.prices.entries;
        match self.bits {
            ..=1.0 => entries.bit,
            ..6.0 => entries.byte,
            ..14.0 => entries.half,
            ..25.0 => entries.double,
            _ => 2.0 * entries.double,
        }
    }

    /// The same over the field itself, whose coordinates multiply by Karatsuba's method.
    pub(super) fn entry(&self) -> f64 {
        match self.family {
            Family::Odd if self.bits < 32.0 => self.prime_entry() * (self.dimension as f64).powf(1.8),
            // A byte holds two entries.
            Family::Bytes if self.dimension <= 4 => self.prices.entries.nibble,
            Family::Bytes => 2.0 * self.prices.entries.nibble,
            _ if self.has_word_planes() => self.prices.fragments.term * karatsuba_points(self.width).0 as f64,
            _ => self.term(),
        }
    }

    /// One entry on its way into a matrix product, or back.
    pub(super) fn moved_entry(&self) -> f64 {
        let moves = &self.prices.moves;
        self.width as f64
            * match self.family {
                Family::Bytes => moves.byte_entry,
                Family::Binary => moves.binary_entry,
                _ => moves.odd_entry,
            }
    }
}
