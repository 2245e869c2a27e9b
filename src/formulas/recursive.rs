//! The recursive construction of D'Andrea, "Macaulay style formulas for sparse resultants", §§3–4.
//!
//! Lifting one vertex b of the first polynomial cuts the sum into a *primary* cell, which a tight
//! subdivision fills, and *secondary* cells. A secondary cell is cut into slices along an essential
//! subfamily of its face, and each slice is a problem of lower dimension whose extra polytope is a
//! slice of all other summands. Slices are never computed: the point's own coordinates impose them.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::faces::Face;
use super::locate::{Location, Site, generic_shift, lattice_points, sites, target};
use super::single_lifting::{Lifting, chosen_vertex, mixed_polynomial};
use super::{FormulaMatrix, MatrixRow, check_essential, faces};
use crate::algebra::{Lattice, Rational};
use crate::error::Result;
use crate::geometry::{MixedSubdivision, resultant_degrees};
use crate::run::Options;
use crate::system::{Family, System};

struct Construction<'a> {
    family: &'a Family,
    /// Only the primary cells use its lifts and its auxiliary points.
    lifting: Lifting,
    options: &'a Options,
    rows: Vec<MatrixRow>,
}

pub(super) fn matrix(
    system: &System,
    lexicographic: &MixedSubdivision,
    options: &Options,
) -> Result<FormulaMatrix> {
    check_essential("recursive", lexicographic)?;
    let family = system.family();
    let lifting =
        if system.lift().is_none() && system.extra.is_none() && mixed_polynomial(lexicographic)?.is_none() {
            // With β on the primary cells, the matrix is that of the single lifting.
            Lifting::new(system, lexicographic, options)?
        } else {
            given_lifting(system, lexicographic, options)?
        };
    let points = lattice_points(&lifting.sites, &lifting.shift, options)?;
    let alive = (0..lifting.sites.len()).collect_vec();
    let mut construction = Construction { family, lifting, options, rows: Vec::new() };
    construction.slice(points, &alive, &(0..=family.dimension()).collect_vec(), u64::MAX)?;
    Ok(FormulaMatrix::new(family, construction.rows))
}

/// The supports and the extra polytope, with the heights that the system gives them.
fn given_lifting(system: &System, lexicographic: &MixedSubdivision, options: &Options) -> Result<Lifting> {
    let n = system.family().dimension();
    let mut sites = sites(system.family());
    let mut heights =
        system.lift().map_or(vec![Some(Rational::default()); sites.len()], |lift| lift.heights().concat());
    for (index, row) in system.extra.iter().flat_map(|extra| extra.rows()).enumerate() {
        sites.push(Site { summand: n + 1, index, position: row[..n].to_vec(), is_auxiliary: false });
        heights.push(Some(row.get(n).cloned().unwrap_or_default()));
    }
    MixedSubdivision::new(system.family(), system.lift(), options)?;
    let left_out = heights.iter().map(|height| i64::from(height.is_none()).into()).collect();
    let lifts = vec![left_out, heights.into_iter().map(Option::unwrap_or_default).collect()];
    Ok(Lifting { shift: generic_shift(system, lexicographic, &sites, options)?.0, sites, lifts })
}

impl Construction<'_> {
    fn face(&self, alive: &[usize]) -> Face {
        let proper = || alive.iter().map(|&site| &self.lifting.sites[site]).filter(|site| !site.is_auxiliary);
        (0..=self.family.dimension())
            .map(|j| proper().filter(|site| site.summand == j).map(|site| site.index).collect())
            .collect()
    }

    /// Cuts the points of a cell into cosets of the lattice of the `essential` polynomials. The
    /// first `mixed` of these slices keep their mixed points.
    fn slice(
        &mut self,
        points: Vec<Vec<i64>>,
        alive: &[usize],
        essential: &[usize],
        mixed: u64,
    ) -> Result<()> {
        let lattice = faces::lattice(self.family, &self.face(alive), essential.iter().copied())?;
        let coset = |point: Vec<i64>| {
            let mut representative = point.clone();
            lattice.reduce(&mut representative).map(|_| (representative, point))
        };
        let slices = points.into_iter().map(coset).process_results(|pairs| pairs.into_group_map())?;
        for (index, (_, points)) in (0..).zip(slices.into_iter().sorted()) {
            self.fill(points, alive, essential, &lattice, index < mixed)?;
        }
        Ok(())
    }

    /// One step of the recursion, for a slice.
    fn fill(
        &mut self,
        points: Vec<Vec<i64>>,
        alive: &[usize],
        essential: &[usize],
        lattice: &Lattice,
        may_be_mixed: bool,
    ) -> Result<()> {
        let secondary = self.fill_primary_cell(points, alive, essential, may_be_mixed)?;
        for (cell, points) in secondary {
            let face = self.face(&cell);
            let (subfamily, own_lattice) = self.essential_subfamily(&face, &essential[1..])?;
            // The exponent of the subfamily's resultant in that of the cell; 0 unless it is the only one.
            let mut mixed = 0;
            if may_be_mixed {
                mixed =
                    self.degree(&face, essential, lattice)? / self.degree(&face, &subfamily, &own_lattice)?;
            }
            self.slice(points, &cell, &subfamily, mixed)?;
        }
        Ok(())
    }

    /// Lifts the vertex b of the first polynomial, and makes a row for each point of the primary cell. Returns the
    /// other points, by the sites of their secondary cells.
    fn fill_primary_cell(
        &mut self,
        points: Vec<Vec<i64>>,
        alive: &[usize],
        essential: &[usize],
        may_be_mixed: bool,
    ) -> Result<BTreeMap<Vec<usize>, Vec<Vec<i64>>>> {
        let first = essential[0];
        let Lifting { sites, lifts, shift } = &self.lifting;
        let b = (first, chosen_vertex(self.family, &self.face(alive), first)?);
        let is_own_auxiliary = |site: usize| sites[site].is_auxiliary && sites[site].summand == first;
        let alive = alive.iter().copied().filter(|&site| !is_own_auxiliary(site)).collect_vec();

        let mut secondary = BTreeMap::<_, Vec<_>>::new();
        for point in points {
            self.options.check_cancelled()?;
            let mut location = Location::new(sites, alive.clone(), &target(&point, shift))
                .expect("the point lies in the cell");
            location.pull_down(|site| (sites[site].summand, sites[site].index) == b);
            if location.vertex(sites, first) != Some(b) {
                secondary.entry(location.alive).or_default().push(point);
                continue;
            }
            location.refine(lifts);
            let content = essential[1..].iter().rev().find_map(|&j| location.vertex(sites, j));
            let is_mixed = may_be_mixed && content.is_none();
            self.rows.push(MatrixRow::new(self.family, point, content.unwrap_or(b), is_mixed));
        }
        Ok(secondary)
    }

    /// The total degree of the resultant of some polynomials on a face, in this lattice.
    fn degree(&self, face: &Face, polynomials: &[usize], lattice: &Lattice) -> Result<u64> {
        let restriction = faces::restriction(self.family, face, polynomials, lattice)?;
        Ok(resultant_degrees(&restriction, self.options)?.iter().sum())
    }

    /// A smallest set of polynomials that outnumber the dimension of their sum on the face.
    fn essential_subfamily(&self, face: &Face, polynomials: &[usize]) -> Result<(Vec<usize>, Lattice)> {
        let mut subfamily = polynomials.to_vec();
        for &j in polynomials {
            for smaller in subfamily.clone().into_iter().filter(|&other| other != j).powerset() {
                if faces::lattice(self.family, face, smaller.iter().copied())?.basis().len() < smaller.len() {
                    subfamily = smaller;
                    break;
                }
            }
        }
        let lattice = faces::lattice(self.family, face, subfamily.iter().copied())?;
        Ok((subfamily, lattice))
    }
}
