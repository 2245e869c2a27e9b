//! The roots of equations whose coefficients have π, constant sines, or many real radicals. The exact way cannot take a
//! transcendental number, and each algebraic one would multiply its roots by its degree.
//!
//! The roots are counted modulo a prime at which all those have values. With rounded coefficients, the equations have
//! roots close to the true ones. The [interval Newton method](newton) proves a true root next to each, and once those are
//! as many as the count, they are all. Multiple roots are first made the simple ones of other [`classes`].

mod classes;
mod newton;

use itertools::Itertools;

use self::newton::{ProvedBox, SimpleRoots};
use super::check::decimals::Balls;
use super::own_unknowns;
use super::points::{PointSource, Sources};
use super::roots::{Coordinate, Point, decided};
use super::splitting::{distinct_values, isolated_roots, zero_count};
use crate::algebra::{Ball, Constant, Dyadic, Embedding, Integer, Numbers, Polynomial, Rational};
use crate::complex::StraightLineProgram;
use crate::error::Result;
use crate::quotient::{Component, Roots};
use crate::run::{Options, threads};
use crate::split::Locus;
use crate::system::Equations;

/// Newton's method works with so many times the bits of the result. What an ill-conditioned root or a small coordinate
/// loses is then made up for as those grow.
const FACTOR_FOR_LOSSES: u64 = 2;

/// The multipliers of a random combination of equations are below this. An unlucky choice is then rare, and the
/// coefficients grow by only 20 bits.
const LARGEST_MULTIPLIER: u64 = 1 << 20;

/// In a field of at most this degree, the exact way takes seconds for a small system.
const DEGREE_FOR_THE_EXACT_WAY: f64 = 200.0;

/// Whether this way is tried first.
pub(super) fn applies(equations: &Equations, options: &Options) -> bool {
    let has_many_radicals =
        equations.numbers.many_real_radicals(&equations.ring).is_some() && options.splits();
    has_many_radicals || equations.involve(&equations.constant_symbols())
}

/// About that of the field of the coefficients. It is infinite if one of them is transcendental.
pub(super) fn degree_of_the_field(equations: &Equations) -> f64 {
    let occurs = |own: &&Constant| equations.involve(equations.ring.index_of(&own.name).as_slice());
    let turns = equations.constants.iter().filter(occurs).map(Constant::turns_as_a_cosine);
    let Some(turns) = turns.collect::<Option<Vec<_>>>() else { return f64::INFINITY };
    // A cosine of order N has the degree φ(N)/2.
    let order = Rational::from(Rational::common_denominator(&turns).1).to_f64();
    equations.numbers.degree() as f64 * (order / 4.0).max(1.0)
}

/// The same equations, in which the real radicals are symbols without relations.
pub(super) fn without_real_radicals(equations: &Equations) -> Equations {
    let radicals =
        equations.numbers.real_radicals(&equations.ring).iter().map(|own| own.symbol).collect_vec();
    Equations {
        unknowns: Some(own_unknowns(equations)),
        numbers: equations.numbers.within(&equations.ring.without(&radicals)),
        ..equations.clone()
    }
}

/// The values of the symbols that are no unknowns. All are real.
#[derive(Clone)]
struct Values {
    numbers: Numbers,
    constants: Vec<Constant>,
    /// A sine and a cosine, where the symbol of the sine stands for the tangent of half the angle.
    tangents: Vec<(usize, usize)>,
}

/// For the `equations`, which are `plain` once they have all relations but those of their real radicals. `None` unless
/// all isolated roots are proved.
pub(super) fn sources(
    equations: &Equations,
    plain: &Equations,
    options: &Options,
) -> Result<Option<Sources>> {
    let locus = Locus::of(plain, &own_unknowns(plain));
    let mut random = locus.randomness(options);
    let radicals = equations.numbers.real_radicals(&locus.ring);
    let embedding = Embedding::new(&radicals, &equations.constants, &locus.ring, &mut random);
    let Roots { components, dimension, .. } = image_roots(&locus, &embedding, options)?;
    let values = Values {
        numbers: equations.numbers.clone(),
        constants: equations.constants.clone(),
        tangents: Vec::new(),
    };

    let systems = if components.is_empty() {
        Some(Vec::new())
    } else if components.iter().all(|component| component.multiplicity == 1) {
        options.log_route("rounded coefficients, and the interval Newton method");
        let square = squared_up(&locus, &mut random);
        let count = match locus.is_square() {
            true => simple_count(&components),
            false => simple_count(&image_roots(&square, &embedding, options)?.components),
        };
        SimpleRoots::find(&square, &values, count, options)?.map(|found| vec![(1, found)])
    } else {
        let degree = degree_of_the_field(equations);
        let has_constants = equations.involve(&equations.constant_symbols());
        match degree > DEGREE_FOR_THE_EXACT_WAY {
            true => classes::simple_systems(&locus, &values, &components, dimension, options)?,
            false if has_constants => {
                classes::briefly_sought(&locus, &values, &components, dimension, options)?
            }
            false => None,
        }
    };
    let Some(systems) = systems else { return Ok(None) };

    let mut sets: Vec<Box<dyn PointSource>> = Vec::new();
    for (multiplicity, systems) in
        systems.into_iter().into_group_map().into_iter().sorted_by_key(|(own, _)| *own)
    {
        sets.push(Box::new(ProvedRoots {
            systems,
            images: components.iter().filter(|own| own.multiplicity == multiplicity).cloned().collect(),
            equations: StraightLineProgram::new(locus.ring.variable_count(), &locus.polynomials),
            locus: locus.clone(),
            values: values.clone(),
            embedding: embedding.clone(),
        }));
    }
    Ok(Some(Sources { sets, dimension }))
}

fn image_roots(locus: &Locus, embedding: &Embedding, options: &Options) -> Result<Roots<Integer>> {
    let images = |list: &[Polynomial]| list.iter().map(|own| embedding.image(own)).collect();
    let image = Locus {
        ring: embedding.ring.clone(),
        polynomials: images(&locus.polynomials),
        excluded: images(&locus.excluded),
        unknowns: locus.unknowns.clone(),
    };
    isolated_roots(&image, &options.silent())
}

fn simple_count(components: &[Component<Integer>]) -> usize {
    components.iter().filter(|own| own.multiplicity == 1).map(Component::degree).sum()
}

/// As many equations as unknowns, of which each simple root of the locus is a simple root too. Those of the highest
/// degrees get random multiples of the others.
fn squared_up(locus: &Locus, random: &mut fastrand::Rng) -> Locus {
    let mut square = locus.clone();
    if !locus.is_square() {
        square.polynomials.sort_by_key(|own| std::cmp::Reverse(own.total_degree()));
        let others = square.polynomials.split_off(locus.unknowns.len());
        for (polynomial, other) in (0..locus.unknowns.len()).cartesian_product(&others) {
            let multiple = other.scale(&random.u64(1..LARGEST_MULTIPLIER).into());
            square.polynomials[polynomial] = square.polynomials[polynomial].add(&multiple);
        }
    }
    square
}

/// The roots of one multiplicity.
struct ProvedRoots {
    /// Each root is among the simple roots of these, in their first coordinates.
    systems: Vec<SimpleRoots>,
    /// The same roots modulo the prime of the embedding.
    images: Vec<Component<Integer>>,
    locus: Locus,
    equations: StraightLineProgram,
    values: Values,
    embedding: Embedding,
}

impl ProvedRoots {
    /// `None` unless they hold just the roots, one each.
    fn boxes(&self, bits: i64, options: &Options) -> Result<Option<Vec<ProvedBox>>> {
        let balls = Balls { bits };
        let symbols = self.values.symbols(&self.locus.ring, bits);
        let mut boxes = Vec::new();
        for system in &self.systems {
            let Some(own) = system.boxes(bits, options)? else { return Ok(None) };
            boxes.extend(own);
        }
        for own in &mut boxes {
            own.sides.truncate(self.locus.unknowns.len());
        }
        let may_be_a_root = |own: ProvedBox| {
            let point = newton::with_unknowns(&symbols, &self.locus.unknowns, &own.sides);
            self.equations.substitute(&balls, point).iter().all(Ball::contains_zero).then_some(own)
        };
        let boxes = threads::map_shared(boxes, may_be_a_root).into_iter().flatten().collect_vec();
        let count: usize = self.images.iter().map(Component::degree).sum();
        let are_apart = boxes.iter().array_combinations().all(|[a, b]| a.is_apart_from(b));
        Ok((boxes.len() == count && are_apart).then_some(boxes))
    }
}

impl PointSource for ProvedRoots {
    fn multiplicity(&self) -> u64 {
        self.images[0].multiplicity
    }

    fn decided_points(&self, bits: u64, options: &Options) -> Result<Option<Vec<Vec<Coordinate>>>> {
        let Some(boxes) = self.boxes((FACTOR_FOR_LOSSES * bits) as i64, options)? else { return Ok(None) };
        for (index, &unknown) in self.locus.unknowns.iter().enumerate() {
            let perhaps_zero = boxes.iter().filter(|own| own.sides[index].contains_zero()).count();
            if perhaps_zero > 0
                && perhaps_zero != self.zero_count(&Polynomial::variable(&self.locus.ring, unknown))
            {
                return Ok(None);
            }
        }
        let point = |ProvedBox { sides, is_real }: &ProvedBox| {
            let centre = |side: &Ball| {
                if side.contains_zero() { Some(Dyadic::default()) } else { side.centre(bits as i64) }
            };
            let mut coordinates: Vec<Dyadic> = sides.iter().map(centre).collect::<Option<_>>()?;
            for coordinate in coordinates.iter_mut().filter(|_| *is_real) {
                coordinate.imaginary = Integer::default();
            }
            Some(Point { is_real: *is_real, coordinates })
        };
        let Some(points) = boxes.iter().map(point).collect() else { return Ok(None) };
        let prime = self.embedding.prime();
        decided(points, bits, &|index| distinct_values(&self.images, index, prime, options), options)
    }

    fn zero_count(&self, polynomial: &Polynomial) -> usize {
        let image = self.embedding.image_in(polynomial, &self.locus.unknowns);
        self.images.iter().map(|component| zero_count(component, &image).expect("it is square-free")).sum()
    }
}
