//! For which parameters is there a solution, and what is the equation of this shape?

use rescomplex::{Answer, Equations, Options, Polynomial, Result, eliminate, implicitize};

fn main() -> Result<()> {
    let options = Options::default();

    // The line y = m x + c touches the unit circle where the equation of their meeting has a double root.
    let x = Polynomial::named("x")?;
    let y = Polynomial::named("m")?.times(&x)?.plus(&Polynomial::named("c")?)?;
    let meeting = x.power(2)?.plus(&y.power(2)?)?.minus(&1.into())?;
    let touching = Equations::new([meeting.partial_derivative("x"), meeting], &["x"])?;
    let tangents = eliminate(&touching, &options)?;
    println!("tangents: {} = 0", tangents.equation);
    for note in touching.notes_on(Answer::Eliminant(&tangents)) {
        eprintln!("note: {note}");
    }

    let folium: Equations = "x = 3*t/(1 + t^3), y = 3*t^2/(1 + t^3)".parse()?;
    println!("folium: {} = 0", implicitize(&folium, &options)?.equation);
    Ok(())
}
