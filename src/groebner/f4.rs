//! A Gröbner basis, by Faugère's "A new efficient algorithm for computing Gröbner bases (F4)".

use itertools::Itertools;

use super::basis::Basis;
use super::combinations;
use super::forecast;
use super::hilbert::HilbertFunction;
use super::ideal::Ideal;
use super::macaulay::Macaulay;
use super::monomials::{Monomial, Monomials};
use super::pairs::{Pairs, Selection};
use super::preprocessing::{Multiple, Preprocessing};
use super::trace::{Addition, F4Trace, Tracing};
use crate::error::Result;
use crate::field::Field;
use crate::linear::Echelon;
use crate::run::Budget;

/// So many pairs are tried for each polynomial that a degree can add, and a few more. On Katsura's and on dense systems
/// they suffice. The unit tests postpone pairs of any step.
const PAIRS_FOR_A_POLYNOMIAL: usize = 2;
const SPARE_PAIRS: usize = if cfg!(test) { 0 } else { 16 };

/// A Gröbner basis for a graded order, by default the reverse lexicographic one. It is minimal, but not reduced.
pub(crate) struct Groebner<E> {
    pub(crate) basis: Basis,
    pub(crate) coefficients: Vec<E>,
    /// A bound on the multiply-adds that it took.
    pub(crate) work: f64,
    /// The polynomials that have a lower degree than the step that found them.
    falls: Vec<usize>,
}

impl<E: Clone> Groebner<E> {
    pub(crate) fn new<F: Field<Element = E>>(
        field: &F,
        ideal: &Ideal<E>,
        budget: Budget<'_>,
    ) -> Result<Self> {
        let (groebner, _) = Self::learn(field, ideal, Tracing::Off, budget)?;
        Ok(groebner)
    }

    /// With the useful part of the computation, which is empty unless `tracing` is on.
    pub(crate) fn learn<F: Field<Element = E>>(
        field: &F,
        ideal: &Ideal<E>,
        tracing: Tracing,
        budget: Budget<'_>,
    ) -> Result<(Self, F4Trace)> {
        Self::until(field, ideal, 0, Monomials::new(ideal.variables), &|_| false, tracing, budget)
    }

    /// For the order of this empty table of `monomials`. It ends with the first degree after which the basis `is_enough`.
    ///
    /// So many first generators are `known` to be a minimal basis already. Each leads with its leading term, whose
    /// coefficient is −1.
    pub(super) fn until<F: Field<Element = E>>(
        field: &F,
        ideal: &Ideal<E>,
        known: usize,
        monomials: Monomials,
        is_enough: &dyn Fn(&Basis) -> bool,
        tracing: Tracing,
        budget: Budget<'_>,
    ) -> Result<(Self, F4Trace)> {
        let mut basis = Basis::of_generators(ideal, monomials)?;
        basis.accept(known);
        let mut trace = F4Trace::default();
        let mut pairs = Pairs::new(&basis);
        let coefficients = ideal.coefficients().cloned().collect();
        let mut groebner = Self { basis, coefficients, work: 0.0, falls: Vec::new() };
        budget.options.log_route("the quotient by F4");
        let stage = budget.options.stage("finding a Gröbner basis", 1);

        let mut hilbert = HilbertFunction::new(ideal);
        let mut last_degree = None;
        while !groebner.basis.is_whole_ring()
            && let Some(mut selection) = pairs.select(&groebner.basis)
        {
            let degree = selection.degree;
            let is_a_new_degree = last_degree != Some(degree);
            if is_a_new_degree && is_enough(&groebner.basis) {
                break;
            }
            stage.advance(0)?;
            let numbers = groebner.coefficients.len() * field.element_bytes();
            let budget = budget.holding(numbers + pairs.bytes() + trace.bytes())?;

            // If the rank has a bound, a sample of the pairs mostly reaches it, and the others are never reduced.
            let terms = selection.term_count(&groebner.basis);
            let highest_rank = hilbert.excess(&mut groebner.basis, degree, terms, budget)?;
            match highest_rank {
                Some(0) => continue,
                Some(rank) if is_a_new_degree => {
                    let sample = rank.saturating_mul(PAIRS_FOR_A_POLYNOMIAL).saturating_add(SPARE_PAIRS);
                    pairs.postpone(&mut selection, sample);
                }
                _ => {}
            }
            last_degree = Some(degree);

            let (matrix, free) = preprocess(&mut groebner.basis, selection, budget)?;
            forecast::check_roots(ideal, &mut groebner.basis, &mut hilbert, degree, matrix.bytes(), budget)?;
            groebner.work += matrix.work() as f64;
            let budget = budget.holding(groebner.basis.bytes() + matrix.bytes())?;
            let (echelon, useful) = groebner.reduce(field, ideal, &matrix, highest_rank, tracing, budget)?;

            budget.options.spend(pairs.work_of_adding(&groebner.basis, echelon.rank()))?;
            let additions = groebner.add(&echelon, &free, degree, &mut pairs)?;
            if !groebner.falls.is_empty() {
                hilbert.note_a_fall();
            }
            if tracing == Tracing::On && !useful.is_empty() {
                trace.push(matrix.restricted_to(&useful), additions);
            }
        }
        Ok((groebner, trace))
    }

    /// The reduced echelon form of the rows, and for a trace those that added to its rank.
    fn reduce<'a, F: Field<Element = E>>(
        &self,
        field: &'a F,
        ideal: &Ideal<E>,
        matrix: &Macaulay,
        highest_rank: Option<usize>,
        tracing: Tracing,
        budget: Budget<'_>,
    ) -> Result<(Echelon<'a, F>, Vec<usize>)> {
        if tracing == Tracing::On || !combinations::are_worth(field, matrix, highest_rank) {
            return matrix.echelon_form(field, &self.coefficients, budget);
        }
        let mut random = randomness(field, ideal, self.coefficients.len(), budget);
        let echelon =
            combinations::echelon_form(matrix, highest_rank, field, &self.coefficients, &mut random, budget)?;
        Ok((echelon, Vec::new()))
    }

    /// Adds the rows of a step of this `degree` as polynomials. The larger go first, so that a leading monomial is never
    /// divisible by that of a polynomial before it.
    fn add<F: Field<Element = E>>(
        &mut self,
        echelon: &Echelon<'_, F>,
        free: &[Monomial],
        degree: u64,
        pairs: &mut Pairs,
    ) -> Result<Vec<Addition>> {
        let mut additions = Vec::new();
        for row in (0..echelon.rank()).sorted_by_key(|&row| echelon.pivots()[row]) {
            let entries = echelon.row(row);
            let nonzero = entries.iter().positions(|entry| !F::is_zero(entry));
            let columns = nonzero.map(|column| column as u32).collect_vec();
            self.coefficients.extend(columns.iter().map(|&column| entries[column as usize].clone()));
            let new = self.basis.push(columns.iter().map(|&column| free[column as usize]));
            pairs.update(&mut self.basis, new)?;
            if self.basis.degree(new) < degree {
                self.falls.push(new);
            }
            additions.push(Addition { row, columns });
        }
        Ok(additions)
    }

    /// The `ideal` of this basis, with the falls up to the degree of its generators among them. In other coordinates, F4
    /// then need not climb to the steps that found those.
    pub(crate) fn with_falls(&self, ideal: &Ideal<E>) -> Ideal<E> {
        let highest = ideal.degrees().max().unwrap_or(0);
        let mut wider = ideal.clone();
        for &fall in self.falls.iter().filter(|&&fall| self.basis.degree(fall) <= highest) {
            let coefficients = self.coefficients[self.basis.polynomials[fall].clone()].iter().cloned();
            let exponents =
                self.basis.support(fall).iter().map(|&term| self.basis.monomials.exponents(term).to_vec());
            wider.generators.push(coefficients.zip(exponents).collect());
        }
        wider
    }

    /// Whether the ideal has a root over the algebraic closure.
    pub(crate) fn has_roots(&self) -> bool {
        !self.basis.is_whole_ring()
    }
}

/// It follows the seed and the generators, and differs for each size of the basis.
fn randomness<F: Field>(
    field: &F,
    ideal: &Ideal<F::Element>,
    size: usize,
    budget: Budget<'_>,
) -> fastrand::Rng {
    let bytes = field.to_words(ideal.coefficients()).into_iter().flat_map(u64::to_le_bytes).collect_vec();
    fastrand::Rng::with_seed(xxhash_rust::xxh3::xxh3_64_with_seed(&bytes, size as u64) ^ budget.options.seed)
}

fn preprocess(
    basis: &mut Basis,
    selection: Selection,
    budget: Budget<'_>,
) -> Result<(Macaulay, Vec<Monomial>)> {
    // Rows with neighbouring leading monomials need much the same reducers, so they share a block.
    let mut pairs = selection.pairs;
    pairs.sort_by(|a, b| basis.monomials.compare(a.lcm, b.lcm));

    let mut preprocessing = Preprocessing::new(basis, budget);
    for generator in selection.generators {
        preprocessing.add_row(generator, Monomials::ONE)?;
    }
    let mut multiples = Vec::new();
    for pairs in pairs.chunk_by(|a, b| a.lcm == b.lcm) {
        let polynomials = pairs.iter().flat_map(|pair| pair.polynomials).sorted_unstable().dedup();
        multiples.extend(polynomials.map(|polynomial| Multiple { polynomial, leading: pairs[0].lcm }));
    }
    preprocessing.add_pairs(&multiples)?;
    preprocessing.finish()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Prime;
    use crate::field::WordField;
    use crate::groebner::staircase::Staircase;
    use crate::run::Options;
    use crate::system::Equations;

    fn field(prime: u64) -> WordField {
        WordField::new(Prime::new(prime).unwrap(), Options::default().chosen_kernel().unwrap())
    }

    fn ideal(text: &str, field: &WordField) -> Ideal<u64> {
        let equations: Equations = text.parse().unwrap();
        Ideal::of_roots(&equations.numerators(), &[], &(0..equations.symbols().len()).collect_vec())
            .over(field)
    }

    /// The leading monomials of the first are those of Cox, Little and O'Shea, "Ideals, varieties, and algorithms",
    /// §2.7: x², xy and y². The others have the numbers of roots that their factors show.
    #[test]
    fn quotients_have_their_dimensions() {
        let options = Options::default();
        let budget = Budget::new(&options);
        for (text, dimension) in [
            ("x^3 - 2*x*y\n x^2*y - 2*y^2 + x", Some(3)),
            ("x + y + z\n x*y + y*z + z*x\n x*y*z - 1", Some(6)),
            ("(x - 1)*(x + 1)\n (x - 1)*y\n y*(y - 1)\n 0*x", Some(3)),
            ("x*y - 1\n x^2\n y^3", Some(0)),
            ("x*y\n x*z\n x*(x - 1)", None),
        ] {
            for field in [5, 32_003, (1 << 61) - 1].map(field) {
                let mut groebner = Groebner::new(&field, &ideal(text, &field), budget).unwrap();
                let found = match (groebner.has_roots(), groebner.basis.unbounded_variables().is_empty()) {
                    (false, _) => Some(0),
                    (true, true) => Some(Staircase::whole(&mut groebner.basis, budget).unwrap().len()),
                    (true, false) => None,
                };
                assert_eq!(found, dimension, "{text}");
            }
        }
    }

    /// Katsura's system has 2^(n−1) roots. With a trace each row is reduced, and without one random combinations are.
    #[test]
    fn random_combinations_give_the_same_basis() {
        let options = Options::default();
        let budget = Budget::new(&options);
        let n = 8i32;
        let x = |i: i32| if i.abs() < n { format!("x{}", i.abs()) } else { "0".into() };
        let quadric =
            |m: i32| (1 - n..n).map(|i| format!("{}*{}", x(i), x(m - i))).join(" + ") + " = " + &x(m);
        let text = format!("{} = 1\n{}", (1 - n..n).map(x).join(" + "), (0..n - 1).map(quadric).join("\n"));
        for prime in [2, 3, 101, 1_073_741_827] {
            let field = field(prime);
            let ideal = ideal(&text, &field);
            let (by_rows, _) = Groebner::learn(&field, &ideal, Tracing::On, budget).unwrap();
            let mut combined = Groebner::new(&field, &ideal, budget).unwrap();
            assert_eq!(combined.coefficients, by_rows.coefficients);
            if prime > 3 {
                assert_eq!(Staircase::whole(&mut combined.basis, budget).unwrap().len(), 128);
            }
        }
    }

    /// The generator 0 breaks the Hilbert series in its first degree, so with it every pair is reduced.
    #[test]
    fn the_hilbert_series_loses_no_polynomial() {
        let options = Options::default();
        let budget = Budget::new(&options);
        let mut random = fastrand::Rng::with_seed(1);
        let mut spared = 0;
        for prime in [2, 3, 7, 32_003].repeat(100) {
            let field = field(prime);
            let variables = random.usize(2..=4);
            let count = random.usize(variables - 1..=variables + 1);
            let generator = |_| {
                let degree = random.u32(1..=3);
                let share = random.f64();
                let mut monomials =
                    (0..variables).map(|_| 0..=degree).multi_cartesian_product().collect_vec();
                monomials.retain(|own| own.iter().sum::<u32>() <= degree && random.f64() > share / 2.0);
                field.random_point(monomials.len(), &mut random).into_iter().zip(monomials).collect()
            };
            let mut ideal = Ideal { variables, generators: (0..count).map(generator).collect() };
            let guided = Groebner::new(&field, &ideal, budget).unwrap();
            ideal.generators.push(Vec::new());
            let plain = Groebner::new(&field, &ideal, budget).unwrap();

            let leading =
                |own: &Groebner<u64>| own.basis.leading_ideal().monomials.into_iter().sorted().collect_vec();
            assert_eq!(leading(&guided), leading(&plain), "modulo {prime}: {:?}", ideal.generators);
            spared += usize::from(guided.work < plain.work);
        }
        assert!(spared > 50, "{spared}");
    }

    #[test]
    fn a_trace_gives_the_basis_at_another_prime_and_refuses_an_unlucky_one() {
        let options = Options::default();
        let budget = Budget::new(&options);
        let text = "x^2 + 3*x*y + y - 2\n x^2 + 10*x*y + 5*y^2 - x\n z^2 - x - 11*y*z";
        let first = field(32_003);
        let (_, trace) = Groebner::learn(&first, &ideal(text, &first), Tracing::On, budget).unwrap();
        let replayed = |field: &WordField| {
            trace.replay(field, ideal(text, field).coefficients().copied().collect(), budget).unwrap()
        };

        let second = field(65_521);
        let expected = Groebner::new(&second, &ideal(text, &second), budget).unwrap().coefficients;
        assert_eq!(replayed(&second), Some(expected));
        // The first two differ by 7·x·y + …, which loses its leading term.
        assert_eq!(replayed(&field(7)), None);
    }
}
