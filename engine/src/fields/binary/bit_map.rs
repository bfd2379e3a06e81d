//! Linear maps on packed bits, by tables of the images of a few bits at a time (the four Russians' method).

use crate::kernel::bit_poly::add_to;
use crate::support::cancel;

pub struct BitMap {
    words: usize,
    /// Bits looked up at once: 1, 4 or 8.
    window: usize,
    tables: Vec<u64>,
}

impl BitMap {
    /// The map on elements of `words` words that sends bit i to element i of `images`.
    pub fn new(images: &[u64], words: usize, window: usize) -> BitMap {
        let mut tables = vec![0; BitMap::bytes(words, window) / 8];
        for (table, images) in tables.chunks_exact_mut(words << window).zip(images.chunks(words * window)) {
            for (bit, image) in images.chunks_exact(words).enumerate() {
                let (lower, upper) = table.split_at_mut(words << bit);
                for (upper, (lower, word)) in upper.iter_mut().zip(lower.iter().zip(image.iter().cycle())) {
                    *upper = lower ^ word;
                }
            }
        }
        BitMap { words, window, tables }
    }

    pub fn bytes(words: usize, window: usize) -> usize {
        (64 * words / window * words * 8) << window
    }

    pub fn apply(&self, xs: &mut [u64]) {
        match (self.words, self.window) {
            (1, 8) => self.apply_short::<1, 8>(xs),
            (2, 8) => self.apply_short::<2, 8>(xs),
            (1, 4) => self.apply_short::<1, 4>(xs),
            (2, 4) => self.apply_short::<2, 4>(xs),
            (3, 4) => self.apply_short::<3, 4>(xs),
            (4, 4) => self.apply_short::<4, 4>(xs),
            _ => {
                let mut image = vec![0; self.words];
                for x in xs.chunks_exact_mut(self.words) {
                    cancel::poll();
                    image.fill(0);
                    add_image(&self.tables, self.window, x, &mut image);
                    x.copy_from_slice(&image);
                }
            }
        }
    }

    fn apply_short<const WORDS: usize, const WINDOW: usize>(&self, xs: &mut [u64]) {
        let tables = &self.tables[..BitMap::bytes(WORDS, WINDOW) / 8];
        for x in xs.as_chunks_mut::<WORDS>().0 {
            let mut image = [0; WORDS];
            add_image(tables, WINDOW, x, &mut image);
            *x = image;
        }
    }
}

#[inline(always)]
fn add_image(tables: &[u64], window: usize, x: &[u64], image: &mut [u64]) {
    let (words, digits) = (x.len(), 64 / window);
    for (i, &word) in x.iter().enumerate() {
        for k in 0..digits {
            let digit = (word >> (k * window)) as usize & ((1 << window) - 1);
            add_to(image, &tables[(((i * digits + k) << window) + digit) * words..][..words]);
        }
    }
}
