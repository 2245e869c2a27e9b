//! Sylvester's determinant by Euclid's algorithm, in time d·e instead of (d + e)³.

use crate::field::lanes::{Lanes, vectorized};

/// From this difference of degrees on, one inversion costs less than scaling at every step.
const MONIC_FROM: usize = 24;

/// The resultant as a numerator and a denominator. The lengths of `f` and `g` give the degrees.
/// A leading coefficient that is zero in some lanes only makes the denominator zero in those.
pub(super) fn resultant<'a, L: Lanes>(
    lanes: L,
    mut f: &'a mut [L::Vector],
    mut g: &'a mut [L::Vector],
) -> [L::Vector; 2] {
    vectorized!(lanes, {
        // The result is ± numerator / (denominator · scales^(e − 1)) · Res(f, g), where e ≥ 1 is the
        // lower degree. Keeping `scales` apart spares a power at every step.
        let mut numerator = lanes.one();
        let mut denominator = lanes.one();
        let mut scales = lanes.one();
        let mut negated = false;
        loop {
            if f.len() < g.len() {
                (f, g) = (g, f);
                negated ^= f.len().is_multiple_of(2) && g.len().is_multiple_of(2);
            }
            let d = f.len() - 1;
            let e = g.len() - 1;
            let leading = g[e];
            if e == 0 {
                let numerator = lanes.mul(lanes.mul(numerator, scales), lanes.pow(leading, d as u64));
                return [if negated { lanes.neg(numerator) } else { numerator }, denominator];
            }
            if L::is_zero(leading) {
                numerator = lanes.mul(numerator, f[d]);
                denominator = lanes.mul(denominator, scales);
                g = &mut g[..e];
                continue;
            }
            negated ^= e % 2 == 1 && (d - e) % 2 == 0;
            if d - e >= MONIC_FROM {
                let inverse = lanes.neg(lanes.invert(leading));
                for top in (e..=d).rev() {
                    let quotient = lanes.mul(f[top], inverse);
                    if !L::is_zero(quotient) {
                        for (x, &y) in f[top - e..top].iter_mut().zip(&*g) {
                            *x = lanes.reduce(lanes.mul_add(lanes.start(*x), quotient, y));
                        }
                    }
                }
                numerator = lanes.mul(numerator, lanes.pow(leading, (d - e + 2) as u64));
                denominator = lanes.mul(denominator, leading);
            } else {
                for top in (e..=d).rev() {
                    let quotient = lanes.neg(f[top]);
                    let (low, high) = f[..top].split_at_mut(top - e);
                    for x in low {
                        *x = lanes.mul(*x, leading);
                    }
                    for (x, &y) in high.iter_mut().zip(&*g) {
                        *x = lanes.mul_sum(*x, leading, quotient, y);
                    }
                    scales = lanes.mul(scales, leading);
                }
            }
            // Now f has degree e − 1, which is the new lower degree.
            f = &mut f[..e];
            denominator = lanes.mul(denominator, scales);
        }
    })
}
