//! Mutated inputs must give a result or an error that points into the text, and never a panic.
//! `FUZZ_ROUNDS` makes the run longer, and `FUZZ_SEED` different.

use fastrand::Rng;
use itertools::Itertools;
use rescomplex::*;

use crate::tools::*;

const SEEDS: [&str; 20] = [
    "eliminate: x, y\nmodulus: 7\nx*y - a^2 + 1/2\nx^2 - y^-1 # c\n(x + y)*(b - 1) = 0.5e1",
    "eliminate: x\nlift: 0,1;0,null,2\nshift: 1/2\nx - a\nx² + x/(a + 1) + 3",
    "eliminate: x[1]\nF := [Eq(x[1]**2, c(1)), 2x[1] − α]:",
    "x,y\n0\nx^2 + y - 1,\nx*y - 2",
    " 2\n x*y - 1.5E-1;\n x + y;\nTITLE : t",
    "x = (1 - t^2)/(1 + t^2)\ny = 2*t/(1 + t^2)",
    "eliminate: x, y\na + b*x^2 + c*y + x*y + y^2",
    "{{{0,0},{2,1},{1,0}}, {{0,0},{0,1}}, {{1,0},{1,1}}}",
    r#"{"supports": [[[0],[2]], [[0],[1]]], "lift": [[0,1],[2,0]], "shift": ["1/3"], "extra": [[0],[1]], "coefficients": [[1,"a"],["1/2",0]], "modulus": 5}"#,
    "a;b\n1,5;2\n\n\"3\";1/2",
    "title\na,b\n1e2,-0.5\n",
    "ideal J = x - 1,\n y - x;",
    "d := x^2 + f(y)\nf(t) := diff(t^2*x, t)\nd = 2, x = y\n0 < x <= 1 and y > 0",
    "A := [[a, 1], [2, b]]\nA^2 - det(A)*eye(2) = transpose(A)\na, b >= 0",
    "2*sin(t + pi/6) = cos(20°)\n0 <= t < 360 deg",
    "complex: z\nz^2 + |z| = conj(z) + I\nre(z) > 0",
    "||x| - 1| + sin^2 t = 1, cos t = x",
    "\\begin{align} &\\frac{x}{2} + \\sqrt[3]{y_{1}} = 1 \\\\\n&\\left| x \\right| y_1 \\le 2 \\quad x^2 = 1\\end{align}",
    "$\\begin{pmatrix} a & 1 \\\\ 0 & \\alpha \\end{pmatrix}^T \\vec{v} = 0$ and $v := [1, 2]$",
    "ring: Z/2^3*9\nx^2 + y = 3, x*y != 1, y^2/5 = x",
];

const SCRAPS: &str = "0 1 2 9 - + * / ^ ** ( ) [ ] { } , ; : := = . e \" \\ # _ \n \r \t x y a ² ⁻ é \u{a0} \u{feff} \u{2028} null 1e9 99999999999999999999 *^ ` -- // < >= | ° $ & \\\\ \\frac \\left( \\right. ^T pi sin det( abs( % f( ! '";

fn mutate(seed: &str, random: &mut Rng) -> String {
    let (mut text, scraps) = (seed.chars().collect_vec(), SCRAPS.split(' ').chain([" "]).collect_vec());
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=text.len());
        let end = text.len().min(start + [0, 0, 1, 1, 2, 8][random.usize(..6)]);
        let other = SEEDS[random.usize(..SEEDS.len())]
            .chars()
            .skip(random.usize(..30))
            .take(random.usize(..8))
            .collect::<String>();
        let insert =
            ["", scraps[random.usize(..scraps.len())], scraps[random.usize(..4)], &other][random.usize(..4)];
        text.splice(start..end, insert.chars());
    }
    text.into_iter().collect()
}

/// Returns how many of the readers accepted the text.
fn exercise(text: &str, random: &mut Rng) -> usize {
    let mut options = options();
    let limits = &mut options.limits;
    (limits.exponent, limits.expansion, limits.rank, limits.result_size) = (40, 10_000, 150, 300_000);
    (limits.points, limits.matrix_size) = (2000, 3_000_000);
    let mut input = InputOptions::default();
    (input.limits, input.dense) = (options.limits, random.u8(..4) == 0);
    let formulas = [
        Formula::Cayley,
        Formula::Macaulay,
        Formula::Recursive,
        Formula::SingleLifting,
        Formula::Gcd,
        Formula::Residue,
        Formula::Poisson,
    ];
    let as_system = System::parse(text, &input).map(|system| {
        if let (Ok(value), Ok(expected)) =
            (formulas[random.usize(..7)].resultant(&system, &options), resultant(&system, &options))
        {
            assert_eq!(value, expected);
        }
        if let Ok(complex) = ResultantComplex::of(&system, &options) {
            let mut json = Vec::new();
            let Ok(summary) = Summary::new(&complex, &system) else { return };
            Export(summary).write(Format::Json, &mut json).unwrap();
            assert_eq!(
                String::from_utf8(json).unwrap().parse::<System>().unwrap().coefficients(),
                system.coefficients()
            );
            complex.write_svg(&mut std::io::sink()).unwrap();
        }
    });
    let as_equations = Equations::parse(text, &input).map(|equations| {
        let errors = [
            eliminate(&equations, &options).err(),
            implicitize(&equations, &options).err(),
            discriminant(&equations, &options).err(),
            solve(&equations, 5, &options).err(),
            solve_residues(&equations, &options).err(),
        ];
        assert!(
            !errors.iter().any(|error| matches!(
                error,
                Some(Error::Unable(_) | Error::SpecialPoint | Error::FailedCheck(_))
            )),
            "{errors:?}"
        );
    });
    let results = [as_system, as_equations, read_points(text, &["a".into(), "b".into()]).map(drop)];
    assert!(
        results
            .iter()
            .filter_map(|result| result.as_ref().err()?.place())
            .all(|place| text.get(place.span.clone()).is_some())
    );
    let mut bytes = text.as_bytes().to_vec();
    bytes.insert(random.usize(..=bytes.len()), random.u8(..));
    assert!(decode(&bytes, &options.limits).map_or(true, |text| !text.contains('\0')));
    results.iter().flatten().count()
}

#[test]
fn mutated_inputs() {
    let setting =
        |name: &str, default: u64| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let (rounds, mut random, mut accepted) =
        (setting("FUZZ_ROUNDS", 10_000), Rng::with_seed(setting("FUZZ_SEED", 1)), 0);
    let mut failures = Vec::new();
    for _ in 0..rounds {
        let (text, mut own) = (mutate(SEEDS[random.usize(..SEEDS.len())], &mut random), random.fork());
        match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| exercise(&text, &mut own))) {
            Ok(count) => accepted += count as u64,
            Err(_) => failures.push(text),
        }
    }
    assert!(
        failures.is_empty() && accepted > rounds / 10,
        "{accepted} accepted; {} failures, such as {:#?}",
        failures.len(),
        &failures[..failures.len().min(8)]
    );
}
