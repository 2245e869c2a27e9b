//! What the tests share: files, random families, and a reader of polynomials that owes nothing to
//! the library's.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use fastrand::Rng;
use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rescomplex::*;

pub const STURMFELS: &str = "{{{0,0},{2,2},{1,3}}, {{0,0},{2,0},{1,2}}, {{3,0},{1,1}}}";
pub const PRIME: u64 = 281_474_976_710_597;

pub fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

pub fn read(relative: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path("").join(relative)).unwrap()
}

pub fn files(directory: &str, extension: &str) -> Vec<PathBuf> {
    let all = std::fs::read_dir(path(directory)).unwrap().map(|entry| entry.unwrap().path());
    let found = all.filter(|file| file.extension().is_some_and(|e| e == extension)).sorted().collect_vec();
    assert!(!found.is_empty());
    found
}

pub fn options() -> Options {
    Options::default()
}

pub fn with_kernel(kernel: Kernel) -> Options {
    let mut options = options();
    options.kernel = Some(kernel);
    options
}

pub fn system(text: &str) -> System {
    text.parse().unwrap_or_else(|error| panic!("{error} in {text}"))
}

pub fn resultant_of(text: &str) -> String {
    resultant(&system(text), &options()).unwrap().to_string()
}

pub fn complex_of(family: &Family) -> ResultantComplex {
    ResultantComplex::new(family, None, None, &options()).unwrap()
}

/// The coefficient of each monomial of an expanded polynomial, in any order of terms and factors.
pub fn terms(text: &str) -> BTreeMap<Vec<String>, Rational> {
    let text = text.split_whitespace().join("").replace('-', "+-");
    let term = |term: &str| {
        let (numbers, powers): (Vec<&str>, Vec<&str>) = term
            .trim_start_matches('-')
            .split('*')
            .partition(|factor| factor.starts_with(|c: char| c.is_ascii_digit()));
        let size: Rational = numbers.first().unwrap_or(&"1").parse().unwrap();
        (
            powers.into_iter().map(String::from).sorted().collect(),
            if term.starts_with('-') { -size } else { size },
        )
    };
    text.split('+').filter(|term| !term.is_empty()).map(term).collect()
}

#[track_caller]
pub fn assert_equal_up_to_sign(found: &str, expected: &str, context: &str) {
    let negated: BTreeMap<_, _> = terms(expected).into_iter().map(|(monomial, c)| (monomial, -c)).collect();
    assert!(
        [terms(expected), negated].contains(&terms(found)),
        "{context}: found {found:.300}, expected {expected:.300}"
    );
}

/// Whether two expanded polynomials differ by a factor that is not zero. A modulus of 0 stands for none.
pub fn are_proportional(found: &str, expected: &str, modulus: u64) -> bool {
    let is_zero = |value: Rational| value.residue(&modulus.into()).map_or(value.is_zero(), |r| r.is_zero());
    let [found, expected] = [found, expected].map(terms);
    let pairs = found.values().zip(expected.values()).collect_vec();
    let (a, b) = pairs[0];
    found.keys().eq(expected.keys())
        && a.is_zero() == b.is_zero()
        && pairs.iter().all(|&(x, y)| is_zero(x * b - y * a))
}

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|value| value.parse().unwrap())
}

/// `make test-long` sets another seed, and multiplies the cases.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases: cases * setting("TEST_TIMES").unwrap_or(1) as u32,
        rng_seed: RngSeed::Fixed(setting("TEST_SEED").unwrap_or(1)),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Singular's answers of one kind. `make test-long` records fresh ones elsewhere.
pub fn recorded<T: serde::de::DeserializeOwned>(kind: &str) -> Vec<T> {
    let directory = std::env::var("TEST_RECORDS").unwrap_or("data/singular".into());
    let cases: Vec<T> = serde_json::from_str(&read(format!("{directory}/{kind}.json"))).unwrap();
    assert!(cases.len() > 100);
    cases
}

pub fn randomness() -> impl Strategy<Value = Rng> {
    any::<u64>().prop_map(Rng::with_seed)
}

pub type Supports = Vec<Vec<Vec<i64>>>;

/// Small families in one to three unknowns. Points, segments, sublattices and families that are not
/// essential all come up often.
pub fn families() -> impl Strategy<Value = Family> {
    let shapes = prop_oneof![1 => Just((1usize, -3..=3i64)), 3 => Just((2, -1..=1)), 2 => Just((2, -1..=2)), 2 => Just((3, -1..=0)), 1 => Just((3, -1..=1))];
    (shapes, randomness()).prop_map(|((n, range), mut random)| {
        let stretch = if random.u8(..6) == 0 { 2 } else { 1 };
        let mut support = || {
            let size = [1, 2, 2, 3, 3, 3, 3, 4, 4, 4, 5][random.usize(..11)];
            (0..size)
                .map(|_| {
                    (0..n).map(|i| random.i64(range.clone()) * if i == 0 { stretch } else { 1 }).collect_vec()
                })
                .unique()
                .collect()
        };
        Family::new((0..=n).map(|_| support()).collect()).unwrap()
    })
}

pub fn dense_family(degrees: &[i64]) -> Family {
    let support = |&d: &i64| {
        (1..degrees.len())
            .map(|_| 0..=d)
            .multi_cartesian_product()
            .filter(|point| point.iter().sum::<i64>() <= d)
            .collect()
    };
    Family::new(degrees.iter().map(support).collect()).unwrap()
}

pub fn supports_of(family: &Family) -> Supports {
    family.supports().iter().map(|support| support.points().to_vec()).collect()
}

pub fn for_each_point<T>(family: &Family, mut value: impl FnMut(&[i64]) -> T) -> Vec<Vec<T>> {
    family
        .supports()
        .iter()
        .map(|support| support.points().iter().map(|point| value(point)).collect())
        .collect()
}

pub fn random_numbers(family: &Family, size: i64, random: &mut Rng) -> Vec<Vec<Rational>> {
    for_each_point(family, |_| random.i64(-size..=size).into())
}

pub fn value(family: &Family, numbers: &[Vec<Rational>]) -> Rational {
    resultant(&System::with_numbers(family.clone(), numbers, None).unwrap(), &options())
        .unwrap()
        .to_rational()
        .unwrap()
}

/// The plain Cayley formula at integers.
pub fn cayley(complex: &ResultantComplex, numbers: &[Vec<Rational>], prime: Option<u64>) -> Option<Rational> {
    let integers = numbers.iter().flatten().map(|x| x.numerator().clone()).collect_vec();
    complex.cayley_formula(&integers, prime).unwrap().map(Rational::from)
}

/// The resultant at integers, or its residue, by the plain Cayley formula alone. Where that has no value, it is
/// interpolated along a line through the point.
pub fn plain_resultant(
    complex: &ResultantComplex,
    numbers: &[Vec<Rational>],
    prime: Option<u64>,
) -> Rational {
    if let Some(value) = cayley(complex, numbers, prime) {
        return value;
    }
    let direction = random_numbers(complex.family(), 1 << 20, &mut Rng::with_seed(0)).concat();
    let value_at = |t: i64| {
        let moved =
            numbers.iter().flatten().zip(&direction).map(|(x, step)| x + &(step * &Rational::from(t)));
        cayley(complex, &[moved.collect()], prime).unwrap()
    };
    // The difference of order degree + 1 is zero.
    let order = complex.degrees().iter().sum::<u64>() as i64 + 1;
    let mut weight = Rational::from(-1);
    let mut value = Rational::default();
    for t in 1..=order {
        weight = weight * Rational::new((t - 1 - order).into(), t.into()).unwrap();
        value = value + &weight * &value_at(t);
    }
    prime.map_or(value.clone(), |prime| value.residue(&prime.into()).unwrap().into())
}

pub fn system_with(family: &Family, coefficients: &[Vec<String>], modulus: Option<&str>) -> System {
    system(&serde_json::json!({ "supports": supports_of(family), "coefficients": coefficients, "modulus": modulus }).to_string())
}

pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rescomplex"));
    command
        .args(arguments)
        .current_dir(path(""))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

pub fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut child = command(arguments).spawn().unwrap();
    // The command may fail before it reads.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

/// The standard output of a run that must succeed, without its last line end.
#[track_caller]
pub fn output(arguments: &[&str], input: impl AsRef<[u8]>) -> String {
    let run = run(arguments, input);
    assert_eq!(run.status, 0, "{arguments:?}: {}", run.err);
    run.out.strip_suffix('\n').unwrap().into()
}

#[track_caller]
pub fn json(arguments: &[&str], input: impl AsRef<[u8]>) -> serde_json::Value {
    serde_json::from_str(&output(&[arguments, &["--format", "json"]].concat(), input)).unwrap()
}
