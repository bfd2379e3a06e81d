//! The cost of each division and of each gcd.

use super::SHORTEST_NEWTON;
use super::model::Model;
use crate::algebra::Family;
use crate::fields::held_conjugates;
use crate::skew::algorithms::{Division, Gcd};

/// Nothing beats a classical division, or Euclid's algorithm, that costs less than this.
const CHEAP_DIVISION: f64 = 20_000.0;
const CHEAP_GCD: f64 = 150_000.0;
/// Newton's method works to at least this precision, if the quotient is as long.
const LEAST_PRECISION: usize = 256;
/// The half-gcd's leaves are powers of two in this range.
const HALF_GCD_LEAVES: [usize; 2] = [16, 16384];
/// A binary divisor's conjugates stay in cache up to this size.
const CACHED_BYTES: usize = 1 << 20;
const CALLS_FOR_A_DOUBLING: f64 = 15.0;
const CALLS_FOR_A_HALVING: f64 = 60.0;

impl Model<'_> {
    pub fn classical_division(&self, quotient: usize, divisor: usize) -> f64 {
        let layout = self.layout_for(divisor / 2);
        let (distinct, bytes) = (quotient.clamp(1, self.order), divisor.saturating_mul(8 * self.width));
        let held =
            if self.family == Family::Binary { held_conjugates(quotient.max(1), self.order, bytes) } else { distinct };
        let is_cached = self.family != Family::Binary || held.saturating_mul(bytes) <= CACHED_BYTES;
        // Each frame twists the remainder once, and its own terms there and back.
        let frames = (quotient.saturating_sub(1) / held) as f64 * divisor as f64 * self.doubled_twist();
        let twists = if held < distinct { frames + 2.0 * quotient as f64 * self.general_twist() } else { 0.0 };
        let rows = self.by_rows([quotient, divisor], (held - 1) as f64, divisor / 2);
        twists
            + rows * if is_cached { 1.0 } else { self.prices.overheads.uncached }
            + quotient as f64 * (layout.rates.digit + layout.element * layout.rates.digit_size)
    }

    /// Newton's method finds a long quotient this many coefficients at a time. Two rounds cost less than the last
    /// doubling of the inverse's precision.
    pub(super) fn newton_precision(quotient: usize, divisor: usize) -> usize {
        quotient.div_ceil(2).min(divisor).max(LEAST_PRECISION).min(quotient)
    }

    /// `uses` divisions share the divisor's inverse.
    pub fn newton_division(&self, quotient: usize, divisor: usize, uses: usize) -> f64 {
        let precision = if uses > 1 { quotient } else { Model::newton_precision(quotient, divisor) };
        let doubling = |size: usize| {
            let calls = CALLS_FOR_A_DOUBLING * self.prices.moves.call;
            calls + self.wrapped_product(size, size.div_ceil(2), size).1 + self.product(size / 2, size / 2)
        };
        let sizes = std::iter::successors(Some(precision), |size| Some(size.div_ceil(2))).take_while(|&size| size > 1);
        let round = self.product(precision, precision) + self.wrapped_product(precision, divisor, divisor).1;
        let whole = sizes.map(doubling).sum::<f64>() / uses as f64 + quotient as f64 / precision as f64 * round;
        let twists = if self.order > 1 { (4 * quotient + quotient.div_ceil(precision) * divisor) as f64 } else { 0.0 };
        self.prices.overheads.newton * whole + twists * self.general_twist()
    }

    pub fn division(&self, quotient: usize, divisor: usize, uses: usize) -> (Division, f64) {
        let classical = self.classical_division(quotient, divisor);
        let is_cheap = quotient < SHORTEST_NEWTON || classical * (uses as f64) < CHEAP_DIVISION;
        let newton = if is_cheap { f64::INFINITY } else { self.newton_division(quotient, divisor, uses) };
        if newton < classical { (Division::Newton, newton) } else { (Division::Classical, classical) }
    }

    /// For a drop in degree from `length`, with the ratios for what each step and each term cost beside the remainders.
    fn steps(&self, length: usize, drop: usize, [step, term]: [f64; 2]) -> f64 {
        let layout = self.layout_for(length / 3);
        let (rates, row) = (layout.rates, layout.row(length - drop / 2));
        let each = step * (rates.step + layout.element * rates.step_size) + term * row * layout.term * rates.step_term;
        let twists = if self.order > 1 { term * row * layout.twist * rates.twist } else { 0.0 };
        rates.start + drop as f64 * (each + twists)
    }

    pub fn euclid(&self, length: usize, drop: usize) -> f64 {
        self.steps(length, drop, [1.0, 1.0])
    }

    /// The multipliers of a drop, from twice as many top coefficients. Their rows add two thirds to the remainders'.
    fn leaf(&self, drop: usize) -> f64 {
        let overheads = &self.prices.overheads;
        self.steps(2 * drop, drop, [overheads.leaf_step, 5.0 / 3.0 * overheads.leaf_term])
    }

    /// Applying the multipliers of each half of a drop to the remainders, and to `columns` other columns.
    fn halving(&self, drop: usize, columns: usize) -> f64 {
        let half = drop.div_ceil(2);
        let products = self.product(half, drop) + (1 + columns) as f64 * self.product(half, half);
        4.0 * self.prices.overheads.half_gcd * products + CALLS_FOR_A_HALVING * self.prices.moves.call
    }

    /// The half-gcd leaves drops of at most this much to Euclid.
    pub(super) fn half_gcd_leaf(&self) -> usize {
        let [least, most] = HALF_GCD_LEAVES;
        let repays_halving =
            |&leaf: &usize| 2.0 * self.leaf(3 * leaf / 4) + self.halving(3 * leaf / 2, 2) < self.leaf(3 * leaf / 2);
        (least.ilog2()..most.ilog2()).map(|k| 1 << k).find(repays_halving).unwrap_or(most)
    }

    fn multipliers(&self, drop: usize, leaf: usize) -> f64 {
        if drop <= leaf { self.leaf(drop) } else { 2.0 * self.multipliers(drop / 2, leaf) + self.halving(drop, 2) }
    }

    /// Half of a whole gcd's drop, by the half-gcd.
    fn first_half(&self, length: usize, leaf: usize) -> f64 {
        2.0 * self.multipliers(length / 4, leaf) + self.halving(length / 2, 0)
    }

    /// A whole gcd by halves, down to the leaves.
    pub fn half_gcd(&self, length: usize) -> f64 {
        let leaf = self.half_gcd_leaf().min(length / 2);
        let lengths = std::iter::successors(Some(length), |length| Some(length / 2));
        let cost =
            |length: usize| if length > 2 * leaf { self.first_half(length, leaf) } else { self.euclid(length, length) };
        lengths.take_while(|&length| length > leaf).map(cost).sum()
    }

    /// How to take the first half of a drop, with this many columns beside the remainders.
    pub fn gcd(&self, length: usize, drop: usize, columns: usize) -> Gcd {
        let half = drop / 2;
        let euclid = self.euclid(length, half) + columns as f64 * self.euclid(half, half);
        if euclid < CHEAP_GCD || half < HALF_GCD_LEAVES[0] || !self.is_finite_field() {
            return Gcd::Euclid;
        }
        let rest = 4.0 * self.product(half, length - drop) + 4.0 * columns as f64 * self.product(half / 2, half / 2);
        let by_halves = self.first_half(drop, self.half_gcd_leaf())
            + if length > drop + half / 8 || columns > 0 { rest } else { 0.0 };
        if by_halves < euclid { Gcd::ByHalves } else { Gcd::Euclid }
    }
}
