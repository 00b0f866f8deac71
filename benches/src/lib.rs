//! What the benchmarks share: criterion runs whose times can be compared afterwards.

use cipherpress::paillier::{Ciphertext, PublicKey};
use criterion::{Criterion, SamplingMode};
use std::collections::BTreeMap;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// Runs benchmarks under criterion, and keeps the median time of each.
pub struct Bench {
    criterion: Criterion,
    medians: BTreeMap<String, f64>,
}

impl Default for Bench {
    fn default() -> Self {
        let brief = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(100));
        let criterion = brief.measurement_time(Duration::from_secs(1)).configure_from_args();
        Self { criterion, medians: BTreeMap::new() }
    }
}

impl Bench {
    /// Times `work` on a pool of `threads`, unless the command line filters `name` out.
    pub fn run<T: Send>(&mut self, name: &str, threads: usize, mut work: impl FnMut() -> T + Send) {
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("a thread pool");
        let (group, function) = name.split_once('/').unwrap_or((name, ""));
        let mut samples = Vec::new();
        let mut group = self.criterion.benchmark_group(group);
        group.sampling_mode(SamplingMode::Flat).bench_function(function, |bencher| {
            bencher.iter_custom(|count| {
                let elapsed = pool.install(|| {
                    let start = Instant::now();
                    (0..count).for_each(|_| drop(black_box(work())));
                    start.elapsed()
                });
                samples.push(elapsed.as_secs_f64() / count as f64);
                elapsed
            });
        });
        group.finish();
        samples.sort_by(f64::total_cmp);
        if let Some(median) = samples.get(samples.len() / 2) {
            self.medians.insert(name.to_owned(), *median);
        }
    }

    /// The median seconds of `name`, if it ran.
    pub fn seconds(&self, name: &str) -> Option<f64> {
        self.medians.get(name).copied()
    }

    /// Prints the time of `a` over the time of `b`, if both ran.
    pub fn ratio(&self, a: &str, b: &str) {
        self.ratio_each((a, 1.0), (b, 1.0));
    }

    /// As [`Self::ratio`], for each of the items that a run handles.
    pub fn ratio_each(&self, (a, a_items): (&str, f64), (b, b_items): (&str, f64)) {
        if let (Some(first), Some(second)) = (self.seconds(a), self.seconds(b)) {
            let (first, second) = (first / a_items, second / b_items);
            println!("ratio: {a} ({first:.3e} s) / {b} ({second:.3e} s) = {:.4}", first / second);
        }
    }
}

/// The most memory that this process has held, on Linux.
pub fn peak_megabytes() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or_default();
    line.trim_end_matches("kB").trim().parse().unwrap_or(0) / 1024
}

/// Distinct, real encryptions of a vector with `nonzero` evenly spread 32-bit entries.
///
/// Zeros are products of fresh encryptions of zero, which is far quicker than encrypting each.
pub fn sparse_vector(
    key: &PublicKey,
    length: u64,
    nonzero: u64,
) -> impl Iterator<Item = Ciphertext> {
    let mut rng = rand::rng();
    let zeros = key.encrypt_all([0; 64], &mut rng).expect("zero fits");
    let values = (0..nonzero).map(|i| u32::MAX - i as u32);
    let mut values = key.encrypt_all(values, &mut rng).expect("32 bits fit").into_iter();
    let mut zero = zeros[0].clone();
    (0..length).map(move |position| {
        zero = key.add(&zero, &zeros[position as usize % zeros.len()]).expect("one key");
        let entry = (position % (length / nonzero.max(1)) == 0).then(|| values.next());
        entry.flatten().unwrap_or_else(|| zero.clone())
    })
}
