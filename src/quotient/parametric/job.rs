//! Points modulo word primes as pieces of work, here or in another process.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{Parametric, Question};
use crate::algebra::Prime;
use crate::error::Result;
use crate::field::{Field, Point, SparsePolynomial, WordField};
use crate::groebner::Ideal;
use crate::run::{Limits, Options, Piece, list, read_list};

/// The version of the job and of the values of its pieces. The keys of a checkpoint depend on it.
const VERSION: u64 = 1;

/// A point modulo a word prime.
pub(super) struct Place {
    pub(super) prime: Prime,
    pub(super) coordinates: Vec<u64>,
}

impl Place {
    /// `None` if the field is not that of a word prime.
    pub(super) fn of<F: Field>(Point { field, coordinates }: &Point<'_, F>) -> Option<Self> {
        Some(Self { prime: field.word_prime()?, coordinates: field.to_words(coordinates) })
    }

    pub(super) fn point<'a>(&self, field: &'a WordField) -> Point<'a, WordField> {
        Point { field, coordinates: self.coordinates.iter().map(|&residue| field.encode(residue)).collect() }
    }

    /// The prime, and then the coordinates.
    fn words(&self) -> Vec<u64> {
        [&[self.prime.get()], &self.coordinates[..]].concat()
    }

    fn from_words(words: &[u64], parameters: usize) -> Option<Self> {
        let (&prime, coordinates) = words.split_first()?;
        let fits = coordinates.len() == parameters && coordinates.iter().all(|&residue| residue < prime);
        Some(Self { prime: Prime::new(prime).filter(|_| fits)?, coordinates: coordinates.to_vec() })
    }
}

/// For each place, the values are 1 and then the answer, or zeros if there is none.
pub(super) struct Places<'a> {
    pub(super) places: &'a [Place],
    pub(super) answer_length: usize,
}

impl Piece for Places<'_> {
    fn len(&self) -> usize {
        self.places.len() * (1 + self.answer_length)
    }

    fn to_bytes(&self) -> Vec<u8> {
        list(&self.places.iter().flat_map(Place::words).collect_vec())
    }
}

impl Places<'_> {
    pub(super) fn values(&self, answers: Vec<Option<Vec<u64>>>) -> Vec<u64> {
        let mut values = Vec::with_capacity(self.len());
        for answer in answers {
            let answer = answer.filter(|answer| answer.len() == self.answer_length);
            values.push(answer.is_some().into());
            values.extend(answer.unwrap_or_else(|| vec![0; self.answer_length]));
        }
        values
    }

    pub(super) fn answers(&self, values: &[u64]) -> Vec<Option<Vec<u64>>> {
        values
            .chunks(1 + self.answer_length)
            .map(|values| (values[0] == 1).then(|| values[1..].to_vec()))
            .collect()
    }
}

/// All that a worker needs, as JSON.
#[derive(Serialize, Deserialize)]
pub(super) struct ParametricDescription {
    parametric_version: u64,
    generators: Vec<SparsePolynomial<String>>,
    variables: usize,
    parameters: usize,
    question: Question,
    /// A place to learn from.
    place: Vec<u64>,
    answer_length: usize,
    /// The caller's limits on rank and matrix size.
    limits: [u64; 2],
}

impl ParametricDescription {
    pub(super) fn describe(
        parametric: &Parametric,
        place: &Place,
        answer_length: usize,
        limits: &Limits,
    ) -> Option<Vec<u8>> {
        let job = Self {
            parametric_version: VERSION,
            generators: parametric.ideal.to_text(),
            variables: parametric.generic.ideal.variables,
            parameters: parametric.parameter_count(),
            question: parametric.question.clone(),
            place: place.words(),
            answer_length,
            limits: [limits.rank, limits.matrix_size],
        };
        serde_json::to_vec(&job).ok()
    }

    /// The name of the job in a checkpoint.
    pub(super) fn fingerprint(parametric: &Parametric, answer_length: usize) -> u128 {
        let question = serde_json::to_string(&parametric.question).unwrap_or_default();
        let ideal = parametric.ideal.fingerprint();
        let parameters = parametric.parameter_count();
        let text = format!("parametric {VERSION};{ideal:x};{parameters};{question};{answer_length}");
        xxhash_rust::xxh3::xxh3_128(text.as_bytes())
    }

    fn is_sound(&self) -> bool {
        let has_coordinates = match &self.question {
            Question::Roots { coordinates } => !coordinates.is_empty() && coordinates.end <= self.variables,
            _ => true,
        };
        self.parametric_version == VERSION && self.variables > 0 && has_coordinates
    }
}

/// The far end of the pieces of one question.
pub(crate) struct ParametricWorker {
    parametric: Parametric,
    answer_length: usize,
    options: Options,
}

impl ParametricWorker {
    /// `None` if the bytes are no such job of this release.
    pub(crate) fn new(job: &[u8]) -> Option<Result<Self>> {
        let job: ParametricDescription =
            serde_json::from_slice(job).ok().filter(ParametricDescription::is_sound)?;
        let ideal = Ideal::from_text(job.variables.checked_add(job.parameters)?, &job.generators)?;
        let place = Place::from_words(&job.place, job.parameters)?;
        let [rank, matrix_size] = job.limits;
        let options =
            Options { limits: Limits { rank, matrix_size, ..Limits::default() }, ..Options::default() };
        let parametric = Parametric::new(ideal, job.variables, job.question);
        let learnt = options.chosen_kernel().and_then(|kernel| {
            parametric.first_answer(&place.point(&WordField::new(place.prime, kernel)), &options)
        });
        Some(learnt.map(|_| Self { parametric, answer_length: job.answer_length, options }))
    }

    /// Takes a piece off the front of `words`, if there is one, and gives its values.
    pub(crate) fn answer(&self, words: &mut &[u64]) -> Option<Result<Vec<u64>>> {
        let parameters = self.parametric.parameter_count();
        let places =
            read_list(words)?.chunks(1 + parameters).map(|words| Place::from_words(words, parameters));
        let places: Vec<Place> = places.collect::<Option<_>>()?;
        let answers = self.parametric.at_places(self.parametric.learnt.get()?, &places, &self.options);
        let piece = Places { places: &places, answer_length: self.answer_length };
        Some(answers.map(|answers| piece.values(answers)))
    }
}
