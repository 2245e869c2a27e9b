//! Fine coherent mixed subdivisions: Groh, "Resultant complexes of toric systems", §1.3.

use itertools::Itertools;

use super::tableau::LARGEST_VOLUME;
use super::triangulation::{LiftedPoint, Simplex, Triangulation};
use super::vertices::vertices;
use super::{difference, overflow};
use crate::algebra::{Integer, Matrix, Rational};
use crate::error::{Error, Limit, Result};
use crate::run::Options;
use crate::run::costs;
use crate::system::{Family, Lift};

/// A cell of a mixed subdivision: a sum of simplices, one from each support, whose dimensions add
/// up to n.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MixedCell {
    faces: Vec<Vec<usize>>,
    determinant: u64,
    /// The points (polynomial, index) whose opposite wall lies on the boundary of the Minkowski sum.
    pub(super) boundary: Vec<(usize, usize)>,
}

impl MixedCell {
    fn new(simplex: &Simplex<'_>, points: &[LiftedPoint], n: usize) -> Self {
        let mut faces = vec![Vec::new(); n + 1];
        let mut boundary = Vec::new();
        for (&column, neighbour) in simplex.tableau.basis.iter().zip(simplex.neighbours) {
            let LiftedPoint { polynomial, index, .. } = points[column];
            faces[polynomial].push(index);
            if neighbour.is_none() {
                boundary.push((polynomial, index));
            }
        }
        for face in faces.iter_mut() {
            face.sort_unstable();
        }
        boundary.retain(|&(polynomial, _)| faces[polynomial].len() > 1);
        boundary.sort_unstable();
        Self { faces, determinant: simplex.tableau.volume as u64, boundary }
    }

    /// For each polynomial, the indices into its support of the vertices of its simplex.
    pub fn faces(&self) -> &[Vec<usize>] {
        &self.faces
    }

    /// Groh's σ: each polynomial whose simplex is a single point, with the index of that point.
    pub fn vertices(&self) -> impl Iterator<Item = (usize, usize)> {
        self.faces.iter().enumerate().filter(|(_, face)| face.len() == 1).map(|(j, face)| (j, face[0]))
    }

    /// The index of the lattice that the edges of the cell generate: the volume of a mixed cell.
    pub fn determinant(&self) -> u64 {
        self.determinant
    }

    pub(crate) fn volume(&self) -> f64 {
        self.faces
            .iter()
            .flat_map(|face| 1..face.len())
            .fold(self.determinant as f64, |volume, k| volume / k as f64)
    }

    /// The n edges from the first point of each simplex to its others.
    pub(super) fn edges(&self, family: &Family) -> Vec<Vec<i64>> {
        let faces = self.faces.iter().enumerate();
        faces
            .flat_map(|(j, face)| {
                face[1..].iter().map(move |&k| difference(family.point(j, k), family.point(j, face[0])))
            })
            .collect()
    }

    /// The linear forms that give the coordinates along the edges, times the determinant.
    pub(super) fn edge_coordinates(&self, family: &Family) -> Matrix {
        let edges = Matrix::from_rows(family.dimension(), self.edges(family));
        edges.scaled_inverse().expect("a cell is full-dimensional").0.transpose()
    }
}

/// The subdivision of the Minkowski sum of a [`Family`] that the lower hull of a [`Lift`] induces.
///
/// Wherever the lift leaves a cell that is not a sum of simplices, it is refined
/// lexicographically: the vertices of the Newton polytopes are pulled down one by one, polynomial
/// by polynomial, largest exponent first. Without a lift, that refinement is all there is.
///
/// ```
/// use rescomplex::{MixedSubdivision, Options, System};
/// let system: System = "{{{0,0},{2,2},{1,3}}, {{0,0},{2,0},{1,2}}, {{3,0},{1,1}}}".parse()?;
/// let subdivision = MixedSubdivision::new(system.family(), None, &Options::default())?;
/// assert_eq!(subdivision.degrees(), [5, 7, 7]);
/// # Ok::<(), rescomplex::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct MixedSubdivision {
    family: Family,
    given: Option<Lift>,
    triangulation: Triangulation,
    cells: Vec<MixedCell>,
    initial_exponents: Vec<Vec<u64>>,
    is_tight: bool,
}

impl MixedSubdivision {
    /// Subdivides. There are no cells if the Minkowski sum is not full-dimensional.
    ///
    /// # Errors
    /// If the lift does not fit the family or leaves out a vertex, or the cells are too many or
    /// too large.
    pub fn new(family: &Family, lift: Option<&Lift>, options: &Options) -> Result<Self> {
        let triangulation = Triangulation { points: lifted_points(family, lift)? };
        let points = &triangulation.points;
        let mut cells = Vec::new();
        let mut is_tight = true;
        triangulation.walk(family, |simplex| {
            is_tight = is_tight && (lift.is_none() || lies_in_tight_cell(&simplex, points));
            cells.push(MixedCell::new(&simplex, points, family.dimension()));
            options.limits.check(Limit::Cells, cells.len() as f64)?;
            options.spend(Self::cell_work(family))?;
            options.check_cancelled()
        })?;
        cells.sort_unstable_by(|a, b| a.faces.cmp(&b.faces));
        if cells.iter().map(|cell| u128::from(cell.determinant)).sum::<u128>() >= LARGEST_VOLUME.into() {
            return Err(overflow());
        }

        let mut initial_exponents = family.map(|_, _| 0);
        for cell in &cells {
            if let Ok((j, k)) = cell.vertices().exactly_one() {
                initial_exponents[j][k] += cell.determinant;
            }
        }
        Ok(Self {
            family: family.clone(),
            given: lift.cloned(),
            triangulation,
            cells,
            initial_exponents,
            is_tight,
        })
    }

    /// In multiply-adds.
    pub(crate) fn cell_work(family: &Family) -> f64 {
        costs::TABLEAU_ENTRY * (family.point_count() * (2 * family.dimension() + 1)) as f64
    }

    /// The family that is subdivided.
    pub fn family(&self) -> &Family {
        &self.family
    }

    /// The cells, in lexicographic order of their faces.
    pub fn cells(&self) -> &[MixedCell] {
        &self.cells
    }

    /// The degree of the resultant in the coefficients of each polynomial: the mixed volume of
    /// the other Newton polytopes.
    pub fn degrees(&self) -> Vec<u64> {
        self.initial_exponents.iter().map(|exponents| exponents.iter().sum()).collect()
    }

    /// The exponent of each coefficient in the monomial of the resultant that has least weight
    /// under the lift (Sturmfels, "On the Newton polytope of the resultant", Theorem 2.1).
    pub fn initial_exponents(&self) -> &[Vec<u64>] {
        &self.initial_exponents
    }

    /// Whether the given lift was tight in Groh's sense before it was refined.
    pub fn is_tight(&self) -> bool {
        self.is_tight
    }

    /// The cells of the given lift before it was refined: for each, the points of each support on it.
    pub(crate) fn coarse_cells(&self) -> Result<Vec<Vec<Vec<usize>>>> {
        let mut cells = std::collections::BTreeSet::new();
        self.triangulation.walk(&self.family, |simplex| {
            let mut faces = vec![Vec::new(); self.family.dimension() + 1];
            let touching = self
                .triangulation
                .points
                .iter()
                .zip(simplex.clearances)
                .filter(|(_, clearance)| clearance.is_zero());
            for (point, _) in touching {
                faces[point.polynomial].push(point.index);
            }
            for face in faces.iter_mut() {
                face.sort_unstable();
            }
            cells.insert(faces);
            Ok(())
        })?;
        Ok(cells.into_iter().collect())
    }

    /// A lift whose lower hull is exactly this subdivision: the given one, if it needed no refining.
    ///
    /// # Errors
    /// None in practice: it repeats the arithmetic that built the subdivision.
    pub fn lift(&self) -> Result<Lift> {
        let witness = self.triangulation.witness(&self.family)?;
        if let (None, Some(given)) = (&witness, &self.given) {
            return Ok(given.clone());
        }
        let mut heights = self.family.map(|_, _| None);
        for (column, point) in self.triangulation.points.iter().enumerate() {
            let height = witness.as_ref().map_or(&point.height, |heights| &heights[column]);
            heights[point.polynomial][point.index] = Some(height.clone().into());
        }
        Ok(Lift::new(heights))
    }
}

/// The points that take part, in the order in which ties are broken. Points that are not vertices
/// are pushed up first, which takes them out wherever the lift allows and keeps the cells few.
fn lifted_points(family: &Family, lift: Option<&Lift>) -> Result<Vec<LiftedPoint>> {
    if let Some(lift) = lift {
        lift.check(family).map_err(|(_, error)| error)?;
    }
    let given = lift.iter().flat_map(|lift| lift.heights()).flatten().flatten();
    let scale = Rational::from(Rational::common_denominator(given).1);
    let mut points = Vec::new();
    for (polynomial, support) in family.supports().iter().enumerate() {
        let is_vertex = vertices(support)?;
        for index in support.descending() {
            let height = match lift.map(|lift| &lift.heights()[polynomial][index]) {
                Some(Some(height)) => (height * &scale).numerator().clone(),
                _ if !is_vertex[index] => continue,
                None => Integer::default(),
                Some(None) => {
                    let point = &support.points()[index];
                    return Err(Error::invalid(format!(
                        "the lift leaves out {point:?}, which is a vertex of support {}",
                        polynomial + 1
                    )));
                }
            };
            points.push(LiftedPoint {
                polynomial,
                index,
                height,
                nudge: if is_vertex[index] { -1 } else { 1 },
            });
        }
    }
    points.sort_by_key(|point| -point.nudge);
    Ok(points)
}

/// Whether every other point on the plane of the simplex lies in the span of its own polynomial's face.
fn lies_in_tight_cell(simplex: &Simplex<'_>, points: &[LiftedPoint]) -> bool {
    (0..points.len()).filter(|&column| simplex.clearances[column].is_zero()).all(|column| {
        simplex
            .tableau
            .circuit(column)
            .all(|(other, _)| points[other].polynomial == points[column].polynomial)
    })
}
