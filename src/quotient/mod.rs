//! The quotient algebra `K[x]/I`, which is the second engine. Polynomials over a finite field or the rationals go in, and their
//! isolated roots come out, as the roots of one polynomial; or a resultant, or the polynomial of one variable.
//!
//! | Step | Modules |
//! |---|---|
//! | the multiplication matrices of dense equations, without a Gröbner basis | [`border`] |
//! | roots, if one variable generates the quotient | [`shape`] |
//! | roots of any ideal | [`presentation`], [`separation`], with [`algebra`] |
//! | the isolated ones, beside curves and surfaces | [`torsion`] |
//! | all of it over a finite field, and over the rationals | [`finite`], [`rational`] |
//! | the polynomial of the last variable | [`last_variable`] |
//! | the resultant of dense polynomials | [`poisson`] |
//! | any of these at many values of parameters | [`parametric`] |
//! | an elimination template for floating point | [`action`] |
//!
//! Everything is written once, over a [`Field`](crate::field::Field).

mod action;
mod algebra;
mod border;
mod class;
mod components;
pub(crate) mod finite;
mod last_variable;
mod parametric;
mod poisson;
mod presentation;
pub(crate) mod rational;
mod root_finder;
mod separation;
mod shape;
mod torsion;

pub(crate) use action::{ActionTemplate, Quotient};
pub(crate) use class::Class;
pub(crate) use components::{Component, Roots, product_of_multiplicities};
pub(crate) use parametric::{Parametric, ParametricWorker, Question};
