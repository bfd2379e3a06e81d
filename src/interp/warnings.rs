//! Code that is legal, but hardly ever meant.

use super::machine::{Flow, Frame, Machine};
use crate::face::Warning;
use crate::syntax::ast::{Expression, Kind, Operator, Slot, Statement, StatementKind, Suffix, SuffixKind};
use crate::syntax::source::{Located, Source, Span};
use crate::value::{Value, warning};
use engine::support::{Error, Result};
use std::collections::HashMap;
use std::sync::Arc;

/// The places that have had their warning. Holding a source keeps its address from being used again.
pub type Warned = HashMap<(usize, u32), Arc<Source>>;

const STRAY_TERM: &str = "to continue the line above, end it with the `-`, or put the whole sum in brackets";

impl Machine<'_> {
    #[cold]
    pub fn warn(&mut self, frame: &Frame, span: Span, warning: impl FnOnce() -> Error) {
        let source = &frame.function.source;
        if !source.is_standard && self.is_first_warning(source, span) {
            self.host.warn(&Warning(warning().at(source, span)));
        }
    }

    pub fn is_first_warning(&mut self, source: &Arc<Source>, span: Span) -> bool {
        self.state.warned.insert((Arc::as_ptr(source).addr(), span.start), source.clone()).is_none()
    }

    /// Gives this place to the warning of the last operation. One from the standard library waits for the user's call.
    #[inline]
    pub fn place_warning(&mut self, frame: &Frame, span: Span) {
        if warning::is_pending() && !frame.function.source.is_standard {
            warning::take().into_iter().for_each(|warning| self.warn(frame, span, || warning));
        }
    }

    /// Gives this place to an operation's error or warning.
    #[inline]
    pub fn settle<T>(&mut self, frame: &Frame, span: Span, result: Result<T>) -> Flow<T> {
        self.place_warning(frame, span);
        frame.at(span, result)
    }

    /// Runs a statement whose value nothing uses.
    #[inline(always)]
    pub fn discard(&mut self, frame: &Frame, statement: &Statement) -> Flow<()> {
        match &statement.kind {
            StatementKind::Expression(expression) => self.discard_value(frame, expression),
            _ => self.statement(frame, statement).map(drop),
        }
    }

    fn discard_value(&mut self, frame: &Frame, expression: &Expression) -> Flow<()> {
        if let Kind::If(branches, otherwise) = &expression.kind {
            return self
                .branch(frame, branches, otherwise)?
                .iter()
                .try_for_each(|statement| self.discard(frame, statement));
        }
        let effects = self.effects;
        let value = self.evaluate(frame, expression)?;
        if !matches!(value, Value::None) && effects == self.effects && !calls_back(expression) {
            let text = &frame.function.source.text[expression.span.range()];
            self.warn(frame, expression.span, || {
                Error::new("this value is computed, and then thrown away").with_hint(advice(expression, text))
            });
        }
        Ok(())
    }

    pub fn warn_of_stray_term(&mut self, frame: &Frame, span: Span) {
        self.warn(frame, span, || {
            Error::new("this line is a statement of its own, and no part of the one above").with_hint(STRAY_TERM)
        });
    }

    /// `[0]*3` and `3*[0]`.
    pub fn check_repetition(&mut self, frame: &Frame, [left, right]: [&Expression; 2], count: &Value) {
        let is_repetition = match (&left.kind, &right.kind) {
            (Kind::List(items), _) => items.len() == 1,
            (_, Kind::List(items)) => matches!(items[..], [Expression { kind: Kind::Integer(0), .. }]),
            _ => false,
        };
        if is_repetition && matches!(count, Value::Integer(_)) {
            self.warn(frame, left.span.to(right.span), || {
                Error::new("this multiplies the entry, and does not repeat it")
                    .with_hint("repeat(x, n) is a list of n copies of x")
            });
        }
    }

    /// `v[1..-1]`.
    pub fn check_slice(&mut self, frame: &Frame, [first, last]: &[Expression; 2], start: &dashu_int::IBig) {
        if matches!(last.kind, Kind::Negate(_)) && start.sign() == dashu_base::Sign::Positive {
            self.warn(frame, first.span.to(last.span), || {
                Error::new("this slice is empty, since its end is below its start")
                    .with_hint("to reach the last entry, write v[1..len(v) - 1]")
            });
        }
    }

    /// `(X + 1)(a + 1)`.
    pub fn check_evaluation(&mut self, frame: &Frame, factor: &Expression, argument: &Expression, span: Span) {
        if is_sum(factor) && is_sum(argument) {
            self.warn(frame, span, || {
                Error::new("this evaluates the polynomial, and does not multiply it").with_hint(
                    "to multiply, put a * between the brackets; to evaluate, name the polynomial, as in P(a + 1)",
                )
            });
        }
    }
}

fn is_sum(expression: &Expression) -> bool {
    matches!(&expression.kind, Kind::Chain(_, rest) if matches!(rest[0].0, Operator::Add | Operator::Subtract))
}

/// A function that was passed in may be called just to be timed or tried.
fn calls_back(expression: &Expression) -> bool {
    let Kind::Suffixed(head, suffixes) = &expression.kind else { return false };
    matches!(&suffixes[..], [Suffix { kind: SuffixKind::Call(_), .. }])
        && matches!(&head.kind, Kind::Variable(callee) if !matches!(callee.slot, Slot::Global(_)))
}

fn advice(expression: &Expression, text: &str) -> String {
    let changed = match &expression.kind {
        Kind::Suffixed(head, suffixes) => match &suffixes[0].kind {
            SuffixKind::Method(..) => Some(&**head),
            SuffixKind::Call(arguments) => arguments.positional.first(),
            _ => None,
        },
        _ => None,
    };
    match (changed.map(|changed| &changed.kind), &expression.kind) {
        (Some(Kind::Variable(variable)), _) if text.len() < 60 => {
            format!(
                "no function changes its argument: keep the result, as in `{} = {text}`, or print it",
                variable.name
            )
        }
        (_, Kind::Compare(..)) => "to assign, write =; to check it, put `assert` before it".to_owned(),
        _ if text.starts_with(['-', '−']) => STRAY_TERM.to_owned(),
        _ => "print(x) shows a value inside a block, and `_ = x` drops it on purpose".to_owned(),
    }
}
