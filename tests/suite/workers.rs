//! Jobs whose pieces go to workers.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;

use crate::tools::*;

type Answers = Vec<(usize, Vec<u8>)>;

/// Workers in this process. The answers come last first, after `tamper` has had them.
struct Local {
    tamper: fn(&mut Answers),
    tasks: AtomicUsize,
}

impl Workers for Local {
    fn count(&self) -> usize {
        3
    }

    fn run(&self, job: &[u8], tasks: Vec<Vec<u8>>, deliver: Deliver<'_>) -> Result<()> {
        self.tasks.fetch_add(tasks.len(), Ordering::Relaxed);
        let worker = Worker::new(job)?;
        let answer = |(index, task): (usize, &Vec<u8>)| Ok((index, worker.answer(task)?));
        let mut answers = tasks.iter().enumerate().rev().map(answer).collect::<Result<_>>()?;
        (self.tamper)(&mut answers);
        // Even workers that ignore a refusal must not get a wrong result through.
        answers.iter().for_each(|(index, answer)| drop(deliver(*index, answer)));
        Ok(())
    }
}

fn shared(tamper: fn(&mut Answers)) -> (Options, impl Fn() -> usize) {
    let (mut options, workers) = (options(), Arc::new(Local { tamper, tasks: 0.into() }));
    options.workers = Some(workers.clone());
    (options, move || workers.tasks.swap(0, Ordering::Relaxed))
}

#[test]
fn the_primes_of_solve_go_to_the_workers() {
    let (shared, tasks) = shared(|_| ());
    for text in [crate::solving::katsura(7), read("data/problems/solve/lagrange-sphere.txt")] {
        let equations: Equations = text.parse().unwrap();
        assert_eq!(solve_by(&equations, Method::Algebraic, 16, &shared), solve(&equations, 16, &options()));
        assert!(tasks() > 0);
    }
}

#[test]
fn paths_go_to_the_workers_and_into_a_checkpoint() {
    let equations: Equations = crate::solving::noon(5).parse().unwrap();
    let expected = solve_by(&equations, Method::Algebraic, 16, &options());
    let directory = tempfile::tempdir().unwrap();
    let (mut shared, tasks) = shared(|_| ());
    for is_resumed in [false, true] {
        shared.checkpoint = Some(Arc::new(Checkpoint::open(directory.path()).unwrap()));
        assert_eq!(solve_by(&equations, Method::Homotopy, 16, &shared), expected);
        assert_eq!(tasks() == 0, is_resumed);
        shared.checkpoint = None;
    }
}

#[test]
fn lines_of_the_quotient_go_to_the_workers_and_into_a_checkpoint() {
    let text = "eliminate: x, y\nx^2 + y^2 = a\n(x - b)^2 + (y - c)^2 = 4";
    let equations: Equations = text.parse().unwrap();
    let expected = solve_exact(&equations, &options());
    let directory = tempfile::tempdir().unwrap();
    let (mut shared, tasks) = shared(|_| ());
    for is_resumed in [false, true] {
        shared.checkpoint = Some(Arc::new(Checkpoint::open(directory.path()).unwrap()));
        assert_eq!(solve_exact(&equations, &shared), expected);
        assert_eq!(tasks() == 0, is_resumed);
        shared.checkpoint = None;
    }
}

/// One round of primes, with enough work for a task on each worker.
const IN_MANY_TASKS: &str =
    "eliminate: x, y\n(x + 2*y + 3^20)^9 + x\n(3*x - y + 5^14)^9 + y + 2\n(x + y - 7^11)^9 + 1";

#[test]
fn every_kind_of_job_gives_the_same_result() {
    let (options, tasks) = shared(|_| ());
    let long_coefficients = "eliminate: x\n(x+3^40)^2*a*x + b*x^4 + c*x + d + e*x^2\nf*x^4 + (g + a)*x^3 + h*x^2 + 7^30*k*x + l + b";
    let inputs = [
        "benches/inputs/parametric-bivariate.txt",
        "benches/inputs/numeric-dense-2d.txt",
        "benches/inputs/generic-dense-2-2-2.json",
        "complexes/sublattice.m2",
    ];
    let circles = ["", "modulus: 2", "modulus: 2^61-1", "modulus: 2^127-1"]
        .map(|line| format!("{line}\n{}", read("complexes/folium.txt")));
    for text in inputs.map(read).into_iter().chain(circles).chain([long_coefficients.into()]) {
        assert_eq!(resultant(&system(&text), &options).unwrap().to_string(), resultant_of(&text));
        assert!(tasks() > 0, "{text:.200}");
    }
    let arm = read("data/problems/eliminate/bricard.txt").parse().unwrap();
    assert_eq!(eliminate(&arm, &options), eliminate(&arm, &Options::default()));
    assert!(tasks() > 0);

    let sturmfels = system(STURMFELS);
    assert_eq!(
        Formula::Macaulay.resultant(&sturmfels, &options).unwrap().to_string(),
        resultant_of(STURMFELS)
    );
    assert_eq!(tasks(), 0);
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_family_gives_the_same_result(family in families(), mut random in randomness()) {
        let choices = ["0", "1", "-3", "10^30", "a", "a - b", "a*b + 1/7", "1/(a + 1)"];
        let choices = &choices[..[4, 8][random.usize(..2)]];
        let coefficients = for_each_point(&family, |_| choices[random.usize(..choices.len())].to_string());
        let modulus = [None, None, Some("3"), Some("536870923"), Some("2^89-1")][random.usize(..5)];
        let system = system_with(&family, &coefficients, modulus);
        prop_assert_eq!(resultant(&system, &shared(|_| ()).0), resultant(&system, &options()));
    }
}

#[test]
fn faulty_answers_are_refused_and_repeated_ones_ignored() {
    let system = system(IN_MANY_TASKS);
    let faults: [fn(&mut Answers); 5] = [
        |answers| answers[0].1[3] ^= 1,
        |answers| answers[0].1.truncate(5),
        |answers| (answers[1].0, answers[2].0) = (answers[2].0, answers[1].0),
        |answers| answers[0].0 = 1000,
        |answers| drop(answers.pop()),
    ];
    for fault in faults {
        assert!(matches!(resultant(&system, &shared(fault).0), Err(Error::Unable(_))));
    }
    let twice = shared(|answers| answers.extend(answers.clone())).0;
    assert_eq!(resultant(&system, &twice), resultant(&system, &options()));
}

#[test]
fn workers_and_threads_share_a_checkpoint() {
    let (directory, system) = (tempfile::tempdir().unwrap(), system(IN_MANY_TASKS));
    let run = |mut options: Options| {
        let checkpoint =
            options.checkpoint.insert(Arc::new(Checkpoint::open(directory.path()).unwrap())).clone();
        (resultant(&system, &options), checkpoint.reused())
    };
    let (expected, (remote, tasks)) = (resultant(&system, &options()), shared(|_| ()));
    let (failed, _) = run(shared(|answers| answers.truncate(2)).0);
    let (resumed, some) = run(remote.clone());
    assert!(failed.is_err() && resumed == expected && some > 0 && tasks() > 0);
    let (again, all) = run(remote);
    assert!(again == expected && all > some && tasks() == 0);
    assert_eq!(run(options()), (expected, all));
}

/// Adds up the bytes of the tasks and those of their answers.
#[derive(Default)]
struct Weighing {
    sent: AtomicUsize,
    received: AtomicUsize,
}

impl Workers for Weighing {
    fn count(&self) -> usize {
        1
    }

    fn run(&self, job: &[u8], tasks: Vec<Vec<u8>>, deliver: Deliver<'_>) -> Result<()> {
        let worker = Worker::new(job)?;
        for (index, task) in tasks.iter().enumerate() {
            let answer = worker.answer(task)?;
            self.sent.fetch_add(task.len(), Ordering::Relaxed);
            self.received.fetch_add(answer.len(), Ordering::Relaxed);
            deliver(index, &answer)?;
        }
        Ok(())
    }
}

#[test]
fn the_points_of_a_grid_travel_as_a_recipe() {
    let text = "eliminate: x\nx^4 + (a + b + c + 1)*x + a - 2*c + 3\nx^4 + (a - b + 2)*x^2 + b + c - 5";
    let workers = Arc::new(Weighing::default());
    let mut options = options();
    options.workers = Some(workers.clone());
    assert_eq!(resultant(&system(text), &options).unwrap().to_string(), resultant_of(text));

    // A list of the points would be three times as long as their values.
    let sent = workers.sent.load(Ordering::Relaxed);
    let received = workers.received.load(Ordering::Relaxed);
    assert!(sent < received / 2, "{sent} bytes for {received}");
}

/// Spoils the job and its first task in many ways.
struct Spoiling;

impl Workers for Spoiling {
    fn count(&self) -> usize {
        1
    }

    fn run(&self, job: &[u8], tasks: Vec<Vec<u8>>, _: Deliver<'_>) -> Result<()> {
        let (worker, task) = (Worker::new(job)?, &tasks[0]);
        let right = worker.answer(task)?;
        for (place, byte) in (0..task.len().min(64)).cartesian_product([0, 1, 2, 255]) {
            let mut spoilt = task.clone();
            spoilt[place] = byte;
            assert!(spoilt == *task || worker.answer(&spoilt) != Ok(right.clone()));
        }
        assert!(worker.answer(&task[..task.len() - 8]).is_err() && worker.answer(&task[1..]).is_err());
        assert!((0..job.len()).all(|length| Worker::new(&job[..length]).is_err()));
        Worker::new(String::from_utf8_lossy(job).replace("\"version\":1", "\"version\":2").as_bytes())
            .map(drop)
    }
}

#[test]
fn a_worker_refuses_what_is_no_job_or_no_task() {
    let mut options = options();
    options.workers = Some(Arc::new(Spoiling));
    for text in [STURMFELS, "eliminate: x\nx^2 + 3^90*x + 1\nx^3 - 5"] {
        assert!(resultant(&system(text), &options).unwrap_err().to_string().contains("another release"));
    }
}
