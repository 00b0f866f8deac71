use zeroize::Zeroizing;

/// One residue in each lane, aligned to a cache line. It may hold secrets, so it is wiped.
pub(crate) struct Pack {
    buffer: Zeroizing<Vec<u64>>,
    offset: usize,
    lanes: usize,
}

impl Pack {
    const SLACK: usize = 7;

    pub(crate) fn new(lanes: usize, width: usize) -> Self {
        let buffer = Zeroizing::new(vec![0; lanes * width + Self::SLACK]);
        Self { offset: buffer.as_ptr().align_offset(64).min(Self::SLACK), buffer, lanes }
    }

    /// The same `residue` in every lane.
    pub(crate) fn filled(lanes: usize, residue: &[u64]) -> Self {
        let mut pack = Self::new(lanes, residue.len());
        (0..lanes).for_each(|lane| pack.set(lane, residue));
        pack
    }

    pub(crate) fn words(&self) -> &[u64] {
        &self.buffer[self.offset..][..self.buffer.len() - Self::SLACK]
    }

    pub(crate) fn words_mut(&mut self) -> &mut [u64] {
        let count = self.buffer.len() - Self::SLACK;
        &mut self.buffer[self.offset..][..count]
    }

    pub(crate) fn set(&mut self, lane: usize, residue: &[u64]) {
        let lanes = self.lanes;
        self.words_mut().chunks_exact_mut(lanes).zip(residue).for_each(|(to, w)| to[lane] = *w);
    }

    pub(crate) fn get(&self, lane: usize, residue: &mut [u64]) {
        self.words().chunks_exact(self.lanes).zip(residue).for_each(|(from, w)| *w = from[lane]);
    }

    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.words_mut().copy_from_slice(other.words());
    }
}
