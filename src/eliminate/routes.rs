//! Three routes lead to the eliminant of polynomials over a prime field, and a [`race`] picks one by its cost:
//!
//! | Route | Wins with |
//! |---|---|
//! | [`resultants`] | few unknowns, and above all very many terms |
//! | [`lines`] | many unknowns, or a resultant that is zero or mostly extraneous |
//! | [`ideal`] | small problems in small fields |

use std::sync::Arc;

use super::parametrisation::Parametrisation;
use super::projection::Image;
use super::{ideal, lines, resultants};
use crate::error::Result;
use crate::run::{Options, Route, measured, on_probation, race};
use crate::split::Locus;
use crate::system::counted;

/// Beyond its fixed allowance, the preparation of a resultant may cost as much as so many fibres.
const FIBRES_FOR_PREPARATION: f64 = 2.0;

/// A route that says so once it has the answer.
fn named(
    name: &'static str,
    route: impl Fn(&Options) -> Result<Option<Image>> + Send + Sync + 'static,
) -> Route<Image> {
    Arc::new(move |options| {
        let found = route(options)?;
        if found.is_some() {
            options.log_route(name);
        }
        Ok(found)
    })
}

pub(super) fn image(
    projection: &Locus,
    parametrisation: Option<Parametrisation>,
    options: &Options,
) -> Result<Image> {
    options.log_size(|| {
        let equations = counted(projection.polynomials.len(), "equation");
        format!("{equations} in {}", counted(projection.unknowns.len(), "unknown"))
    });
    let (is_everything, fibre_work) = measured(options, |options| projection.has_roots_over(None, options))?;
    if is_everything {
        return Ok(Image::Everything);
    }
    let projection = Arc::new(projection.clone());
    let shared = projection.clone();
    let by_resultants = named("the eliminant from the factors of a resultant", move |options| {
        resultants::image(&shared, parametrisation.as_ref(), options)
    });
    let shared = projection.clone();
    let by_lines = named("the eliminant interpolated from lines", move |options| {
        lines::image(&shared, options).map(Some)
    });
    let by_ideal = named("the eliminant from the elimination ideal", move |options| {
        ideal::image(&projection, options).map(Some)
    });

    let allowance = options.thresholds.preparation_work + FIBRES_FOR_PREPARATION * fibre_work;
    let shared = by_resultants.clone();
    let by_cheap_resultants: Route<Image> =
        Arc::new(move |options| on_probation(allowance, options, &*shared));
    let winner = race(&[by_cheap_resultants, by_lines, by_resultants, by_ideal], options)?;
    Ok(winner.expect("the lines always apply"))
}
