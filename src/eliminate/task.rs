//! A problem of elimination as it was written: perhaps with homogeneous coordinates, kept angles and algebraic numbers.

use std::sync::Arc;

use itertools::Itertools;

use super::ideal::EliminationIdeal;
use super::parametrisation::Parametrisation;
use super::projection::{Image, add_new};
use super::{algebraic, angles, routes};
use crate::algebra::{Numbers, Polynomial, Ring};
use crate::check::{Checked, Claim, Variety};
use crate::error::Result;
use crate::run::{Options, measured};
use crate::split::{Locus, Substituted};
use crate::system::{Angle, Equations};

#[derive(Clone)]
pub(super) struct Task {
    /// It has the radicals and the eliminated angles with their relations. The numbers are among its parameters.
    pub(super) projection: Locus,
    pub(super) numbers: Numbers,
    pub(super) kept_angles: Vec<Angle>,
    /// The unknowns, if they must not all be zero.
    coordinates: Vec<usize>,
    has_radicals_or_angles: bool,
}

impl Task {
    pub(super) fn new(equations: &Equations, unknowns: &[usize]) -> Self {
        let ring = &equations.ring;
        let mut projection = Locus::of(equations, unknowns);
        for radical in &equations.radicals {
            projection.unknowns.push(radical.variable);
            projection.polynomials.push(radical.relation().numerator().clone());
        }
        let (eliminated, kept_angles): (Vec<_>, Vec<_>) =
            equations.angles.iter().cloned().partition(|angle| unknowns.contains(&angle.sine));
        projection.polynomials.extend(eliminated.iter().map(|angle| angle.relation(ring)));
        Self {
            projection,
            numbers: equations.numbers.clone(),
            kept_angles,
            coordinates: if equations.are_forms { unknowns.to_vec() } else { Vec::new() },
            has_radicals_or_angles: !equations.radicals.is_empty() || !equations.angles.is_empty(),
        }
    }

    /// Whether the equations are the polynomials of the projection, and mean nothing more.
    pub(super) fn is_plain(&self) -> bool {
        self.numbers.is_empty() && self.coordinates.is_empty() && !self.has_radicals_or_angles
    }

    /// The ring of the result.
    pub(super) fn parameters(&self) -> Arc<Ring> {
        self.projection.ring.without(&self.projection.unknowns)
    }

    /// That of the space of the parameters.
    pub(super) fn dimension(&self) -> usize {
        self.numbers.others(&self.parameters()).len() - self.kept_angles.len()
    }

    /// The same task without the unknowns that its equations define. Few are left to the routes, which note the factors
    /// that they drop.
    fn shortened(&self, options: &Options) -> Result<Option<Self>> {
        let is_long = self.projection.unknowns.len() > options.thresholds.variables_for_splitting;
        if !is_long || !self.coordinates.is_empty() || !options.splits() {
            return Ok(None);
        }
        let Substituted { mut rest, definitions } = self.projection.substituted(options)?;
        if definitions.is_empty() {
            return Ok(None);
        }
        options.log_route("substitution");
        for polynomial in rest.polynomials.iter_mut().chain(&mut rest.excluded) {
            *polynomial = self.numbers.reduced(polynomial, &options.limits)?.into_numerator();
        }
        let is_kept = |&symbol: &usize| definitions.iter().all(|definition| definition.unknown != symbol);
        let kept = (0..rest.ring.variable_count()).filter(is_kept).collect_vec();
        let place = |symbol: usize| kept.partition_point(|&other| other < symbol);
        let moved =
            |own: &Angle| Angle { name: own.name.clone(), sine: place(own.sine), cosine: place(own.cosine) };
        let kept_angles = self.kept_angles.iter().map(moved).collect();
        Ok(Some(Self { projection: rest.restricted_to(&kept), kept_angles, ..self.clone() }))
    }

    pub(super) fn image(&self, parametrisation: Option<Parametrisation>, options: &Options) -> Result<Image> {
        if let Some(shorter) = self.shortened(options)? {
            shorter.image(None, options)
        } else if !self.coordinates.is_empty() {
            self.by_charts(options)
        } else if !self.kept_angles.is_empty() {
            let mut image = angles::image(&self.projection, &self.kept_angles, &self.numbers, options)?;
            if let Image::Hypersurface { factors, .. } = &mut image {
                for factor in factors {
                    *factor = self.normal_form(factor, options)?;
                }
            }
            Ok(image)
        } else if !self.numbers.is_empty() {
            algebraic::image(&self.projection, &self.numbers, options)
        } else {
            routes::image(&self.projection, parametrisation, options)
        }
    }

    /// Projective space is made of the affine spaces where one coordinate is 1, and those after it are 0.
    fn by_charts(&self, options: &Options) -> Result<Image> {
        let mut all_factors = Vec::new();
        let mut rest = self.projection.clone();
        for &coordinate in self.coordinates.iter().rev() {
            let chart = Self {
                projection: rest.at(coordinate, 1, options)?,
                coordinates: Vec::new(),
                ..self.clone()
            };
            let Image::Hypersurface { factors, .. } = chart.image(None, options)? else {
                return Ok(Image::Everything);
            };
            add_new(&mut all_factors, factors);
            rest = rest.at(coordinate, 0, options)?;
        }
        // What a chart drops depends on our choice of charts, so it is not worth a note.
        Ok(Image::Hypersurface { factors: all_factors, dropped: Vec::new() })
    }

    /// All conditions as polynomials. Coordinates x_i are not all zero if Σ u_i·x_i = 1 has a root.
    fn in_one_ideal(&self) -> Result<Locus> {
        let Locus { ring: own, .. } = &self.projection;
        let ring = own.with_more(self.coordinates.len());
        let mut whole =
            Locus { ring: ring.clone(), ..self.projection.map(|polynomial| Ok(polynomial.moved_to(&ring)))? };
        whole.polynomials.extend(self.kept_angles.iter().map(|angle| angle.relation(&ring)));
        if !self.coordinates.is_empty() {
            let mut combination = Polynomial::constant(&ring, -1);
            for (weight, &coordinate) in (own.variable_count()..).zip(&self.coordinates) {
                combination = combination
                    .add(&Polynomial::variable(&ring, weight).mul(&Polynomial::variable(&ring, coordinate)));
                whole.unknowns.insert(0, weight);
            }
            whole.polynomials.push(combination);
        }
        Ok(whole)
    }

    /// Tests polynomials that took this much `work` at a planted point.
    fn check(&self, answers: &[Polynomial], claim: Claim, work: f64, options: &Options) -> Result<()> {
        if answers.iter().all(Polynomial::is_zero) {
            return Ok(());
        }
        let Locus { ring, polynomials, excluded, unknowns } = &self.in_one_ideal()?;
        let variety = Variety { ring, polynomials, excluded, unknowns, numbers: &self.numbers };
        variety.check(&answers.iter().map(Checked::Whole).collect_vec(), claim, work, options)
    }

    pub(super) fn check_eliminant(&self, equation: &Polynomial, work: f64, options: &Options) -> Result<()> {
        // The sine and the cosine of a kept angle lie on their circle.
        let claim = Claim::Codimension(1 + self.kept_angles.len());
        self.check(std::slice::from_ref(equation), claim, work, options)
    }

    pub(super) fn ideal(&self, options: &Options) -> Result<EliminationIdeal> {
        let (ideal, work) = measured(options, |options| self.unchecked_ideal(options))?;
        self.check(&ideal.basis, Claim::AllRoots, work, options)?;
        Ok(ideal)
    }

    fn unchecked_ideal(&self, options: &Options) -> Result<EliminationIdeal> {
        if let Some(shorter) = self.shortened(options)? {
            return shorter.unchecked_ideal(options);
        }
        let mut whole = self.in_one_ideal()?;
        if self.numbers.is_empty() {
            return EliminationIdeal::of(&whole, options);
        }
        if whole.has_roots_with(&self.numbers, None, options)? {
            return Ok(EliminationIdeal::zero(self.parameters()));
        }
        whole.polynomials.extend(self.numbers.relations(&whole.ring).into_iter().map(|(_, minimal)| minimal));
        EliminationIdeal::of(&whole, options)?.over(&self.numbers, options)
    }

    /// Whether there is a root at which none of these `factors` vanishes.
    pub(super) fn has_roots_beside(&self, factors: &[Polynomial], options: &Options) -> Result<bool> {
        if self.is_plain() {
            return self.projection.has_roots_beside(factors, options);
        }
        let whole = self.in_one_ideal()?.with_conjugates(&self.numbers);
        whole.has_roots_beside(
            &factors.iter().map(|factor| factor.moved_to(&whole.ring)).collect_vec(),
            options,
        )
    }

    /// An equation with its numbers reduced, and no square of the cosine of a kept angle.
    pub(super) fn normal_form(&self, equation: &Polynomial, options: &Options) -> Result<Polynomial> {
        if self.numbers.is_empty() && self.kept_angles.is_empty() {
            return Ok(equation.clone());
        }
        let mut reduced = self.numbers.reduced(equation, &options.limits)?.numerator().clone();
        for angle in &self.kept_angles {
            reduced = reduced.remainder(&angle.relation(&self.projection.ring).moved_to(equation.ring())).1;
        }
        self.numbers.monic(&reduced, &options.limits)
    }
}
