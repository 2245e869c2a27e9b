//! Where are the solutions? The points at which a circle meets a hyperbola.

use rescomplex::{Equations, Options, Polynomial, Result, solve};

fn main() -> Result<()> {
    let circle = Polynomial::with_terms(&["x", "y"], [(1, [2, 0]), (1, [0, 2]), (-25, [0, 0])])?;
    let hyperbola = Polynomial::with_terms(&["x", "y"], [(1, [1, 1]), (-12, [0, 0])])?;
    let equations = Equations::new([circle, hyperbola], &["x", "y"])?;

    let digits = 10;
    let found = solve(&equations, digits, &Options::default())?;
    for root in found.roots.iter().filter(|root| root.is_real) {
        let [x, _] = &root.point[0];
        let [y, _] = &root.point[1];
        println!("x = {x}, y = {y}");
    }
    Ok(())
}
