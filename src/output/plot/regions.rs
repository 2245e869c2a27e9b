//! Regions as a picture: the roots against one parameter, or the plane of two.
//!
//! Both are drawn strip by strip. Within a strip of the first parameter nothing meets, so the roots or the sections in
//! neighbouring columns are joined in their order.

use std::f64::consts::PI;

use itertools::Itertools;

use super::contour::Segment;
use super::{Area, Panel, Plot, Window};
use crate::algebra::{Rational, simplest_within};
use crate::error::{Error, Result};
use crate::regions::{Atlas, Order, RootCounter, Strip};
use crate::run::{Options, threads};
use crate::solve::Root;
use crate::system::{Equations, counted};

/// The columns across a whole window, and the fewest in a strip.
const COLUMNS: f64 = 240.0;
const FEWEST_COLUMNS: usize = 3;

/// The columns at the ends of a strip are this share of it inside. A fold is then closed to within a pixel.
const INSET: f64 = 1e-6;

/// A root is drawn from so many digits.
const DIGITS: u32 = 8;

/// A range is wider than what it is fitted to by this share on each open side.
const ROOM: f64 = 0.3;

/// The share on a side where regions go on for ever. They begin at the last change, often in a thin cusp.
const ROOM_FOR_ENDLESS_REGIONS: f64 = 1.0;

/// A value that is further from the middle half of all than so many times its width is on its way to infinity.
const REACH: f64 = 4.0;

/// The values over some points of a strip, which are as many for each.
struct Columns {
    strip: usize,
    columns: Vec<(f64, Vec<Vec<f64>>)>,
}

impl Plot {
    /// The [`regions`](crate::regions()) of one parameter, with each unknown of the roots against it; or those of two, in
    /// their plane. Each count has its colour. Without a window, it shows where the count changes.
    ///
    /// # Errors
    /// As for [`regions`](crate::regions()), and with more than two parameters.
    pub fn regions(equations: &Equations, window: Option<Window>, options: &Options) -> Result<Self> {
        let counter = RootCounter::new(equations, options)?;
        let names = counter.parameters();
        if names.len() > 2 {
            return Err(Error::invalid(format!(
                "a picture shows one parameter or two, found {}: {}; set the others to numbers",
                counted(names.len(), "parameter"),
                names.join(", ")
            )));
        }
        let atlas = Atlas::new(&counter, Order::AsGiven, options)?;
        let strips = atlas.strips();
        let across = window.map_or_else(|| range_of_the_strips(&strips), |own| [own.low[0], own.high[0]]);
        let picture = Picture { strips, across, up: window.map(|own| [own.low[1], own.high[1]]), options };
        let panels =
            if names.len() == 1 { picture.diagrams(&counter)? } else { vec![picture.plane(&atlas, names)?] };
        Ok(Self { panels })
    }
}

/// Around the ends at which the counts change. Where the conditions end it, it does not go on.
fn range_of_the_strips(strips: &[Strip]) -> [f64; 2] {
    let (Some(first), Some(last)) = (strips.first(), strips.last()) else { return [-1.0, 1.0] };
    let pattern = |strip: &Strip| strip.counts.iter().dedup().copied().collect_vec();
    let mut changes = vec![first.ends[0], last.ends[1]];
    for (left, right) in strips.iter().tuple_windows() {
        if pattern(left) != pattern(right) || left.ends[1] != right.ends[0] {
            changes.extend([left.ends[1], right.ends[0]]);
        }
    }
    if changes.iter().filter(|own| own.is_finite()).dedup().count() < 2 {
        changes.extend(strips.iter().flat_map(|own| own.ends));
    }
    let [low, high] = range_around(changes);
    let room = |strip: &Strip| {
        let has_regions = !strip.counts.iter().flatten().all_equal();
        if has_regions { ROOM_FOR_ENDLESS_REGIONS * (high - low) } else { 0.0 }
    };
    [(low - room(first)).max(first.ends[0]), (high + room(last)).min(last.ends[1])]
}

fn range_around(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let finite = values.into_iter().filter(|own| (own * REACH).is_finite());
    let (low, high) = finite.minmax().into_option().unwrap_or_default();
    let has_a_scale = high - low > f64::EPSILON.sqrt() * high.abs();
    let room = if has_a_scale { ROOM * (high - low) } else { 2.0 * high.abs().max(1.0) };
    [low - room, high + room]
}

/// Around the values that are not on their way to infinity.
fn range_of_most(values: Vec<f64>) -> [f64; 2] {
    let values = values.into_iter().sorted_by(f64::total_cmp).collect_vec();
    let Some(last) = values.len().checked_sub(1) else { return range_around([]) };
    let [low, high] = [values[last / 4], values[last - last / 4]];
    let reach = if high > low { REACH * (high - low) } else { f64::INFINITY };
    range_around(values.into_iter().filter(|own| (low - reach..=high + reach).contains(own)))
}

struct Picture<'a> {
    strips: Vec<Strip>,
    across: [f64; 2],
    /// `None` if it is to be chosen.
    up: Option<[f64; 2]>,
    options: &'a Options,
}

impl Picture<'_> {
    /// The part of a strip that is in the picture.
    fn visible(&self, strip: &Strip) -> Option<[f64; 2]> {
        let [from, to] = [strip.ends[0].max(self.across[0]), strip.ends[1].min(self.across[1])];
        (from < to).then_some([from, to])
    }

    /// With what lies `over` each. They are closer at the ends of a strip, where roots move fastest.
    fn columns(
        &self,
        over: impl Fn(usize, Rational) -> Result<Option<Vec<Vec<f64>>>> + Sync,
    ) -> Result<Vec<Columns>> {
        let mut places = Vec::new();
        for (strip, [from, to]) in
            self.strips.iter().enumerate().filter_map(|(index, own)| Some((index, self.visible(own)?)))
        {
            let count = FEWEST_COLUMNS
                .max((COLUMNS * ((to - from) / (self.across[1] - self.across[0])).sqrt()) as usize);
            for index in 0..count {
                let share = (1.0 - (PI * index as f64 / (count - 1) as f64).cos()) / 2.0;
                places.push((
                    strip,
                    from + (to - from) * share.clamp(INSET, 1.0 - INSET),
                    INSET * (to - from) / 2.0,
                ));
            }
        }
        let stage = self.options.stage("drawing", places.len());
        let column = |(strip, place, error): (usize, f64, f64)| {
            stage.advance(1)?;
            let Some(value) = short_rational(place, error) else { return Ok(None) };
            Ok(over(strip, value)?.map(|values| (strip, (place, values))))
        };
        let found =
            threads::try_map_shared(places, column)?.into_iter().flatten().chunk_by(|&(strip, _)| strip);
        Ok(found
            .into_iter()
            .map(|(strip, own)| Columns { strip, columns: own.map(|(_, column)| column).collect() })
            .collect())
    }

    fn window(&self, up: [f64; 2]) -> Window {
        Window { low: [self.across[0], up[0]], high: [self.across[1], up[1]] }
    }

    /// One for each unknown.
    fn diagrams(&self, counter: &RootCounter) -> Result<Vec<Panel>> {
        let names = counter.variables();
        let all = self.columns(|strip, value| {
            let roots = counter.roots_at(&[value], DIGITS)?;
            let roots = roots.filter(|own| Some(own.len() as u64) == self.strips[strip].counts[0]);
            let sorted = |roots: &[Root], unknown: usize| {
                roots.iter().map(|root| root.point[unknown][0].to_f64()).sorted_by(f64::total_cmp).collect()
            };
            Ok(roots.map(|own| (0..names.len()).map(|unknown| sorted(&own, unknown)).collect()))
        })?;

        let diagram = |(unknown, name): (usize, &String)| {
            let values =
                all.iter().flat_map(|own| &own.columns).flat_map(|(_, values)| values[unknown].clone());
            let up = self.up.unwrap_or_else(|| range_of_most(values.collect()));
            let mut branches = Vec::new();
            for own in &all {
                for branch in 0..own.columns[0].1[unknown].len() {
                    branches.extend(segments(&own.branch(unknown, branch, up)));
                }
            }
            let band = |strip: &Strip| {
                let [from, to] = self.visible(strip)?;
                Some(Area {
                    corners: vec![[from, up[0]], [to, up[0]], [to, up[1]], [from, up[1]]],
                    count: strip.counts[0]?,
                })
            };
            Panel {
                axes: [counter.parameters()[0].clone(), name.clone()],
                window: self.window(up),
                curves: vec![branches],
                points: Vec::new(),
                areas: self.strips.iter().filter_map(band).collect(),
            }
        };
        Ok(names.iter().enumerate().map(diagram).collect())
    }

    fn plane(&self, atlas: &Atlas<'_>, names: &[String]) -> Result<Panel> {
        let all = self.columns(|strip, value| {
            let heights = atlas.heights(value, self.options)?;
            Ok(heights.filter(|own| own.len() + 1 == self.strips[strip].counts.len()).map(|own| vec![own]))
        })?;
        let up = self.up.unwrap_or_else(|| self.range_of_the_changes(&all));

        let mut borders = Vec::new();
        let mut areas = Vec::new();
        for own in &all {
            let strip = &self.strips[own.strip];
            let Some([from, to]) = self.visible(strip) else { continue };
            let mut lower = vec![[from, up[0]], [to, up[0]]];
            for (sector, &count) in strip.counts.iter().enumerate() {
                let mut upper = match strip.counts.get(sector + 1) {
                    Some(&next) if next == count => continue,
                    Some(_) => own.branch(0, sector, up),
                    None => vec![[from, up[1]], [to, up[1]]],
                };
                // Neighbouring strips must touch.
                upper.insert(0, [from, upper[0][1]]);
                upper.push([to, upper[upper.len() - 1][1]]);
                if sector + 1 < strip.counts.len() {
                    borders.extend(segments(&upper));
                }
                let corners = lower.iter().chain(upper.iter().rev()).copied().collect();
                areas.extend(count.map(|count| Area { corners, count }));
                lower = upper;
            }
        }
        let axes = [names[0].clone(), names[1].clone()];
        Ok(Panel { axes, window: self.window(up), curves: vec![borders], points: Vec::new(), areas })
    }

    /// Around the sections at which the count changes. Where the conditions end it, it does not go on.
    fn range_of_the_changes(&self, all: &[Columns]) -> [f64; 2] {
        let mut changes = Vec::new();
        let mut inside = [f64::INFINITY, f64::NEG_INFINITY];
        for own in all {
            let counts = &self.strips[own.strip].counts;
            for (_, values) in &own.columns {
                let heights = &values[0];
                changes.extend(
                    (0..heights.len()).filter(|&own| counts[own] != counts[own + 1]).map(|own| heights[own]),
                );
                if let Some((first, last)) = counts.iter().positions(Option::is_some).minmax().into_option() {
                    inside[0] = inside[0].min(heights[..first].last().copied().unwrap_or(f64::NEG_INFINITY));
                    inside[1] = inside[1].max(heights.get(last).copied().unwrap_or(f64::INFINITY));
                }
            }
        }
        let [low, high] = range_of_most(changes);
        let within = [low.max(inside[0]), high.min(inside[1])];
        if within[0] < within[1] { within } else { [low, high] }
    }
}

impl Columns {
    /// The points of one value of a list. Those far outside the range `up` are moved closer.
    fn branch(&self, list: usize, index: usize, [low, high]: [f64; 2]) -> Vec<[f64; 2]> {
        let beyond = REACH * (high - low);
        self.columns
            .iter()
            .map(|(place, values)| [*place, values[list][index].clamp(low - beyond, high + beyond)])
            .collect()
    }
}

fn segments(points: &[[f64; 2]]) -> impl Iterator<Item = Segment> {
    points.iter().tuple_windows().map(|(from, to)| [*from, *to])
}

/// Within an `error` of a double; `None` if doubles cannot hold that.
fn short_rational(value: f64, error: f64) -> Option<Rational> {
    let [low, high]: [Option<Rational>; 2] =
        [value - error, value + error].map(|end| format!("{end:e}").parse().ok());
    let (low, high) = low.zip(high).filter(|(low, high)| low < high)?;
    Some(simplest_within(Some(&low), Some(&high)))
}
