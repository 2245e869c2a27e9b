//! What is the resultant or the discriminant, with its sign and multiplicity?

use rescomplex::{Equations, Options, Polynomial, Result, System, discriminant, resultant};

fn main() -> Result<()> {
    let options = Options::default();
    let cubic = Polynomial::with_terms(&["x", "p", "q"], [(1, [3, 0, 0]), (1, [1, 1, 0]), (1, [0, 0, 1])])?;

    let with_derivative = System::with_polynomials([cubic.clone(), cubic.partial_derivative("x")], &["x"])?;
    println!("resultant: {}", resultant(&with_derivative, &options)?);

    let alone = Equations::new([cubic], &["x"])?;
    println!("discriminant: {}", discriminant(&alone, &options)?);
    Ok(())
}
