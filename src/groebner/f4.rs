//! A Gröbner basis, by Faugère's "A new efficient algorithm for computing Gröbner bases (F4)".

use itertools::Itertools;

use super::basis::Basis;
use super::combinations::Combinations;
use super::forecast;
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

/// A Gröbner basis for a graded order, by default the reverse lexicographic one. It is minimal, but not reduced.
pub(crate) struct Groebner<E> {
    pub(crate) basis: Basis,
    pub(crate) coefficients: Vec<E>,
    /// A bound on the multiply-adds that it took.
    pub(crate) work: f64,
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

    /// For the order of this empty table of `monomials`. It is only a part of a basis once that `is_enough`.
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
        let mut groebner = Self { basis, coefficients: ideal.coefficients().cloned().collect(), work: 0.0 };
        budget.options.log_route("the quotient by F4");
        let stage = budget.options.stage("finding a Gröbner basis", 1);

        while !groebner.basis.is_whole_ring()
            && !is_enough(&groebner.basis)
            && let Some(selection) = pairs.select(&groebner.basis)
        {
            stage.advance(0)?;
            let numbers = groebner.coefficients.len() * field.element_bytes();
            let budget = budget.holding(numbers + pairs.bytes() + trace.bytes())?;

            let degree = selection.pairs.iter().map(|pair| groebner.basis.monomials.degree(pair.lcm)).min();
            let (matrix, free) = preprocess(&mut groebner.basis, selection, budget)?;
            forecast::check_roots(ideal, &mut groebner.basis, degree.unwrap_or(0), matrix.bytes(), budget)?;
            groebner.work += matrix.work() as f64;
            let budget = budget.holding(groebner.basis.bytes() + matrix.bytes())?;
            let (echelon, useful) = if tracing == Tracing::Off && Combinations::are_worth(field, &matrix) {
                let mut random = randomness(field, ideal, groebner.coefficients.len(), budget);
                let combinations = Combinations::new(&matrix, budget)?;
                (combinations.echelon_form(field, &groebner.coefficients, &mut random)?, Vec::new())
            } else {
                matrix.echelon_form(field, &groebner.coefficients, budget)?
            };
            budget.options.spend(pairs.work_of_adding(&groebner.basis, echelon.rank()))?;
            let additions = groebner.add(&echelon, &free, &mut pairs)?;
            if tracing == Tracing::On && !useful.is_empty() {
                trace.push(matrix.restricted_to(&useful), additions);
            }
        }
        Ok((groebner, trace))
    }

    /// Adds the rows as polynomials. The larger go first, so that a leading monomial is never divisible
    /// by that of a polynomial before it.
    fn add<F: Field<Element = E>>(
        &mut self,
        echelon: &Echelon<'_, F>,
        free: &[Monomial],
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
            additions.push(Addition { row, columns });
        }
        Ok(additions)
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
