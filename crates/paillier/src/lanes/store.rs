use super::Engine;
use num_bigint::BigUint;
use rayon::prelude::*;

/// A list of residues, each stored whole.
///
/// A residue that nothing was multiplied into is marked as unused. It stands for 1,
/// costs no multiplication, and leaves its memory untouched until it is used.
#[derive(Debug)]
pub(crate) struct Store {
    width: usize,
    words: Vec<u64>,
    used: Vec<bool>,
}

/// A multiplication: the number of its destination, and of its source.
pub(crate) type Job = (usize, usize);

impl Store {
    /// `count` ones.
    pub(crate) fn new(engine: &Engine, count: usize) -> Self {
        let width = engine.width();
        Self { width, words: vec![0; count * width], used: vec![false; count] }
    }

    pub(crate) fn len(&self) -> usize {
        self.used.len()
    }

    pub(crate) fn get<'a>(&'a self, engine: &'a Engine, number: usize) -> &'a [u64] {
        if self.used.get(number) == Some(&true) {
            &self.words[number * self.width..][..self.width]
        } else {
            &engine.one
        }
    }

    /// One residue, which the caller overwrites.
    pub(crate) fn residue_mut(&mut self, number: usize) -> &mut [u64] {
        self.used[number] = true;
        &mut self.words[number * self.width..][..self.width]
    }

    /// The first `count` residues, which the caller overwrites.
    pub(crate) fn overwrite(&mut self, count: usize) -> &mut [u64] {
        if self.len() < count {
            self.words.resize(count * self.width, 0);
            self.used.resize(count, false);
        }
        self.used[..count].fill(true);
        &mut self.words[..count * self.width]
    }

    /// Every residue as an integer.
    pub(crate) fn export(&self, engine: &Engine) -> Vec<BigUint> {
        let packs = (0..self.len()).into_par_iter().chunks(engine.lanes()).map_init(
            || (engine.worker(), engine.pack()),
            |(worker, pack), numbers| {
                numbers
                    .iter()
                    .enumerate()
                    .for_each(|(lane, &n)| pack.set(lane, self.get(engine, n)));
                worker.export(pack, numbers.len())
            },
        );
        packs.flatten_iter().collect()
    }

    /// Multiplies residues of `sources` into this store, on all threads.
    pub(crate) fn absorb(&mut self, engine: &Engine, sources: &Self, mut jobs: Vec<Job>) {
        jobs.retain(|&(_, source)| sources.used[source]);
        jobs.par_sort_unstable_by_key(|&(destination, _)| destination);
        let grain = (jobs.len() / (16 * rayon::current_num_threads())).max(64 * engine.lanes());
        let task = Task { engine, sources, grain };
        task.split(&jobs, 0, &mut self.words, &mut self.used);
    }
}

struct Task<'a> {
    engine: &'a Engine,
    sources: &'a Store,
    grain: usize,
}

impl Task<'_> {
    /// `words` and `used` are the destinations from number `first` on.
    fn split(&self, jobs: &[Job], first: usize, words: &mut [u64], used: &mut [bool]) {
        let lanes = self.engine.lanes();
        let span = |jobs: &[Job]| jobs.last().map_or(0, |last| last.0 - jobs[0].0);
        if jobs.len() > self.grain && span(jobs) >= 4 * lanes {
            // Each half keeps enough destinations to fill its lanes.
            let (low, high) = (jobs[0].0 + lanes, jobs[jobs.len() - 1].0 - lanes);
            let pivot = jobs[jobs.len() / 2].0.clamp(low, high);
            let (left, right) = jobs.split_at(jobs.partition_point(|job| job.0 < pivot));
            let (left_words, right_words) =
                words.split_at_mut((pivot - first) * self.engine.width());
            let (left_used, right_used) = used.split_at_mut(pivot - first);
            rayon::join(
                || self.split(left, first, left_words, left_used),
                || self.split(right, pivot, right_words, right_used),
            );
        } else {
            self.run(jobs, first, words, used);
        }
    }

    /// Each lane takes one destination's jobs to their end, so no two lanes meet.
    fn run(&self, jobs: &[Job], first: usize, words: &mut [u64], used: &mut [bool]) {
        let (engine, width) = (self.engine, self.engine.width());
        let (mut worker, mut products, mut factors) =
            (engine.worker(), engine.pack(), engine.pack());
        let mut runs = jobs.chunk_by(|a, b| a.0 == b.0);
        let mut active: Vec<&[Job]> = vec![&[]; engine.lanes()];
        loop {
            for (lane, run) in active.iter_mut().enumerate() {
                while run.is_empty() {
                    let Some(next) = runs.next() else { break };
                    let (number, source) = (next[0].0 - first, next[0].1);
                    let destination = &mut words[number * width..][..width];
                    *run = next;
                    if !std::mem::replace(&mut used[number], true) {
                        destination.copy_from_slice(self.sources.get(engine, source));
                        *run = &next[1..];
                    }
                    if !run.is_empty() {
                        products.set(lane, destination);
                    }
                }
                if let Some(&(_, source)) = run.first() {
                    factors.set(lane, self.sources.get(engine, source));
                }
            }
            if active.iter().all(|run| run.is_empty()) {
                return;
            }
            worker.multiply(&mut products, &factors);
            for (lane, run) in active.iter_mut().enumerate() {
                if let [(destination, _)] = run {
                    products.get(lane, &mut words[(destination - first) * width..][..width]);
                }
                *run = run.get(1..).unwrap_or_default();
            }
        }
    }
}
