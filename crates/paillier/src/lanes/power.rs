use super::{Engine, Pack, Worker};
use zeroize::Zeroizing;

/// Fixed-window exponentiation, with its own exponent in each lane.
///
/// Time and addresses depend on the exponents, which must be public, and not on the bases.
pub(crate) struct Powers<'a> {
    engine: &'a Engine,
    window: usize,
    /// Each small power of each lane's base, residue by residue, so that a look-up reads few cache lines.
    table: Zeroizing<Vec<u64>>,
    operand: Pack,
}

/// `count` bits of `words` from bit `at` up, for `count` below 64.
pub(crate) fn bits_at(words: &[u64], at: usize, count: usize) -> usize {
    let word = |i: usize| u128::from(words.get(i).copied().unwrap_or(0));
    ((word(at / 64) | word(at / 64 + 1) << 64) >> (at % 64)) as usize & ((1 << count) - 1)
}

impl<'a> Powers<'a> {
    /// For exponents of `total_bits` bits in all for each base.
    pub(crate) fn new(engine: &'a Engine, total_bits: u64) -> Self {
        let window = Self::window(total_bits);
        let table = Zeroizing::new(vec![0; (engine.lanes() * engine.width()) << window]);
        Self { engine, window, table, operand: engine.pack() }
    }

    fn window(total_bits: u64) -> usize {
        let cost = |window: &usize| 8 * total_bits / *window as u64 + (7 << window);
        (1..=6).min_by_key(cost).unwrap_or(1)
    }

    /// The work for each base, counted in multiplications.
    pub(crate) fn cost(total_bits: u64) -> f64 {
        let window = Self::window(total_bits);
        total_bits as f64 * (0.72 + 1.0 / window as f64) + 0.86 * f64::from((1 << window) - 2)
    }

    fn entry(&self, power: usize, lane: usize) -> std::ops::Range<usize> {
        let start = (power * self.engine.lanes() + lane) * self.engine.width();
        start..start + self.engine.width()
    }

    /// Tabulates the small powers of `base`.
    pub(crate) fn prepare(&mut self, worker: &mut Worker<'_>, base: &Pack) {
        for power in 0..1 << self.window {
            match power {
                0 => (0..self.engine.lanes()).for_each(|l| self.operand.set(l, &self.engine.one)),
                1 => self.operand.copy_from(base),
                _ if power % 2 == 1 => worker.multiply(&mut self.operand, base),
                _ => {
                    self.select(|_| power / 2);
                    worker.square(&mut self.operand);
                }
            }
            for lane in 0..self.engine.lanes() {
                let entry = self.entry(power, lane);
                self.operand.get(lane, &mut self.table[entry]);
            }
        }
    }

    fn select(&mut self, power: impl Fn(usize) -> usize) {
        for lane in 0..self.engine.lanes() {
            let entry = self.entry(power(lane), lane);
            self.operand.set(lane, &self.table[entry]);
        }
    }

    /// Sets each lane of `out` to its base to the power of its exponent.
    pub(crate) fn raise(&mut self, worker: &mut Worker<'_>, out: &mut Pack, exponents: &[&[u64]]) {
        let length = |words: &&[u64]| {
            let top = words.iter().rposition(|&word| word != 0);
            top.map_or(1, |top| 64 * top + words[top].ilog2() as usize + 1)
        };
        let window = self.window;
        let digits = exponents.iter().map(length).max().unwrap_or(1).div_ceil(window);
        for digit in (0..digits).rev() {
            self.select(|lane| {
                exponents.get(lane).map_or(0, |e| bits_at(e, digit * window, window))
            });
            if digit + 1 == digits {
                out.copy_from(&self.operand);
            } else {
                (0..window).for_each(|_| worker.square(out));
                worker.multiply(out, &self.operand);
            }
        }
    }
}
