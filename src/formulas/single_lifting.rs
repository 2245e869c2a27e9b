//! Algorithm B of Emiris and Konaxis, "Single-lifting Macaulay-type formulae of generalized unmixed
//! sparse resultants": the matrix of D'Andrea's recursion from one lifting.

use itertools::Itertools;

use super::faces::Face;
use super::locate::{Location, Site, generic_shift, lattice_points, sites, target};
use super::{FormulaMatrix, MatrixRow, faces, hypothesis};
use crate::algebra::Rational;
use crate::error::Result;
use crate::geometry::{MixedSubdivision, vertices};
use crate::run::Options;
use crate::system::{Family, System};

/// The weights of an auxiliary point are random thousandths, and the slopes of a lift random integers of 30 bits.
/// Any generic ones will do.
const WEIGHT_STEPS: i64 = 1000;
const LARGEST_SLOPE: i64 = 1 << 30;

/// The supports with the auxiliary points c of Definition 5, and the lifting β of Definition 6.
pub(super) struct Lifting {
    pub(super) sites: Vec<Site>,
    /// The heights, by decreasing order of magnitude, and turned over to use the lower hull.
    pub(super) lifts: Vec<Vec<Rational>>,
    pub(super) shift: Vec<Rational>,
}

/// The first polynomial whose Newton polytope is not a full-dimensional multiple of the first one's.
pub(super) fn mixed_polynomial(lexicographic: &MixedSubdivision) -> Result<Option<usize>> {
    let family = lexicographic.family();
    // The vertices in order, from the first, scaled so that the first nonzero coordinate is 1.
    let shape = |j: usize| {
        let is_vertex = vertices(&family.supports()[j])?;
        let corners = family.supports()[j]
            .descending()
            .into_iter()
            .filter(|&k| is_vertex[k])
            .map(|k| family.point(j, k))
            .collect_vec();
        let offsets = corners
            .iter()
            .flat_map(|corner| corner.iter().zip(corners[0]).map(|(x, first)| x - first))
            .collect_vec();
        let unit = offsets.iter().copied().find(|&x| x != 0).unwrap_or(1);
        Ok(offsets.into_iter().map(|x| Rational::new(x.into(), unit.into())).collect_vec())
    };
    let shapes: Vec<_> = (0..=family.dimension()).map(shape).collect::<Result<_>>()?;
    Ok(if lexicographic.cells().is_empty() {
        Some(0)
    } else {
        shapes.iter().position(|shape| *shape != shapes[0])
    })
}

/// The vertex b that is lifted on a face: the one listed first.
pub(super) fn chosen_vertex(family: &Family, face: &Face, j: usize) -> Result<usize> {
    let is_vertex = vertices(&family.supports()[j])?;
    Ok(face[j].iter().copied().filter(|&k| is_vertex[k]).min().expect("a face has a vertex"))
}

impl Lifting {
    pub(super) fn new(system: &System, lexicographic: &MixedSubdivision, options: &Options) -> Result<Self> {
        let family = system.family();
        let facets = faces::facets(lexicographic);
        let mut random = fastrand::Rng::with_seed(0);
        let n = family.dimension();
        let mut sites = sites(family);
        let (shift, tiny) = generic_shift(system, lexicographic, &sites, options)?;

        // Polynomial j gets a point inside each face of codimension j that the recursion reaches.
        let mut level: Vec<Face> = vec![family.map(|_, k| k)];
        for j in 0..n {
            let mut next = Vec::new();
            for face in &level {
                let site = auxiliary_site(family, face, j, &tiny, &mut random)?;
                let below = faces::facets_of(family, face, &facets)?;
                next.extend(below.into_iter().filter(|facet| !facet[j].contains(&site.index)));
                sites.push(site);
            }
            level = next.into_iter().unique().collect();
        }

        let mut lifts = (0..n).map(|j| lift_of_auxiliary_sites(&sites, j)).collect_vec();
        for j in 0..=n {
            lifts.push(linear_lift(&sites, j, &mut random));
        }
        Ok(Self { sites, lifts, shift })
    }
}

/// A point of polynomial j inside a face, within a `tiny` distance of its chosen vertex.
fn auxiliary_site(
    family: &Family,
    face: &Face,
    j: usize,
    tiny: &Rational,
    random: &mut fastrand::Rng,
) -> Result<Site> {
    let index = chosen_vertex(family, face, j)?;
    let vertex = family.point(j, index);
    let mut position = vertex.iter().map(|&x| Rational::from(x)).collect_vec();
    for &k in &face[j] {
        let share =
            Rational::new(random.i64(1..WEIGHT_STEPS).into(), (WEIGHT_STEPS * face[j].len() as i64).into());
        let weight = tiny * &share.expect("a face has points");
        for (x, (to, from)) in position.iter_mut().zip(family.point(j, k).iter().zip(vertex)) {
            *x = &*x + &(&weight * &(to - from).into());
        }
    }
    Ok(Site { summand: j, index, position, is_auxiliary: true })
}

/// It pulls down those of polynomial j.
fn lift_of_auxiliary_sites(sites: &[Site], j: usize) -> Vec<Rational> {
    sites
        .iter()
        .map(|site| if site.is_auxiliary && site.summand == j { (-1).into() } else { 0.into() })
        .collect()
}

/// A linear form on the support of polynomial j. Descending slopes give the cells of Example 22.
fn linear_lift(sites: &[Site], j: usize, random: &mut fastrand::Rng) -> Vec<Rational> {
    let slope = |_| Rational::from(random.i64(1..LARGEST_SLOPE));
    let slopes = (0..sites[0].position.len()).map(slope).sorted().rev().collect_vec();
    let height = |site: &Site| {
        if site.summand != j || site.is_auxiliary {
            return Rational::default();
        }
        slopes.iter().zip(&site.position).fold(Rational::default(), |sum, (slope, x)| sum + slope * x)
    };
    sites.iter().map(height).collect()
}

pub(super) fn matrix(
    system: &System,
    lexicographic: &MixedSubdivision,
    options: &Options,
) -> Result<FormulaMatrix> {
    if let Some(j) = mixed_polynomial(lexicographic)? {
        let culprit = if j == 0 {
            "they are flat".into()
        } else {
            format!("that of polynomial {} is no multiple of the first", j + 1)
        };
        let needs = format!(
            "a generalised unmixed family, whose Newton polytopes are multiples of one full-dimensional polytope, but {culprit}"
        );
        return Err(hypothesis("single-lifting", &needs));
    }
    let family = system.family();
    let Lifting { sites, lifts, shift } = Lifting::new(system, lexicographic, options)?;
    let row = |point: Vec<i64>| {
        options.check_cancelled()?;
        let mut location = Location::new(&sites, (0..sites.len()).collect(), &target(&point, &shift))
            .expect("the point lies in the sum");
        location.refine(&lifts);
        let vertices = (0..=family.dimension()).filter_map(|j| location.vertex(&sites, j)).collect_vec();
        Ok(MatrixRow::new(family, point, vertices[vertices.len() - 1], vertices.len() == 1))
    };
    Ok(FormulaMatrix::new(
        family,
        lattice_points(&sites[..family.point_count()], &shift, options)?
            .into_iter()
            .map(row)
            .collect::<Result<_>>()?,
    ))
}
