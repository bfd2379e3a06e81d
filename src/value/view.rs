//! Typed views of a field and of a ring: they turn values into the engine's data, and back.

use super::data::Value;
use super::list::List;
use super::matrix::Matrix;
use super::objects::{Body, Code, FieldElement, Polynomial};
use super::warning;
use dashu_int::UBig;
use engine::algebra::{self, Coefficients, Element, Vector, is_zero};
use engine::codes::Gabidulin;
use engine::domains::{Any, Elements, Field, FieldMatrix, PolynomialRing, SmallField, Stored, Vectors};
use engine::skew::sparse::{Monomial, Sparse};
use engine::skew::{Poly, Ring};
use engine::support::{Error, Result, bail, cancel, ensure, limits};
use std::borrow::Cow;
use std::sync::Arc;

/// A polynomial is stored sparse if it is longer than this, and most of its coefficients are zero.
const ALWAYS_DENSE: usize = 64;
const SPARSITY: usize = 16;

/// These run their body on a typed view. They look like closures, so that rustfmt formats them, but `?` leaves the
/// caller.
macro_rules! with_field {
    ($field:expr, |$view:ident| $body:expr) => {{
        let field: &std::sync::Arc<engine::domains::Field> = $field;
        engine::domains::dispatch!(&field.backend, backend => {
            let $view = $crate::value::FieldView { field, backend };
            $body
        })
    }};
}

macro_rules! with_ring {
    ($ring:expr, |$view:ident| $body:expr) => {{
        let domain: &std::sync::Arc<engine::domains::PolynomialRing> = $ring;
        engine::domains::dispatch!(&domain.twists[0].engine, engine => {
            let $view = $crate::value::RingView { domain, engine };
            $body
        })
    }};
}

/// The engine that an automorphism twists, and a view of its field.
macro_rules! with_twist {
    ($twist:expr, |$engine:ident, $view:ident| $body:expr) => {{
        let twist: &engine::domains::Automorphism = $twist;
        engine::domains::dispatch!(&twist.engine, engine => {
            let ($engine, $view) = (engine, $crate::value::FieldView { field: &twist.field, backend: &engine.field });
            $body
        })
    }};
}
pub(crate) use {with_field, with_ring, with_twist};

/// With the name it was declared under.
fn titled(label: Option<&engine::support::name::Name>, description: impl std::fmt::Display) -> String {
    label.map_or_else(|| description.to_string(), |label| format!("{label} = {description}"))
}

pub fn field_title(field: &Field) -> String {
    titled(field.label.get(), field)
}

pub fn ring_title(ring: &PolynomialRing) -> String {
    titled(ring.label.get(), ring)
}

pub fn cannot_mix(first: &str, second: &str) -> Error {
    Error::new(format!("cannot mix {first} with {second}")).with_hint(
        "a value keeps the ring it was made in, even if the name is declared again; \
         make both in one ring, or move a polynomial with poly(R, coefficients(P))",
    )
}

pub struct FieldView<'a, W: Stored> {
    pub field: &'a Arc<Field>,
    pub backend: &'a Coefficients<W>,
}

impl<'a, W: Stored> FieldView<'a, W> {
    pub fn of(field: &'a Arc<Field>) -> Self {
        FieldView { field, backend: field.coefficients() }
    }

    /// The words of an element that is known to be of this field.
    pub fn recover<'x>(&self, x: &'x Any<Elements>) -> &'x [W] {
        W::recover(x)
    }

    pub fn recover_vector<'x>(&self, xs: &'x Any<Vectors>) -> &'x Vector<W> {
        W::recover(xs)
    }

    pub fn unpacked(&self, small: SmallField, word: u64) -> Element<W> {
        small.unpack(word)
    }

    /// The words of an element of this very field.
    #[inline]
    pub fn own_element(&self, value: &Value) -> Option<Element<W>> {
        match value {
            Value::Small(small, word) if self.field.small() == Some(*small) || small.field() == self.field => {
                Some(small.unpack(*word))
            }
            Value::Element(x) if x.field == *self.field => Some(W::recover(&x.words).clone()),
            _ => None,
        }
    }

    pub fn element(&self, value: &Value) -> Result<Element<W>> {
        match value {
            _ if let Some(x) = self.own_element(value) => Ok(x),
            _ if let Some((field, words)) = value.element() => match self.field.contains(field) {
                true => Ok(self.field.embed(field, &words)),
                false => Err(cannot_mix(&field_title(field), &field_title(self.field))),
            },
            Value::Integer(n) => Ok(self.backend.integer(&(*n).into())),
            Value::Number(x) => self.backend.rational(x),
            Value::Polynomial(p) => match with_ring!(&p.ring, |ring| ring.constant_of(p)) {
                Some(constant) => self.element(&constant),
                None => Err(value.unexpected("a field element")),
            },
            _ if let Some(lower) = super::ore::lowered(value) => self.element(&lower),
            _ => Err(value.unexpected("a field element")),
        }
    }

    /// The entries of a list. One that is packed over this field is not copied.
    pub fn entries<'v>(&self, list: &'v List) -> Result<Cow<'v, Vector<W>>> {
        if let Some(packed) = list.packed_in(self.field) {
            return Ok(packed);
        }
        let mut vector = self.backend.zeros(0);
        self.backend.check_room(&list.len().into())?;
        for value in list.iter() {
            value.as_integer().iter().for_each(|n| warning::check_integer_entry(self.field, n));
            vector.push(&self.element(&value)?);
        }
        Ok(Cow::Owned(vector))
    }

    pub fn vector<'v>(&self, value: &'v Value) -> Result<Cow<'v, Vector<W>>> {
        self.entries(value.list()?)
    }

    pub fn matrix(&self, matrix: &Matrix) -> Result<algebra::Matrix<W>> {
        matrix.in_field(self.field)?.to_matrix()
    }

    /// The elements of Q are plain numbers.
    #[inline]
    pub fn value(&self, x: &[W]) -> Value {
        match self.field.small() {
            Some(small) => Value::Small(small, small.pack(x)),
            None if self.field.is_rationals() => self.backend.coordinates(x).remove(0).into(),
            None => {
                Value::Element(Arc::new(FieldElement { field: self.field.clone(), words: Element::from(x).into() }))
            }
        }
    }

    pub fn packed(&self, xs: Vector<W>) -> List {
        match self.field.is_rationals() {
            true => xs.iter().map(|x| self.value(x)).collect(),
            false => List::packed(self.field, xs),
        }
    }

    pub fn list(&self, xs: Vector<W>) -> Result<Value> {
        limits::LIST_LENGTH.check(xs.len())?;
        Ok(self.packed(xs).into())
    }

    pub fn matrix_value(&self, matrix: &algebra::Matrix<W>) -> Result<Value> {
        FieldMatrix::from_matrix(self.field, matrix).map(Value::from)
    }
}

#[derive(Clone)]
pub struct RingView<'a, W: Stored> {
    pub domain: &'a Arc<PolynomialRing>,
    pub engine: &'a Ring<W>,
}

impl<W: Stored> std::ops::Deref for RingView<'_, W> {
    type Target = Ring<W>;

    fn deref(&self) -> &Ring<W> {
        self.engine
    }
}

impl<'a, W: Stored> RingView<'a, W> {
    pub fn of(domain: &'a Arc<PolynomialRing>) -> Self {
        RingView { domain, engine: domain.twists[0].ring() }
    }

    pub fn scalars(&self) -> FieldView<'a, W> {
        FieldView::of(&self.domain.field)
    }

    /// The engine of a code over this ring.
    pub fn code<'c>(&self, code: &'c Code) -> &'c Gabidulin<W> {
        W::recover(&code.engine)
    }

    pub fn code_value(&self, code: Gabidulin<W>) -> Result<Value> {
        self.require_univariate()?;
        Ok(Value::Code(Arc::new(Code { ring: self.domain.clone(), engine: W::erase(code) })))
    }

    pub fn require_univariate(&self) -> Result<()> {
        ensure!(!self.domain.is_multivariate(),
            "this needs a ring of one variable, but {} has {}", ring_title(self.domain), self.domain.variables.len();
            "with several variables there are sums, products, powers, degrees, terms and evaluation");
        Ok(())
    }

    pub fn constant_body(&self, c: &[W]) -> Body<W> {
        if !self.domain.is_multivariate() {
            return Body::Dense(self.constant(c));
        }
        let mut terms = Sparse::zero(c.len());
        terms.push(Monomial::new(self.domain.variables.iter().map(|_| UBig::ZERO)), c);
        Body::Multivariate(terms)
    }

    /// The value of a constant polynomial.
    pub fn constant_of(&self, p: &Polynomial) -> Option<Value> {
        match W::recover(&p.body) {
            Body::Dense(p) if p.len() <= 1 => Some(self.scalars().value(&p.coefficient(0))),
            Body::Multivariate(p) if p.exponents.iter().all(|m| m.total().is_zero()) => {
                Some(self.scalars().value(&p.coefficients.coefficient(0)))
            }
            _ => None,
        }
    }

    pub fn body<'v>(&self, value: &'v Value) -> Result<Cow<'v, Body<W>>> {
        match value {
            Value::Polynomial(p) if p.ring == *self.domain => Ok(Cow::Borrowed(W::recover(&p.body))),
            Value::Polynomial(p) => Err(cannot_mix(&ring_title(&p.ring), &ring_title(self.domain))),
            Value::Small(..) | Value::Element(_) | Value::Integer(_) | Value::Number(_) => {
                Ok(Cow::Owned(self.constant_body(&self.scalars().element(value)?)))
            }
            _ => Err(value.unexpected("a polynomial")),
        }
    }

    pub fn dense<'v>(&self, value: &'v Value) -> Result<Cow<'v, Poly<W>>> {
        self.require_univariate()?;
        Ok(match self.body(value)? {
            Cow::Borrowed(Body::Dense(p)) => Cow::Borrowed(p),
            Cow::Owned(Body::Dense(p)) => Cow::Owned(p),
            _ => Cow::Owned(self.sparse(value)?.to_dense(&self.field)?),
        })
    }

    pub fn sparse<'v>(&self, value: &'v Value) -> Result<Cow<'v, Sparse<W>>> {
        self.require_univariate()?;
        match self.body(value)? {
            Cow::Borrowed(Body::Sparse(p)) => Ok(Cow::Borrowed(p)),
            body => match &*body {
                Body::Dense(p) => Ok(Cow::Owned(Sparse::from_dense(p))),
                _ => bail!("expected a polynomial of one variable"),
            },
        }
    }

    /// Chooses the storage.
    pub fn polynomial(&self, body: Body<W>) -> Result<Arc<Polynomial>> {
        let is_always_dense = |length: &UBig| self.domain.derivation.is_some() || *length <= ALWAYS_DENSE.into();
        let body = match body {
            Body::Dense(p)
                if !is_always_dense(&p.len().into())
                    && p.iter().filter(|c| !is_zero(c)).nth(p.len() / SPARSITY).is_none() =>
            {
                Body::Sparse(Sparse::from_dense(&p))
            }
            Body::Sparse(p) if is_always_dense(&p.dense_length()) || p.dense_length() / SPARSITY < p.len().into() => {
                Body::Dense(p.to_dense(&self.field)?)
            }
            body => body,
        };
        Ok(Arc::new(Polynomial { ring: self.domain.clone(), body: W::erase(body), written: Default::default() }))
    }

    pub fn store(&self, body: Body<W>) -> Result<Value> {
        self.polynomial(body).map(Value::Polynomial)
    }

    pub fn value(&self, p: Poly<W>) -> Result<Value> {
        self.store(Body::Dense(p))
    }

    pub fn list(&self, polynomials: impl IntoIterator<Item = Poly<W>>) -> Result<Value> {
        polynomials.into_iter().inspect(|_| cancel::poll()).map(|p| self.value(p)).collect()
    }

    /// The polynomial in the user's variable, which differs from the stored one only under a derivation.
    pub fn written<'v>(&self, value: &'v Value) -> Result<Cow<'v, Body<W>>> {
        match (self.body(value)?, value) {
            (Cow::Borrowed(Body::Dense(dense)), Value::Polynomial(p)) if self.domain.derivation.is_some() => {
                let written = p.written.get_or(|| Ok(Box::new(W::erase(Body::Dense(self.written_dense(dense)?)))))?;
                Ok(Cow::Borrowed(W::recover(written)))
            }
            (body, _) => Ok(body),
        }
    }

    pub fn written_dense(&self, p: &Poly<W>) -> Result<Poly<W>> {
        self.domain.derivation.as_ref().map_or_else(|| Ok(p.clone()), |beta| self.with_derivation(p, W::recover(beta)))
    }

    /// The inverse of `written`.
    pub fn read(&self, body: Body<W>) -> Result<Value> {
        match (&self.domain.derivation, body) {
            (Some(beta), Body::Dense(p)) => self.value(self.without_derivation(&p, W::recover(beta))),
            (Some(_), Body::Sparse(p)) => self.read(Body::Dense(p.to_dense(&self.field)?)),
            (_, body) => self.store(body),
        }
    }

    /// From its coefficients, lowest first.
    pub fn with_coefficients(&self, coefficients: &List) -> Result<Value> {
        self.require_univariate()?;
        self.read(Body::Dense(self.scalars().entries(coefficients)?.into_owned().trimmed()))
    }

    /// The sum of these terms, each with one exponent for each variable.
    pub fn read_terms(&self, terms: impl IntoIterator<Item = (Vec<UBig>, Element<W>)>) -> Result<Value> {
        self.read(match self.domain.is_multivariate() {
            true => Body::Multivariate(Sparse::collect(
                &self.field,
                terms.into_iter().map(|(exponents, c)| (Monomial::new(exponents), c)),
            )?),
            false => Body::Sparse(Sparse::collect(
                &self.field,
                terms.into_iter().map(|(mut exponents, c)| (exponents.remove(0), c)),
            )?),
        })
    }

    pub fn variable(&self, index: usize) -> Result<Value> {
        self.read_terms([(
            (0..self.domain.variables.len()).map(|k| u8::from(k == index).into()).collect(),
            self.field.one.clone(),
        )])
    }
}

impl<W: Stored> Body<W> {
    /// In ascending order, each with one exponent for each variable.
    pub fn terms(&self) -> Box<dyn DoubleEndedIterator<Item = (Vec<UBig>, &[W])> + '_> {
        match self {
            Body::Dense(p) => {
                Box::new(p.iter().enumerate().filter(|(_, c)| !is_zero(c)).map(|(i, c)| (vec![i.into()], c)))
            }
            Body::Sparse(p) => Box::new(p.terms().map(|(exponent, c)| (vec![exponent.clone()], c))),
            Body::Multivariate(p) => Box::new(p.terms().map(|(monomial, c)| (monomial.exponents(), c))),
        }
    }

    /// The stored coefficients, which end with the leading one.
    pub fn coefficients(&self) -> &Vector<W> {
        match self {
            Body::Dense(p)
            | Body::Sparse(Sparse { coefficients: p, .. })
            | Body::Multivariate(Sparse { coefficients: p, .. }) => p,
        }
    }

    /// Applies an injective map to the coefficients.
    pub fn map(&self, change: impl FnOnce(&mut [W])) -> Body<W> {
        let mut body = self.clone();
        let (Body::Dense(p)
        | Body::Sparse(Sparse { coefficients: p, .. })
        | Body::Multivariate(Sparse { coefficients: p, .. })) = &mut body;
        change(p.words_mut());
        body
    }

    /// The total degree plus one; 0 for zero.
    pub fn length(&self) -> UBig {
        match self {
            Body::Dense(p) => p.len().into(),
            Body::Sparse(p) => p.dense_length(),
            Body::Multivariate(p) => p.exponents.last().map_or(UBig::ZERO, |monomial| monomial.total() + UBig::ONE),
        }
    }
}
