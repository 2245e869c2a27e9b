//! The roots of as many equations as unknowns, whose coefficients have many real radicals. Each of those would multiply
//! the roots of the exact way by its index.
//!
//! The roots are counted modulo a prime at which the radicals have values. With long rationals in place of the radicals,
//! the equations have roots close to the true ones. The interval Newton method proves a true root next to each, and once
//! those are as many as the count, they are all: Moore, "Interval analysis".

use itertools::Itertools;

use super::check::decimals::Balls;
use super::splitting::{by_vanishing, isolated_roots};
use super::{Decimal, Root, own_unknowns};
use crate::algebra::{Ball, Dyadic, Fraction, Integer, Polynomial, RealRadical};
use crate::complex::StraightLineProgram;
use crate::error::Result;
use crate::run::Options;
use crate::split::Locus;
use crate::system::{Dimension, Equations};

/// The precision is doubled so many times at most. Roots that need more are closer than their digits show.
const DOUBLINGS: u32 = 4;

/// The radicals have so many bits beyond those of the result at first.
const SPARE_BITS: u64 = 64;

/// A box is wider than Newton's step by so many bits, so that the next step stays inside it.
const WIDENING_BITS: i64 = 8;

/// The roots of equations to so many digits, by the exact way.
type Solver<'a> = &'a dyn Fn(&Equations, u32) -> Result<Vec<Root>>;

/// `None` unless the method applies and proves all roots, which must be simple.
pub(super) fn roots(
    equations: &Equations,
    digits: u32,
    solve: Solver<'_>,
    options: &Options,
) -> Result<Option<Vec<Root>>> {
    let Some(radicals) = equations.numbers.many_real_radicals(&equations.ring) else { return Ok(None) };
    let locus = Locus::of(equations, &own_unknowns(equations));
    if !options.splits()
        || !locus.is_square()
        || !equations.radicals.is_empty()
        || !equations.angles.is_empty()
    {
        return Ok(None);
    }
    let Some(counts) = Counts::of(&locus, equations, options)? else { return Ok(None) };
    options.log_route("rationals in place of the radicals, and the interval Newton method");

    for doublings in 0..=DOUBLINGS {
        let bits = (Decimal::bits_for(digits) + SPARE_BITS) << doublings;
        let nearby = solve(&with_rationals(equations, &radicals, bits as i64, options)?, (bits / 3) as u32)?;
        let newton = Newton::new(&locus, equations, 2 * bits as i64);
        let mut boxes = Vec::new();
        for root in &nearby {
            options.check_cancelled()?;
            boxes.extend(newton.proved_box(root));
        }
        if let Some(roots) = counts.roots_in(&boxes, digits) {
            return Ok(Some(roots));
        }
    }
    Ok(None)
}

/// The equations without their exclusions, and with each radical to so many bits.
fn with_rationals(
    equations: &Equations,
    radicals: &[RealRadical],
    bits: i64,
    options: &Options,
) -> Result<Equations> {
    let symbols = radicals.iter().map(|radical| radical.symbol).collect_vec();
    let ring = equations.ring.without(&symbols);
    let mut polynomials = equations.numerators();
    for RealRadical { symbol, index, radicand } in radicals {
        let root = Ball::integer(radicand).principal_root(*index, 2 * bits).midpoint(-bits);
        let [above, below] =
            [root.real, Integer::from(1).shifted(bits)].map(|own| Polynomial::constant(&equations.ring, own));
        for polynomial in &mut polynomials {
            *polynomial = polynomial.substitute(*symbol, &above, &below, &options.limits)?.primitive();
        }
    }
    let differences = polynomials.iter().map(|own| Fraction::from(own.moved_to(&ring))).collect();
    let unknowns = own_unknowns(equations)
        .into_iter()
        .filter_map(|own| ring.index_of(&equations.symbols()[own]))
        .collect();
    Ok(Equations {
        numbers: equations.numbers.within(&ring),
        ..Equations::of_fractions(ring, differences, unknowns)
    })
}

/// How many roots there are, and at how many of them each coordinate is zero.
struct Counts {
    roots: usize,
    zeros: Vec<usize>,
}

impl Counts {
    /// `None` unless the roots are finitely many and simple.
    fn of(locus: &Locus, equations: &Equations, options: &Options) -> Result<Option<Self>> {
        let (image, _) = locus.embedded(&equations.numbers, options);
        let found = isolated_roots(&image, &options.silent())?;
        if found.dimension != Dimension::Exactly(0) && found.dimension != Dimension::Empty {
            return Ok(None);
        }
        let ring = image.ring.of_variables(&image.unknowns);
        let coordinates =
            (0..locus.unknowns.len()).map(|index| Polynomial::variable(&ring, index)).collect_vec();
        let mut counts = Self { roots: 0, zeros: vec![0; coordinates.len()] };
        for component in found.components {
            if component.multiplicity > 1 {
                return Ok(None);
            }
            for (part, is_zero) in by_vanishing(component, &coordinates, options)? {
                counts.roots += part.degree();
                for index in is_zero.into_iter().positions(|is_zero| is_zero) {
                    counts.zeros[index] += part.degree();
                }
            }
        }
        // The imaginary unit is one more unknown there, with two values.
        let conjugates = 1 + image.unknowns.len() - locus.unknowns.len();
        Ok(Some(Self {
            roots: counts.roots / conjugates,
            zeros: counts.zeros.iter().map(|own| own / conjugates).collect(),
        }))
    }

    /// `None` unless the boxes hold all roots, and are small enough to give their digits.
    fn roots_in(&self, boxes: &[ProvedBox], digits: u32) -> Option<Vec<Root>> {
        let are_apart =
            |a: &ProvedBox, b: &ProvedBox| a.sides.iter().zip(&b.sides).any(|(a, b)| !a.overlaps(b));
        if boxes.len() != self.roots || !boxes.iter().array_combinations().all(|[a, b]| are_apart(a, b)) {
            return None;
        }
        let may_be_zero = |index: usize| boxes.iter().filter(|own| own.sides[index].contains_zero()).count();
        if !(0..self.zeros.len()).map(may_be_zero).eq(self.zeros.iter().copied()) {
            return None;
        }
        let root = |ProvedBox { sides, is_real }: &ProvedBox| {
            let coordinate = |side: &Ball| {
                let mut value = if side.contains_zero() {
                    Dyadic::default()
                } else {
                    side.centre(Decimal::bits_for(digits) as i64)?
                };
                if *is_real {
                    value.imaginary = Integer::default();
                }
                Some(Decimal::parts_of(&value, digits))
            };
            Some(Root {
                point: sides.iter().map(coordinate).collect::<Option<_>>()?,
                is_real: *is_real,
                multiplicity: 1,
            })
        };
        boxes.iter().map(root).collect()
    }
}

/// It holds exactly one root, at which nothing excluded vanishes.
struct ProvedBox {
    sides: Vec<Ball>,
    is_real: bool,
}

struct Newton<'a> {
    unknowns: &'a [usize],
    values: StraightLineProgram,
    /// By rows.
    jacobian: StraightLineProgram,
    excluded: StraightLineProgram,
    /// The numbers have their values here.
    symbols: Vec<Ball>,
    are_real: bool,
    balls: Balls,
}

impl<'a> Newton<'a> {
    fn new(locus: &'a Locus, equations: &Equations, bits: i64) -> Self {
        let count = locus.ring.variable_count();
        let derivative = |(polynomial, &unknown): (&Polynomial, &usize)| polynomial.derivative(unknown);
        let derivatives =
            locus.polynomials.iter().cartesian_product(&locus.unknowns).map(derivative).collect_vec();
        let balls = Balls { bits };
        let symbols = balls.with_numbers(&equations.numbers, &locus.ring);
        Self {
            unknowns: &locus.unknowns,
            values: StraightLineProgram::new(count, &locus.polynomials),
            jacobian: StraightLineProgram::new(count, &derivatives),
            excluded: StraightLineProgram::new(count, &locus.excluded),
            are_real: symbols.iter().all(Ball::may_be_real),
            symbols,
            balls,
        }
    }

    fn at(&self, program: &StraightLineProgram, point: &[Ball]) -> Vec<Ball> {
        let mut symbols = self.symbols.clone();
        for (&unknown, value) in self.unknowns.iter().zip(point) {
            symbols[unknown] = value.clone();
        }
        program.substitute(&self.balls, symbols)
    }

    /// If x − J(X)⁻¹·f(x) lies inside a box X around x, then it holds the one root of X.
    fn proved_box(&self, nearby: &Root) -> Option<ProvedBox> {
        let bits = self.balls.bits;
        let exact = |[real, imaginary]: &[Decimal; 2]| {
            Ball::decimal([real.parts(), imaginary.parts()], bits).without_error()
        };
        let centre = nearby.point.iter().map(exact).collect_vec();
        let values = self.at(&self.values, &centre);
        let step = Ball::solve(&self.at(&self.jacobian, &centre), &values, bits)?;
        let order = step.iter().filter_map(Ball::upper_order).max().unwrap_or(-bits) + WIDENING_BITS;
        let around = centre.iter().map(|own| own.clone().with_error(order)).collect_vec();

        let step = Ball::solve(&self.at(&self.jacobian, &around), &values, bits)?;
        let mut sides = centre;
        for (side, step) in sides.iter_mut().zip(&step) {
            side.add_multiple(&(-1).into(), step, bits);
        }
        let is_inside = around.iter().zip(&sides).all(|(outer, inner)| outer.surrounds(inner));
        // With real coefficients and a real centre, the box holds the conjugate of its root too.
        let is_real = self.are_real && nearby.is_real;
        let is_decided = is_real || !sides.iter().all(Ball::may_be_real);
        let is_allowed = !self.at(&self.excluded, &sides).iter().any(Ball::contains_zero);
        (is_inside && is_decided && is_allowed).then_some(ProvedBox { sides, is_real })
    }
}
