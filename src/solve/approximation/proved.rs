//! Proved roots as a source of points.

use std::sync::Arc;

use itertools::Itertools;

use super::boxes::{self, ProvedBox};
use super::images::{self, Images};
use super::simple::{FACTOR_FOR_LOSSES, SimpleRoots};
use super::values::{Values, with_unknowns};
use crate::algebra::{Ball, Dyadic, Integer, Polynomial};
use crate::complex::StraightLineProgram;
use crate::error::{Error, Result};
use crate::run::{Options, threads};
use crate::solve::check::decimals::Balls;
use crate::solve::points::PointSource;
use crate::solve::roots::{Coordinate, Point, decided, with_conjugates};

/// How the roots of some systems are related to those of one multiplicity of a locus.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extent {
    /// They are some of them.
    Part,
    /// They are all of them.
    Whole,
    /// They have all of them in their first coordinates, and perhaps other points.
    More,
}

/// The roots of one multiplicity.
pub(super) struct ProvedRoots {
    pub(super) systems: Vec<SimpleRoots>,
    pub(super) extent: Extent,
    pub(super) multiplicity: u64,
    pub(super) images: Arc<Images>,
    pub(super) values: Values,
}

impl ProvedRoots {
    /// `None` unless they hold just the roots, one each.
    fn boxes(&self, bits: i64, options: &Options) -> Result<Option<Vec<ProvedBox>>> {
        let mut boxes = Vec::new();
        for system in &self.systems {
            let Some(own) = system.boxes(bits, options)? else { return Ok(None) };
            boxes.extend(own);
        }
        if self.extent != Extent::More {
            return Ok(Some(boxes));
        }
        let boxes = self.that_may_hold_roots(boxes, FACTOR_FOR_LOSSES * bits);
        let count = images::count(self.images.roots(options)?, |own| own == self.multiplicity);
        let are_the_roots =
            boxes.iter().map(ProvedBox::count).sum::<usize>() == count && boxes::are_apart(&boxes);
        Ok(are_the_roots.then_some(boxes))
    }

    /// In the coordinates of the locus.
    fn that_may_hold_roots(&self, boxes: Vec<ProvedBox>, bits: i64) -> Vec<ProvedBox> {
        let locus = &self.images.locus;
        let equations = StraightLineProgram::new(locus.ring.variable_count(), &locus.polynomials);
        let symbols = self.values.symbols(&locus.ring, bits);
        let kept = |mut own: ProvedBox| {
            own.sides.truncate(locus.unknowns.len());
            let point = with_unknowns(&symbols, &locus.unknowns, &own.sides);
            equations.substitute(&Balls { bits }, point).iter().all(Ball::contains_zero).then_some(own)
        };
        threads::map_shared(boxes, kept).into_iter().flatten().collect()
    }

    /// Whether each coordinate is 0 wherever its side has 0 in it.
    fn has_settled_zeros(&self, boxes: &[ProvedBox], options: &Options) -> Result<bool> {
        if self.extent == Extent::Whole && self.images.known().is_none() {
            return self.has_settled_faces(boxes, options);
        }
        let locus = &self.images.locus;
        for (place, &unknown) in locus.unknowns.iter().enumerate() {
            let perhaps_zero = boxes.iter().filter(|own| own.sides[place].contains_zero()).collect_vec();
            if perhaps_zero.iter().all(|own| own.sides[place].upper_order().is_none()) {
                continue;
            }
            let count: usize = perhaps_zero.into_iter().map(ProvedBox::count).sum();
            if count != self.zero_count(&Polynomial::variable(&locus.ring, unknown), options)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The same where the boxes hold all solutions. The roots on a face are among the boxes that meet it, and are those
    /// once they are as many.
    fn has_settled_faces(&self, boxes: &[ProvedBox], options: &Options) -> Result<bool> {
        let face_of = |own: &ProvedBox| own.sides.iter().positions(Ball::contains_zero).collect_vec();
        for face in boxes.iter().filter(|own| own.has_a_doubtful_zero()).map(face_of).unique() {
            let meeting =
                boxes.iter().filter(|own| face.iter().all(|&place| own.sides[place].contains_zero()));
            if meeting.map(ProvedBox::count).sum::<usize>() != self.images.count_on_a_face(&face, options)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A count modulo a prime says nothing about a part of the roots.
    fn images_of_all(&self) -> Result<&Images> {
        if self.extent == Extent::Part {
            return Err(Error::Unable(
                "tell a value at a root from 0, since the homotopy has not proved all simple roots; the algebraic \
                 method can"
                    .into(),
            ));
        }
        Ok(&self.images)
    }
}

impl PointSource for ProvedRoots {
    fn multiplicity(&self) -> u64 {
        self.multiplicity
    }

    fn upper_points(&self, bits: u64, options: &Options) -> Result<Option<Vec<Point>>> {
        let bits = bits as i64;
        let Some(boxes) = self.boxes(bits, options)? else { return Ok(None) };
        if !self.has_settled_zeros(&boxes, options)? {
            return Ok(None);
        }
        let point = |ProvedBox { sides, is_real }: ProvedBox| {
            let centre =
                |side: &Ball| if side.contains_zero() { Some(Dyadic::default()) } else { side.centre(bits) };
            let mut coordinates: Vec<Dyadic> = sides.iter().map(centre).collect::<Option<_>>()?;
            for coordinate in coordinates.iter_mut().filter(|_| is_real) {
                coordinate.imaginary = Integer::default();
            }
            Some(Point { is_real, coordinates })
        };
        Ok(threads::map_shared(boxes, point).into_iter().collect())
    }

    fn decided_points(&self, bits: u64, options: &Options) -> Result<Option<Vec<Vec<Coordinate>>>> {
        let Some(points) = self.upper_points(bits, options)? else { return Ok(None) };
        let distinct_values =
            |place| self.images_of_all()?.distinct_values(self.multiplicity, place, options);
        decided(with_conjugates(points), bits, &distinct_values, options)
    }

    fn zero_count(&self, polynomial: &Polynomial, options: &Options) -> Result<usize> {
        self.images_of_all()?.zero_count(self.multiplicity, polynomial, options)
    }
}
