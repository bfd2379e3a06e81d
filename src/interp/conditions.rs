//! Conditions and comparisons.

use super::library::starts_with_code;
use super::machine::{Flow, Frame, Machine};
use crate::syntax::ast::{Comparison, Expression, Kind};
use crate::value::{Value, compare, contains};
use engine::support::{Result, stack};

/// The two sides of a comparison that does not hold.
pub type Sides = (Value, Value);

impl Machine<'_> {
    pub fn condition(&mut self, frame: &Frame, expression: &Expression) -> Flow<bool> {
        match &expression.kind {
            Kind::Compare(first, rest) => {
                if let [(comparison, second)] = &rest[..]
                    && let Some(holds) = self.compare_words(frame, first, *comparison, second)
                {
                    return Ok(holds);
                }
                Ok(self.compare(frame, first, rest)?.is_none())
            }
            _ => frame.at(expression.span, self.evaluate(frame, expression)?.truth()),
        }
    }

    /// `None` if every comparison holds.
    pub fn compare(
        &mut self,
        frame: &Frame,
        first: &Expression,
        rest: &[(Comparison, Expression)],
    ) -> Flow<Option<Sides>> {
        let mut left = self.evaluate(frame, first)?;
        for (comparison, operand) in rest {
            // Membership in a range needs no list.
            if let (Comparison::In | Comparison::NotIn, Kind::Range(ends), 1) = (comparison, &operand.kind, rest.len())
                && let Some(n) = left.as_integer()
            {
                let [low, high] = self.ends(frame, ends)?;
                let holds = (low <= n && n <= high) == (*comparison == Comparison::In);
                return Ok((!holds).then(|| (left, Value::record([("from", low.into()), ("to", high.into())]))));
            }
            let right = self.evaluate(frame, operand)?;
            let outcome = self.holds(*comparison, &left, &right);
            if !self.settle(frame, first.span.to(operand.span), outcome)? {
                return Ok(Some((left, right)));
            }
            left = right;
        }
        Ok(None)
    }

    /// Most codes are records, and the library compares them: by themselves, or as the entries of a list of codes.
    #[inline]
    fn holds(&mut self, comparison: Comparison, left: &Value, right: &Value) -> Result<bool> {
        match (left, right) {
            (_, Value::Record(_)) | (Value::Record(_), Value::Code(_))
                if let Some(outcome) = self.compare_with_code(comparison, left, right) =>
            {
                outcome
            }
            (_, Value::List(list)) if starts_with_code(list) => self.compare_with_codes(comparison, left, right),
            _ => holds(comparison, left, right),
        }
    }

    #[cold]
    fn compare_with_codes(&mut self, comparison: Comparison, left: &Value, right: &Value) -> Result<bool> {
        stack::check()?;
        let (codes, mut are_equal) = (right.list()?, |x: &Value, y: &Value| self.holds(Comparison::Equal, x, y));
        match (comparison, left) {
            (Comparison::In | Comparison::NotIn, Value::Record(_) | Value::Code(_)) => {
                let found = codes.iter().map(|code| are_equal(left, &code)).find(|same| !matches!(same, Ok(false)));
                Ok(found.unwrap_or(Ok(false))? == (comparison == Comparison::In))
            }
            (Comparison::Equal | Comparison::Unequal, Value::List(others)) if others.len() == codes.len() => {
                let mut pairs = others.iter().zip(codes.iter()).map(|(x, y)| are_equal(&x, &y));
                let difference = pairs.find(|same| !matches!(same, Ok(true)));
                Ok(difference.unwrap_or(Ok(true))? == (comparison == Comparison::Equal))
            }
            _ => holds(comparison, left, right),
        }
    }
}

fn holds(comparison: Comparison, a: &Value, b: &Value) -> Result<bool> {
    match comparison {
        Comparison::Equal | Comparison::Unequal => {
            let are_equal = compare::equal(a, b)?;
            if !are_equal && std::mem::discriminant(a) != std::mem::discriminant(b) {
                compare::check_comparable(a, b);
            }
            Ok(are_equal == (comparison == Comparison::Equal))
        }
        Comparison::In | Comparison::NotIn => Ok(contains(b, a)? == (comparison == Comparison::In)),
        // Inclusion is only a partial order.
        _ if let (Value::Subspace(u), Value::Subspace(v)) = (a, b) => {
            let is_nested = if u.dimension() <= v.dimension() { v.contains(u)? } else { u.contains(v)? };
            Ok(is_nested && comparison.accepts(u.dimension().cmp(&v.dimension())) == Some(true))
        }
        _ => Ok(comparison.accepts(compare::order(a, b, false)?) == Some(true)),
    }
}
