//! The non-zero entries of a row of lanes, by ascending index.

use std::ops::Range;

pub struct SparseRow<L> {
    pub indices: Vec<i32>,
    pub values: Vec<L>,
}

impl<L: Copy + PartialEq> SparseRow<L> {
    pub fn new(entries: impl Iterator<Item = L>, zero: L) -> Self {
        let (indices, values) = (0..).zip(entries).filter(|&(_, value)| value != zero).unzip();
        SparseRow { indices, values }
    }

    /// The positions of the entries whose index is in this range.
    pub fn within(&self, indices: Range<usize>) -> Range<usize> {
        let position = |index: usize| self.indices.partition_point(|&other| (other as usize) < index);
        position(indices.start)..position(indices.end)
    }
}
