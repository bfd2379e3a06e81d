//! Shifted rows, as the schoolbook methods of binary fields combine them.
//!
//! A row keeps word u of all its coefficients together, as a plane. Zeros around the planes let a kernel read whole
//! registers at any shift, and it visits only the rows that reach its columns.
//!
//! ```text
//! margin | word 0 of each coefficient | margin | word 1 of each coefficient | margin | …
//!        |<------------ stride -------------->|
//! ```

use std::ops::Range;

/// The margin of planes of words, which is the most columns in a tile.
pub const WORD_MARGIN: usize = 16;

/// A row from its first margin on, and the column at which its first coefficient stands.
pub type Shifted<'a, W> = (&'a [W], usize);

/// Σ scalars[t] · rows[t]. The shifts ascend, and no row has more than `length` coefficients.
#[derive(Clone, Copy)]
pub struct Band<'a, W> {
    pub scalars: &'a [W],
    pub rows: &'a [Shifted<'a, W>],
    pub stride: usize,
    pub length: usize,
}

/// The planes that a band is added to. A kernel may go on for less than a margin beyond `columns`.
pub struct Target<'a, W> {
    pub words: &'a mut [W],
    pub stride: usize,
    pub columns: Range<usize>,
}

impl<W> Band<'_, W> {
    /// Moves `terms` on to those whose rows reach these columns, which lie beyond the previous ones.
    #[inline(always)]
    pub(super) fn advance(&self, terms: &mut Range<usize>, columns: Range<usize>) {
        while self.rows.get(terms.end).is_some_and(|&(_, shift)| shift < columns.end) {
            terms.end += 1;
        }
        while terms.start < terms.end && self.rows[terms.start].1 + self.length <= columns.start {
            terms.start += 1;
        }
    }
}
