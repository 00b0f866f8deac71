//! LU factors of a tall matrix, in a field or a ring where non-units form an ideal.

use super::Unsolved;
use cipherpress_algebra::Ring;

/// A column's non-zero entries: the cell, and the coefficient's index.
pub(super) type Column = Vec<(usize, u64)>;

/// The factors of as many rows as there are columns, laid out for dot products.
pub(super) struct Factors<E> {
    pivots: Vec<Pivot<E>>,
}

struct Pivot<E> {
    cell: usize,
    /// Its row of L, left of the diagonal, and of U, right of it.
    lower: Vec<E>,
    upper: Vec<E>,
    inverse: E,
}

impl<E: Clone> Factors<E> {
    pub(super) fn new<R: Ring<Element = E>>(
        ring: &R,
        cells: usize,
        columns: &[Column],
    ) -> Result<Self, Unsolved> {
        // Cells that no column touches can never be pivots.
        let mut touched = vec![false; cells];
        columns.iter().flatten().for_each(|&(cell, _)| touched[cell] = true);
        let mut free: Vec<_> =
            (0..cells).filter(|&cell| touched[cell]).map(|cell| (cell, Vec::new())).collect();
        let (mut factors, mut dense) = (Self { pivots: Vec::new() }, vec![ring.zero(); cells]);
        for column in columns {
            column
                .iter()
                .for_each(|&(cell, coefficient)| dense[cell] = ring.element(&[coefficient]));
            let upper = factors.forward(ring, |cell| dense[cell].clone());
            let mut rest: Vec<_> = free
                .iter()
                .map(|(cell, lower)| ring.sub(&dense[*cell], &ring.dot(lower, &upper)))
                .collect();
            let (at, inverse) = (rest.iter().enumerate())
                .find_map(|(at, value)| Some((at, ring.inverse(value)?)))
                .ok_or(Unsolved::Dependent)?;
            let ((cell, lower), _) = (free.swap_remove(at), rest.swap_remove(at));
            free.iter_mut()
                .zip(&rest)
                .for_each(|((_, lower), value)| lower.push(ring.mul(value, &inverse)));
            factors.pivots.iter_mut().zip(upper).for_each(|(pivot, value)| pivot.upper.push(value));
            factors.pivots.push(Pivot { cell, lower, upper: Vec::new(), inverse });
            column.iter().for_each(|&(cell, _)| dense[cell] = ring.zero());
        }
        Ok(factors)
    }

    fn forward<R: Ring<Element = E>>(&self, ring: &R, sum: impl Fn(usize) -> E) -> Vec<E> {
        let mut values = Vec::with_capacity(self.pivots.len());
        for pivot in &self.pivots {
            values.push(ring.sub(&sum(pivot.cell), &ring.dot(&pivot.lower, &values)));
        }
        values
    }

    /// The values that give the pivot cells their `sum`.
    pub(super) fn solve<R: Ring<Element = E>>(&self, ring: &R, sum: impl Fn(usize) -> E) -> Vec<E> {
        let mut values = self.forward(ring, sum);
        for (i, pivot) in self.pivots.iter().enumerate().rev() {
            let rest = ring.sub(&values[i], &ring.dot(&pivot.upper, &values[i + 1..]));
            values[i] = ring.mul(&rest, &pivot.inverse);
        }
        values
    }
}
