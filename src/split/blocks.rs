//! Equations in groups that share no unknown. Their solutions are all combinations of a solution of each group.
//!
//! Parameters and algebraic numbers have the same value in all groups, and so join none.

use itertools::Itertools;
use petgraph::unionfind::UnionFind;

use super::{Definition, Locus};
use crate::algebra::{Fraction, Polynomial};
use crate::error::Result;
use crate::run::Options;
use crate::system::{Angle, Equations, Radical, parts_of};

/// The `unknowns` are shared out in their order, and the blocks with the fewest come first. Those that the equations fix
/// as numbers make up one block. `None` if all hang together.
pub(crate) fn independent_blocks(
    equations: &Equations,
    unknowns: &[usize],
    options: &Options,
) -> Result<Option<Vec<Equations>>> {
    let mut locus = Locus::of(equations, unknowns);
    let mut constants = Vec::new();
    if equations.radicals.is_empty() && equations.angles.is_empty() {
        let substituted = locus.with_constants_substituted(options)?;
        locus.polynomials = substituted.rest.polynomials;
        locus.excluded = substituted.rest.excluded;
        constants = substituted.definitions;
    }
    let fixed = constants.iter().map(|constant| constant.unknown).collect_vec();
    locus.polynomials.extend(constants.iter().map(Definition::equation));

    let groups = Groups::new(equations, &locus, &fixed);
    let leaders = unknowns.iter().map(|&unknown| groups.leaders[unknown]).unique().collect_vec();
    if leaders.len() <= 1 {
        return Ok(None);
    }
    let mut blocks = leaders.iter().map(|&leader| groups.block(leader, equations, &locus)).collect_vec();
    blocks.sort_by_key(|block| block.unknowns.as_ref().map(Vec::len));
    Ok(Some(blocks))
}

/// Each group is named by one of its symbols, its *leader*.
struct Groups {
    /// Of each symbol.
    leaders: Vec<usize>,
    /// Whether a symbol belongs to one group alone.
    is_own: Vec<bool>,
    /// For each equation, and then each excluded polynomial: its leader, and the symbols that occur.
    conditions: Vec<(usize, Vec<usize>)>,
    /// The same for each inequality.
    inequalities: Vec<(usize, Vec<usize>)>,
}

impl Groups {
    /// A condition without unknowns goes with the first.
    fn new(equations: &Equations, locus: &Locus, fixed: &[usize]) -> Self {
        let mut is_own = locus.is_unknown();
        let mut links = vec![fixed.to_vec()];
        for Radical { variable, radicand, .. } in &equations.radicals {
            is_own[*variable] = true;
            links.push(
                [vec![*variable], radicand.numerator().occurring(), radicand.denominator().occurring()]
                    .concat(),
            );
        }
        for &Angle { sine, cosine, .. } in &equations.angles {
            is_own[sine] = true;
            is_own[cosine] = true;
            links.push(vec![sine, cosine]);
        }
        for name in &equations.domain.complex {
            links.push(parts_of(name).iter().filter_map(|part| equations.ring.index_of(part)).collect());
        }
        let compared = equations.domain.fractions().map(Fraction::occurring).collect_vec();
        let supports =
            locus.polynomials.iter().chain(&locus.excluded).map(Polynomial::occurring).collect_vec();

        let mut sets = UnionFind::new(is_own.len());
        for link in links.iter().chain(&supports).chain(&compared) {
            for (&a, &b) in link.iter().filter(|&&symbol| is_own[symbol]).tuple_windows() {
                sets.union(a, b);
            }
        }
        let first = locus.unknowns[0];
        for symbol in (0..is_own.len()).filter(|&symbol| is_own[symbol] && !locus.unknowns.contains(&symbol))
        {
            if locus.unknowns.iter().all(|&unknown| !sets.equiv(unknown, symbol)) {
                sets.union(symbol, first);
            }
        }
        let leaders = sets.into_labeling();
        let with_leader = |support: Vec<usize>| {
            (leaders[support.iter().copied().find(|&symbol| is_own[symbol]).unwrap_or(first)], support)
        };
        let conditions = supports.into_iter().map(with_leader).collect();
        let inequalities = compared.into_iter().map(with_leader).collect();
        Self { leaders, is_own, conditions, inequalities }
    }

    /// In a ring of the symbols that it needs.
    fn block(&self, leader: usize, equations: &Equations, locus: &Locus) -> Equations {
        let is_inside = |symbol: usize| self.is_own[symbol] && self.leaders[symbol] == leader;
        let radicals = equations.radicals.iter().filter(|radical| is_inside(radical.variable)).collect_vec();
        let conditions = self.conditions.iter().positions(|(own, _)| *own == leader).collect_vec();

        let mut symbols = (0..self.is_own.len()).filter(|&symbol| is_inside(symbol)).collect_vec();
        symbols.extend(conditions.iter().flat_map(|&index| &self.conditions[index].1));
        let inequalities = self.inequalities.iter().positions(|(own, _)| *own == leader).collect_vec();
        symbols.extend(inequalities.iter().flat_map(|&index| &self.inequalities[index].1));
        symbols.extend(radicals.iter().flat_map(|radical| radical.radicand.occurring()));
        if equations.numbers.extension().is_some() {
            symbols.extend(equations.numbers.indices(&equations.ring));
        }
        let symbols = symbols.into_iter().sorted_unstable().dedup().collect_vec();
        let ring = equations.ring.of_variables(&symbols);
        let place = |symbol: usize| symbols.partition_point(|&other| other < symbol);

        let count = locus.polynomials.len();
        let (equal, unequal): (Vec<usize>, Vec<usize>) =
            conditions.into_iter().partition(|&index| index < count);
        let restricted = |polynomial: &Polynomial| Fraction::from(polynomial.restricted_to(&ring, &symbols));
        let differences = equal.into_iter().map(|index| restricted(&locus.polynomials[index])).collect();
        let unknowns =
            locus.unknowns.iter().copied().filter(|&unknown| is_inside(unknown)).map(place).collect();
        let radical = |own: &Radical| Radical {
            variable: place(own.variable),
            index: own.index,
            radicand: own.radicand.moved_to(&ring),
        };
        let angle =
            |own: &Angle| Angle { name: own.name.clone(), sine: place(own.sine), cosine: place(own.cosine) };
        Equations {
            inequations: unequal
                .into_iter()
                .map(|index| restricted(&locus.excluded[index - count]))
                .collect(),
            numbers: equations.numbers.within(&ring),
            constants: equations.constants_within(&ring),
            domain: equations.domain.part(&inequalities, &ring),
            radicals: radicals.into_iter().map(radical).collect(),
            angles: equations.angles.iter().filter(|own| is_inside(own.sine)).map(angle).collect(),
            ..Equations::of_fractions(ring.clone(), differences, unknowns)
        }
    }
}
