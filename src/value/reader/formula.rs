//! Sums of products of powers, as skew, Sage, Magma and LaTeX write them.

use super::sum::Sum;
use crate::syntax::ast::Operator;
use crate::value::arithmetic::{binary, negate, patiently};
use crate::value::compare::is_same;
use crate::value::{Value, application, with_ring};
use dashu_base::BitTest;
use dashu_int::UBig;
use dashu_ratio::RBig;
use engine::domains::PolynomialRing;
use engine::support::name::Name;
use engine::support::{Error, Result, cancel, limits, stack};
use std::collections::HashMap;
use std::sync::Arc;

/// LaTeX's commands that change only the look.
const DECORATIONS: [&str; 9] = ["\\left", "\\right", "\\displaystyle", "\\bigl", "\\bigr", "\\,", "\\;", "\\!", "\\ "];
const TIMES: [&str; 6] = ["*", "\\cdot", "\\times", "·", "×", "⋅"];

#[derive(Clone)]
struct Operand {
    value: Value,
    /// It is the variable of this ring.
    variable_of: Option<Arc<PolynomialRing>>,
}

pub struct Reader<'a> {
    text: &'a str,
    /// How far it has read, and where the last term started.
    pub at: usize,
    pub term_start: usize,
    names: HashMap<Arc<str>, Operand>,
    /// Blanks separate the entries of a row, as in `[a + 1  -2]`. Elsewhere they multiply.
    pub(super) is_in_row: bool,
}

impl From<Value> for Operand {
    fn from(value: Value) -> Operand {
        Operand { value, variable_of: None }
    }
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, names: impl IntoIterator<Item = (Name, Value)>) -> Reader<'a> {
        let operand = |value: Value| match &value {
            Value::Polynomial(p)
                if !p.ring.is_multivariate()
                    && with_ring!(&p.ring, |ring| ring.variable(0)).is_ok_and(|x| is_same(&x, &value)) =>
            {
                Operand { variable_of: Some(p.ring.clone()), value }
            }
            _ => value.into(),
        };
        let names = names.into_iter().map(|(name, value)| (name.key, operand(value))).collect();
        Reader { text, at: 0, term_start: 0, names, is_in_row: false }
    }

    /// What is left, after any blanks.
    pub(super) fn rest(&mut self) -> &'a str {
        loop {
            let rest = self.text[self.at..].trim_start();
            self.at = self.text.len() - rest.len();
            match rest
                .starts_with('\\')
                .then(|| DECORATIONS.iter().find(|command| rest.starts_with(**command)))
                .flatten()
            {
                Some(command) => self.at += command.len(),
                None => return rest,
            }
        }
    }

    pub(super) fn take(&mut self, wanted: &str) -> bool {
        let is_there = self.rest().starts_with(wanted);
        self.at += if is_there { wanted.len() } else { 0 };
        is_there
    }

    fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = &self.text[self.at..];
        let taken = &rest[..rest.find(|c| !is_wanted(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    pub(super) fn expected(&mut self, wanted: &str) -> Error {
        let found: String = self.rest().chars().take_while(|c| !c.is_whitespace()).take(20).collect();
        let found = if found.is_empty() { "the end".to_owned() } else { format!("`{found}`") };
        Error::new(format!("expected {wanted}, but found {found}")).with_hint(
            "this reads a number, an element, a polynomial, a vector or a matrix, as \
                skew, Sage, Magma or LaTeX prints it",
        )
    }

    pub(super) fn expect(&mut self, wanted: &str) -> Result<()> {
        if self.take(wanted) { Ok(()) } else { Err(self.expected(&format!("`{wanted}`"))) }
    }

    pub(super) fn skip_past(&mut self, end: char) -> Result<()> {
        self.take_while(|c| c != end);
        self.expect(&end.to_string())
    }

    /// Whether the next thing starts another entry of a row.
    fn ends_entry(&mut self) -> bool {
        let rest = self.rest();
        let follows_blank = self.text[..self.at].ends_with(char::is_whitespace);
        self.is_in_row && follows_blank && !["+ ", "- ", "* ", "/ "].iter().any(|operator| rest.starts_with(operator))
    }

    /// Whether it is a minus, if there is a sign.
    fn sign(&mut self) -> Option<bool> {
        ["+", "-", "−"].into_iter().find(|sign| self.take(sign)).map(|sign| sign != "+")
    }

    pub fn sum(&mut self) -> Result<Value> {
        stack::check()?;
        let (mut sum, mut sign) = (Sum::default(), self.sign().or(Some(false)));
        while let Some(is_negative) = sign {
            cancel::poll();
            self.term(is_negative, &mut sum)?;
            sign = if self.ends_entry() { None } else { self.sign() };
        }
        sum.total()
    }

    fn next_operator(&mut self) -> Option<Operator> {
        let rest = self.rest();
        match rest.chars().next()? {
            '+' | '-' | ')' | ']' | '}' | ',' => None,
            _ if self.ends_entry() => None,
            _ if self.take("/") => Some(Operator::Divide),
            _ if TIMES.iter().any(|times| self.take(times)) => Some(Operator::Multiply),
            // Side by side; but two numbers in a row are no product.
            '\\' => (!rest.starts_with("\\\\") && !rest.starts_with("\\end")).then_some(Operator::Multiply),
            first => (first.is_alphabetic() || first == '(' || first == '{').then_some(Operator::Multiply),
        }
    }

    fn term(&mut self, is_negative: bool, sum: &mut Sum) -> Result<()> {
        self.term_start = self.text.len() - self.rest().len();
        let (mut product, mut operator) = (None, Operator::Multiply);
        let signed = |value: Value| if is_negative { negate(&value) } else { Ok(value) };
        loop {
            let (base, exponent) = (self.operand()?, self.exponent()?);
            let next = self.next_operator();
            if let (Some(ring), Operator::Multiply, None) = (&base.variable_of, operator, next)
                && let Some(degree) =
                    exponent.as_ref().map_or(Some(UBig::ONE), |exponent| exponent.as_integer()?.try_into().ok())
                && sum.takes(product.as_ref().unwrap_or(&Value::Integer(1)), ring)
            {
                limits::EXPONENT_BITS.check(degree.bit_len())?;
                return sum.add_monomial(&signed(product.unwrap_or(Value::Integer(1)))?, ring, degree);
            }
            let factor =
                exponent.map_or(Ok(base.value.clone()), |exponent| binary(Operator::Power, &base.value, &exponent))?;
            let so_far = product.map_or(Ok(factor.clone()), |earlier| binary(operator, &earlier, &factor))?;
            let Some(next) = next else { return sum.add(signed(so_far)?) };
            (product, operator) = (Some(so_far), next);
        }
    }

    fn exponent(&mut self) -> Result<Option<Value>> {
        if !self.rest().starts_with(['^', '*']) || !(self.take("^") || self.take("**")) {
            return Ok(None);
        }
        let closers: Vec<&str> = [("{", "}"), ("[", "]"), ("(", ")")]
            .into_iter()
            .filter(|(open, _)| self.take(open))
            .map(|(_, close)| close)
            .collect();
        let exponent = if self.sign() == Some(true) { negate(&self.number()?)? } else { self.number()? };
        closers.iter().rev().try_for_each(|close| self.expect(close))?;
        Ok(Some(exponent))
    }

    fn number(&mut self) -> Result<Value> {
        let (radix, start) = (if self.take("0x") { 16 } else { 10 }, self.at);
        let whole = self.take_while(|c| c.is_digit(radix));
        let has_fraction = radix == 10
            && self.text[self.at..]
                .strip_prefix('.')
                .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
        if whole.is_empty() {
            return Err(self.expected("a number"));
        }
        let decimals = if has_fraction && self.take(".") { self.take_while(|c| c.is_ascii_digit()).len() } else { 0 };
        if let Ok(small) = i64::from_str_radix(&self.text[start..self.at], radix) {
            return Ok(small.into());
        }
        let digits = self.text[start..self.at].replace('.', "");
        let bits = limits::INTEGER_BITS.check(digits.len() * radix.ilog2() as usize)?;
        let parse = move || {
            RBig::from_parts(
                UBig::from_str_radix(&digits, radix).unwrap_or_default().into(),
                UBig::from(10u8).pow(decimals),
            )
        };
        Ok(patiently(bits, parse).into())
    }

    fn until(&mut self, close: &str) -> Result<Value> {
        let outer = std::mem::replace(&mut self.is_in_row, false);
        let inner = self.sum()?;
        self.is_in_row = outer;
        self.expect(close).map(|()| inner)
    }

    fn operand(&mut self) -> Result<Operand> {
        match self.rest().chars().next() {
            Some('0'..='9') => self.number().map(Operand::from),
            Some('(') if self.take("(") => self.until(")").map(Operand::from),
            Some('{') if self.take("{") => self.until("}").map(Operand::from),
            Some('\\') if self.take("\\frac{") || self.take("\\dfrac{") => {
                let numerator = self.until("}")?;
                self.expect("{")?;
                binary(Operator::Divide, &numerator, &self.until("}")?).map(Operand::from)
            }
            _ => self.named(),
        }
    }

    /// A name; LaTeX's `\alpha`, `\mathit{gen}` and `z_{8}`; Magma's `L.1`; or an element `A([1, 2])` of K^r.
    fn named(&mut self) -> Result<Operand> {
        let is_letter = |c: char| c.is_alphanumeric() || c == '_' || c == '$';
        let (start, is_wrapped) = (
            self.at,
            self.rest().starts_with('\\') && (self.take("\\mathit{") || self.take("\\mathrm{") || !self.take("\\")),
        );
        let word = self.take_while(is_letter);
        let operand = match self.names.get(word) {
            Some(operand) if !is_wrapped && !self.text[self.at..].starts_with(['.', '{']) => operand.clone(),
            _ => self.spelled_otherwise(word, start, is_wrapped)?,
        };
        if !matches!(operand.value, Value::Field(_)) || !self.take("([") {
            return Ok(operand);
        }
        let mut entries = vec![self.sum()?];
        while self.take(",") {
            entries.push(self.sum()?);
        }
        self.expect("])")?;
        application::apply(&operand.value, &[entries.into()]).map(Operand::from)
    }

    fn spelled_otherwise(&mut self, word: &str, start: usize, is_wrapped: bool) -> Result<Operand> {
        let mut word = word.to_owned();
        if is_wrapped {
            word += &self.take_while(|c| c != '}').replace('\\', "");
            self.expect("}")?;
        }
        if word.ends_with('_') && self.take("{") {
            word += self.take_while(|c| c != '}');
            self.expect("}")?;
        }
        let is_numbered = self.text[self.at..].starts_with(".1") && self.take(".1");
        let spellings = match is_numbered {
            true => [format!("{word}.1"), (if word == "$" { "$.1" } else { ".1" }).to_owned()],
            false => [Name::new(&word).key.to_string(), Name::new(&word.replace('_', "")).key.to_string()],
        };
        if let Some(operand) = spellings.iter().find_map(|spelling| self.names.get(&**spelling)) {
            return Ok(operand.clone());
        }
        self.at = start;
        let mut known: Vec<&str> = self.names.keys().map(|name| &**name).filter(|name| !name.contains('.')).collect();
        known.sort_unstable();
        let hint = if known.is_empty() {
            "there are no names here".to_owned()
        } else {
            format!("the names here are {}", known.join(", "))
        };
        Err(match word.is_empty() {
            true => self.expected("a number or a name"),
            false => Error::new(format!("{} names no generator or variable here", spellings[0])).with_hint(hint),
        })
    }
}
