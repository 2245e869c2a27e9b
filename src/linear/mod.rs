//! Linear algebra over finite fields. Matrices go in; echelon forms, determinants and characteristic polynomials come out.
//!
//! | Job | Modules |
//! |---|---|
//! | the span of rows, and determinants, over any field | [`echelon`], [`subspace`], [`determinant`](mod@determinant), with [`products`] in [`panels`] |
//! | minimal and characteristic polynomials | [`operator`]; for large matrices [`wiedemann`], with [`elements`] and [`berlekamp_massey`] |
//! | one elimination for many matrices, with one in each vector lane | [`dense`] |

mod berlekamp_massey;
mod dense;
mod determinant;
mod echelon;
mod elements;
mod operator;
mod panels;
mod products;
mod subspace;
pub(crate) mod throughput;
pub(crate) mod wiedemann;

pub(crate) use dense::{TILE, View, combine, factor, solve};
pub(crate) use determinant::{determinant, is_odd};
pub(crate) use echelon::{Echelon, Insertion, rank};
pub(crate) use operator::{Operator, RowPlace, Space, unit};
pub(crate) use panels::Panels;
pub(crate) use products::{add_combinations, gather};
pub(crate) use subspace::Subspace;
pub(crate) use wiedemann::{Multiplication, Series};
