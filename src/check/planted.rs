//! An equation in the parameters, tested at a planted point.
//!
//! A root is far easier to find if the parameters may be chosen with it: most symbols get random values in a finite
//! field, and the equations are solved for the rest, which often occur linearly. The answer must vanish at the
//! parameters of that root. The search ends without a verdict once it has taken its share of the work.

use std::sync::Arc;

use itertools::Itertools;

use super::fields::{Coefficients, Trial, Verdict, any_root};
use super::values::Checked;
use crate::algebra::{Integer, Numbers, Polynomial, Ring};
use crate::error::{Error, Result};
use crate::field::{Field, dense};
use crate::groebner::{Groebner, Ideal};
use crate::linear::rank;
use crate::modular::RANDOM_BITS;
use crate::quotient::finite;
use crate::run::costs;
use crate::run::{Budget, Options, within};

/// The search for points gets a third of a millisecond, and this share of the work of the answer. The first point that
/// it finds is tested in any case.
const LEAST_ALLOWANCE: f64 = 3e6;
const SHARE_OF_THE_WORK: f64 = 0.02;

/// Where so many random choices have given no point, the equations are not of a kind that has any.
const ATTEMPTS: usize = 64;

/// The roots over which an answer must vanish.
#[derive(Clone, Copy)]
pub(crate) enum Claim {
    AllRoots,
    /// Those on components whose image in the space of the parameters has at most this codimension. The ranks of the
    /// Jacobian matrix show that, at a root where the equations cross transversally.
    Codimension(usize),
}

/// The roots of some polynomials, in unknowns and parameters, at which none of the `excluded` ones vanishes.
pub(crate) struct Variety<'a> {
    pub(crate) ring: &'a Arc<Ring>,
    pub(crate) polynomials: &'a [Polynomial],
    pub(crate) excluded: &'a [Polynomial],
    pub(crate) unknowns: &'a [usize],
    pub(crate) numbers: &'a Numbers,
}

impl Variety<'_> {
    /// Checks answers that took this much `work`.
    pub(crate) fn check(
        &self,
        answers: &[Checked<'_>],
        claim: Claim,
        work: f64,
        options: &Options,
    ) -> Result<()> {
        let allowance = LEAST_ALLOWANCE + SHARE_OF_THE_WORK * work;
        let search = |silent: &Options| {
            self.search(answers, claim, silent, &|| options.log_route("a check at a planted point"))
        };
        match within(allowance, &options.silent(), search) {
            Ok(_) | Err(Error::TooLarge { .. }) => Ok(()),
            Err(error) => Err(error),
        }
    }

    fn search(
        &self,
        answers: &[Checked<'_>],
        claim: Claim,
        options: &Options,
        on_passing: &dyn Fn(),
    ) -> Result<()> {
        let terms: usize = self.polynomials.iter().chain(self.excluded).map(Polynomial::term_count).sum();
        let attempt_work =
            costs::RANDOM_PRIME + costs::CHECKED_TERM * (terms * self.ring.variable_count()) as f64;
        options.spend(attempt_work)?;

        let steps = self.steps(answers);
        let deflated = |polynomial: &Polynomial| deflated(polynomial, self.ring, &steps);
        let all_symbols = (0..self.ring.variable_count()).collect_vec();
        let as_ideal = |polynomials: &[Polynomial]| {
            let nonzero = polynomials.iter().filter(|polynomial| !polynomial.is_zero());
            Ideal::of_roots(&nonzero.map(deflated).collect_vec(), &[], &all_symbols)
        };
        if self.excluded.iter().any(Polynomial::is_zero) {
            return Ok(());
        }
        let deflated_answer = |answer: &Checked<'_>| match answer {
            Checked::Whole(whole) if self.places(answer).iter().any(|&place| steps[place] > 1) => {
                Some(deflated(whole))
            }
            _ => None,
        };
        let replacements = answers.iter().map(deflated_answer).collect_vec();
        let answers =
            answers.iter().zip(&replacements).map(|(&own, new)| new.as_ref().map_or(own, Checked::Whole));

        let mut planting = Planting {
            variety: self,
            equations: as_ideal(self.polynomials),
            excluded: as_ideal(self.excluded),
            answers: answers.collect(),
            claim,
            tested_bits: 0.0,
            options,
        };
        let coefficients = Coefficients { modulus: self.ring.modulus(), numbers: self.numbers };
        let mut random = fastrand::Rng::with_seed(planting.equations.fingerprint() as u64 ^ options.seed);
        for _ in 0..ATTEMPTS {
            let verdict = coefficients.try_in_a_field(&mut planting, 0.0, &mut random, options)?;
            if verdict == Verdict::Passed {
                on_passing();
            }
            // In a small field, a wrong answer vanishes at many points too.
            if planting.tested_bits >= RANDOM_BITS {
                break;
            }
            if verdict == Verdict::Passed {
                options.spend(planting.answers.iter().map(Checked::work).sum())?;
            }
            options.spend(attempt_work)?;
        }
        Ok(())
    }

    /// The symbol of each variable of an answer.
    fn places(&self, answer: &Checked<'_>) -> Vec<usize> {
        let place = |name: &String| self.ring.index_of(name).expect("an answer is in the parameters");
        answer.ring().variables().iter().map(place).collect()
    }

    /// For each symbol x, the largest k such that it occurs only in powers of x^k. That power gets the value, which
    /// makes a squared distance linear.
    fn steps(&self, answers: &[Checked<'_>]) -> Vec<u64> {
        let gcd = |a: u64, b: u64| Integer::from(a).gcd(&b.into()).to_u64().unwrap_or(1);
        let mut steps = vec![0; self.ring.variable_count()];
        for (_, exponents) in self.polynomials.iter().chain(self.excluded).flat_map(Polynomial::terms) {
            for (step, exponent) in steps.iter_mut().zip(exponents).filter(|(step, _)| **step != 1) {
                *step = gcd(*step, exponent);
            }
        }
        for number in self.numbers.indices(self.ring) {
            steps[number] = 1;
        }
        for answer in answers {
            let places = self.places(answer);
            match answer {
                Checked::Whole(whole) if places.iter().any(|&place| steps[place] > 1) => {
                    for (_, exponents) in whole.terms() {
                        for (&place, exponent) in places.iter().zip(exponents) {
                            if !exponent.is_multiple_of(steps[place]) {
                                steps[place] = gcd(steps[place], exponent);
                            }
                        }
                    }
                }
                _ => {
                    for place in places {
                        steps[place] = 1;
                    }
                }
            }
        }
        steps.into_iter().map(|step| step.max(1)).collect()
    }
}

/// With x in place of x^k, for the `steps` k of the symbols of a `ring` that has all its variables.
fn deflated(polynomial: &Polynomial, ring: &Ring, steps: &[u64]) -> Polynomial {
    let step = |name: &String| ring.index_of(name).map_or(1, |symbol| steps[symbol]);
    let own = polynomial.variables().iter().map(step).collect_vec();
    polynomial.map_exponents(polynomial.ring(), |exponents| {
        exponents.iter().zip(&own).map(|(e, k)| e / k).collect()
    })
}

/// Some equations, and as many symbols that they are solved for.
struct Block {
    equations: Vec<usize>,
    symbols: Vec<usize>,
    /// Bézout's bound.
    roots: f64,
}

struct Planting<'a> {
    variety: &'a Variety<'a>,
    equations: Ideal<Integer>,
    excluded: Ideal<Integer>,
    answers: Vec<Checked<'a>>,
    claim: Claim,
    /// Those of the fields of all points at which the answers have vanished.
    tested_bits: f64,
    options: &'a Options,
}

impl Planting<'_> {
    /// That of an equation in some symbols together.
    fn degree(&self, equation: usize, symbols: &[usize]) -> u64 {
        let degree = |exponents: &Vec<u32>| symbols.iter().map(|&symbol| u64::from(exponents[symbol])).sum();
        self.equations.generators[equation].iter().map(|(_, exponents)| degree(exponents)).max().unwrap_or(0)
    }

    /// All equations in blocks, in the order of solving, for some of the `free` symbols. An equation with a symbol that
    /// is in none of the others is a block, which comes after them.
    fn blocks(&self, free: &[usize]) -> Option<Vec<Block>> {
        let mut left = (0..self.equations.generators.len()).collect_vec();
        let mut blocks = Vec::new();
        while !left.is_empty() {
            let alone = |&symbol: &usize| {
                let degrees = left.iter().map(|&equation| (equation, self.degree(equation, &[symbol])));
                let (equation, degree) = degrees.filter(|(_, degree)| *degree > 0).exactly_one().ok()?;
                Some(Block { equations: vec![equation], symbols: vec![symbol], roots: degree as f64 })
            };
            let by_roots = |a: &Block, b: &Block| a.roots.total_cmp(&b.roots);
            let block = match free.iter().filter_map(alone).min_by(by_roots) {
                Some(linear) if linear.roots == 1.0 => linear,
                Some(single) => self.together(&left, free).filter(|all| all.roots == 1.0).unwrap_or(single),
                None => self.together(&left, free)?,
            };
            left.retain(|equation| !block.equations.contains(equation));
            blocks.insert(0, block);
        }
        Some(blocks)
    }

    /// One block, in which each equation brings the symbol that raises the number of roots least.
    fn together(&self, equations: &[usize], free: &[usize]) -> Option<Block> {
        let roots = |symbols: &[usize]| -> f64 {
            equations.iter().map(|&equation| self.degree(equation, symbols).max(1) as f64).product()
        };
        let mut symbols = Vec::new();
        for &equation in equations {
            let is_new =
                |symbol: &&usize| !symbols.contains(*symbol) && self.degree(equation, &[**symbol]) > 0;
            let with_roots = |&symbol: &usize| (symbol, roots(&[&symbols[..], &[symbol]].concat()));
            let (best, _) = free.iter().filter(is_new).map(with_roots).min_by(|a, b| a.1.total_cmp(&b.1))?;
            symbols.push(best);
        }
        Some(Block { equations: equations.to_vec(), roots: roots(&symbols), symbols })
    }

    /// Values for the symbols of a block, where the others are at the `point`.
    fn solve<F: Field>(
        &self,
        field: &F,
        block: &Block,
        point: &[F::Element],
        random: &mut fastrand::Rng,
    ) -> Result<Option<Vec<F::Element>>> {
        let others = (0..point.len()).filter(|symbol| !block.symbols.contains(symbol)).collect_vec();
        let reordered = |(coefficient, exponents): &(Integer, Vec<u32>)| {
            let exponents = block.symbols.iter().chain(&others).map(|&symbol| exponents[symbol]).collect();
            (field.integer(coefficient), exponents)
        };
        let generator =
            |&equation: &usize| self.equations.generators[equation].iter().map(reordered).collect();
        let whole =
            Ideal { variables: point.len(), generators: block.equations.iter().map(generator).collect() };
        let mut ideal = whole.at(field, &others.iter().map(|&symbol| point[symbol].clone()).collect_vec());

        let modulus = self.variety.ring.modulus();
        if block.symbols.len() == 1 {
            let polynomial = dense::<F>(ideal.generators.remove(0));
            return Ok(any_root(field, modulus, &polynomial, random).map(|root| vec![root]));
        }
        self.options.spend(costs::SMALL_BASIS)?;
        let budget = Budget::new(self.options);
        let groebner = Groebner::new(field, &ideal, budget)?;
        if !groebner.unbounded_variables().is_empty() {
            return Ok(None);
        }
        let found = finite::isolated_roots(field, &ideal, groebner, 0..ideal.variables, random, budget)?;
        Ok(found.components.iter().find_map(|component| {
            Some(component.point_at(field, &any_root(field, modulus, &component.polynomial, random)?))
        }))
    }

    /// Whether the claim is known to cover a root.
    fn is_claimed<F: Field>(&self, field: &F, point: &[F::Element], free: &[usize]) -> bool {
        let Claim::Codimension(most) = self.claim else { return true };
        let mut jacobian = Vec::new();
        for terms in &self.equations.generators {
            let mut row = F::zeros(point.len());
            for (coefficient, exponents) in terms {
                for symbol in exponents.iter().positions(|&exponent| exponent > 0) {
                    let factor = field.integer(&(coefficient * &Integer::from(u64::from(exponents[symbol]))));
                    let mut lowered = exponents.clone();
                    lowered[symbol] -= 1;
                    row[symbol] =
                        field.add(&row[symbol], &field.mul(&factor, &field.monomial(point, &lowered)));
                }
            }
            jacobian.push(row);
        }
        let rank_in = |symbols: &[usize]| {
            let part = |row: &Vec<F::Element>| symbols.iter().map(|&symbol| row[symbol].clone()).collect();
            rank(field, symbols.len(), jacobian.iter().map(part))
        };
        rank_in(free) == jacobian.len() && rank_in(self.variety.unknowns) + most >= jacobian.len()
    }
}

impl Trial for Planting<'_> {
    fn run<F: Field>(
        &mut self,
        field: &F,
        numbers: &[F::Element],
        random: &mut fastrand::Rng,
    ) -> Result<Verdict> {
        let ring = self.variety.ring;
        let fixed = self.variety.numbers.indices(ring);
        let mut point = field.random_point(ring.variable_count(), random);
        for (&symbol, image) in fixed.iter().zip(numbers) {
            point[symbol] = image.clone();
        }
        let mut free = self.variety.numbers.others(ring);
        random.shuffle(&mut free);

        let Some(blocks) = self.blocks(&free) else { return Ok(Verdict::Undecided) };
        for block in &blocks {
            self.options.spend(costs::ONE_ROOT * (block.roots.powi(2) - 1.0))?;
            let Some(values) = self.solve(field, block, &point, random)? else {
                return Ok(Verdict::Undecided);
            };
            for (&symbol, value) in block.symbols.iter().zip(values) {
                point[symbol] = value;
            }
        }
        if self.excluded.values_at(field, &point).iter().any(F::is_zero)
            || !self.is_claimed(field, &point, &free)
        {
            return Ok(Verdict::Undecided);
        }

        for answer in &self.answers {
            let parameters =
                self.variety.places(answer).into_iter().map(|place| point[place].clone()).collect_vec();
            if !answer.vanishes_at(field, &parameters) {
                return Err(Error::FailedCheck(
                    "it does not vanish at the parameters of a planted root".into(),
                ));
            }
        }
        self.tested_bits += field.bits();
        Ok(Verdict::Passed)
    }
}
