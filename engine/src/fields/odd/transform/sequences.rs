//! The residues that a transform works on.

use crate::kernel::pages::Aligned;
use crate::kernel::prime::Prime;

/// Points in one piece of work.
pub const STRIP: usize = 1 << 11;

/// Equally long sequences of residues. The gap after each keeps them from competing for the same cache sets.
pub struct Sequences {
    pub values: Aligned<u32>,
    length: usize,
}

impl Sequences {
    const GAP: usize = 16;

    pub fn new(count: usize, length: usize) -> Sequences {
        Sequences { values: Aligned::zeroed(count * (length + Sequences::GAP)), length }
    }

    pub fn each(&mut self) -> impl Iterator<Item = &mut [u32]> {
        self.values.chunks_exact_mut(self.length + Sequences::GAP).map(|sequence| &mut sequence[..self.length])
    }

    /// For each strip of the first points, its part of each sequence.
    pub fn strips(&mut self, points: usize) -> Vec<Vec<&mut [u32]>> {
        let mut strips: Vec<Vec<&mut [u32]>> = (0..points.div_ceil(STRIP)).map(|_| Vec::new()).collect();
        for sequence in self.each() {
            strips.iter_mut().zip(sequence[..points].chunks_mut(STRIP)).for_each(|(strip, part)| strip.push(part));
        }
        strips
    }
}

/// Deals one part of each residue out to the sequences in turn, in blocks that stay in cache.
pub fn distribute<P: Prime>(words: &[u64], sequences: &mut [&mut [u32]], part: impl Fn(&[u64]) -> u32) {
    const POINTS: usize = 64;
    if let [only] = sequences {
        return only.iter_mut().zip(words.chunks_exact(P::WORDS)).for_each(|(value, x)| *value = part(x));
    }
    let row = sequences.len() * P::WORDS;
    for (index, block) in words.chunks(POINTS * row).enumerate() {
        for (k, sequence) in sequences.iter_mut().enumerate().take(block.len() / P::WORDS) {
            let values = &mut sequence[index * POINTS..][..(block.len() - k * P::WORDS).div_ceil(row)];
            values
                .iter_mut()
                .enumerate()
                .for_each(|(t, value)| *value = part(&block[t * row + k * P::WORDS..][..P::WORDS]));
        }
    }
}

/// For each strip of the first points, its part of each prime's sequences.
pub fn strips_of_each(residues: &mut [Sequences], points: usize) -> impl Iterator<Item = Vec<Vec<&mut [u32]>>> {
    let mut strips: Vec<_> = residues.iter_mut().map(|sequences| sequences.strips(points).into_iter()).collect();
    (0..points.div_ceil(STRIP)).map(move |_| strips.iter_mut().flat_map(Iterator::next).collect())
}
