//! An eliminant in the sines and cosines of angles that are kept.
//!
//! The tangent t of half an angle a runs through its circle but for a = π, so the eliminant is found in t. A factor of
//! degree d in t is a form of that degree in sin(a/2) and cos(a/2). For even d that is a polynomial in sin a and
//! cos a. Factors of odd degree have no equation of their own, so they are taken together, or squared.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::algebraic;
use super::projection::Image;
use crate::algebra::{Numbers, Polynomial};
use crate::error::Result;
use crate::run::Options;
use crate::split::Locus;
use crate::system::Angle;

/// A polynomial in the tangents, which stand in the places of the sines, and its degree as a form for each angle.
#[derive(Clone)]
struct Form {
    polynomial: Polynomial,
    degrees: Vec<u64>,
}

impl Form {
    fn times(&self, other: &Self) -> Self {
        let degrees = self.degrees.iter().zip(&other.degrees).map(|(a, b)| a + b).collect();
        Self { polynomial: self.polynomial.mul(&other.polynomial), degrees }
    }

    fn parities(&self) -> Vec<u64> {
        self.degrees.iter().map(|degree| degree % 2).collect()
    }
}

/// The factors are not yet reduced by the relations of the `angles`.
pub(super) fn image(
    projection: &Locus,
    angles: &[Angle],
    numbers: &Numbers,
    options: &Options,
) -> Result<Image> {
    let in_tangents = |projection: &Locus, angles: &[&Angle]| {
        angles.iter().try_fold(projection.clone(), |projection, angle| with_tangent(&projection, angle))
    };
    let affine = in_tangents(projection, &angles.iter().collect_vec())?;
    let Image::Hypersurface { factors, .. } = algebraic::image(&affine, numbers, options)? else {
        return Ok(Image::Everything);
    };

    let form = |polynomial: Polynomial| {
        let degrees = angles.iter().map(|angle| polynomial.degrees()[angle.sine]).collect();
        Form { polynomial, degrees }
    };
    let mut forms = factors.into_iter().map(form).collect_vec();
    for (index, angle) in angles.iter().enumerate() {
        let at_pi = projection.at(angle.sine, 0, options)?.at(angle.cosine, -1, options)?;
        let others = angles.iter().filter(|other| other.sine != angle.sine).collect_vec();
        if in_tangents(&at_pi, &others)?.with_conjugates(numbers).has_roots_over(None, options)? {
            // This is cos(a/2).
            let degrees = (0..angles.len()).map(|other| u64::from(other == index)).collect();
            forms.push(Form { polynomial: Polynomial::constant(&projection.ring, 1), degrees });
        }
    }
    let factors = of_even_degrees(forms).into_iter().map(|form| in_whole_angles(form, angles)).collect();
    Ok(Image::Hypersurface { factors, dropped: Vec::new() })
}

/// With sin a = 2t/(1 + t²) and cos a = (1 − t²)/(1 + t²), and the denominator cleared.
fn with_tangent(projection: &Locus, angle: &Angle) -> Result<Locus> {
    let t = Polynomial::variable(&projection.ring, angle.sine);
    let one = Polynomial::constant(&projection.ring, 1);
    let sine = t.scale(&2.into());
    let cosine = one.sub(&t.pow(2));
    let below = one.add(&t.pow(2));
    let mut changed = projection.map(|polynomial| {
        let parts = polynomial.split(&[angle.sine, angle.cosine]);
        let degree = parts.keys().map(|powers| powers[0] + powers[1]).max().unwrap_or(0);
        let mut sum = Polynomial::zero(&projection.ring);
        for (powers, coefficient) in parts {
            let rest = below.pow(degree - powers[0] - powers[1]);
            sum = sum.add(&coefficient.mul(&sine.pow(powers[0])).mul(&cosine.pow(powers[1])).mul(&rest));
        }
        Ok(sum)
    })?;
    changed.excluded.push(below);
    Ok(changed)
}

/// Forms with the same roots, whose degrees are all even.
fn of_even_degrees(forms: Vec<Form>) -> Vec<Form> {
    let mut by_parities = BTreeMap::<Vec<u64>, Vec<Form>>::new();
    for form in forms {
        by_parities.entry(form.parities()).or_default().push(form);
    }
    let mut even = Vec::new();
    for (parities, mut alike) in by_parities {
        if !parities.contains(&1) {
            even.append(&mut alike);
            continue;
        }
        // The shortest is the one to be squared if one is left over.
        alike.sort_by_key(|form| std::cmp::Reverse(form.polynomial.term_count()));
        let has_spare = alike.len() % 2 == 1;
        if has_spare && let Some(last) = alike.pop() {
            even.push(last.times(&last));
        }
        even.extend(alike.into_iter().reduce(|product, form| product.times(&form)));
    }
    even
}

/// Up to a power of two: sin²(a/2) is 1 − cos a, cos²(a/2) is 1 + cos a, and the product of both halves is sin a.
fn in_whole_angles(Form { mut polynomial, degrees }: Form, angles: &[Angle]) -> Polynomial {
    let ring = polynomial.ring().clone();
    let one = Polynomial::constant(&ring, 1);
    for (angle, degree) in angles.iter().zip(degrees) {
        let sine = Polynomial::variable(&ring, angle.sine);
        let cosine = Polynomial::variable(&ring, angle.cosine);
        let mut sum = Polynomial::zero(&ring);
        for (power, coefficient) in polynomial.split(&[angle.sine]) {
            let squares =
                one.sub(&cosine).pow(power[0] / 2).mul(&one.add(&cosine).pow((degree - power[0]) / 2));
            sum = sum.add(&coefficient.mul(&squares).mul(&sine.pow(power[0] % 2)));
        }
        polynomial = sum;
    }
    polynomial
}
