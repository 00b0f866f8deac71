use super::buckets::{Bundle, bundles};
use crate::Ciphertext;
use crate::lanes::{Engine, Powers, Store};
use cipherpress_he::{Batch, Error, Lane, Shape};
use num_bigint::BigUint;
use rayon::prelude::*;

/// A table of running Paillier sums.
#[derive(Debug)]
pub struct Sums {
    buckets: Vec<(Bundle, Store)>,
    /// The current batch's term for each record and lane.
    terms: Store,
}

/// The multiplier bits, over all lanes, that share one table of a source's small powers.
pub(super) fn scaled_bits(shape: &Shape) -> u64 {
    let scaled = shape.lanes().iter().filter(|lane| lane.multiplier().is_some());
    scaled.map(|lane| u64::from(shape.multiplier_bits(lane))).sum()
}

impl Sums {
    pub(super) fn new(engine: &Engine, shape: &Shape) -> Result<Self, Error> {
        shape.sums_within_limit(8 * engine.width())?;
        let empty = |bundle: Bundle| {
            let store = Store::new(engine, bundle.buckets() * shape.lanes().len());
            (bundle, store)
        };
        let buckets = bundles(shape).into_iter().map(empty).collect();
        Ok(Self { buckets, terms: Store::new(engine, 0) })
    }

    /// Computes each term once, then multiplies it into one bucket of each bundle.
    pub(super) fn add(&mut self, engine: &Engine, batch: &Batch<'_, Ciphertext>) {
        let lanes = batch.shape().lanes().len();
        if lanes == 0 {
            return;
        }
        compute_terms(engine, batch, self.terms.overwrite(batch.records() * lanes));
        self.buckets.par_iter_mut().for_each(|(bundle, store)| {
            let jobs = (0..batch.records()).flat_map(|record| {
                let bucket = bundle.bucket(batch.cells(record));
                (0..lanes).map(move |lane| (bucket * lanes + lane, record * lanes + lane))
            });
            store.absorb(engine, &self.terms, jobs.collect());
        });
    }

    pub(super) fn finish(self, engine: &Engine, shape: &Shape) -> Vec<BigUint> {
        let mut cells = Store::new(engine, shape.sums() as usize);
        for (bundle, store) in self.buckets {
            bundle.fold(engine, shape.lanes().len(), store, &mut cells);
        }
        cells.export(engine)
    }
}

fn compute_terms(engine: &Engine, batch: &Batch<'_, Ciphertext>, terms: &mut [u64]) {
    let (shape, width) = (batch.shape(), engine.width());
    let record_words = shape.lanes().len() * width;
    let mut lanes: Vec<(usize, &Lane)> = shape.lanes().iter().enumerate().collect();
    lanes.sort_by_key(|(_, lane)| lane.source());
    let packs = terms.par_chunks_mut(engine.lanes() * record_words).enumerate();
    // Small tasks keep every thread busy to the end of the batch.
    packs.with_max_len(8).for_each_init(
        || (engine.worker(), engine.pack(), engine.pack(), Powers::new(engine, scaled_bits(shape))),
        |(worker, base, power, powers), (pack, terms)| {
            let first = pack * engine.lanes();
            let records = first..first + terms.len() / record_words;
            for lanes in lanes.chunk_by(|a, b| a.1.source() == b.1.source()) {
                let source = lanes[0].1.source();
                worker.import(base, records.clone().map(|r| &*batch.ciphertext(r, source).words));
                if lanes.iter().any(|(_, lane)| lane.multiplier().is_some()) {
                    powers.prepare(worker, base);
                }
                for (number, lane) in lanes {
                    let term = if lane.multiplier().is_some() {
                        let exponents: Vec<_> =
                            records.clone().map(|r| batch.multiplier(r, lane)).collect();
                        powers.raise(worker, power, &exponents);
                        &*power
                    } else {
                        &*base
                    };
                    for (i, record) in terms.chunks_mut(record_words).enumerate() {
                        term.get(i, &mut record[number * width..][..width]);
                    }
                }
            }
        },
    );
}
