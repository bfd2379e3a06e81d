//! Automorphisms of a coefficient ring.

use super::erased::{Any, Rings, Stored, Vectors, dispatch};
use super::field::{Field, FieldKind};
use super::notation::Notation;
use crate::algebra::{Coefficients, Element, Vector, is_zero};
use crate::skew::Ring;
use crate::support::{Result, bail, ensure};
use dashu_base::RemEuclid;
use dashu_int::IBig;
use std::sync::Arc;

pub struct Automorphism {
    pub field: Arc<Field>,
    /// The ring that it twists.
    pub engine: Any<Rings>,
}

impl PartialEq for Automorphism {
    fn eq(&self, other: &Automorphism) -> bool {
        self.field == other.field
            && if self.is_numeric() { self.images() == other.images() } else { self.step() == other.step() }
    }
}

impl Automorphism {
    /// A power of Frobenius, or of the cyclic shift; in a number field, the identity.
    pub fn standard(field: &Arc<Field>, power: &IBig) -> Arc<Automorphism> {
        let step = power.rem_euclid(IBig::from(field.shape().twist_order)) % field.shape().twist_order;
        Arc::new(Automorphism { field: field.clone(), engine: field.twisted_ring(step) })
    }

    /// Whether it is given by a matrix, rather than as a power of a standard automorphism.
    pub fn is_numeric(&self) -> bool {
        self.field.number_field.is_some()
    }

    pub fn ring<W: Stored>(&self) -> &Ring<W> {
        W::recover(&self.engine)
    }

    pub fn order(&self) -> usize {
        dispatch!(&self.engine, ring => ring.order)
    }

    pub fn step(&self) -> usize {
        dispatch!(&self.engine, ring => ring.step)
    }

    /// The images of `Field::generators`.
    pub fn images(&self) -> Any<Vectors> {
        dispatch!(&self.engine, ring => ring.twisted(1, self.field.generators().words()).into())
    }

    /// The automorphism with these `images`, if there is one.
    pub fn with_images<W: Stored>(field: &Arc<Field>, images: &Vector<W>) -> Result<Arc<Automorphism>> {
        let (backend, generators) = (field.coefficients::<W>(), field.generators::<W>());
        ensure!(!field.is_product(), "{field} has no generator"; "its automorphism is cyclic_shift(A)");
        // The images of the tower's basis, from the prime field up; each step must respect its modulus.
        let mut basis = backend.vector(&backend.one);
        let steps: Vec<&Field> = field.tower().collect();
        for (step, image) in steps.iter().zip(images.iter()).rev() {
            let FieldKind::Extension { base, generator, modulus, .. } = &step.kind else { continue };
            let map = |coordinates: Vec<_>| {
                backend.dot(backend.collect(coordinates.into_iter().map(|c| backend.scalar(c))).words(), basis.words())
            };
            let mapped: Vec<Element<W>> =
                dispatch!(modulus, modulus => modulus.iter().map(|c| map(base.coordinates(c))).collect());
            let powers = backend.powers(image, mapped.len());
            if !is_zero(&backend.dot(backend.collect(&mapped).words(), powers.words())) {
                let modulus = dispatch!(modulus, modulus => Notation::PLAIN.commutative(base, modulus, generator)?);
                bail!("{generator} -> {} gives no automorphism of {field}", Notation::PLAIN.element(field, image)?;
                "the image must be a root of {modulus}{}", match field.is_finite() {
                    true => format!(", such as {generator}^{}", base.size()),
                    false => String::new(),
                });
            }
            basis = backend.collect(
                powers.iter().take(mapped.len() - 1).map(|power| backend.scaled(power, basis.words()).into_words()),
            );
        }
        if let (Any::Big(basis), false) = (Any::<Vectors>::from(basis), field.is_finite()) {
            return Ok(Automorphism::with_matrix(field, &basis));
        }
        let frobenius = Automorphism::standard(field, &IBig::ONE);
        let orbit = std::iter::successors(Some(generators), |xs| Some(frobenius.ring().twisted(1, xs.words())));
        let step = orbit.take(backend.dimension()).take_while(|conjugates| conjugates != images).count();
        Ok(Automorphism::standard(field, &step.into()))
    }

    /// For a number field, from the images of its basis.
    fn with_matrix(field: &Arc<Field>, images: &Vector<IBig>) -> Arc<Automorphism> {
        let (backend, generators) = (field.coefficients::<IBig>(), field.generators::<IBig>());
        let (mut conjugates, mut order) = (generators.clone(), 0);
        while order == 0 || conjugates != generators {
            backend.map_linearly(images.words(), conjugates.words_mut());
            order += 1;
        }
        let twisted = field
            .number_field
            .as_ref()
            .map(|number_field| Coefficients::new(Arc::new(number_field.with_twist(images.words(), order))));
        Arc::new(Automorphism {
            field: field.clone(),
            engine: Ring::new(twisted.unwrap_or_else(|| backend.clone()), 1).into(),
        })
    }

    pub fn power(&self, exponent: &IBig) -> Arc<Automorphism> {
        let step = self.step() * (exponent.rem_euclid(IBig::from(self.order())) % self.order());
        if !self.is_numeric() {
            return Automorphism::standard(&self.field, &step.into());
        }
        Arc::new(Automorphism {
            field: self.field.clone(),
            engine: Ring::new(self.ring::<IBig>().field.clone(), step).into(),
        })
    }

    /// x ↦ self(other(x)).
    pub fn after(&self, other: &Automorphism) -> Result<Arc<Automorphism>> {
        ensure!(self.field == other.field,
            "cannot compose an automorphism of {} with one of {}", self.field, other.field;
            "both must act on the same field");
        if !self.is_numeric() {
            return Ok(Automorphism::standard(&self.field, &(self.step() + other.step()).into()));
        }
        let inner = other.ring().twisted(1, self.field.coefficients::<IBig>().basis().words());
        Ok(Automorphism::with_matrix(&self.field, &self.ring().twisted(1, inner.words())))
    }

    /// What it does, as in `a -> a^5`.
    pub fn rule(&self, notation: &Notation) -> Result<String> {
        let arrow = if notation.is_latex() { "\\mapsto" } else { "->" };
        let word = |text: &str| if notation.is_latex() { format!("\\mathrm{{{text}}}") } else { text.to_owned() };
        let names = self.field.tower().filter_map(Field::generator_name).map(|name| notation.name(name));
        let images: Vec<String> = match self.images() {
            _ if self.order() == 1 => return Ok(word("identity")),
            _ if self.field.is_product() => return Ok(notation.power(&word("shift"), &self.step().into())),
            Any::Big(images) if self.is_numeric() => {
                images.iter().map(|x| notation.element(&self.field, x)).collect::<Result<_>>()?
            }
            _ => self
                .field
                .tower()
                .filter_map(Field::generator_name)
                .map(|name| self.frobenius_image(notation, &notation.name(name)))
                .collect(),
        };
        let moved = names.zip(images).filter(|(name, image)| name != image);
        Ok(moved.map(|(name, image)| format!("{name} {arrow} {image}")).collect::<Vec<_>>().join(", "))
    }

    fn frobenius_image(&self, notation: &Notation, name: &str) -> String {
        let (p, step) = (&self.field.shape().characteristic, self.step());
        match p.pow(step) {
            exponent if step == 1 || exponent < 100_000u32.into() => notation.power(name, &exponent),
            _ if notation.is_latex() => format!("{name}^{{{p}^{{{step}}}}}"),
            _ => format!("{name}^({p}^{step})"),
        }
    }
}
