//! When a piece of work is shared between threads. Work is in the unit of the [costs].

use std::sync::{Mutex, OnceLock, PoisonError};

use rayon::prelude::*;

use super::costs;
use crate::error::Result;

/// Waking a thread takes up to a fifth of a millisecond, so less work than this is done before it has come.
/// The unit tests share all work, so that their small inputs take the parallel paths.
const WORK_FOR_WAKING: f64 = if cfg!(test) { 0.0 } else { 2e6 };

/// Between steps that follow each other closely the threads stay awake, and help with a tenth of that.
const WORK_WHILE_AWAKE: f64 = WORK_FOR_WAKING / 10.0;

pub(crate) fn are_worth(work: f64) -> bool {
    work >= WORK_FOR_WAKING
}

/// For one of many steps in a row.
pub(crate) fn are_worth_while_awake(work: f64) -> bool {
    work >= WORK_WHILE_AWAKE
}

pub(crate) fn are_worth_items(count: usize) -> bool {
    are_worth(count as f64 * costs::ITEM)
}

/// Maps the items, which take this much `work` in all.
pub(crate) fn map<T: Send, U: Send>(items: Vec<T>, work: f64, map: impl Fn(T) -> U + Sync) -> Vec<U> {
    map_if(are_worth(work), items, map)
}

/// Maps the items, on all threads if the work `is_shared`.
pub(crate) fn map_if<T: Send, U: Send>(
    is_shared: bool,
    items: impl IntoIterator<Item = T>,
    map: impl Fn(T) -> U + Sync,
) -> Vec<U> {
    if is_shared { map_shared(items, map) } else { items.into_iter().map(map).collect() }
}

/// Maps the items on all threads. Each must be worth a task of its own, which takes some dozens of nanoseconds.
pub(crate) fn map_shared<T: Send, U: Send>(
    items: impl IntoIterator<Item = T>,
    map: impl Fn(T) -> U + Sync,
) -> Vec<U> {
    let mut slots = Vec::new();
    for item in items {
        slots.push(Mutex::new(Slot { item: Some(item), result: None }));
    }
    for_each_index(slots.len(), &|index| {
        let mut slot = slots[index].lock().unwrap_or_else(PoisonError::into_inner);
        slot.result = slot.item.take().map(&map);
    });
    let mut results = Vec::with_capacity(slots.len());
    for slot in slots {
        results.extend(slot.into_inner().unwrap_or_else(PoisonError::into_inner).result);
    }
    results
}

/// As [`map_shared`], but no item is begun once one has failed.
pub(crate) fn try_map_shared<T: Send, U: Send>(
    items: impl IntoIterator<Item = T>,
    map: impl Fn(T) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    let failure = OnceLock::new();
    let results = map_shared(items, |item| match failure.get() {
        None => map(item).map_err(|error| failure.set(error)).ok(),
        Some(_) => None,
    });
    match failure.into_inner() {
        Some(error) => Err(error),
        None => Ok(results.into_iter().flatten().collect()),
    }
}

/// Only the task of its own index touches it.
struct Slot<T, U> {
    item: Option<T>,
    result: Option<U>,
}

/// This is not generic, so Rayon's splitting is compiled once. Compiled for each caller, field and kernel, it would be
/// a fifth of the crate.
fn for_each_index(count: usize, task: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(task);
}
