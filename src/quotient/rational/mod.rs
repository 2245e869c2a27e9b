//! The isolated roots of an ideal over the rationals, from their images modulo primes.
//!
//! The whole computation is done at two primes that a hash of the input chooses. At the first it is
//! written down as a [`trace`], which the other primes follow in batches. The second is the *witness*:
//! it owes nothing to the first, and the [reconstruction](crate::modular) must agree with it.

mod classes;
mod job;
mod lifting;
mod trace;

pub(crate) use classes::conjugacy_classes;
pub(crate) use job::RootWorker;
pub(crate) use lifting::lifted;
pub(crate) use trace::form;

use std::ops::Range;

use itertools::Itertools;

use self::job::{ImagesAt, PRIMES, RootsDescription};
use self::trace::RootsTrace;
use super::components::{Component, Roots};
use crate::algebra::{Integer, Prime};
use crate::error::{Error, Result};
use crate::groebner::{Ideal, Tracing};
use crate::modular::{Fractions, GROWTH, ModularImage, Numbers, reconstruct};
use crate::run::Cut;
use crate::run::costs;
use crate::run::{Budget, Dispatch, Options, Piece, threads};

/// How often two new primes are tried. Even one failure is rarer than a fault of the hardware.
const ATTEMPTS: usize = 8;

/// The isolated roots, with the values of the last variables, from `coordinates.start` on. Those must
/// determine the others. Each component has integer coefficients without a common factor.
pub(crate) fn isolated_roots(
    ideal: &Ideal<Integer>,
    coordinates: Range<usize>,
    options: &Options,
) -> Result<Roots<Integer>> {
    let mut random = fastrand::Rng::with_seed(ideal.fingerprint() as u64 ^ options.seed);
    with_primes(ideal, coordinates, || Prime::random(Prime::REMAINDER_BITS, &mut random), options)
}

fn with_primes(
    ideal: &Ideal<Integer>,
    coordinates: Range<usize>,
    mut next_prime: impl FnMut() -> Prime,
    options: &Options,
) -> Result<Roots<Integer>> {
    let learn = |prime, tracing, options: &Options| {
        RootsTrace::learn(ideal, coordinates.clone(), prime, tracing, Budget::new(options))
    };
    let silent = options.silent();
    for _ in 0..ATTEMPTS {
        let first = next_prime();
        let second = next_prime();
        let at_the_first = || learn(first, Tracing::On, options);
        let at_the_second =
            || learn(second, Tracing::Off, &silent).map(|(trace, image)| (trace.shape, image));
        // Only one thread may count work, and the other could not be stopped with it.
        let (learnt, witnessed) = match options.meter {
            Some(_) => (Ok(at_the_first()?), at_the_second()),
            None => rayon::join(at_the_first, at_the_second),
        };
        let (trace, _) = learnt?;
        let (shape, witness) = witnessed?;
        if trace.shape != shape {
            continue;
        }
        if shape.components.is_empty() {
            return Ok(Roots { components: Vec::new(), dimension: shape.dimension });
        }

        options.log_route("the quotient modulo primes, and rational reconstruction");
        let roots: usize = shape.components.iter().map(|&(_, degree)| degree).sum();
        options.log_size(|| format!("there are {roots} isolated roots"));
        options.spend(costs::EXACT_ROOT_PAIR * (roots as f64).powi(2) * coordinates.len() as f64)?;
        let job = || RootsDescription::describe(ideal, coordinates.clone(), first, &options.limits);
        let dispatch =
            Dispatch::new(|| RootsDescription::fingerprint(ideal, &coordinates, &shape), job, options);
        let more = |known: usize| next_round(&trace, known, &dispatch, &mut next_prime, options);
        if let Some(fractions) =
            reconstruct(&ModularImage::new(second, witness), Numbers::Fractions, options, more)?
        {
            let components = unflattened(fractions, &shape.components, coordinates.len());
            return Ok(Roots { components, dimension: shape.dimension });
        }
    }
    Err(Error::Unable("find primes that agree on the roots".into()))
}

/// The images modulo further primes, after so many are `known`.
fn next_round(
    trace: &RootsTrace,
    known: usize,
    dispatch: &Dispatch<'_>,
    next_prime: &mut impl FnMut() -> Prime,
    options: &Options,
) -> Result<Vec<ModularImage>> {
    let piece_work = PRIMES as f64 * trace.work();
    let at_once = match &options.workers {
        Some(workers) => workers.count().max(1),
        None if !threads::are_worth(piece_work) => 1,
        None => rayon::current_num_threads(),
    };
    let wanted = (GROWTH * known as f64 / PRIMES as f64).ceil() as usize;
    let count = wanted.max(1).next_multiple_of(at_once);
    let batches: Vec<[Prime; PRIMES]> = (0..count).map(|_| std::array::from_fn(|_| next_prime())).collect();
    let piece = |index: usize| ImagesAt { primes: batches[index], image_length: trace.image_length() };

    let unmetered = options.unmetered();
    let budget = Budget::new(&unmetered).holding(trace.bytes())?;
    let stage = options.stage("solving modulo primes", count * piece(0).len());
    let work = count as f64 * piece_work;
    options.spend(work)?;
    let values = dispatch.run(count, Cut::FIXED, work, &stage, piece, |piece| piece.values(trace, budget))?;
    let images =
        values.iter().enumerate().flat_map(|(index, values)| piece(index).read(values)).collect_vec();
    let work = images.len() as f64 * trace.image_length() as f64 * costs::PROBED_RESIDUE;
    Ok(threads::map(images, work, |(prime, image)| ModularImage::new(prime, image.to_vec())))
}

/// The components with these multiplicities and degrees, from the list that [`flattened`](super::components::flattened) makes.
fn unflattened(
    fractions: Fractions,
    outline: &[(u64, usize)],
    coordinates: usize,
) -> Vec<Component<Integer>> {
    let mut numerators = fractions.numerators.into_iter();
    let component = |&(multiplicity, degree): &(u64, usize)| {
        let mut next = || numerators.by_ref().take(degree).collect_vec();
        let mut polynomial = next();
        polynomial.push(fractions.denominator.clone());
        let component =
            Component { multiplicity, polynomial, numerators: (0..coordinates).map(|_| next()).collect() };
        // The denominator is the least one only for all components together.
        if outline.len() == 1 { component } else { without_content(component) }
    };
    outline.iter().map(component).collect()
}

fn without_content(component: Component<Integer>) -> Component<Integer> {
    let all = component.polynomial.iter().chain(component.numerators.iter().flatten());
    let content = all.fold(Integer::default(), |content, coefficient| content.gcd(coefficient));
    component.map(|coefficient| coefficient.div_floor(&content))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::system::Equations;

    /// Modulo the prime p the systems lose a root, gain one, gain a curve, lose a term, and have two
    /// roots that meet. It comes as the first prime, as the witness, and among those of a batch.
    #[test]
    fn an_unlucky_prime_changes_nothing() {
        let unlucky = Prime::for_remainders(1)[0];
        for text in [
            "p*x^3 + x^2 - 2\n y^2 - x - 1",
            "x^2 - 1\n (x - 1)*(x + 1 + p)\n y^2 - 3*x",
            "x^2 + y^2 - 5\n x^2 + (1 + p)*y^2 - 5 - 4*p + p*x",
            "x^2 + p*x*y + y - 3\n y^2 + x - 7",
            "(x - 1)*(x - 1 - p)\n y - x",
        ] {
            let equations: Equations = text.replace('p', &unlucky.get().to_string()).parse().unwrap();
            let ideal = Ideal::of_roots(&equations.numerators(), &[], &[0, 1]);
            let expected = isolated_roots(&ideal, 0..2, &Options::default()).unwrap();
            for place in [0, 1, 4] {
                let mut random = fastrand::Rng::with_seed(1);
                let mut drawn = 0..;
                let next_prime = || match drawn.next() {
                    Some(index) if index == place => unlucky,
                    _ => Prime::random(Prime::REMAINDER_BITS, &mut random),
                };
                assert_eq!(
                    with_primes(&ideal, 0..2, next_prime, &Options::default()).unwrap(),
                    expected,
                    "{text}"
                );
            }
        }
    }
}
