//! What a picture of a plane curve, of the roots of a system, or of its regions shows.

mod contour;
mod drawing;
mod regions;
mod window;

pub use window::Window;

use itertools::Itertools;

use self::contour::Segment;
use crate::algebra::{Meaning, Polynomial};
use crate::eliminate;
use crate::error::{Error, Result};
use crate::run::Options;
use crate::solve::{Decimal, Method, Root, Solutions, rounded_roots};
use crate::system::Equations;

/// All that a double holds.
const DIGITS: u32 = 16;

/// The special points of a curve are as many as the square of its degree. Beyond this one they take seconds, and
/// the window is fitted to its points on the axes alone.
const DEGREE_FOR_SPECIAL_POINTS: u64 = 24;

/// A picture of a plane curve, of the roots of a system, or of its regions.
///
/// ```
/// use rescomplex::{Options, Plot};
/// let folium = Plot::curve(&"x^3 + y^3 = 3*x*y".parse()?, None, &Options::default())?;
/// let mut svg = Vec::new();
/// folium.write_svg(&mut svg)?;
/// assert!(svg.starts_with(b"<svg") && !folium.is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Plot {
    pub(crate) panels: Vec<Panel>,
}

/// One plane of a picture.
#[derive(Clone, Debug)]
pub(crate) struct Panel {
    pub(crate) axes: [String; 2],
    pub(crate) window: Window,
    pub(crate) curves: Vec<Vec<Segment>>,
    pub(crate) points: Vec<([f64; 2], Mark)>,
    /// They lie below all else.
    pub(crate) areas: Vec<Area>,
}

/// A polygon of parameter values that have one number of roots.
#[derive(Clone, Debug)]
pub(crate) struct Area {
    pub(crate) corners: Vec<[f64; 2]>,
    pub(crate) count: u64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Mark {
    RealRoot,
    ComplexRoot,
    /// A point of the first curve, which may have no branch through it.
    OfTheCurve,
}

impl Plot {
    /// Whether [`of`](Self::of) takes these equations: they have no parameters.
    pub fn suits(equations: &Equations) -> bool {
        let symbols = equations.symbols().len() - equations.dependent().len();
        equations.unknowns.as_ref().is_none_or(|unknowns| unknowns.len() == symbols)
    }

    /// The [`curve`](Self::curve) of one equation in two names, and otherwise the [`roots`](Self::roots).
    ///
    /// # Errors
    /// As for those.
    pub fn of(equations: &Equations, window: Option<Window>, options: &Options) -> Result<Self> {
        let draw = if is_one_curve(equations) { Self::curve } else { Self::roots };
        draw(equations, window, options)
    }

    /// The real points of one equation in two names, or of what is left in two names once the unknowns are eliminated.
    /// Without a window, it shows the singular points and those with a tangent along an axis.
    ///
    /// # Errors
    /// If that is no curve with rational coefficients, or the job is over a limit or is cancelled.
    pub fn curve(equations: &Equations, window: Option<Window>, options: &Options) -> Result<Self> {
        let curve = plane_curve(equations, options)?;
        let special = special_points(&curve, options)?;
        let window = window.unwrap_or_else(|| Window::around(&special));
        let panel = Panel {
            axes: [0, 1].map(|axis| curve.variables()[axis].clone()),
            window,
            curves: vec![contour::segments(&curve, &window, options)?],
            points: special.into_iter().map(|point| (point, Mark::OfTheCurve)).collect(),
            areas: Vec::new(),
        };
        Ok(Self { panels: vec![panel] })
    }

    /// The isolated roots: each unknown in its complex plane, and for two unknowns first the real plane, in this
    /// window, with the curve of each polynomial.
    ///
    /// # Errors
    /// As for [`solve`](crate::solve()).
    pub fn roots(equations: &Equations, window: Option<Window>, options: &Options) -> Result<Self> {
        check_real(equations)?;
        let solutions = rounded_roots(equations, Method::Auto, DIGITS, options)?;
        let mut panels = Vec::new();
        if solutions.variables.len() == 2 {
            panels.push(real_plane(equations, &solutions, window, options)?);
        } else if window.is_some() {
            return Err(Error::invalid("a window is a part of the real plane, so it needs two unknowns"));
        }
        panels.extend((0..solutions.variables.len()).map(|unknown| complex_plane(&solutions, unknown)));
        Ok(Self { panels })
    }

    /// Whether no point of a curve, no root and no region lies in the picture.
    pub fn is_empty(&self) -> bool {
        let has_points = |panel: &Panel| panel.points.iter().any(|&(point, _)| panel.window.contains(point));
        let has_curves = |panel: &Panel| panel.curves.iter().any(|curve| !curve.is_empty());
        !self.panels.iter().any(|panel| has_points(panel) || has_curves(panel) || !panel.areas.is_empty())
    }
}

fn is_one_curve(equations: &Equations) -> bool {
    // In a curve, a word for π is a name like any other.
    let is_a_name = |symbol: usize| {
        equations.constant(&equations.symbols()[symbol]).is_some_and(|own| own.meaning == Meaning::NamedPi)
    };
    let is_plain = equations.dependent().into_iter().all(is_a_name) && equations.angles.is_empty();
    equations.differences.len() == 1 && equations.symbols().len() == 2 && is_plain
}

fn is_polynomial(equations: &Equations) -> bool {
    equations.dependent().is_empty() && equations.angles.is_empty() && equations.domain.complex.is_empty()
}

fn check_real(equations: &Equations) -> Result<()> {
    match equations.modulus().or(equations.ring_modulus()) {
        Some(_) => Err(Error::invalid("a picture shows real or complex numbers, so there can be no modulus")),
        None => Ok(()),
    }
}

/// A square-free polynomial in two variables.
fn plane_curve(equations: &Equations, options: &Options) -> Result<Polynomial> {
    check_real(equations)?;
    let equations = &*equations.exact(&options.limits)?;
    let curve = if is_one_curve(equations) {
        equations.differences[0].numerator().square_free_part(&options.limits)?
    } else if equations.unknowns.is_none() && equations.left_sides.iter().all(Option::is_some) {
        crate::eliminate::implicitize(equations, options)?.equation
    } else {
        eliminate(equations, options)?.equation
    };
    let is_kept = |symbol: usize| curve.variables().contains(&equations.symbols()[symbol]);
    let has_other_symbols = equations.dependent().into_iter().any(is_kept)
        || equations.angles.iter().any(|angle| is_kept(angle.sine));
    if curve.variables().len() != 2 || has_other_symbols {
        return Err(Error::invalid(format!(
            "a plane curve has two coordinates and rational coefficients, but what is left is in: {}",
            curve.variables().join(", ")
        )));
    }
    if curve.is_zero() {
        return Err(Error::invalid("the equations hold on the whole plane, so there is no curve"));
    }
    Ok(curve)
}

/// The real points with a tangent along an axis, which include the singular ones, and those on the axes.
fn special_points(curve: &Polynomial, options: &Options) -> Result<Vec<[f64; 2]>> {
    let ring = curve.ring();
    let mut conditions = vec![Polynomial::variable(ring, 0), Polynomial::variable(ring, 1)];
    if curve.total_degree() <= DEGREE_FOR_SPECIAL_POINTS {
        conditions.extend([curve.derivative(0), curve.derivative(1)]);
    }
    let mut points = Vec::new();
    for condition in conditions {
        let system =
            Equations::of_fractions(ring.clone(), vec![curve.clone().into(), condition.into()], vec![0, 1]);
        points.extend(real_points(&rounded_roots(&system, Method::Auto, DIGITS, options)?));
    }
    Ok(points)
}

fn real_points(solutions: &Solutions) -> Vec<[f64; 2]> {
    let real = solutions.roots.iter().filter(|root| root.is_real);
    real.map(|root| [0, 1].map(|axis| root.point[axis][0].to_f64())).collect()
}

fn real_plane(
    equations: &Equations,
    solutions: &Solutions,
    window: Option<Window>,
    options: &Options,
) -> Result<Panel> {
    let roots = real_points(solutions);
    let window = window.unwrap_or_else(|| Window::around(&roots));
    let mut curves = Vec::new();
    if is_polynomial(equations) {
        let is_swapped = solutions.variables != equations.symbols();
        for mut polynomial in equations.numerators() {
            if is_swapped {
                polynomial = polynomial.map_exponents(&equations.ring, |powers| vec![powers[1], powers[0]]);
            }
            curves.push(contour::segments(&polynomial.square_free_part(&options.limits)?, &window, options)?);
        }
    }
    let axes = [0, 1].map(|axis| solutions.variables[axis].clone());
    Ok(Panel {
        axes,
        window,
        curves,
        points: roots.into_iter().map(|root| (root, Mark::RealRoot)).collect(),
        areas: Vec::new(),
    })
}

fn complex_plane(solutions: &Solutions, unknown: usize) -> Panel {
    let marked = |root: &Root| {
        let mark = if root.is_real { Mark::RealRoot } else { Mark::ComplexRoot };
        (root.point[unknown].each_ref().map(Decimal::to_f64), mark)
    };
    let points = solutions.roots.iter().map(marked).collect_vec();
    let window = Window::around(&points.iter().map(|&(point, _)| point).collect_vec());
    let axes = ["Re", "Im"].map(|part| format!("{part} {}", solutions.variables[unknown]));
    Panel { axes, window, curves: Vec::new(), points, areas: Vec::new() }
}
