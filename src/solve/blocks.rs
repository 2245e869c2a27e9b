//! Solving [independent blocks](crate::split) one by one, and combining their roots.

use itertools::Itertools;

use super::{own_unknowns, unknowns_and_parameters};
use crate::error::Result;
use crate::run::Options;
use crate::split::{Locus, independent_blocks};
use crate::system::{Equations, counted};

/// `None` if the equations are best solved as a whole.
pub(super) fn blocks(equations: &Equations, options: &Options) -> Result<Option<Vec<Equations>>> {
    let (unknowns, parameters) = unknowns_and_parameters(equations);
    // Parameters, radicals and angles make even a small product costly.
    if !options.splits() || (parameters.is_empty() && Locus::of(equations, &unknowns).is_small(options)) {
        return Ok(None);
    }
    let found = independent_blocks(equations, &own_unknowns(equations), options)?;
    if let Some(blocks) = &found {
        options.log_route("independent blocks, one by one");
        options.log_size(|| counted(blocks.len(), "block"));
    }
    Ok(found)
}

/// Where each coordinate of a combined root comes from.
pub(super) struct Combination {
    /// The index of a block, and that of a coordinate in it.
    sources: Vec<(usize, usize)>,
}

impl Combination {
    /// For coordinates of these `names`, from blocks with their own.
    pub(super) fn new<'a>(names: &[String], blocks: impl IntoIterator<Item = &'a [String]>) -> Self {
        let mut sources = rustc_hash::FxHashMap::default();
        for (block, own) in blocks.into_iter().enumerate() {
            sources.extend(own.iter().enumerate().map(|(coordinate, name)| (name, (block, coordinate))));
        }
        Self { sources: names.iter().map(|name| sources[name]).collect() }
    }

    /// From one point of each block.
    pub(super) fn point<T: Clone>(&self, points: &[&[T]]) -> Vec<T> {
        self.sources.iter().map(|&(block, coordinate)| points[block][coordinate].clone()).collect()
    }
}

/// Each choice of one root of each block, unless those are over the limit.
pub(super) fn choices<'a, T>(blocks: &[&'a [T]], options: &Options) -> Result<Vec<Vec<&'a T>>> {
    if blocks.iter().any(|roots| roots.is_empty()) {
        return Ok(Vec::new());
    }
    options.limits.check_estimated_roots(blocks.iter().map(|roots| roots.len() as f64).product())?;
    Ok(blocks.iter().map(|roots| roots.iter()).multi_cartesian_product().collect())
}
