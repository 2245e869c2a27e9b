//! Pictures of curves and roots, read back from their SVG.

use itertools::Itertools;

use crate::tools::*;

/// The coordinates of a pixel, in the window −2,2,−2,2.
fn point(x: &str, y: &str) -> [f64; 2] {
    let [x, y] = [x, y].map(|pixel| pixel.parse::<f64>().unwrap() / 100.0);
    [x - 2.0, 2.0 - y]
}

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    element.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap()
}

fn curves(picture: &str) -> Vec<Vec<[f64; 2]>> {
    let points = |path: &str| {
        attribute(path, "d").split(['M', 'L', ',']).skip(1).tuples().map(|(x, y)| point(x, y)).collect()
    };
    picture.lines().filter(|line| line.starts_with("<path")).map(points).collect()
}

/// Those of the first panel.
fn dots(picture: &str) -> Vec<[f64; 2]> {
    let circles = picture.split("</g>").next().unwrap().lines().filter(|line| line.starts_with("<circle"));
    circles.map(|circle| point(attribute(circle, "cx"), attribute(circle, "cy"))).collect()
}

fn drawn(flags: &[&str], input: &str) -> String {
    output(&[&["draw", "--window", "-2,2,-2,2"], flags].concat(), input)
}

#[test]
fn an_ellipse_is_drawn_however_it_is_given() {
    for (flags, input) in [
        (&[][..], "x^2 + 4*y^2 = 1"),
        (&[], "(x^2 + 4*y^2 - 1)^2"),
        (&["--curve"], "x = cos(t), y = sin(t)/2"),
        (&["--curve"], "eliminate: c, s\n c^2 + s^2 = 1, x = c, 2*y = s"),
    ] {
        let [curve] = &curves(&drawn(flags, input))[..] else { panic!("{input}") };
        assert!(curve.iter().all(|[x, y]| (x.hypot(2.0 * y) - 1.0).abs() < 0.01), "{input}");
        let sectors = curve.iter().map(|[x, y]| (5.0 * y.atan2(*x)).floor() as i32);
        assert_eq!(sectors.unique().count(), 32, "{input}");
    }
}

#[test]
fn cancellation_shows_no_false_branch() {
    let [curve] = &curves(&drawn(&[], "(x + y)^41*10^60 + (x + y)"))[..] else { panic!() };
    assert!(curve.len() > 400 && curve.iter().all(|[x, y]| (x + y).abs() < 0.02));
}

#[test]
fn an_isolated_point_of_a_curve_is_drawn() {
    assert!(dots(&drawn(&[], "y^2 = (x + 1)^2*(x - 1)")).contains(&[-1.0, 0.0]));
    assert!(run(&["draw"], "x^2 + y^2 + 1").err.contains("nothing of it lies in the picture"));
}

#[test]
fn roots_lie_on_their_curves() {
    let picture = drawn(&["--unknowns", "y,x"], "y = x^2, x + y = 0");
    assert_eq!(dots(&picture), [[0.0, 0.0], [1.0, -1.0]]);
    let parabola = &curves(&picture)[0];
    assert!(parabola.len() > 100 && parabola.iter().all(|[y, x]| (y - x * x).abs() < 0.01));

    let fifth_roots = output(&["draw"], "x^5 = 1");
    assert_eq!((dots(&fifth_roots).len(), fifth_roots.matches(r#"r="3.5""#).count()), (5, 4));
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    for (flags, input, message) in [
        (&["--curve"][..], "eliminate: t\n x = t, y = t^2 + z", "two coordinates"),
        (&["--curve"], "eliminate: s, t\n x = s, y = t", "whole plane"),
        (&["--modulus", "7"], "x^2 + y^2 = 1", "no modulus"),
        (&["--window", "1,0,0,1"], "x = y^2", "left < right"),
        (&["--window", "0,1,0,1"], "x^2 = 2", "two unknowns"),
        (&["--window", "0,1,0,1"], STURMFELS, "--curve"),
        (&[], "eliminate: x\n x - a", "needs 2 polynomials"),
    ] {
        let run = run(&[&["draw"], flags].concat(), input);
        assert!(run.status == 2 && run.err.contains(message), "{input}: {}", run.err);
    }
}
