//! The remarks on an answer, as one list for each kind of question.

use crate::algebra::{Fraction, Rational};
use crate::discriminant::PrincipalDiscriminant;
use crate::eliminate::Elimination;
use crate::error::{Error, Result};
use crate::resultant::{Evaluator, resultant};
use crate::run::{Options, briefly};
use crate::solve::{ExactSolutions, FormulaSolutions, ModularSolutions, RootClass, Solutions};
use crate::system::{Equations, Note, System};

/// A resultant that is 0 shows as that at the first points. Where only a remark asks for it, it gets a thirtieth of a second.
const WORK_FOR_A_REMARK: f64 = 3e8;

/// An answer for some [`Equations`], on which there may be [remarks](Equations::notes_on).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Answer<'a> {
    /// Of [`eliminate`](crate::eliminate()).
    Eliminant(&'a Elimination),
    /// Of [`implicitize`](crate::implicitize).
    ImplicitEquation(&'a Elimination),
    /// Any answer of [`elimination_ideal`](crate::elimination_ideal) or [`implicit_ideal`](crate::implicit_ideal).
    Ideal,
    /// Of [`discriminant`](crate::discriminant()).
    Discriminant(&'a Fraction),
    /// Of [`principal_discriminant`](crate::principal_discriminant).
    PrincipalDiscriminant(&'a PrincipalDiscriminant),
    /// Of [`solve`](crate::solve()).
    Roots(&'a Solutions),
    /// Of [`solve_exact`](crate::solve_exact).
    ExactRoots(&'a ExactSolutions),
    /// Of [`solve_modular`](crate::solve_modular).
    ModularRoots(&'a ModularSolutions),
    /// Of [`solve_formulas`](crate::solve_formulas).
    Formulas(&'a FormulaSolutions),
    /// Any answer of [`solve_components`](crate::solve_components) or [`solve_cases`](crate::solve_cases).
    AllSolutions,
}

impl Equations {
    /// All remarks on an answer. Those on how the input was read are the [`notes`](Self::notes).
    ///
    /// ```
    /// use rescomplex::{Answer, Equations, Note, Options, eliminate};
    /// let forms: Equations = "eliminate: x, y\n a*x + b*y\n c*x + d*y".parse()?;
    /// let found = eliminate(&forms, &Options::default())?;
    /// assert_eq!(forms.notes_on(Answer::Eliminant(&found)), [Note::RootsEverywhere, Note::Homogeneous]);
    /// # Ok::<(), rescomplex::Error>(())
    /// ```
    pub fn notes_on(&self, answer: Answer<'_>) -> Vec<Note> {
        let radical = self.radicals.first().map(|radical| self.symbols()[radical.variable].clone());
        let mut notes = Vec::new();
        match answer {
            Answer::Eliminant(found) | Answer::ImplicitEquation(found) => {
                notes.extend(radical.map(Note::AnyBranch));
                notes.extend_from_slice(&found.notes);
                if matches!(answer, Answer::Eliminant(_))
                    && found.equation.is_zero()
                    && self.are_affine_forms()
                {
                    notes.push(Note::Homogeneous);
                }
                if found.has_smaller_parts {
                    notes.push(Note::SmallerParts);
                }
            }
            Answer::Ideal => notes.extend(radical.map(Note::AnyBranch)),
            Answer::PrincipalDiscriminant(found) => notes.push(match found.missing_degree {
                0 if found.is_complete => Note::AllDrops(found.euler),
                0 => Note::PerhapsMoreDrops(found.euler),
                degree => Note::MissingDrops { euler: found.euler, degree },
            }),
            Answer::Discriminant(value) if self.differences.len() > 1 || radical.is_some() => {
                notes.extend(radical.map(Note::AnyBranch));
                if value.is_zero() {
                    notes.push(Note::AlwaysAMultipleRoot);
                }
            }
            Answer::Discriminant(value) => {
                let is_trivial =
                    value.to_rational().is_some_and(|value| [-1, 0, 1].map(Rational::from).contains(&value));
                if is_trivial && self.are_affine_forms() {
                    notes.push(Note::Homogeneous);
                } else if value.is_zero() {
                    notes.push(Note::AlwaysSingular);
                }
            }
            Answer::Roots(found) => {
                notes.extend(found.note());
                notes.extend(found.notes_on_missing_roots());
                notes.extend(found.notes_on_conditions());
                notes.extend(found.note_on_digits());
            }
            Answer::ExactRoots(found) => {
                notes.extend(radical.map(Note::AllConjugates));
                notes.extend(found.note());
            }
            Answer::Formulas(found) => {
                notes.extend(self.notes_on(Answer::ExactRoots(&found.others)));
                notes.extend(found.others.dimension.note());
                match found.others.classes.iter().map(RootClass::degree).sum() {
                    0 => {}
                    count => notes.push(Note::WithoutFormulas(count)),
                }
                if !found.others.parameters.is_empty() {
                    notes.push(Note::GeneralValues);
                }
            }
            Answer::AllSolutions => notes.extend(radical.map(Note::AllConjugates)),
            Answer::ModularRoots(found) => notes.extend(found.note()),
        }
        notes
    }

    /// Whether all are homogeneous in several unknowns, which were not taken as homogeneous coordinates.
    fn are_affine_forms(&self) -> bool {
        let Some(unknowns) = self.eliminated().filter(|unknowns| unknowns.len() > 1) else { return false };
        let is_form =
            |difference: &Fraction| difference.involves(unknowns) && difference.is_homogeneous(unknowns);
        !self.are_forms && self.differences.iter().all(is_form)
    }

    /// A remark if their `discriminant` is 0 or ±1, and homogeneity is the reason.
    #[deprecated = "use `notes_on(Answer::Discriminant(…))`"]
    pub fn discriminant_note(&self, discriminant: &Fraction) -> Option<Note> {
        self.notes_on(Answer::Discriminant(discriminant)).pop()
    }

    /// A remark for an eliminant that is 0, if homogeneity is the reason.
    #[deprecated = "use `notes_on(Answer::Eliminant(…))`"]
    pub fn homogeneity_note(&self) -> Option<Note> {
        self.are_affine_forms().then_some(Note::Homogeneous)
    }

    /// A remark for an eliminant or an elimination ideal, if there are radicals.
    #[deprecated = "use `notes_on`"]
    pub fn branch_note(&self) -> Option<Note> {
        self.notes_on(Answer::Ideal).pop()
    }

    /// A remark for exact roots, if there are radicals.
    #[deprecated = "use `notes_on(Answer::ExactRoots(…))`"]
    pub fn conjugates_note(&self) -> Option<Note> {
        self.radicals.first().map(|radical| Note::AllConjugates(self.symbols()[radical.variable].clone()))
    }
}

impl System {
    /// All remarks on the resultant: on the roots that it does not see, and on the reason if it is 0. The `resultant` is
    /// `None` if it is not at hand, and not known to be 0.
    pub fn notes_on(&self, resultant: Option<&Fraction>) -> Vec<Note> {
        let mut notes = Vec::from_iter(self.without_constant_term().map(Note::NoConstantTerm));
        if resultant.is_some_and(Fraction::is_zero) {
            notes.push(self.reason_for_zero());
        }
        notes
    }

    /// A remark if the resultant is soon seen to be 0, for a caller who shows only its matrices or its parts.
    ///
    /// # Errors
    /// If the job is cancelled.
    pub fn note_on_vanishing(&self, options: &Options) -> Result<Option<Note>> {
        if self.is_generic() {
            return Ok(None);
        }
        let aside = Options { checkpoint: None, workers: None, log: None, ..options.silent() };
        match briefly(WORK_FOR_A_REMARK, &aside, |aside| resultant(self, aside)) {
            Ok(found) => Ok(found.filter(Fraction::is_zero).map(|_| self.reason_for_zero())),
            Err(Error::Cancelled) => Err(Error::Cancelled),
            Err(_) => Ok(None),
        }
    }

    /// All remarks on the values of its `evaluator`: those [on the resultant](Self::notes_on).
    ///
    /// # Errors
    /// If the job is cancelled.
    pub fn notes_on_values(&self, evaluator: &Evaluator, options: &Options) -> Result<Vec<Note>> {
        let mut notes = self.notes_on(None);
        if evaluator.vanishes() {
            notes.push(self.reason_for_zero());
        } else if self.modulus().is_some() || self.residues.is_some() {
            notes.extend(self.note_on_vanishing(options)?);
        }
        Ok(notes)
    }

    /// The first such polynomial. The resultant need not vanish at a common root with a zero coordinate then.
    fn without_constant_term(&self) -> Option<usize> {
        let origin = vec![0; self.family().dimension()];
        self.family().supports().iter().position(|support| support.position(&origin).is_none())
    }

    fn reason_for_zero(&self) -> Note {
        match self.zero_polynomial() {
            Some(index) => Note::ZeroPolynomial(index),
            None if self.numbers.others(self.ring()).is_empty() => Note::CommonRoot,
            None => Note::AlwaysACommonRoot,
        }
    }

    /// A remark if some polynomial has no constant term.
    #[deprecated = "use `notes_on`"]
    pub fn torus_note(&self) -> Option<Note> {
        self.without_constant_term().map(Note::NoConstantTerm)
    }

    /// Why the resultant is 0, if it is.
    #[deprecated = "use `notes_on`"]
    pub fn zero_note(&self) -> Note {
        self.reason_for_zero()
    }
}
