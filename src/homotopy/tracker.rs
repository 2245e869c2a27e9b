//! Follows the paths of a homotopy H(x, u) = 0 from their starts to the time u = 0, with one path in each lane. A lane
//! takes the next path when its own has ended, and no path depends on its neighbours.
//!
//! A step predicts by the cubic through the last two points and their tangents, and corrects by two of Newton's steps.
//! Their sizes decide whether it is taken, and how long the next one is. Nothing here is proved: a path may be lost, or
//! jump onto another, and its caller finds that out by counting.

use num_complex::Complex64;

use super::newton::{Moving, Newton, Terms};
use super::numbers::{Complex, DoubleDoubles, Doubles, Mask, PORTABLE_WIDTH, Pair, Real, Rough};
use crate::error::Result;
use crate::field::lanes::{Lanes, any_lanes, vectorized, with_kernel};
use crate::run::Options;

/// A step is taken if its corrections are within this factor of those that were aimed at.
const SLACK: f64 = 4.0;

/// The first step is this share of the time that is left.
const FIRST_STEP: f64 = 0.2;

/// A step changes by no more than these factors.
const MOST_GROWTH: f64 = 2.5;
const MOST_SHRINKING: f64 = 0.2;

/// A path is given up at a step below this share of the time that is left. Rounding errors then hide the corrections.
const SHORTEST_STEP: f64 = 1e-9;

/// A coordinate that falls by this factor in the last step is taken for 0.
const VANISHING: f64 = 1e-12;

/// Toric derivatives need coordinates that are not exactly 0, so each gets this share of its weight added.
const NUDGE: f64 = 1e-40;

/// A path that is given up after this time was near a multiple root, a curve or infinity, and not near another path.
const LATE: f64 = 1e-3;

/// How paths are followed. Each way is tried on those that the one before has lost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Care {
    /// Long steps in doubles.
    Quick,
    /// Short steps in doubles.
    Careful,
    /// Short steps in pairs of doubles.
    Precise,
}

/// The figures of one [`Care`].
struct Control {
    /// The relative size of the first correction that a step aims at.
    correction: f64,
    /// The ratio of the second correction to the first that it aims at.
    contraction: f64,
    /// A correction below this may be all rounding errors, and so need not contract.
    noise: f64,
    /// A path that cannot reach the end from this time is given up.
    last_time: f64,
    most_steps: usize,
}

impl Care {
    pub(super) const ALL: [Self; 3] = [Self::Quick, Self::Careful, Self::Precise];

    fn control(self) -> Control {
        let quick =
            Control { correction: 0.06, contraction: 0.05, noise: 1e-8, last_time: 1e-12, most_steps: 1000 };
        let careful = Control { correction: 4e-3, contraction: 6e-3, most_steps: 4000, ..quick };
        match self {
            Self::Quick => quick,
            Self::Careful => careful,
            Self::Precise => Control { noise: 1e-15, last_time: 1e-26, ..careful },
        }
    }

    /// The work of a path, beside a quick one.
    pub(super) fn cost(self) -> f64 {
        /// The steps are half as long, and the paths that have failed are the long ones.
        const MORE_STEPS: f64 = 4.0;
        match self {
            Self::Quick => 1.0,
            Self::Careful => MORE_STEPS,
            Self::Precise => MORE_STEPS * <DoubleDoubles<1> as Real<1>>::COST,
        }
    }
}

/// Where a path begins.
pub(super) struct Start {
    /// It is near enough for Newton's method. A coordinate that is 0 may stay so along the whole path.
    pub(super) point: Vec<Complex64>,
    pub(super) time: f64,
    /// The numbers by which its homotopy differs from those of the other paths.
    pub(super) data: Vec<f64>,
}

/// How a path has ended.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum End {
    /// At a point where Newton's method converges fast.
    Reached(Vec<Pair>),
    /// Near the end, as at a multiple root, on a curve or at infinity. The `drift` u·‖x′‖/‖x‖ of its last point tends to 0
    /// on the way to a root, and to the order of the pole on the way to infinity.
    Singular { drift: f64 },
    /// On the way.
    Lost,
}

/// Equations whose coefficients change with the time.
pub(super) trait Homotopy {
    fn terms(&self) -> &Terms;

    /// Those of all terms. It must be inlined.
    fn coefficients<R: Real<W>, const W: usize>(
        &self,
        data: &[Doubles<W>],
        time: Doubles<W>,
        out: &mut [Moving<R, W>],
    );
}

/// The end of the path from each start, on this thread.
pub(super) fn follow(
    homotopy: &impl Homotopy,
    starts: &mut dyn Iterator<Item = Start>,
    care: Care,
    options: &Options,
) -> Result<Vec<End>> {
    with_kernel!(options.chosen_kernel()?, L => {
        const WIDTH: usize = if L::WIDTH > PORTABLE_WIDTH { L::WIDTH } else { PORTABLE_WIDTH };
        in_lanes::<L, WIDTH>(homotopy, starts, care, options)
    })
}

/// With `W` lanes, and the instructions of `L`.
pub(super) fn in_lanes<L: Lanes, const W: usize>(
    homotopy: &impl Homotopy,
    starts: &mut dyn Iterator<Item = Start>,
    care: Care,
    options: &Options,
) -> Result<Vec<End>> {
    let lanes = any_lanes::<L>();
    if care == Care::Precise {
        let mut tracker = Tracker::<_, DoubleDoubles<W>, W>::new(homotopy, care);
        vectorized!(lanes, tracker.run(starts, options))
    } else {
        let mut tracker = Tracker::<_, Doubles<W>, W>::new(homotopy, care);
        vectorized!(lanes, tracker.run(starts, options))
    }
}

/// The path in one lane.
#[derive(Clone, Copy)]
struct Lane {
    /// Its place among the ends.
    path: usize,
    time: f64,
    /// The length of the next step. That is 0 at the start, to find the tangent, and at the end, to polish the root.
    step: f64,
    steps_taken: usize,
}

/// One coordinate near the last point of the path, in Newton's form of the cubic. With the last step H, it is
/// x + h·`tangent` + h²·(`curvature` + (h + H)·`torsion`) after a further step h.
#[derive(Clone, Copy)]
struct Cubic<const W: usize> {
    tangent: Rough<W>,
    curvature: Rough<W>,
    torsion: Rough<W>,
}

struct Tracker<'a, H, R, const W: usize> {
    homotopy: &'a H,
    control: Control,
    newton: Newton<'a, R, W>,
    lanes: [Option<Lane>; W],
    data: Vec<Doubles<W>>,
    coefficients: Vec<Moving<R, W>>,
    point: Vec<Complex<R, W>>,
    cubics: Vec<Cubic<W>>,
    last_step: Doubles<W>,
    /// The size beside which the correction of each coordinate is measured.
    weights: Vec<Doubles<W>>,
    /// The least of those. It is 0, unless the coordinate began as 0 and so has no size of its own.
    least_weights: Vec<Doubles<W>>,
    /// The end of the step that is tried, and the tangent there.
    candidate: Vec<Complex<R, W>>,
    tangent: Vec<Rough<W>>,
}

impl<'a, H: Homotopy, R: Real<W>, const W: usize> Tracker<'a, H, R, W> {
    fn new(homotopy: &'a H, care: Care) -> Self {
        let terms = homotopy.terms();
        let n = terms.unknowns();
        let one = Complex::real(R::splat(1.0));
        let zero = Complex::zero();
        Self {
            homotopy,
            control: care.control(),
            newton: Newton::new(terms),
            lanes: [None; W],
            data: Vec::new(),
            coefficients: vec![Moving { value: one, rate: one }; terms.len()],
            point: vec![one; n],
            cubics: vec![Cubic { tangent: zero, curvature: zero, torsion: zero }; n],
            last_step: Doubles::splat(0.0),
            weights: vec![Doubles::splat(1.0); n],
            least_weights: vec![Doubles::splat(0.0); n],
            candidate: vec![one; n],
            tangent: vec![zero; n],
        }
    }

    #[inline(always)]
    fn run(&mut self, starts: &mut dyn Iterator<Item = Start>, options: &Options) -> Result<Vec<End>> {
        let mut ends = Vec::new();
        loop {
            self.fill_free_lanes(starts, &mut ends);
            if self.lanes.iter().all(Option::is_none) {
                return Ok(ends);
            }
            options.check_cancelled()?;

            let step = Doubles(self.lanes.map(|lane| lane.map_or(0.0, |lane| lane.step)));
            let time = Doubles(self.lanes.map(|lane| lane.map_or(1.0, |lane| lane.time))) - step;
            self.homotopy.coefficients(&self.data, time, &mut self.coefficients);
            self.predict(step);
            let mut corrections = [Doubles::splat(0.0); 2];
            for correction in &mut corrections {
                *correction = self.correct();
            }
            let taken = self.judge(corrections, &mut ends);
            self.advance(taken, step);
        }
    }

    fn fill_free_lanes(&mut self, starts: &mut dyn Iterator<Item = Start>, ends: &mut Vec<End>) {
        for lane in 0..W {
            if self.lanes[lane].is_some() {
                continue;
            }
            let Some(Start { point, time, data }) = starts.next() else { return };
            self.lanes[lane] = Some(Lane { path: ends.len(), time, step: 0.0, steps_taken: 0 });
            ends.push(End::Lost);

            self.data.resize(data.len(), Doubles::splat(1.0));
            for (all, own) in self.data.iter_mut().zip(data) {
                all.0[lane] = own;
            }
            let mut only_this = Mask::NONE;
            only_this.include(lane);
            let size = point.iter().map(Complex64::l1_norm).fold(1.0, f64::max);
            for (unknown, coordinate) in point.into_iter().enumerate() {
                let least_weight = if coordinate == Complex64::ZERO { size } else { 0.0 };
                let coordinate = coordinate + NUDGE * least_weight;
                self.point[unknown] = self.point[unknown].replaced(only_this, Complex::splat(coordinate));
                self.weights[unknown].0[lane] = coordinate.l1_norm().max(least_weight);
                self.least_weights[unknown].0[lane] = least_weight;
                let Cubic { tangent, curvature, torsion } = &mut self.cubics[unknown];
                for part in [tangent, curvature, torsion] {
                    *part = part.replaced(only_this, Complex::zero());
                }
            }
        }
    }

    #[inline(always)]
    fn predict(&mut self, step: Doubles<W>) {
        let both_steps = step + self.last_step;
        for ((candidate, &coordinate), cubic) in self.candidate.iter_mut().zip(&self.point).zip(&self.cubics)
        {
            let bend = cubic.torsion.scale_add(both_steps, cubic.curvature);
            *candidate = coordinate + Complex::of(bend.scale_add(step, cubic.tangent).scaled(step));
        }
    }

    /// One of Newton's steps from the candidate. Gives its relative size.
    #[inline(always)]
    fn correct(&mut self) -> Doubles<W> {
        self.newton.solve_at(&self.candidate, &self.coefficients);
        let mut square = Doubles::splat(0.0);
        for (unknown, candidate) in self.candidate.iter_mut().enumerate() {
            let [step, tangent] = self.newton.step_and_tangent(unknown);
            let correction = *candidate * step;
            let weight = self.weights[unknown].max(candidate.size());
            let relative = correction.size() * weight.inverse();
            square = relative.mul_add(relative, square);
            self.tangent[unknown] = candidate.rounded() * tangent.rounded();
            *candidate = *candidate - correction + Complex::real(R::of(weight * Doubles::splat(NUDGE)));
        }
        Doubles(square.0.map(f64::sqrt))
    }

    /// Sets the next step of each lane, or its end. Gives the lanes whose step is taken.
    fn judge(&mut self, [first, second]: [Doubles<W>; 2], ends: &mut [End]) -> Mask<W> {
        let control = &self.control;
        let mut taken = Mask::NONE;
        for index in 0..W {
            let Some(mut lane) = self.lanes[index].take() else { continue };
            let excess = control.excess(first.0[index], second.0[index]);
            let is_taken = excess <= SLACK;
            if lane.time == 0.0 {
                ends[lane.path] =
                    if is_taken { End::Reached(self.root_in(index)) } else { End::Singular { drift: 0.0 } };
                continue;
            }
            let time_of_the_point = lane.time;
            if is_taken {
                taken.include(index);
                lane.time -= lane.step;
            }

            // The error of the prediction grows with the fourth power of the step.
            let growth = (1.0 / excess).sqrt().sqrt().clamp(MOST_SHRINKING, MOST_GROWTH);
            let is_at_the_start = lane.step == 0.0 && is_taken;
            let wanted = if is_at_the_start { FIRST_STEP * lane.time } else { growth * lane.step };
            lane.step = wanted.min(lane.time);
            lane.steps_taken += 1;
            let is_stuck = lane.step < SHORTEST_STEP * lane.time || lane.steps_taken > control.most_steps;
            if lane.time > 0.0 && (is_stuck || lane.time < control.last_time) {
                let drift = time_of_the_point * self.relative_speed_in(index);
                ends[lane.path] = if lane.time < LATE { End::Singular { drift } } else { End::Lost };
            } else {
                self.lanes[index] = Some(lane);
            }
        }
        taken
    }

    fn relative_speed_in(&self, lane: usize) -> f64 {
        let speed: f64 = self.cubics.iter().map(|own| own.tangent.size().0[lane]).sum();
        let size: f64 = self.point.iter().map(|own| own.size().0[lane]).sum();
        speed / size
    }

    fn root_in(&self, lane: usize) -> Vec<Pair> {
        let coordinate = |(candidate, weight): (&Complex<R, W>, &Doubles<W>)| {
            let value = candidate.lane(lane);
            if value[0].l1_norm() < VANISHING * weight.0[lane] { Pair::default() } else { value }
        };
        self.candidate.iter().zip(&self.weights).map(coordinate).collect()
    }

    /// Moves the lanes that have `taken` their `step` to its end.
    #[inline(always)]
    fn advance(&mut self, taken: Mask<W>, step: Doubles<W>) {
        let taken = taken.opaque();
        let zero = Doubles::splat(0.0);
        let inverse = zero.replaced(step.exceeds(zero), step.inverse());
        for (unknown, cubic) in self.cubics.iter_mut().enumerate() {
            let from = self.point[unknown];
            let to = self.candidate[unknown];
            let tangent = self.tangent[unknown];
            let secant = (to - from).rounded().scaled(inverse);
            let curvature = (tangent - secant).scaled(inverse);
            let earlier_curvature = (secant - cubic.tangent).scaled(inverse);
            let torsion = (curvature - earlier_curvature).scaled(inverse);

            cubic.tangent = cubic.tangent.replaced(taken, tangent);
            cubic.curvature = cubic.curvature.replaced(taken, curvature);
            cubic.torsion = cubic.torsion.replaced(taken, torsion);
            self.point[unknown] = from.replaced(taken, to);
            let weight = from.size().max(to.size()).max(self.least_weights[unknown]);
            self.weights[unknown] = self.weights[unknown].replaced(taken, weight);
        }
        self.last_step = self.last_step.replaced(taken, step);
    }
}

impl Control {
    /// By what factor the two corrections of a step are larger than those that were aimed at.
    fn excess(&self, first: f64, second: f64) -> f64 {
        if !(first + second).is_finite() {
            return f64::INFINITY;
        }
        let contraction = if second <= self.noise { 0.0 } else { second / first };
        (first / self.correction).max(contraction / self.contraction)
    }
}
