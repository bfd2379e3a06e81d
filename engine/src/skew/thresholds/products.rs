//! The cost of each product, for operands of a and b coefficients.

use super::model::Model;
use super::{MOST_OPERATOR_ORDER, operator_periods, rounded_count};
use crate::algebra::Family;
use crate::fields::{additive_points, transform_shape};
use crate::kernel::karatsuba_plan::karatsuba_points;
use crate::linear::{OPERATOR_PRIME_BITS, PACKED_SIDE};
use crate::skew::algorithms::Product;
use crate::support::limits;

/// Nothing beats a schoolbook product that costs less than this, and weighing the others would show.
const CHEAP_PRODUCT: f64 = 4000.0;
/// The methods that multiply r×r matrices can win only from this r on, and `small_degree` from the second.
const LARGE_ORDER: usize = 6;
const SMALL_DEGREE_ORDER: usize = 128;
/// Fewer fragments do not repay their twists; over wide binary fields, the second number do.
const LEAST_FRAGMENTS: usize = 10;
const BINARY_FRAGMENTS: usize = 5;
/// The most baby steps that are traded for a giant one.
const MOST_BABY_STEPS: f64 = 9.0;
/// Shorter operands are not cut.
pub(super) const SHORTEST_CUT: usize = 8;
const CALLS_FOR_A_CUT: f64 = 10.0;
const SUMS_FOR_A_CUT: f64 = 10.0;
const CALLS_FOR_A_CLASS: f64 = 8.0;
const CALLS_FOR_A_FRAGMENT: f64 = 6.0;
const CALLS_FOR_A_PACKING: f64 = 200.0;
const CALLS_FOR_A_MATRIX_ROW: f64 = 40.0;
const CALLS_FOR_A_TRANSFORM: f64 = 50.0;
/// Sums of this many bits fit one prime of a transform.
const ONE_PRIME_BITS: f64 = 28.7;
/// A product packed into big integers, in terms: for each coordinate, and for each level too.
const KRONECKER_TERMS: [f64; 2] = [8.0, 1.0];

impl Model<'_> {
    pub(super) fn schoolbook(&self, a: usize, b: usize) -> f64 {
        let (a, b) = if self.order == 1 { (a.min(b), a.max(b)) } else { (a, b) };
        self.by_rows([a, b], self.conjugates(a), b)
    }

    /// a rows of b terms, in the layout for rows of `length`.
    pub(super) fn by_rows(&self, [a, b]: [usize; 2], conjugates: f64, length: usize) -> f64 {
        let (layout, width) = (self.layout_for(length), self.width as f64);
        let (rates, row) = (layout.rates, layout.row(b));
        rates.start
            + (2 * a + 3 * b) as f64 * width * rates.word
            + conjugates * row * layout.twist * rates.twist
            + a as f64 * (rates.coefficient + layout.words * rates.coefficient_word + row * layout.term * rates.term)
    }

    /// The length at which Karatsuba's method cuts: X^r is central, so it is a multiple of r.
    pub(super) fn cut(&self, a: usize, b: usize) -> Option<usize> {
        let length = a.max(b);
        (length > self.order).then(|| ((length + self.order) / (2 * self.order)).max(1) * self.order)
    }

    /// Cutting once, with `smaller` for the parts.
    fn by_halves(&self, a: usize, b: usize, smaller: &dyn Fn(usize, usize) -> f64) -> f64 {
        let Some(cut) = self.cut(a, b) else { return f64::INFINITY };
        let (long, call) = (a.max(b), self.prices.moves.call);
        if a.min(b) <= cut {
            return 2.0 * smaller(a.min(long.div_ceil(2)), b.min(long.div_ceil(2))) + call;
        }
        // The high parts may be far shorter than the cut.
        let (part, share) = (cut.max(long - cut), (a - cut) as f64 * (b - cut) as f64 / (cut as f64).powi(2));
        (2.0 + share.min(1.0)) * smaller(part, part) + CALLS_FOR_A_CUT * call + SUMS_FOR_A_CUT * cut as f64 * self.sum()
    }

    /// Cutting for as long as that pays.
    pub(super) fn karatsuba(&self, a: usize, b: usize) -> f64 {
        let plain = self.schoolbook(a, b);
        let is_short = a.min(b) < SHORTEST_CUT || plain < CHEAP_PRODUCT / 2.0;
        if is_short { plain } else { plain.min(self.by_halves(a, b, &|a, b| self.karatsuba(a, b))) }
    }

    /// The back end's own transform, for the first `length` coefficients with the others wrapped round.
    pub fn transform(&self, a: usize, b: usize, length: usize) -> f64 {
        let (r, n, width) = (self.order as f64, self.dimension as f64, self.width as f64);
        match self.family {
            _ if self.lanes.is_some() => {
                // A quadratic extension of a large prime has a modulus, and so a conjugation, with small entries.
                let has_small_conjugation = self.order == 1 || (self.dimension == 2 && self.bits > 17.0);
                let growth = if has_small_conjugation { 0.0 } else { self.bits + n.log2() - 2.0 };
                let (points, primes) = transform_shape(self.bits, growth, self.dimension, self.order, [a, b, length]);
                let (points, ntt) = (points as f64, &self.prices.ntt);
                let transforms = r * (4.0 * n - 1.0) * (ntt.transform + ntt.butterfly * points * points.log2());
                let pairs = if self.order == 1 { 0.8 * n * n } else { n * n };
                let pointwise = points * r * r * (n * ntt.coordinate + pairs * ntt.coordinate_pair);
                let word = if self.bits < 31.0 { ntt.short_word } else { ntt.long_word };
                let ends = (a + b + length) as f64 * width * word + (r - 1.0) * n * n * ntt.conjugation;
                ntt.start + primes * (ntt.prime + transforms + pointwise + ends)
            }
            Family::Bytes | Family::Binary => {
                let (points, prices) = (additive_points(self.order, a, b) as f64, &self.prices.additive);
                if points * r * n > (limits::DENSE_BYTES.most / size_of::<u64>()) as f64 {
                    return f64::INFINITY;
                }
                let transforms = 3.0 * points * (prices.row + r * n * points.log2() * prices.butterfly);
                let pointwise = points * r * n * (prices.class_bit + n * (prices.class_pair + r * prices.pointwise));
                let tiles = ((a + b) as f64 + f64::from(u64::BITS) * r) * width;
                prices.start + n * n * prices.start_pair + transforms + pointwise + tiles * prices.word
            }
            Family::BigPrime | Family::Number if self.order == 1 => {
                let ([each, level], length) = (KRONECKER_TERMS, (a + b) as f64);
                self.layout.rates.start + length * (each + level * length.log2()) * self.term()
            }
            _ => f64::INFINITY,
        }
    }

    /// r² commutative products.
    pub(super) fn by_classes(&self, a: usize, b: usize) -> f64 {
        let (r, moves, plain) = (self.order, &self.prices.moves, self.commutative());
        let (a_length, b_length) = (a.div_ceil(r), b.div_ceil(r));
        let one = plain.karatsuba(a_length, b_length).min(plain.transform(a_length, b_length, a_length + b_length - 1));
        let each = b as f64 * self.stored_twist() + b.min(r) as f64 * (one + CALLS_FOR_A_CLASS * moves.call);
        a.min(r) as f64 * each + 2.0 * (a + b) as f64 * (moves.gather + 2.0 * self.sum())
    }

    /// The terms in a fragment of a left factor. Over binary words, a baby step costs less than a giant one.
    pub fn fragment_size(&self, a: usize) -> usize {
        if !self.has_word_planes() {
            return (a - 1).isqrt() + 1;
        }
        let baby = self.layout.twist * self.layout.rates.twist + self.entry();
        let size = (a as f64 * (self.doubled_twist() / baby).clamp(1.0, MOST_BABY_STEPS)).sqrt();
        match self.composes_twists() {
            true => 1 << size.log2().round() as u32,
            false => a.div_ceil(((a as f64 / size).round() as usize).max(1)).next_multiple_of(2),
        }
    }

    fn fragmentation(&self, a: usize, b: usize) -> f64 {
        let (moves, size, width) = (&self.prices.moves, self.fragment_size(a), self.width as f64);
        let (row, fragments) = ((b + size - 1) as f64, a.div_ceil(size) as f64);
        let (babies, giants) = (size.min(self.order) as f64 * b as f64, (fragments - 1.0) * b as f64);
        let twists = if self.order > 1 { (giants + a as f64 * fragments.log2()) * self.doubled_twist() } else { 0.0 };
        if self.has_word_planes() {
            let (prices, points) = (&self.prices.fragments, karatsuba_points(self.width).0 as f64);
            return prices.start
                + twists
                + babies * self.layout.twist * self.layout.rates.twist
                + size as f64 * self.layout.row(b) * (points * prices.conjugate + (fragments + 1.0) * self.entry())
                + fragments * (prices.fragment + row * (points * prices.entry + width * prices.word));
        }
        // Too few fragments for a matrix product each turn every row into planes.
        let entry = match self.lanes.is_some() && a.div_ceil(size) < PACKED_SIDE {
            true => self.term() + width * self.layout.rates.word,
            false => self.entry(),
        };
        babies * self.stored_twist()
            + twists
            + (fragments * CALLS_FOR_A_FRAGMENT + CALLS_FOR_A_PACKING) * moves.call
            + if self.family == Family::Bytes { moves.nibble_tables } else { 0.0 }
            + (fragments + size as f64) * row * self.moved_entry()
            + a as f64 * (row + self.layout.row(0)) * entry
    }

    fn matrix(&self, a: usize, b: usize) -> f64 {
        if a + b > self.order.pow(2) + 1 {
            return self.by_halves(a, b, &|a, b| self.matrix(a, b));
        }
        let (moves, r) = (&self.prices.moves, self.order as f64);
        let entries = ((a + b) as f64 + 2.0 * r * r) * self.layout.row(self.order) * self.entry();
        r * CALLS_FOR_A_MATRIX_ROW * moves.call
            + r * r * (moves.embedding * self.moved_entry() + 3.0 * self.general_twist())
            + entries
    }

    /// Whether "crt" can work by matrix products alone.
    pub fn has_operators(&self) -> bool {
        self.family == Family::Odd
            && self.bits < OPERATOR_PRIME_BITS as f64
            && self.order == self.dimension
            && (2..=MOST_OPERATOR_ORDER).contains(&self.order)
    }

    fn by_operators(&self, a: usize, b: usize) -> f64 {
        if a + b - 1 > operator_periods(self.order) * self.order {
            return self.by_halves(a, b, &|a, b| self.by_operators(a, b));
        }
        let (crt, n, periods) =
            (&self.prices.crt, self.order as f64, rounded_count((a + b - 1).div_ceil(self.order)) as f64);
        let degree = ((2.0 * periods).log2() / self.bits).ceil();
        let points = (periods / degree).ceil();
        let (rows, columns) = (points * degree, self.order.next_multiple_of(16) as f64);
        let products = rows * n * n * (3.0 * n * n + 2.0 * rows + degree * columns);
        crt.start
            + points * crt.point
            + products * self.prime_entry()
            + rows * n * n * (crt.word + degree * crt.word_degree)
            + n.powi(4) * crt.table
    }

    /// A commutative product modulo T^r − 1 by the back end's own transform, whose second operand is kept.
    pub fn cyclic_transform(&self, a: usize, b: usize) -> f64 {
        let (moves, r) = (&self.prices.moves, self.order as f64);
        match self.family {
            Family::Binary => {
                // A few terms beyond a power of two are found apart.
                let points = ((a + b) * 4 / 5).next_power_of_two().max((a + b) / 4 * 5) as f64;
                let pieces = self.dimension.div_ceil(32) as f64;
                let each = pieces * points.log2() * moves.hankel_butterfly + pieces.powf(1.6) * moves.hankel_pointwise;
                CALLS_FOR_A_TRANSFORM * moves.call + points * each + r * moves.call
            }
            Family::Odd if (self.width as f64 * r).log2() + 2.0 * self.bits < ONE_PRIME_BITS => {
                let (whole, cycle) = (2 * self.width * (a + b), 2 * self.width * self.order);
                let length = if cycle.is_power_of_two() { cycle.min(whole) } else { whole } as f64;
                CALLS_FOR_A_TRANSFORM * moves.call
                    + length * length.log2() * moves.substitution
                    + r * (moves.call + self.term())
            }
            _ => f64::INFINITY,
        }
    }

    pub(super) fn hankel(&self, a: usize, b: usize) -> f64 {
        self.cyclic_transform(a, b).min(self.commutative().product(a, b))
    }

    /// A prime-linear map on this many elements, as a matrix product.
    pub(super) fn linear_map(&self, count: usize) -> f64 {
        let (n, moves) = (self.dimension as f64, &self.prices.moves);
        match self.family {
            Family::Binary if self.width < 4 => (count as f64 + n * moves.table_entry) * self.general_twist(),
            _ => count as f64 * n * n * self.prime_entry() + (count as f64 + n) * self.width as f64 * moves.mapped,
        }
    }

    /// Up to this many times r coefficients, "crt" recombines by a matrix over K, not by a tree.
    pub fn most_mapped_periods(&self) -> usize {
        if self.order == self.dimension && self.is_finite_field() { 2048 } else { 128 }
    }

    fn by_central_moduli(&self, a: usize, b: usize) -> f64 {
        let (crt, r, width) = (&self.prices.crt, self.order as f64, self.width as f64);
        let periods = rounded_count((a + b - 1).div_ceil(self.order)) as f64;
        let degree = ((1.5 * periods + 1.0).log2() / self.bits / (self.dimension / self.order) as f64).ceil();
        let rows = (periods / degree).ceil() * degree;
        let has_bits = self.bits == 1.0 && self.order == self.dimension;
        let weights = r * degree * if has_bits { width * crt.bit_weight } else { crt.weight + 3.0 * self.term() };
        let recombination = match self.order == self.dimension {
            _ if a + b > self.most_mapped_periods() * self.order => (rows.log2() + degree) * width * crt.level_word,
            true => 2.0 * rows * self.prime_entry() * if has_bits { 64.0 * width } else { width },
            false => 2.0 * rows * self.entry(),
        };
        let maps = (1.0 + degree) * self.linear_map(degree as usize * self.order) / degree;
        rows * (crt.row
            + 3.0 * self.hankel(self.order, self.order)
            + maps
            + weights
            + r * (crt.coefficient + recombination))
    }

    fn small_degree(&self, a: usize, b: usize) -> f64 {
        let (r, part) = (self.order, (a + b - 1).next_power_of_two());
        let (count, back) = match 4 * part <= r {
            true => (part, 3.0 * self.commutative().product(part, part) + self.commutative().division(part, part, 1).1),
            false => (r, self.hankel(r, r)),
        };
        let whole = self.hankel(b, if 2 * (b + count) > r { r } else { b + count })
            + self.hankel(a, r)
            + 2.0 * self.linear_map(count)
            + back;
        self.prices.overheads.small_degree * whole
    }

    /// Infinite for an algorithm that does not apply, or that "auto" never considers.
    pub fn named_product(&self, algorithm: Product, a: usize, b: usize) -> f64 {
        let is_large = self.order >= LARGE_ORDER && a.min(b) > self.order && self.is_finite_field();
        let least_fragments = if self.has_word_planes() { BINARY_FRAGMENTS } else { LEAST_FRAGMENTS };
        match algorithm {
            Product::Schoolbook => self.schoolbook(a, b),
            Product::Karatsuba => self.by_halves(a, b, &|a, b| self.karatsuba(a, b)),
            Product::Commutative if self.order == 1 => self.transform(a, b, a + b - 1),
            Product::Commutative => self.transform(a, b, a + b - 1).min(self.by_classes(a, b)),
            Product::Fragmentation if a.isqrt() >= least_fragments => self.fragmentation(a, b),
            Product::Matrix if is_large => self.matrix(a, b),
            Product::Crt if is_large && self.has_operators() => self.by_operators(a, b),
            Product::Crt if self.order >= 2 * LARGE_ORDER && self.is_finite_field() && !self.has_operators() => {
                self.by_central_moduli(a, b)
            }
            Product::SmallDegree if self.order >= SMALL_DEGREE_ORDER.max(a + b - 1) && self.is_finite_field() => {
                self.small_degree(a, b)
            }
            _ => f64::INFINITY,
        }
    }

    pub fn best_product(&self, a: usize, b: usize) -> (Product, f64) {
        use Product::*;
        let plain = (Schoolbook, self.schoolbook(a, b));
        if plain.1 < CHEAP_PRODUCT {
            return plain;
        }
        let costs = [Karatsuba, Commutative, Fragmentation, Matrix, Crt, SmallDegree]
            .map(|name| (name, self.named_product(name, a, b)));
        costs.into_iter().fold(plain, |best, other| if other.1 < best.1 { other } else { best })
    }

    pub(super) fn product(&self, a: usize, b: usize) -> f64 {
        self.best_product(a.max(1), b.max(1)).1
    }

    /// The period, from `least` on, with which a transform wraps the product round if that is cheapest, and the cost.
    pub(super) fn wrapped_product(&self, a: usize, b: usize, least: usize) -> (Option<usize>, f64) {
        let (period, whole) = (self.order * least.div_ceil(self.order).next_power_of_two(), self.product(a, b));
        let is_possible = whole > CHEAP_PRODUCT && period < a + b - 1 && self.lanes.is_some();
        let wrapped = if is_possible { self.transform(a, b, period) } else { f64::INFINITY };
        if wrapped < whole { (Some(period), wrapped) } else { (None, whole) }
    }
}
