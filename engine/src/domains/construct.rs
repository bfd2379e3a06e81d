//! Building fields, with every modulus checked.

use super::default_modulus::{binary_low_weight, conway, odd_low_weight};
use super::erased::{Any, Backends, Stored, Vectors, dispatch};
use super::field::{Field, FieldKind};
use super::notation::Notation;
use super::rational_factor::proper_factor;
use crate::algebra::{Coefficients, Vector};
use crate::fields::{BigPrimeField, NumberField, ProductAlgebra, SmallBinaryField, binary_field, odd_field};
use crate::skew::{Poly, Ring, factor};
use crate::support::name::Name;
use crate::support::random::Random;
use crate::support::{Result, bail, ensure, integers, limits};
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use std::sync::Arc;

/// GF(p)[x]/(modulus).
pub(super) fn finite_backend(p: &UBig, modulus: &[UBig]) -> Any<Backends> {
    match u64::try_from(p) {
        Ok(2) if modulus.len() <= 9 => Coefficients::new(Arc::new(SmallBinaryField::new(modulus))).into(),
        Ok(2) => Coefficients::new(binary_field(modulus)).into(),
        _ => match odd_field(p, modulus) {
            Some(field) => Coefficients::new(field).into(),
            None => Coefficients::new(Arc::new(BigPrimeField::new(p, modulus))).into(),
        },
    }
}

fn residues(coordinates: &[RBig]) -> Vec<UBig> {
    coordinates.iter().map(|c| c.numerator().unsigned_abs()).collect()
}

fn totient(n: usize) -> usize {
    (1..=n).filter(|&k| integers::gcd(k, n) == 1).count()
}

/// Refuses a field of this characteristic and dimension if it is too large.
pub(super) fn check_size(p: &UBig, dimension: usize) -> Result<()> {
    if p.is_zero() {
        return limits::NUMBER_FIELD_DEGREE.check(dimension).map(drop);
    }
    limits::FIELD_BITS.check(dimension.saturating_mul(p.bit_len() - 1))?;
    if p.bit(0) {
        limits::EXTENSION_DEGREE.check(dimension)?;
    }
    Ok(())
}

impl Field {
    pub fn rationals() -> Arc<Field> {
        let number_field = NumberField::rationals();
        Field::assemble(
            FieldKind::Prime,
            Coefficients::new(Arc::new(number_field.clone())).into(),
            None,
            Some(number_field),
        )
    }

    /// GF(q), with the default modulus and the generator `a`.
    pub fn finite(q: &UBig) -> Result<Arc<Field>> {
        limits::FIELD_BITS.check(q.bit_len().saturating_sub(1))?;
        let Some((p, degree)) = integers::prime_power(q) else {
            bail!("there is no field with {} elements", integers::abbreviate(q);
                "the size of a finite field is a power of a prime, such as 7 or 2^8");
        };
        check_size(&p, degree)?;
        let prime = Field::assemble(FieldKind::Prime, finite_backend(&p, &[UBig::ZERO, UBig::ONE]), None, None);
        if degree == 1 {
            return Ok(prime);
        }
        dispatch!(&prime.twisted_ring(0), ring => {
            let polynomial =
                |modulus: &[UBig]| ring.field.collect(modulus.iter().map(|c| ring.field.scalar(c.clone().into())));
            let modulus = match conway(&p, degree) {
                Some(modulus) => modulus,
                None if !p.bit(0) => binary_low_weight(degree)?,
                None => odd_low_weight(&p, degree, |modulus| factor::is_irreducible(ring, &polynomial(modulus)))?,
            };
            let (generator, standard) = (Name::new("a"), Some(format!("GF({p}^{degree})")));
            let (backend, modulus) = (finite_backend(&p, &modulus), polynomial(&modulus).into());
            let kind = FieldKind::Extension { base: prime.clone(), generator, modulus, standard };
            Ok(Field::assemble(kind, backend, None, None))
        })
    }

    /// Q(ζₙ), with the generator `a`.
    pub fn cyclotomic(n: usize) -> Result<Arc<Field>> {
        ensure!(n > 0, "there is no cyclotomic field of order 0";
            "cyclotomic(n) is Q with a primitive n-th root of unity");
        // φ(n) ≥ √(n/2), which spares a long count.
        limits::NUMBER_FIELD_DEGREE.check((n / 2).isqrt()).map_err(|_| limits::NUMBER_FIELD_DEGREE.reached())?;
        check_size(&UBig::ZERO, totient(n))?;
        let rationals = Field::rationals();
        let ring = Ring::new(rationals.coefficients::<IBig>().clone(), 0);
        // Φ_mp(x) is Φ_m(x^p) if p divides m, and Φ_m(x^p)/Φ_m(x) otherwise.
        let (mut modulus, mut reached) = (ring.linear(&ring.field.integer(&IBig::NEG_ONE)), 1usize);
        while let Some(p) = (2..=n).find(|&p| (n / reached).is_multiple_of(p)) {
            let mut stretched = ring.field.zeros(modulus.degree() * p + 1);
            stretched.set_every(p, 0, &modulus);
            modulus = if reached.is_multiple_of(p) { stretched } else { ring.quotient(&stretched, &modulus)? };
            reached *= p;
        }
        Ok(rationals.number_extension(Name::new("a"), modulus, Some(format!("cyclotomic({n})"))))
    }

    /// The `GF(q)` or `cyclotomic(n)` over this prime field that has this modulus, if there is one.
    pub fn standard_extension<W: Stored>(&self, modulus: &Poly<W>) -> Result<Option<Arc<Field>>> {
        let (p, degree) = (&self.shape().characteristic, modulus.degree());
        check_size(p, degree)?;
        let has_it = |field: &Arc<Field>| match &field.kind {
            FieldKind::Extension { base, modulus: own, .. } => **base == *self && *own == modulus.clone().into(),
            _ => false,
        };
        if self.is_finite() {
            return Ok((degree > 1).then(|| Field::finite(&p.pow(degree))).transpose()?.filter(has_it));
        }
        // n/φ(n) stays below 6 for every degree that is allowed.
        let orders = (degree..=6 * degree).filter(|&n| totient(n) == degree);
        Ok(orders.filter_map(|n| Field::cyclotomic(n).ok()).find(has_it))
    }

    pub(super) fn number_extension(
        self: &Arc<Field>,
        generator: Name,
        modulus: Poly<IBig>,
        standard: Option<String>,
    ) -> Arc<Field> {
        let number_field =
            self.number_field.as_ref().map_or_else(NumberField::rationals, |base| base.extension(modulus.words()));
        let kind = FieldKind::Extension { base: self.clone(), generator, modulus: modulus.into(), standard };
        Field::assemble(kind, Coefficients::new(Arc::new(number_field.clone())).into(), None, Some(number_field))
    }

    pub(crate) fn check_new_name(&self, name: &Name) -> Result<()> {
        ensure!(self.tower().all(|field| field.generator_name() != Some(name)),
            "{name} already names a generator of {self}";
            "choose another name, so that printed values read back");
        Ok(())
    }

    /// The same field with another name for its generator.
    pub fn renamed(&self, name: &Name) -> Result<Arc<Field>> {
        let mut kind = self.kind.clone();
        let FieldKind::Extension { base, generator, .. } = &mut kind else {
            bail!("{self} has no generator to name"; "leave out <{name}>");
        };
        base.check_new_name(name)?;
        *generator = name.clone();
        Ok(Field::assemble(kind, self.backend.clone(), self.flattening.clone(), self.number_field.clone()))
    }

    /// self[generator]/(modulus).
    pub fn extension<W: Stored>(self: &Arc<Field>, generator: &Name, modulus: &Poly<W>) -> Result<Arc<Field>> {
        ensure!(!self.is_product(), "{self} is not a field, so it has no extension here";
            "extend the base field, then take its power");
        ensure!(modulus.len() > 1, "the modulus is a constant"; "it must be an irreducible polynomial in {generator}");
        self.check_new_name(generator)?;
        let (p, dimension) = (&self.shape().characteristic, self.shape().dimension * modulus.degree());
        check_size(p, dimension)?;
        let ring = Ring::new(self.coefficients::<W>().clone(), 0);
        let modulus = ring.monic(modulus)?;
        let refuse = |factor: &Poly<W>| {
            bail!("the modulus is reducible over {self}: it has the factor {}",
                Notation::PLAIN.commutative(self, factor, generator)?;
            "a field needs an irreducible modulus; {}", match self.is_finite() {
                true => "GF(p^n) chooses one, and random_irreducible draws one",
                false => "divide this factor out, or use it as the modulus",
            })
        };
        if let (Any::Big(rational), false) = (Any::<Vectors>::from(modulus.clone()), self.is_finite()) {
            let field = self.number_extension(generator.clone(), rational.clone(), None);
            return match proper_factor(&field, &rational, |p| finite_backend(p, &[UBig::ZERO, UBig::ONE]))? {
                Some(factor) => refuse(W::recover(&Any::<Vectors>::from(factor))),
                None => Ok(field),
            };
        }
        if !factor::is_irreducible(&ring, &modulus)? {
            return refuse(&factor::centre_factors(&ring, &modulus)?[0].0);
        }
        let (backend, flattening) = if self.shape().dimension == 1 {
            (finite_backend(p, &residues(&modulus.iter().flat_map(|c| self.coordinates(c)).collect::<Vec<_>>())), None)
        } else {
            let placeholder: Vec<UBig> = (0..=dimension).map(|i| u8::from(i % dimension == 0).into()).collect();
            let (flat_modulus, maps) =
                dispatch!(&finite_backend(p, &placeholder), space => self.flatten(&ring, &modulus, space)?);
            (finite_backend(p, &flat_modulus), Some(maps))
        };
        let kind = FieldKind::Extension {
            base: self.clone(),
            generator: generator.clone(),
            modulus: modulus.into(),
            standard: None,
        };
        Ok(Field::assemble(kind, backend, flattening, None))
    }

    /// The minimal polynomial of a generator θ of the whole tower, and the maps between the tower's basis and the
    /// powers of θ. `space` serves only as a vector space of the right dimension.
    fn flatten<W: Stored, V: Stored>(
        &self,
        ring: &Ring<W>,
        modulus: &Poly<W>,
        space: &Coefficients<V>,
    ) -> Result<(Vec<UBig>, [Any<Vectors>; 2])> {
        let (divisor, basis, mut random) =
            (ring.divisor(modulus.clone(), space.dimension())?, space.basis(), Random::fixed());
        let pack = |x: &Poly<W>| space.element_at(&x.iter().flat_map(|c| self.coordinates(c)).collect::<Vec<_>>());
        let mut theta = ring.reduce(ring.variable_power(1), &divisor);
        loop {
            let powers = std::iter::successors(Some(ring.one()), |power| Some(ring.mul_mod(power, &theta, &divisor)));
            let powers: Vector<V> = space.collect(powers.take(basis.len() + 1).map(|power| pack(&power)));
            if let Some((minimal, span)) = space.minimal_polynomial(&powers)? {
                let to_flat = space.collect(basis.iter().filter_map(|x| span.solve(x)));
                return Ok((residues(&minimal), [to_flat.into(), powers.resized(basis.len()).into()]));
            }
            theta = ring.field.random_vector(modulus.degree(), &mut random).trimmed();
        }
    }

    /// The algebra self^copies, whose elements are written `label([…])`.
    pub fn power(self: &Arc<Field>, copies: usize, label: &Name) -> Result<Arc<Field>> {
        ensure!(!self.is_product() && copies > 0, "an algebra is K^r, for a field K and r ≥ 1";
            "for example: algebra A = GF(7)^4");
        limits::EXTENSION_DEGREE.check(copies.saturating_mul(self.shape().dimension))?;
        let (base, name) = (self.clone(), label.clone());
        let backend = dispatch!(&self.backend, backend => {
            let spell = move |x: &[_]| Notation::PLAIN.tuple(&base, &name, x).unwrap_or_default();
            Coefficients::new(Arc::new(ProductAlgebra::new(backend.clone(), copies, Box::new(spell)))).into()
        });
        let algebra = Field::assemble(FieldKind::Product { base: self.clone(), copies }, backend, None, None);
        algebra.label.get_or_init(|| label.clone());
        Ok(algebra)
    }
}
