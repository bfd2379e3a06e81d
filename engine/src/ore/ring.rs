//! The ring k(t)[X; σ, δ]: sums, products, adjoints and the action on k(t).

use super::functions::{Function, FunctionField};
use super::maps::{Derivation, Endomorphism};
use crate::support::name::Name;
use crate::support::{Result, cancel, ensure, limits};
use dashu_base::BitTest;
use dashu_int::UBig;
use std::sync::{Arc, OnceLock};

/// A product keeps this many of the multiples X^i·B at a time.
const KEPT_MULTIPLES: usize = 32;

/// Coefficients on the left of the powers of X, lowest first, with no zero at the end.
pub type Operator = Vec<Function>;

pub struct OperatorRing {
    pub field: Arc<FunctionField>,
    pub variable: Name,
    pub twist: Arc<Endomorphism>,
    /// Never zero.
    pub derivation: Option<Derivation>,
    /// It was declared without a twist, so that P(f) is Σ pᵢ·f^i.
    pub is_ordinary: bool,
    /// The name it was declared under.
    pub label: OnceLock<Name>,
}

impl PartialEq for OperatorRing {
    fn eq(&self, other: &OperatorRing) -> bool {
        std::ptr::eq(self, other)
            || (self.variable == other.variable && self.twist == other.twist && self.derivation == other.derivation)
    }
}

pub(super) fn trimmed(mut p: Operator) -> Operator {
    while p.pop_if(|c| c.is_zero()).is_some() {}
    p
}

/// An operator without the zeros below X^`valuation`.
#[derive(Clone)]
pub(super) struct Shifted {
    valuation: usize,
    coefficients: Vec<Function>,
}

impl Shifted {
    pub fn of(p: &[Function]) -> Shifted {
        let valuation = p.iter().take_while(|c| c.is_zero()).count();
        Shifted { valuation, coefficients: p[valuation..].to_vec() }
    }

    pub fn length(&self) -> usize {
        self.valuation + self.coefficients.len()
    }

    pub fn get(&self, exponent: usize) -> Option<&Function> {
        self.coefficients.get(exponent.checked_sub(self.valuation)?)
    }
}

impl OperatorRing {
    /// The derivation belongs to the twist.
    pub fn new(
        variable: &Name,
        twist: &Arc<Endomorphism>,
        derivation: Option<Derivation>,
        is_ordinary: bool,
    ) -> Result<Arc<OperatorRing>> {
        let field = twist.field.clone();
        field.constants().check_new_name(variable)?;
        ensure!(variable != field.variable_name(), "{variable} already names the variable of the rational functions";
            "choose another name, so that printed values read back");
        ensure!(derivation.as_ref().is_none_or(|delta| delta.twist == *twist),
            "the derivation belongs to another automorphism";
            "write F[X; σ, derivation(σ, image)], with the same σ");
        let derivation = derivation.filter(|delta| !delta.factor.is_zero());
        let is_ordinary = is_ordinary && twist.is_identity() && derivation.is_none();
        let (variable, twist, label) = (variable.clone(), twist.clone(), OnceLock::new());
        Ok(Arc::new(OperatorRing { field, variable, twist, derivation, is_ordinary, label }))
    }

    pub fn is_commutative(&self) -> bool {
        self.twist.is_identity() && self.derivation.is_none()
    }

    pub fn with_coefficients(&self, coefficients: Vec<Function>) -> Result<Operator> {
        let p = trimmed(coefficients);
        limits::OPERATOR_ORDER.check(p.len().saturating_sub(1)).map(|_| p)
    }

    pub fn one(&self) -> Operator {
        vec![self.field.one()]
    }

    pub fn generator(&self) -> Operator {
        vec![self.field.zero(), self.field.one()]
    }

    pub fn sum(&self, a: &[Function], b: &[Function]) -> Result<Operator> {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let sums = short.iter().zip(long).map(|(f, g)| self.field.sum(f, g));
        sums.chain(long[short.len()..].iter().cloned().map(Ok)).collect::<Result<_>>().map(trimmed)
    }

    pub fn negated(&self, p: &[Function]) -> Operator {
        p.iter().map(|c| self.field.negated(c)).collect()
    }

    /// c·P.
    pub fn scaled(&self, c: &Function, p: &[Function]) -> Result<Operator> {
        p.iter().map(|f| self.field.product(c, f)).collect::<Result<_>>().map(trimmed)
    }

    /// The monic c·P; zero stays zero.
    pub fn monic(&self, p: &[Function]) -> Result<Operator> {
        p.last().map_or(Ok(Vec::new()), |leading| self.scaled(&self.field.inverse(leading)?, p))
    }

    /// X·P, by X·c = σ(c)·X + δ(c).
    pub(super) fn step(&self, p: &Shifted) -> Result<Shifted> {
        cancel::poll();
        let mut coefficients = p.coefficients.iter().map(|c| self.twist.apply(c)).collect::<Result<Vec<_>>>()?;
        let Some(delta) = self.derivation.as_ref().filter(|_| !coefficients.is_empty()) else {
            return Ok(Shifted { valuation: p.valuation + 1, coefficients });
        };
        let mut below = self.field.zero();
        for (c, slot) in p.coefficients.iter().zip(&mut coefficients) {
            let sum = self.field.sum(&below, &delta.apply_knowing(c, slot)?)?;
            below = std::mem::replace(slot, sum);
        }
        coefficients.push(below);
        let zeros = coefficients.iter().take_while(|c| c.is_zero()).count();
        coefficients.drain(..zeros);
        Ok(Shifted { valuation: p.valuation + zeros, coefficients })
    }

    /// Σ c·P.
    pub(super) fn combination(&self, terms: &[(&Function, &Shifted)]) -> Result<Operator> {
        let length = terms.iter().map(|(_, p)| p.length()).max().unwrap_or(0);
        let coefficient = |k| self.field.dot(terms.iter().filter_map(|(c, p)| Some([*c, p.get(k)?])));
        (0..length).map(coefficient).collect::<Result<_>>().map(trimmed)
    }

    /// Σ aᵢ·(X^i·B), with the denominators of A cleared first.
    pub fn product(&self, a: &[Function], b: &[Function]) -> Result<Operator> {
        match (a, b) {
            ([], _) | (_, []) => return Ok(Vec::new()),
            ([c], _) => return self.scaled(c, b),
            _ => limits::OPERATOR_ORDER.check(a.len() + b.len() - 2)?,
        };
        let mut a = a.to_vec();
        let denominator = match b.iter().all(|c| self.field.is_whole(c)) && b.len() > 1 {
            true => self.field.clear_denominators(&mut a.iter_mut().collect::<Vec<_>>())?,
            // Against other denominators, small ones cancel more cheaply than one large one.
            false => self.field.one(),
        };
        let (mut sum, mut multiple, mut kept) = (Vec::new(), Shifted::of(b), Vec::new());
        for (i, c) in a.iter().enumerate() {
            let is_last = i + 1 == a.len();
            let next = if is_last { Shifted::of(&[]) } else { self.step(&multiple)? };
            let current = std::mem::replace(&mut multiple, next);
            kept.extend((!c.is_zero()).then_some((c, current)));
            if is_last || kept.len() == KEPT_MULTIPLES {
                let part = self.combination(&kept.iter().map(|(c, p)| (*c, p)).collect::<Vec<_>>())?;
                sum = if sum.is_empty() { part } else { self.sum(&sum, &part)? };
                kept.clear();
            }
        }
        if self.field.is_one(&denominator) { Ok(sum) } else { self.scaled(&self.field.inverse(&denominator)?, &sum) }
    }

    pub fn power(&self, p: &[Function], exponent: &UBig) -> Result<Operator> {
        limits::OPERATOR_ORDER.check_big(&(exponent * p.len().saturating_sub(1)))?;
        (0..exponent.bit_len()).rev().try_fold(self.one(), |power, bit| {
            let square = self.product(&power, &power)?;
            if exponent.bit(bit) { self.product(p, &square) } else { Ok(square) }
        })
    }

    /// The ring with σ⁻¹ and −δ∘σ⁻¹, where products are reversed.
    pub(super) fn opposite(&self, operation: &str) -> Result<Arc<OperatorRing>> {
        let twist = self.twist.inverse(operation)?;
        let derivation = self.derivation.as_ref().map(|Derivation { factor, .. }| Derivation {
            factor: if twist.is_identity() { self.field.negated(factor) } else { factor.clone() },
            twist: twist.clone(),
        });
        OperatorRing::new(&self.variable, &twist, derivation, self.is_ordinary)
    }

    /// Σ X^i·pᵢ in this ring: the image of an operator of the opposite one.
    pub(super) fn reversed(&self, p: &[Function]) -> Result<Operator> {
        p.iter().rev().try_fold(Vec::new(), |high: Operator, c| {
            let next = self.step(&Shifted::of(&high))?;
            let next: Operator =
                (0..next.length()).map(|k| next.get(k).cloned().unwrap_or_else(|| self.field.zero())).collect();
            self.sum(&next, std::slice::from_ref(c))
        })
    }

    /// Σ X^i·pᵢ in the opposite ring. For differential operators it is Σ (−X)^i·pᵢ, in this one.
    pub fn adjoint(self: &Arc<Self>, p: &[Function]) -> Result<(Arc<OperatorRing>, Operator)> {
        let opposite = self.opposite("the adjoint")?;
        let mut adjoint = opposite.reversed(p)?;
        if self.twist.is_identity() && self.derivation.is_some() {
            adjoint.iter_mut().skip(1).step_by(2).for_each(|c| *c = self.field.negated(c));
            return Ok((self.clone(), adjoint));
        }
        Ok((if opposite == *self { self.clone() } else { opposite }, adjoint))
    }

    /// P(f). X acts as δ if there is one, else as σ; in an ordinary ring, f takes its place.
    pub fn apply(&self, p: &[Function], f: &Function) -> Result<Function> {
        let mut images = vec![if self.is_ordinary { self.field.one() } else { f.clone() }];
        for i in 1..p.len() {
            cancel::poll();
            images.push(match &self.derivation {
                _ if self.is_ordinary => self.field.product(&images[i - 1], f)?,
                Some(delta) => delta.apply(&images[i - 1])?,
                None => self.twist.apply(&images[i - 1])?,
            });
        }
        self.field.dot(p.iter().zip(&images).map(Into::into))
    }
}
