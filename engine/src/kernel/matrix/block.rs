//! Rectangles within a flat buffer. They count units (words, bytes or residues), not entries.

use std::ops::Range;

/// `rows` rows of `length` units, which start `stride` units apart.
#[derive(Clone, Copy)]
pub struct Rectangle<Units> {
    units: Units,
    pub rows: usize,
    pub length: usize,
    stride: usize,
}

pub type Block<'a, T> = Rectangle<&'a [T]>;
pub type BlockMut<'a, T> = Rectangle<&'a mut [T]>;

impl<Units> Rectangle<Units> {
    /// Rows that follow each other without a gap.
    #[inline]
    pub fn new(units: Units, rows: usize, length: usize) -> Self {
        Rectangle { units, rows, length, stride: length }
    }

    #[inline]
    fn span(&self, rows: &Range<usize>, units: &Range<usize>) -> Range<usize> {
        assert!(rows.end <= self.rows && units.end <= self.length);
        match rows.len() {
            0 => 0..0,
            _ => rows.start * self.stride + units.start..(rows.end - 1) * self.stride + units.end,
        }
    }
}

impl<'a, T> Block<'a, T> {
    #[inline(always)]
    pub fn row(&self, i: usize) -> &'a [T] {
        &self.units[i * self.stride..][..self.length]
    }

    #[inline]
    pub fn part(&self, rows: Range<usize>, units: Range<usize>) -> Block<'a, T> {
        let span = self.span(&rows, &units);
        Rectangle { units: &self.units[span], rows: rows.len(), length: units.len(), stride: self.stride }
    }
}

impl<'a, T> BlockMut<'a, T> {
    #[inline(always)]
    pub fn row_mut(&mut self, i: usize) -> &mut [T] {
        &mut self.units[i * self.stride..][..self.length]
    }

    #[inline]
    pub fn part_mut(&mut self, rows: Range<usize>, units: Range<usize>) -> BlockMut<'_, T> {
        let span = self.span(&rows, &units);
        Rectangle { units: &mut self.units[span], rows: rows.len(), length: units.len(), stride: self.stride }
    }

    #[inline]
    pub fn shared(&self) -> Block<'_, T> {
        Rectangle { units: self.units, rows: self.rows, length: self.length, stride: self.stride }
    }

    /// The rows of a block that is not empty.
    pub fn rows_mut(&mut self) -> impl Iterator<Item = &mut [T]> {
        self.units.chunks_mut(self.stride).take(self.rows).map(|row| &mut row[..self.length])
    }

    /// Bands of `height` rows, of a block that is not empty.
    pub fn bands(self, height: usize) -> impl Iterator<Item = BlockMut<'a, T>> {
        let Rectangle { units, rows, length, stride } = self;
        let band = move |(units, top)| Rectangle { units, rows: height.min(rows - top), length, stride };
        units.chunks_mut(height * stride).zip((0..rows).step_by(height)).map(band)
    }
}
