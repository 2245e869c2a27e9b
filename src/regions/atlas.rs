//! The open cells of the parameters with their counts, and the polynomials on which those change.

use itertools::Itertools;

use super::boundary;
use super::counter::RootCounter;
use super::cylinders::{self, Level, Sampling, Stack};
use super::{Region, Regions};
use crate::algebra::{Polynomial, Rational, RealRoot};
use crate::discriminant::jacobian;
use crate::error::{Error, Result};
use crate::run::{Options, threads};
use crate::solve::{Decimal, distinct_root_count};
use crate::split::Locus;
use crate::system::Inequality;

/// Of the ends of an interval.
const DIGITS: u32 = 16;

/// A position in a picture has so many bits, which allows for a window that is narrow beside its place.
const BITS_OF_A_POSITION: i64 = 40;

/// Random samples are special with a chance of about a millionth.
const RANDOM_SAMPLINGS: u64 = 4;

/// A count on the boundary takes a root of its polynomial as one more unknown. A polynomial that would need more of them
/// to be dropped is kept.
const MOST_COUNTS_ON_A_FACTOR: usize = 48;

/// In which the parameters become the variables of the levels.
#[derive(Clone, Copy)]
pub(crate) enum Order {
    AsGiven,
    /// Those of the lowest degrees are projected away first.
    Cheapest,
}

pub(crate) struct Atlas<'a> {
    counter: &'a RootCounter,
    /// For each level, the place of its variable among the parameters.
    order: Vec<usize>,
    levels: Vec<Level>,
    stacks: Vec<Vec<Stack>>,
    /// For each stack of the last level, the count in each sector that is inside the conditions.
    counts: Vec<Vec<Option<u64>>>,
    /// In the variables of the levels.
    boundary: Vec<Polynomial>,
}

/// An interval of the first parameter that is a cell.
pub(crate) struct Strip {
    /// They may be infinite.
    pub(crate) ends: [f64; 2],
    /// With one parameter its count, and with two that of each sector over it that is inside the conditions.
    pub(crate) counts: Vec<Option<u64>>,
}

impl<'a> Atlas<'a> {
    pub(crate) fn new(counter: &'a RootCounter, order: Order, options: &Options) -> Result<Self> {
        let locus = boundary::locus_of(&counter.equations);
        let boundary::Factors { all: factors, only_meeting } =
            boundary::factors(&counter.equations, &locus, options)?;
        let order = order.of(&counter.symbols, &factors);
        let ring = locus.ring.of_variables(&order.iter().map(|&place| counter.symbols[place]).collect_vec());
        let factors = factors.iter().map(|own| own.moved_to(&ring).primitive()).collect_vec();
        let only_meeting = only_meeting.iter().map(|own| own.moved_to(&ring).primitive()).collect_vec();
        options.log_size(|| {
            format!(
                "the boundary has the degrees {}",
                factors.iter().map(Polynomial::total_degree).join(", ")
            )
        });

        let has_no_unknown =
            |own: &&Inequality| own.value.occurring().iter().all(|symbol| counter.symbols.contains(symbol));
        let conditions = counter.equations.domain.inequalities.iter().filter(has_no_unknown);
        let conditions =
            conditions.map(|own| Inequality { value: own.value.moved_to(&ring), ..*own }).collect_vec();
        let levels = cylinders::levels(order.len(), &factors, &conditions, options)?;

        let mut atlas =
            Self { counter, order, levels, stacks: Vec::new(), counts: Vec::new(), boundary: Vec::new() };
        atlas.sample(&locus, options)?;
        options.log_stage("dropping the factors on which nothing changes");
        let jacobian = locus.is_square().then(|| jacobian(&locus, options)).transpose()?;
        let matters =
            |own: &Polynomial| atlas.matters(own, jacobian.as_ref().filter(|_| only_meeting.contains(own)));
        let matters: Vec<bool> = factors.iter().map(matters).try_collect()?;
        atlas.boundary =
            factors.into_iter().zip(matters).filter(|(_, matters)| *matters).map(|(own, _)| own).collect();
        Ok(atlas)
    }

    /// Finds the stacks and their counts. The simplest samples may be special in codimension two, which no polynomial of
    /// the boundary shows. Then all are drawn at random.
    fn sample(&mut self, locus: &Locus, options: &Options) -> Result<()> {
        let random =
            (1..=RANDOM_SAMPLINGS).map(|attempt| Sampling::Random(options.seed.wrapping_add(attempt << 32)));
        for sampling in [Sampling::Simplest].into_iter().chain(random) {
            self.stacks = cylinders::stacks(&self.levels, sampling, options)?;
            let samples = self
                .last_stacks()
                .iter()
                .flat_map(Stack::samples)
                .map(|own| self.in_the_given_order(own))
                .collect_vec();
            options.log_size(|| format!("there are {} cells", samples.len()));
            let counts: Option<Vec<u64>> = self.counter.counts(&samples)?.into_iter().collect();
            if let Some(counts) = counts
                && self.are_general(locus, &samples, options)?
            {
                let mut counts = counts.into_iter();
                let mut of_a_stack = |stack: &Stack| {
                    stack.sectors.iter().map(|own| own.as_ref().and_then(|_| counts.next())).collect()
                };
                self.counts = self.last_stacks().iter().map(&mut of_a_stack).collect();
                return Ok(());
            }
        }
        Err(Error::SpecialPoint)
    }

    /// Only surplus equations can have finitely many further roots at special values.
    fn are_general(&self, locus: &Locus, samples: &[Vec<Rational>], options: &Options) -> Result<bool> {
        if locus.is_square() {
            return Ok(true);
        }
        let options = &options.silent().unmetered();
        let general = distinct_root_count(locus, &[], options)?;
        let count = |sample: &Vec<Rational>| {
            let values = self.counter.symbols.iter().copied().zip(sample).collect_vec();
            distinct_root_count(locus, &values, options)
        };
        Ok(threads::try_map_shared(samples, count)?.into_iter().all(|own| own == general))
    }

    fn last_stacks(&self) -> &[Stack] {
        &self.stacks[self.stacks.len() - 1]
    }

    fn in_the_given_order(&self, sample: Vec<Rational>) -> Vec<Rational> {
        self.order.iter().zip(sample).sorted().map(|(_, value)| value).collect()
    }

    /// Whether the count may change across a polynomial or on it, within the conditions. The `jacobian` is given if
    /// roots only meet there. Nothing changes unless one of those counts, and they are far fewer than all roots.
    fn matters(&self, factor: &Polynomial, jacobian: Option<&Polynomial>) -> Result<bool> {
        let place = |(index, level): (usize, &Level)| {
            Some((index, level.polynomials.iter().position(|own| own == factor)?))
        };
        let Some((level, owner)) = self.levels.iter().enumerate().find_map(place) else { return Ok(false) };
        // Each section is known by its stack and its place there.
        let mut sections = Vec::new();
        for (index, stack) in self.stacks[level].iter().enumerate() {
            let own = stack.sections.iter().positions(|section| section.owner == owner);
            let is_inside = |&place: &usize| stack.sectors[place..=place + 1].iter().any(Option::is_some);
            sections.extend(own.filter(is_inside).map(|place| (index, place)));
        }
        // The cells on the two sides of an earlier level have stacks of their own, which are not compared.
        if level + 1 < self.levels.len() {
            return Ok(!sections.is_empty());
        }
        let changes =
            |&(stack, place): &(usize, usize)| self.counts[stack][place] != self.counts[stack][place + 1];
        if sections.iter().any(changes) || sections.len() > MOST_COUNTS_ON_A_FACTOR {
            return Ok(true);
        }
        for (stack, place) in sections {
            let count = |further| self.count_on(further, &self.last_stacks()[stack], place, factor);
            let are_all_simple = jacobian.is_some() && count(jacobian)? == Some(0);
            if !are_all_simple && count(None)? != self.counts[stack][place] {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn count_on(
        &self,
        further: Option<&Polynomial>,
        stack: &Stack,
        section: usize,
        factor: &Polynomial,
    ) -> Result<Option<u64>> {
        let symbols = self.order.iter().map(|&place| self.counter.symbols[place]).collect_vec();
        let values = symbols.iter().copied().zip(&stack.base).collect_vec();
        self.counter.count_on(further, &values, symbols[values.len()], factor, &stack.sections[section])
    }

    /// Sectors with no boundary between them are one region, and give their shortest sample.
    pub(super) fn regions(&self) -> Regions {
        let last = &self.levels[self.levels.len() - 1];
        let end = |section: Option<&RealRoot>| section.filter(|_| self.levels.len() == 1).map(decimal);
        let mut regions = Vec::new();
        for (stack, counts) in self.last_stacks().iter().zip(&self.counts) {
            let is_boundary = |section: &RealRoot| self.boundary.contains(&last.polynomials[section.owner]);
            let mut first = 0;
            for place in stack.sections.iter().positions(is_boundary).chain([stack.sections.len()]) {
                let samples = stack.sectors[first..=place].iter().flatten();
                if let (Some(value), Some(count)) =
                    (samples.min_by_key(|own| own.to_string().len()), counts[place])
                {
                    regions.push(Region {
                        sample: self
                            .in_the_given_order([&stack.base[..], std::slice::from_ref(value)].concat()),
                        count,
                        from: end(stack.sections[..first].last()),
                        to: end(stack.sections.get(place)),
                    });
                }
                first = place + 1;
            }
        }

        let ring = self.counter.equations.ring.of_variables(&self.counter.symbols);
        let mut boundary = self.boundary.iter().map(|own| own.moved_to(&ring).primitive()).collect_vec();
        boundary.sort_by_cached_key(|own| (own.total_degree(), own.term_count(), own.to_string()));
        Regions { parameters: self.counter.parameters().to_vec(), boundary, regions }
    }

    /// For one parameter or two, those that are inside the conditions on the first.
    pub(crate) fn strips(&self) -> Vec<Strip> {
        let Stack { sections, sectors, .. } = &self.stacks[0][0];
        let cuts = [f64::NEG_INFINITY]
            .into_iter()
            .chain(sections.iter().map(position))
            .chain([f64::INFINITY])
            .collect_vec();
        let strip = |(index, place): (usize, usize)| {
            let counts =
                if self.levels.len() == 1 { vec![self.counts[0][place]] } else { self.counts[index].clone() };
            Strip { ends: [cuts[place], cuts[place + 1]], counts }
        };
        sectors.iter().positions(Option::is_some).enumerate().map(strip).collect()
    }

    /// For two parameters, the sections over a value of the first; `None` if that is the end of a strip.
    pub(crate) fn heights(&self, value: Rational, options: &Options) -> Result<Option<Vec<f64>>> {
        let base = [value];
        if !self.levels[0].avoids(&base) {
            return Ok(None);
        }
        Ok(Some(self.levels[1].sections(&base, options)?.iter().map(position).collect()))
    }
}

impl Order {
    fn of(self, symbols: &[usize], factors: &[Polynomial]) -> Vec<usize> {
        let mut order = (0..symbols.len()).collect_vec();
        if matches!(self, Self::Cheapest) {
            let degrees = factors.iter().map(Polynomial::degrees).collect_vec();
            let weight = |&place: &usize| {
                let own = || degrees.iter().map(|all| all[symbols[place]]);
                // Only a polynomial of the last level can be dropped, so a parameter that occurs nowhere goes first.
                (own().sum::<u64>() > 0, std::cmp::Reverse((own().max(), own().sum::<u64>())))
            };
            order.sort_by_key(weight);
        }
        order
    }
}

fn position(root: &RealRoot) -> f64 {
    let mut root = root.clone();
    root.refine(BITS_OF_A_POSITION);
    root.middle().to_f64()
}

fn decimal(root: &RealRoot) -> Decimal {
    let mut root = root.clone();
    root.refine(Decimal::bits_for(DIGITS) as i64);
    Decimal::of_rational(&root.middle(), DIGITS)
}
