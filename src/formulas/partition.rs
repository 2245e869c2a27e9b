//! Partition matrices with toric residue ±1: Cattani and Dickenstein, "A note on the computation
//! of sparse resultants", Definition 4.2.
//!
//! Give each point of each support one of n + 1 colours, and let f_jk be the part of f_j of colour
//! k. If no facet of the sum has points of n + 1 different colours in the n + 1 polynomials, then
//! det(f_jk) lies in the interior, and its residue is an integer.

use itertools::Itertools;

use super::faces;
use super::faces::Face;
use crate::algebra::Matrix;
use crate::error::Result;
use crate::geometry::{MixedSubdivision, difference};
use crate::run::Options;

/// A recolouring is kept with this chance for each fault that it adds, so that the search leaves local minima.
const CHANCE_OF_A_WORSE_STEP: f64 = 0.2;

/// About a second of search. The planar families of the tests need far fewer.
const SEARCH_STEPS: usize = 300_000;

/// The colour of each point, and the residue of the determinant.
pub(super) struct Partition {
    pub(super) colours: Vec<Vec<usize>>,
    pub(super) residue: i64,
}

struct PartitionSearch {
    facets: Vec<Face>,
    /// For each point, the vertex of its smallest face that it takes its colour from.
    leaders: Vec<Vec<usize>>,
    /// The edges of f_1, …, f_n in each of their mixed cells, with the cell's orientation.
    cells: Vec<(Face, i64)>,
}

/// Whether the polynomials from `j` on can take distinct colours that are not yet `taken`.
fn has_transversal(facet: &Face, colours: &[Vec<usize>], j: usize, taken: &mut Vec<usize>) -> bool {
    j == facet.len()
        || facet[j].iter().map(|&k| colours[j][k]).unique().any(|colour| {
            !taken.contains(&colour) && {
                taken.push(colour);
                let found = has_transversal(facet, colours, j + 1, taken);
                taken.pop();
                found
            }
        })
}

impl PartitionSearch {
    fn new(lexicographic: &MixedSubdivision) -> Self {
        let family = lexicographic.family();
        let facets = faces::facets(lexicographic);
        let leaders = family.map(|j, k| {
            let shares_faces =
                |other: &usize| facets.iter().all(|facet| !facet[j].contains(&k) || facet[j].contains(other));
            family.supports()[j].descending().into_iter().find(shares_faces).unwrap_or(k)
        });
        let mixed =
            lexicographic.cells().iter().filter(|cell| cell.faces()[1..].iter().all(|face| face.len() == 2));
        let cells = mixed.map(|cell| {
            let edges = (1..)
                .zip(&cell.faces()[1..])
                .map(|(j, edge)| difference(family.point(j, edge[0]), family.point(j, edge[1])));
            (cell.faces().to_vec(), Matrix::from_rows(family.dimension(), edges).determinant().signum())
        });
        Self { cells: cells.collect(), facets, leaders }
    }

    /// The residue is a sum over the roots of f_1, …, f_n, and does not depend on the coefficients.
    /// So degenerate them along the subdivision: the roots of each mixed cell then add up to its
    /// orientation times the determinant of the differences of the colours of its edges.
    fn residue(&self, colours: &[Vec<usize>]) -> i64 {
        let n = colours.len() - 1;
        let term = |(edges, orientation): &(Face, i64)| {
            let row = |j: usize| {
                (1..=n)
                    .map(|colour| {
                        i64::from(colours[j][edges[j][0]] == colour)
                            - i64::from(colours[j][edges[j][1]] == colour)
                    })
                    .collect_vec()
            };
            orientation * Matrix::from_rows(n, (1..=n).map(row)).determinant().signum()
        };
        self.cells.iter().map(term).sum()
    }

    fn faults(&self, colours: &[Vec<usize>]) -> i64 {
        self.facets.iter().filter(|facet| has_transversal(facet, colours, 0, &mut Vec::new())).count() as i64
            + (self.residue(colours).abs() - 1).abs()
    }

    fn recolour(&self, colours: &mut [Vec<usize>], j: usize, leader: usize, colour: usize) {
        for (own, _) in colours[j].iter_mut().zip(&self.leaders[j]).filter(|(_, own)| **own == leader) {
            *own = colour;
        }
    }
}

impl Partition {
    /// Colours each point by the first face of a flag that it lies on, which works when the
    /// polytopes share that flag. Otherwise it changes the colours of vertices at random, preferring
    /// fewer faults. `None` if that finds nothing.
    pub(super) fn find(lexicographic: &MixedSubdivision, options: &Options) -> Result<Option<Self>> {
        let family = lexicographic.family();
        let search = PartitionSearch::new(lexicographic);
        let n = family.dimension();
        let mut face = family.map(|_, k| k);
        let mut by_flag = family.map(|_, _| 0);
        for colour in 1..=n {
            face = faces::facets_of(family, &face, &search.facets)?.swap_remove(0);
            for (points, colours) in face.iter().zip(&mut by_flag) {
                for &k in points {
                    colours[k] = colour;
                }
            }
        }
        // The flag's own colours are already those of a vertex of each smallest face.
        if search.faults(&by_flag) == 0 {
            return Ok(Some(Self { residue: search.residue(&by_flag), colours: by_flag }));
        }
        let mut colours = family.map(|j, k| by_flag[j][search.leaders[j][k]]);
        let mut faults = search.faults(&colours);
        let mut random = fastrand::Rng::with_seed(0);
        for _ in 0..SEARCH_STEPS {
            if faults == 0 {
                return Ok(Some(Self { residue: search.residue(&colours), colours }));
            }
            options.check_cancelled()?;
            let j = random.usize(..=n);
            let leader = search.leaders[j][random.usize(..colours[j].len())];
            let before = colours[j][leader];
            search.recolour(&mut colours, j, leader, random.usize(..=n));
            match search.faults(&colours) {
                new if random.f64() < CHANCE_OF_A_WORSE_STEP.powi((new - faults) as i32) => faults = new,
                _ => search.recolour(&mut colours, j, leader, before),
            }
        }
        Ok(None)
    }
}
