//! Karatsuba's method on the words of binary polynomials, unrolled into tables.
//!
//! A point is a sum of words, and the first points are the words themselves. The two operands multiply point by point,
//! and each column of their product is the sum of some of those results.

use std::ops::Range;

#[derive(Clone)]
pub struct Plan {
    words: usize,
    /// Each further point is the sum of two earlier ones.
    sums: Vec<[usize; 2]>,
    columns: Vec<Vec<usize>>,
}

/// The products of words in a product of this many, and the parts, 2 or 3, that it is cut into.
pub fn karatsuba_points(words: usize) -> (usize, usize) {
    let cut = |parts: usize| {
        let size = words.div_ceil(parts);
        let full = (parts * (parts + 1) / 2 - 1) * karatsuba_points(size).0;
        (full + karatsuba_points(words - (parts - 1) * size).0, parts)
    };
    match words {
        ..=1 => (words, 1),
        _ if words.is_multiple_of(3) => cut(3),
        _ => cut(2),
    }
}

impl Plan {
    pub fn new(words: usize) -> Plan {
        let mut plan = Plan { words, sums: Vec::new(), columns: vec![Vec::new(); 2 * words] };
        plan.multiply(&(0..words).collect::<Vec<_>>(), &[0]);
        plan
    }

    /// Plans the product of the polynomials with these points for words, added at each of the shifts.
    fn multiply(&mut self, points: &[usize], shifts: &[usize]) {
        if let [point] = *points {
            // What falls beyond the product cancels anyway.
            for &shift in shifts.iter().filter(|&&shift| shift < 2 * self.words - 1) {
                let column = &mut self.columns[shift];
                if column.pop_if(|last| *last == point).is_none() {
                    column.push(point);
                }
            }
            return;
        }
        let size = points.len().div_ceil(karatsuba_points(points.len()).1);
        let parts: Vec<&[usize]> = points.chunks(size).collect();
        let moved = |by: Range<usize>| by.flat_map(|k| shifts.iter().map(move |s| s + k * size)).collect::<Vec<_>>();
        for (i, &part) in parts.iter().enumerate() {
            self.multiply(part, &moved(i..i + parts.len()));
            for (j, &other) in parts.iter().enumerate().skip(i + 1) {
                let mut sum = part.to_vec();
                for (point, &other) in sum.iter_mut().zip(other) {
                    self.sums.push([*point, other]);
                    *point = self.points() - 1;
                }
                self.multiply(&sum, &moved(i + j..i + j + 1));
            }
        }
    }

    pub fn points(&self) -> usize {
        self.words + self.sums.len()
    }

    /// For each word of the product, the points whose results start there.
    pub fn columns(&self) -> &[Vec<usize>] {
        &self.columns
    }

    /// Fills in the further points, each a row of `depth` values, over this span.
    #[inline(always)]
    pub fn evaluate<T: Copy>(&self, rows: &mut [T], depth: usize, span: Range<usize>, add: impl Fn(T, T) -> T) {
        for (k, &[i, j]) in self.sums.iter().enumerate() {
            let (known, row) = rows.split_at_mut((self.words + k) * depth);
            let (xs, ys) = (&known[i * depth..][span.clone()], &known[j * depth..][span.clone()]);
            for (sum, (&x, &y)) in row[span.clone()].iter_mut().zip(xs.iter().zip(ys)) {
                *sum = add(x, y);
            }
        }
    }
}
