//! The ideal of the leading monomials of a basis. It has the dimension and the degree of the ideal itself: Cox, Little
//! and O'Shea, "Ideals, varieties, and algorithms", chapter 9.
//!
//! A *cover* is a set of variables that meets each monomial. The variables outside it are independent on the variety,
//! so the least covers give the dimension.

use itertools::Itertools;

use super::basis::Basis;
use super::monomials::divides;
use crate::error::Result;
use crate::run::{Options, costs};
use crate::system::Dimension;

#[derive(Clone)]
pub(crate) struct LeadingIdeal {
    pub(crate) variables: usize,
    pub(crate) monomials: Vec<Vec<u32>>,
}

/// The parts of the highest dimension.
pub(crate) struct TopDimension {
    pub(crate) dimension: usize,
    pub(crate) degree: u128,
    /// Each set of independent variables of that size. Those that add least to the degree come first.
    pub(crate) independent: Vec<Vec<usize>>,
}

impl Basis {
    pub(crate) fn leading_ideal(&self) -> LeadingIdeal {
        let monomials = self.leading_exponents().map(<[u32]>::to_vec).collect();
        LeadingIdeal { variables: self.monomials.variables(), monomials }
    }

    pub(crate) fn dimension(&self, options: &Options) -> Result<Dimension> {
        if !self.is_whole_ring() && self.unbounded_variables().is_empty() {
            return Ok(Dimension::Exactly(0));
        }
        self.leading_ideal().dimension(options)
    }
}

impl LeadingIdeal {
    pub(crate) fn contains(&self, monomial: &[u32]) -> bool {
        self.monomials.iter().any(|own| divides(own, monomial))
    }

    pub(crate) fn involves(&self, variable: usize) -> bool {
        self.monomials.iter().any(|monomial| monomial[variable] > 0)
    }

    pub(crate) fn dimension(&self, options: &Options) -> Result<Dimension> {
        let covers = self.least_covers(Wanted::One, options)?;
        Ok(covers.first().map_or(Dimension::Empty, |cover| Dimension::Exactly(self.variables - cover.len())))
    }

    /// `None` for the whole ring.
    pub(crate) fn top_dimension(&self, options: &Options) -> Result<Option<TopDimension>> {
        let mut parts = Vec::new();
        for cover in self.least_covers(Wanted::All, options)? {
            options.check_cancelled()?;
            let independent = (0..self.variables).filter(|variable| !cover.contains(variable)).collect_vec();
            parts.push((self.restricted_to(&cover).standard_count(), independent));
        }
        parts.sort_by_key(|(share, _)| *share);
        let Some((_, first)) = parts.first() else { return Ok(None) };
        Ok(Some(TopDimension {
            dimension: first.len(),
            degree: parts.iter().fold(0, |sum, (share, _)| share.saturating_add(sum)),
            independent: parts.into_iter().map(|(_, independent)| independent).collect(),
        }))
    }

    /// With 1 in place of all other variables.
    fn restricted_to(&self, kept: &[usize]) -> Self {
        let restricted = |monomial: &Vec<u32>| kept.iter().map(|&variable| monomial[variable]).collect_vec();
        let ascending =
            self.monomials.iter().map(restricted).sorted_by_cached_key(|own| own.iter().sum::<u32>());
        let mut minimal = Self { variables: kept.len(), monomials: Vec::new() };
        for monomial in ascending {
            if !minimal.contains(&monomial) {
                minimal.monomials.push(monomial);
            }
        }
        minimal
    }

    /// The number of monomials outside the ideal, which must be finitely many.
    pub(crate) fn standard_count(&self) -> u128 {
        let Some(last) = self.variables.checked_sub(1) else { return self.monomials.is_empty().into() };
        // Between two exponents that the last variable has, the other variables see the same ideal.
        let exponents = self.monomials.iter().map(|monomial| monomial[last]).chain([0]).sorted().dedup();
        let mut count = 0u128;
        for (low, high) in exponents.tuple_windows() {
            let reached = self.monomials.iter().filter(|monomial| monomial[last] <= low);
            let slice =
                Self { variables: last, monomials: reached.map(|own| own[..last].to_vec()).collect() };
            count = count.saturating_add(slice.standard_count().saturating_mul((high - low).into()));
        }
        count
    }

    /// The monomials outside the ideal, which must be finitely many. The first is 1.
    pub(crate) fn standard_monomials(&self) -> Vec<Vec<u32>> {
        let mut all = vec![vec![0; self.variables]];
        for variable in 0..self.variables {
            for mut monomial in all.clone() {
                monomial[variable] += 1;
                while !self.contains(&monomial) {
                    all.push(monomial.clone());
                    monomial[variable] += 1;
                }
            }
        }
        all
    }

    fn least_covers(&self, wanted: Wanted, options: &Options) -> Result<Vec<Vec<usize>>> {
        let support = |monomial: &Vec<u32>| monomial.iter().positions(|&exponent| exponent > 0).collect_vec();
        let supports = self.monomials.iter().map(support).unique().collect_vec();
        let mut search = CoverSearch { variables: self.variables, wanted, found: Vec::new(), options };
        search.extend(Vec::new(), supports)?;
        Ok(search.found)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    One,
    All,
}

/// Branch and bound.
struct CoverSearch<'a> {
    variables: usize,
    wanted: Wanted,
    /// Those of the least size so far.
    found: Vec<Vec<usize>>,
    options: &'a Options,
}

impl CoverSearch<'_> {
    /// Each of the `open` supports lists the variables that may still be taken to meet it.
    fn extend(&mut self, mut cover: Vec<usize>, mut open: Vec<Vec<usize>>) -> Result<()> {
        self.options.check_cancelled()?;
        self.options.spend(costs::COVERED_MONOMIAL * open.len() as f64)?;
        let forced =
            open.iter().filter(|support| support.len() == 1).map(|support| support[0]).unique().collect_vec();
        open.retain(|support| !support.iter().any(|variable| forced.contains(variable)));
        cover.extend(forced);
        open.sort_by_key(Vec::len);
        if !self.is_promising(cover.len() + self.disjoint_count(&open)) {
            return Ok(());
        }

        let Some(shortest) = open.first().cloned() else {
            self.found.retain(|known| known.len() == cover.len());
            self.found.push(cover.into_iter().sorted().collect());
            return Ok(());
        };
        for variable in shortest {
            let others = open.iter().filter(|support| !support.contains(&variable)).cloned().collect();
            self.extend([&cover[..], &[variable]].concat(), others)?;
            for support in &mut open {
                support.retain(|&other| other != variable);
            }
        }
        Ok(())
    }

    fn is_promising(&self, least_size: usize) -> bool {
        self.found.first().is_none_or(|best| match self.wanted {
            Wanted::One => least_size < best.len(),
            Wanted::All => least_size <= best.len(),
        })
    }

    /// Of some supports that share no variable, and so need one each.
    fn disjoint_count(&self, supports: &[Vec<usize>]) -> usize {
        let mut is_used = vec![false; self.variables];
        let mut count = 0;
        for support in supports {
            if support.iter().all(|&variable| !is_used[variable]) {
                count += 1;
                for &variable in support {
                    is_used[variable] = true;
                }
            }
        }
        count
    }
}
