//! The stages of a job: the complex, one evaluation, the dense kernel, and the whole.
#![allow(missing_docs)]

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use rescomplex::*;

fn system(path: &str) -> System {
    let text = std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    match serde_json::from_str::<serde_json::Value>(&text) {
        Ok(recorded) if recorded["input"].is_object() => recorded["input"].to_string().parse(),
        _ => text.parse(),
    }
    .unwrap()
}

/// With the lifts and shifts that Macaulay2 was given, and with the differentials, as it builds them.
fn complex(criterion: &mut Criterion) {
    for name in ["sturmfels", "canny-emiris", "groh-3d"] {
        let system = system(&format!("data/reference/{name}.json"));
        criterion.bench_function(&format!("complex/{name}"), |bencher| {
            bencher.iter(|| {
                ResultantComplex::of(black_box(&system), &Options::default()).unwrap().differentials()
            });
        });
    }
}

fn evaluation(criterion: &mut Criterion) {
    const POINTS: usize = 1 << 15;
    const PRIME: u64 = (1 << 48) - 59;
    let (sturmfels, mut random) = (system("complexes/sturmfels.json"), fastrand::Rng::with_seed(0));
    let points: Vec<[u64; 8]> = (0..POINTS).map(|_| [(); 8].map(|()| random.u64(..PRIME))).collect();
    let mut group = criterion.benchmark_group("evaluation");
    group.throughput(Throughput::Elements(POINTS as u64));
    for kernel in Kernel::available() {
        let mut options = Options::default();
        options.kernel = Some(kernel);
        let evaluator = Evaluator::new(&sturmfels, &options).unwrap();
        group.bench_function(format!("modular/{kernel:?}"), |bencher| {
            bencher.iter(|| evaluator.modular(PRIME, &points).unwrap())
        });
    }
    let evaluator = Evaluator::new(&sturmfels, &Options::default()).unwrap();
    group.bench_function("modular/61-bit", |bencher| {
        bencher.iter(|| evaluator.modular((1 << 61) - 1, &points).unwrap())
    });
    let reals: Vec<[f64; 8]> = (0..POINTS).map(|_| [(); 8].map(|()| 2.0 * random.f64() - 1.0)).collect();
    group.bench_function("reals", |bencher| bencher.iter(|| evaluator.reals(&reals).unwrap()));
    group.throughput(Throughput::Elements(1));
    let point = [3, -1, 4, 1, -5, 9, 2, -6];
    group.bench_function("exact", |bencher| {
        bencher.iter(|| evaluator.exact(&point.map(Rational::from)).unwrap())
    });
    group.bench_function("real", |bencher| bencher.iter(|| evaluator.real(&point.map(f64::from)).unwrap()));
}

/// All report multiply-adds a second on one core, so that over the peak is a kernel's share of it.
fn kernel(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("kernel");
    let kernel = Kernel::available()[0];
    let one_core = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let mut workloads = vec![("factor-48".to_owned(), throughput::dense_factorization(kernel, 128))];
    for bits in [23, 31, 48] {
        workloads.extend([
            (format!("peak-{bits}"), throughput::peak(kernel, bits)),
            (format!("product-{bits}"), throughput::matrix_product(kernel, bits, [512, 512, 512])),
            (format!("krylov-{bits}"), throughput::krylov_steps(kernel, bits, [500, 688, 2048])),
            (format!("sparse-{bits}"), throughput::sparse_sums(kernel, bits)),
        ]);
        let narrow_peak = throughput::narrow_peak(kernel, bits);
        workloads.extend(narrow_peak.map(|workload| (format!("narrow-peak-{bits}"), workload)));
    }
    for (name, mut workload) in workloads {
        group.throughput(Throughput::Elements(workload() as u64));
        group.bench_function(name, |bencher| bencher.iter(|| one_core.install(&mut workload)));
    }
}

fn job(criterion: &mut Criterion) {
    for name in [
        "generic-sturmfels.json",
        "generic-dense-2-2-2.json",
        "numeric-dense-3d.txt",
        "numeric-modular-3d.txt",
        "parametric-bivariate.txt",
        "parametric-dense-3d.txt",
    ] {
        let system = system(&format!("benches/inputs/{name}"));
        criterion.bench_function(&format!("job/{name}"), |bencher| {
            bencher.iter(|| resultant(black_box(&system), &Options::default()).unwrap())
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(20).warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(1));
    targets = complex, evaluation, kernel, job
}
criterion_main!(benches);
