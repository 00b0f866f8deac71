//! Power sums by additions alone.
//!
//! Each running sum takes the one before it at every step, and the first takes
//! the input. Sum `j` is then `Σ C(y, j)·m`, where `y` counts the steps since `m`
//! came in. These are turned into `Σ x^j·m` once, at the end.

use crate::kernel::Pack;
use crate::lanes::{Engine, Powers, Store};
use rayon::prelude::*;

/// The running sums, cut into a pipeline with one stage for each thread.
pub(super) struct Moments {
    stages: Vec<Stage>,
    count: usize,
}

/// Running sum `lane·packs.len() + i` of a stage is in pack `i`.
struct Stage {
    packs: Vec<Pack>,
    /// What the stage before has put out, and this one has yet to take.
    inbox: Vec<u64>,
}

impl Stage {
    /// Takes the inbox, and gives the last running sum as it was before each step.
    fn run(&mut self, engine: &Engine) -> Vec<u64> {
        let (mut worker, mut shifted, last) =
            (engine.worker(), engine.pack(), self.packs.len() - 1);
        let mut stream = std::mem::take(&mut self.inbox);
        for residue in stream.chunks_mut(engine.width()) {
            let words = self.packs[last].words();
            shifted.words_mut()[1..].copy_from_slice(&words[..words.len() - 1]);
            shifted.set(0, residue);
            self.packs[last].get(engine.lanes() - 1, residue);
            for i in (1..=last).rev() {
                let (before, rest) = self.packs.split_at_mut(i);
                worker.multiply(&mut rest[0], &before[i - 1]);
            }
            worker.multiply(&mut self.packs[0], &shifted);
        }
        stream
    }
}

impl Moments {
    pub(super) fn new(engine: &Engine, count: usize) -> Self {
        let packs = count.div_ceil(engine.lanes());
        let threads = rayon::current_num_threads().min(packs).min(16);
        let stage = |i| Stage {
            packs: (0..(packs + i) / threads).map(|_| engine.ones()).collect(),
            inbox: Vec::new(),
        };
        Self { stages: (0..threads).map(stage).collect(), count }
    }

    /// The multiplications for each record, and those at the end.
    pub(super) fn cost(count: usize) -> (f64, f64) {
        let squared = (count * (count + 8)) as f64;
        (
            count.next_multiple_of(8) as f64,
            squared / 2.0 * (1.0 + Powers::cost(count.max(1).ilog2().into())),
        )
    }

    /// Takes the next inputs. Later stages work on earlier ones meanwhile.
    pub(super) fn add(&mut self, engine: &Engine, residues: Vec<u64>) {
        self.stages[0].inbox = residues;
        let streams: Vec<_> = self.stages.par_iter_mut().map(|stage| stage.run(engine)).collect();
        self.stages[1..].iter_mut().zip(streams).for_each(|(stage, stream)| stage.inbox = stream);
    }

    /// Writes the power sums to `sums` from `first` on. The last input has `x = 1 + shift`.
    pub(super) fn finish(mut self, engine: &Engine, shift: u64, sums: &mut Store, first: usize) {
        (1..self.stages.len()).for_each(|_| self.add(engine, Vec::new()));
        let (width, lanes) = (engine.width(), engine.lanes());
        let places = self.stages.iter().flat_map(|stage| {
            (0..lanes).flat_map(move |lane| stage.packs.iter().map(move |pack| (pack, lane)))
        });
        let mut row = vec![0; self.count * width];
        row.chunks_mut(width)
            .zip(places)
            .for_each(|(residue, (pack, lane))| pack.get(lane, residue));

        // x·C(y, j) = (j + 1)·(C(y, j + 1) + C(y, j)) + shift·C(y, j), so each row follows from the last.
        for power in 0..self.count {
            sums.residue_mut(first + power).copy_from_slice(&row[..width]);
            let mut next = vec![0; row.len() - width];
            next.par_chunks_mut(lanes * width).enumerate().for_each_init(
                || (engine.worker(), engine.pack(), engine.pack(), Powers::new(engine, 12)),
                |(worker, own, both, powers), (pack, out)| {
                    let js = pack * lanes..pack * lanes + out.len() / width;
                    for (lane, j) in js.clone().enumerate() {
                        own.set(lane, &row[j * width..][..width]);
                        both.set(lane, &row[(j + 1) * width..][..width]);
                    }
                    worker.multiply(both, own);
                    let factors: Vec<_> = js.map(|j| j as u64 + 1).collect();
                    powers.prepare(worker, both);
                    powers.raise(worker, both, &factors.chunks(1).collect::<Vec<_>>());
                    if shift > 0 {
                        powers.prepare(worker, own);
                        powers.raise(worker, own, &vec![&[shift][..]; lanes]);
                        worker.multiply(both, own);
                    }
                    out.chunks_mut(width)
                        .enumerate()
                        .for_each(|(lane, residue)| both.get(lane, residue));
                },
            );
            row = next;
        }
    }
}
