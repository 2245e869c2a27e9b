//! One [`Question`] about an ideal, at many values of its parameters and modulo many primes.
//!
//! The first point is worked out from the start. The others follow its trace, with a point and a prime
//! in each vector lane, in pieces that checkpoints and workers take.

mod generic;
mod job;
mod question;
mod scalar_trace;

pub(crate) use job::ParametricWorker;
pub(crate) use question::Question;

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use itertools::Itertools;

use self::generic::GenericIdeal;
use self::job::{ParametricDescription, Place, Places};
use self::question::AnswerTrace;
use self::scalar_trace::{POINTS_AT_ONCE, Recorder, ScalarTrace};
use crate::algebra::{Integer, Prime};
use crate::error::{Error, Limit, Result};
use crate::field::lanes::{Lanes, MAX_WIDTH, Portable, fits_vectors, with_kernel};
use crate::field::{Batch, Field, Point, WordField};
use crate::groebner::{Ideal, Tracing};
use crate::modular::functions::Functions;
use crate::run::costs;
use crate::run::{Budget, Dispatch, Options, threads};
use crate::system::Dimension;

/// In a field of fewer bits, one of the hundreds of pivots of a trace mostly vanishes.
const BITS_FOR_A_TRACE: f64 = 16.0;

/// The multiply-adds of a piece, unless one batch has more: a few milliseconds.
const PRODUCTS_IN_A_PIECE: f64 = 3e7;

/// What the first point has shown.
struct FirstAnswer {
    /// `None` if its field was too small to learn from.
    trace: Option<AnswerTrace>,
    answer_length: usize,
    multiply_adds: f64,
    /// Whether the trace has ever served all lanes at once.
    has_filled_lanes: AtomicBool,
    /// It is recorded when it is first worth it.
    scalar_trace: OnceLock<Option<ScalarTrace>>,
    /// For workers. It stays the same in all rounds, so that each of them learns only once.
    description: OnceLock<Option<Vec<u8>>>,
}

impl FirstAnswer {
    /// That of one more answer.
    fn work(&self) -> f64 {
        costs::REPLAYED_PRODUCT * self.multiply_adds
    }

    /// Says how the answers so far were found.
    fn log_routes(&self, options: &Options) {
        if matches!(self.scalar_trace.get(), Some(Some(_))) {
            options.log_route("a scalar trace, with a point in each lane");
        }
        if self.has_filled_lanes.load(Ordering::Relaxed) {
            options.log_route("the trace of the quotient, with a point in each lane");
        }
    }

    /// For a round of so many places in all.
    fn places_in_a_piece(&self, places: usize, options: &Options) -> usize {
        if self.multiply_adds > options.thresholds.products_for_a_lone_answer || places < MAX_WIDTH {
            return 1;
        }
        let enough = (PRODUCTS_IN_A_PIECE / self.multiply_adds).ceil() as usize;
        let is_worth_a_scalar_trace = self.multiply_adds <= options.thresholds.products_for_a_scalar_trace
            && places >= 2 * costs::ANSWERS_FOR_A_RECORDING;
        if is_worth_a_scalar_trace {
            enough.max(costs::ANSWERS_FOR_A_RECORDING).next_multiple_of(POINTS_AT_ONCE)
        } else {
            enough.next_multiple_of(MAX_WIDTH)
        }
    }
}

pub(crate) struct Parametric {
    ideal: Ideal<Integer>,
    generic: GenericIdeal,
    question: Question,
    learnt: OnceLock<FirstAnswer>,
}

impl Parametric {
    /// The parameters come after so many `variables` of the ideal.
    pub(crate) fn new(ideal: Ideal<Integer>, variables: usize, question: Question) -> Self {
        Self { generic: GenericIdeal::new(&ideal, variables), ideal, question, learnt: OnceLock::new() }
    }

    pub(crate) fn parameter_count(&self) -> usize {
        self.ideal.variables - self.generic.ideal.variables
    }

    pub(crate) fn bezout_bound(&self) -> f64 {
        self.ideal.bezout_bound()
    }

    /// About the multiply-adds of one answer, once there has been one.
    pub(crate) fn multiply_adds(&self) -> f64 {
        self.learnt.get().map_or(0.0, |learnt| learnt.multiply_adds)
    }

    /// Once roots have been found: the multiplicity and the degree of each component, and the dimension of all
    /// solutions.
    pub(crate) fn outline(&self) -> Option<(&[(u64, usize)], Dimension)> {
        match &self.learnt.get()?.trace {
            Some(AnswerTrace::Roots(_, trace)) => Some((&trace.outline, trace.dimension)),
            _ => None,
        }
    }

    /// The answer at one point, which owes nothing to any other; `None` if there is none.
    pub(crate) fn afresh<F: Field>(
        &self,
        point: &Point<'_, F>,
        options: &Options,
    ) -> Result<Option<Vec<F::Element>>> {
        let coefficients = self.generic.coefficients(point.field, &point.coordinates);
        let budget = Budget::new(options);
        let by_border =
            self.question.by_border(point.field, &self.generic, &coefficients, &mut projections(), budget)?;
        if by_border.is_some() {
            return Ok(by_border);
        }
        Ok(self.learn(point, Tracing::Off, options)?.map(|(_, answer)| answer))
    }

    fn learn<F: Field>(
        &self,
        &Point { field, ref coordinates }: &Point<'_, F>,
        tracing: Tracing,
        options: &Options,
    ) -> Result<Option<(AnswerTrace, Vec<F::Element>)>> {
        let budget = Budget::new(options);
        budget.spend(field, costs::ANSWER_OVERHEAD + self.generic.work())?;
        let coefficients = self.generic.coefficients(field, coordinates);
        self.question.learn(field, &self.generic, &coefficients, tracing, &mut projections(), budget)
    }

    /// Learns from a point, and gives the answer there.
    fn first_answer<F: Field>(&self, point: &Point<'_, F>, options: &Options) -> Result<Vec<F::Element>> {
        let tracing = if point.field.bits() >= BITS_FOR_A_TRACE { Tracing::On } else { Tracing::Off };
        let (trace, answer) = self.learn(point, tracing, options)?.ok_or(Error::SpecialPoint)?;
        let multiply_adds = costs::ANSWER_OVERHEAD + self.generic.work() + trace.work();
        let trace = (tracing == Tracing::On).then_some(trace);
        self.learnt.get_or_init(|| FirstAnswer {
            trace,
            answer_length: answer.len(),
            multiply_adds,
            has_filled_lanes: AtomicBool::new(false),
            scalar_trace: OnceLock::new(),
            description: OnceLock::new(),
        });
        Ok(answer)
    }

    /// The answer at each point. All have the same length.
    ///
    /// # Errors
    /// [`Error::SpecialPoint`], if one of them has no answer, or one unlike the first.
    pub(crate) fn answers<F: Field>(
        &self,
        points: &[Point<'_, F>],
        options: &Options,
    ) -> Result<Vec<Vec<F::Element>>> {
        let Some(first) = points.first() else { return Ok(Vec::new()) };
        let Some(learnt) = self.learnt.get() else {
            let mut answers = vec![self.first_answer(first, options)?];
            answers.extend(self.answers(&points[1..], options)?);
            return Ok(answers);
        };
        let budget = Budget::new(options);
        budget.spend(first.field, learnt.multiply_adds * points.len() as f64)?;
        let each = learnt.answer_length + self.parameter_count();
        let bytes = points.len() * each * first.field.element_bytes();
        options.limits.check(Limit::ResultSize, bytes as f64)?;

        let silent = options.unmetered().silent();
        let places: Option<Vec<Place>> = points.iter().map(Place::of).collect();
        let answers: Vec<Option<Vec<F::Element>>> = match places {
            Some(places) => {
                let elements = |(point, residues): (&Point<'_, F>, Option<Vec<u64>>)| {
                    Some(point.field.of_words(&residues?))
                };
                points.iter().zip(self.in_pieces(learnt, &places, options, &silent)?).map(elements).collect()
            }
            None => {
                let stage = options.stage("evaluating", points.len());
                let answer = |point| stage.advance(1).and_then(|()| self.alone(learnt, point, &silent));
                threads::try_map_shared(points, answer)?
            }
        };
        answers.into_iter().map(|answer| answer.ok_or(Error::SpecialPoint)).collect()
    }

    fn in_pieces(
        &self,
        learnt: &FirstAnswer,
        places: &[Place],
        options: &Options,
        silent: &Options,
    ) -> Result<Vec<Option<Vec<u64>>>> {
        let describe =
            || ParametricDescription::describe(self, &places[0], learnt.answer_length, &options.limits);
        let fingerprint = || ParametricDescription::fingerprint(self, learnt.answer_length);
        let has_sent = learnt.description.get().is_some();
        let mut dispatch =
            Dispatch::new(fingerprint, || learnt.description.get_or_init(describe).clone(), options);
        if has_sent {
            dispatch = dispatch.after_the_first_round();
        }

        let answer_length = learnt.answer_length;
        let first_piece =
            |length: usize| Places { places: &places[..length.min(places.len())], answer_length };
        let cut = dispatch.cut(learnt.places_in_a_piece(places.len(), options), first_piece);
        let pieces = places.chunks(cut.length()).collect_vec();
        let piece = |index: usize| Places { places: pieces[index], answer_length };

        let stage = options.stage("evaluating", places.len() * (1 + learnt.answer_length));
        let work = learnt.work() * places.len() as f64;
        let compute = |piece: &Places<'_>| Ok(piece.values(self.at_places(learnt, piece.places, silent)?));
        let values = dispatch.run(pieces.len(), cut, work, &stage, piece, compute)?;
        learnt.log_routes(options);
        Ok(values.iter().enumerate().flat_map(|(index, values)| piece(index).answers(values)).collect())
    }

    fn at_places(
        &self,
        learnt: &FirstAnswer,
        places: &[Place],
        options: &Options,
    ) -> Result<Vec<Option<Vec<u64>>>> {
        let kernel = options.chosen_kernel()?;
        let from_scalar_trace = self.scalar_trace(learnt, places, options).and_then(|scalar_trace| {
            let with_one_prime = |places: &[Place]| {
                let points = places.iter().map(|place| &place.coordinates[..]).collect_vec();
                with_kernel!(kernel, L => scalar_trace.run::<L>(places[0].prime, &points))
            };
            places.chunk_by(|a, b| a.prime == b.prime).map(with_one_prime).collect::<Option<Vec<_>>>()
        });
        if let Some(answers) = from_scalar_trace {
            return Ok(answers.into_iter().flatten().map(Some).collect());
        }

        let mut answers = Vec::new();
        for places in places.chunks(with_kernel!(kernel, L => L::WIDTH)) {
            match with_kernel!(kernel, L => self.together::<L>(learnt, places, options)) {
                Ok(Some(found)) => {
                    learnt.has_filled_lanes.store(true, Ordering::Relaxed);
                    answers.extend(found.into_iter().map(Some));
                }
                // One point is special, or all at once take too much memory.
                Ok(None) | Err(Error::TooLarge { .. }) => {
                    for place in places {
                        let field = WordField::new(place.prime, kernel);
                        let answer = self.alone(learnt, &place.point(&field), options)?;
                        answers.push(answer.map(|answer| field.decode_all(&answer)));
                    }
                }
                Err(error) => return Err(error),
            }
        }
        Ok(answers)
    }

    /// The scalar trace, if it is the best way to the answers at these places.
    fn scalar_trace<'a>(
        &self,
        learnt: &'a FirstAnswer,
        places: &[Place],
        options: &Options,
    ) -> Option<&'a ScalarTrace> {
        let primes = places.iter().map(|place| place.prime).dedup().collect_vec();
        let fills_lanes = 2 * places.len() >= POINTS_AT_ONCE * primes.len();
        if learnt.multiply_adds > options.thresholds.products_for_a_scalar_trace
            || !fills_lanes
            || !primes.into_iter().all(suits_lanes)
        {
            return None;
        }
        match learnt.scalar_trace.get() {
            None if places.len() >= costs::ANSWERS_FOR_A_RECORDING => learnt
                .scalar_trace
                .get_or_init(|| self.recorded(learnt, &places[0], &places[1], options))
                .as_ref(),
            known => known?.as_ref(),
        }
    }

    /// A scalar trace from one place, if it gives the right answer at a `witness`.
    fn recorded(
        &self,
        learnt: &FirstAnswer,
        place: &Place,
        witness: &Place,
        options: &Options,
    ) -> Option<ScalarTrace> {
        let trace = learnt.trace.as_ref()?;
        let kernel = options.chosen_kernel().ok()?;
        let field = WordField::new(place.prime, kernel);
        let recorder = Recorder::new(&field);
        let coefficients = self.generic.coefficients(&recorder, &recorder.point(&place.coordinates));
        let results =
            trace.answer(&recorder, coefficients, &mut projections(), Budget::new(options)).ok()??;
        let scalar_trace = recorder.into_scalar_trace(&results);

        let found = with_kernel!(kernel, L => scalar_trace.run::<L>(witness.prime, &[&witness.coordinates]))?;
        let batch = Batch::<Portable>::new(&[witness.prime]);
        let point = witness.coordinates.iter().map(|&residue| batch.with_residues([residue].into_iter()));
        let coefficients = self.generic.coefficients(&batch, &point.collect_vec());
        let expected =
            trace.answer(&batch, coefficients, &mut projections(), Budget::new(options)).ok()??;
        (results.len() == learnt.answer_length && found == batch.decode(&expected)).then_some(scalar_trace)
    }

    /// The answers with a place in each lane; `None` if they cannot be had so.
    fn together<L: Lanes>(
        &self,
        learnt: &FirstAnswer,
        places: &[Place],
        options: &Options,
    ) -> Result<Option<Vec<Vec<u64>>>> {
        let Some(trace) = &learnt.trace else { return Ok(None) };
        let fills_lanes = places.len() > 1 && 2 * places.len() > L::WIDTH;
        if !fills_lanes || !places.iter().all(|place| suits_lanes(place.prime)) {
            return Ok(None);
        }
        let lanes = places.iter().cycle().take(L::WIDTH).collect_vec();
        let batch = Batch::<L>::new(&lanes.iter().map(|place| place.prime).collect_vec());
        let coordinate =
            |index: usize| batch.with_residues(lanes.iter().map(|place| place.coordinates[index]));
        let coefficients =
            self.generic.coefficients(&batch, &(0..self.parameter_count()).map(coordinate).collect_vec());
        let answer = trace.answer(&batch, coefficients, &mut projections(), Budget::new(options))?;
        let answer = answer.filter(|answer| !batch.is_spoiled() && answer.len() == learnt.answer_length);
        Ok(answer.map(|answer| batch.decode(&answer).into_iter().take(places.len()).collect()))
    }

    fn alone<F: Field>(
        &self,
        learnt: &FirstAnswer,
        point: &Point<'_, F>,
        options: &Options,
    ) -> Result<Option<Vec<F::Element>>> {
        let has_length = |answer: &Vec<F::Element>| answer.len() == learnt.answer_length;
        let mut answer = None;
        if let Some(trace) = &learnt.trace {
            let coefficients = self.generic.coefficients(point.field, &point.coordinates);
            answer = trace
                .answer(point.field, coefficients, &mut projections(), Budget::new(options))?
                .filter(has_length);
        }
        if answer.is_none() && self.question.holds_at_special_points() {
            answer = self.afresh(point, options)?.filter(has_length);
        }
        Ok(answer)
    }
}

impl Functions for Parametric {
    fn variables(&self) -> usize {
        self.parameter_count()
    }

    fn values<F: Field>(&self, points: &[Point<'_, F>], options: &Options) -> Result<Vec<Vec<F::Element>>> {
        self.answers(points, options)
    }
}

fn suits_lanes(prime: Prime) -> bool {
    fits_vectors(prime) && f64::from(prime.get().ilog2()) >= BITS_FOR_A_TRACE
}

/// The source of random vectors for the linear algebra. The point is random, so they need not be new.
fn projections() -> fastrand::Rng {
    fastrand::Rng::with_seed(0)
}
