//! Products, inverses and twists in a small field, by tables of logarithms.

/// At least a fifth of the elements are primitive. Without one, the field does without tables.
const CANDIDATES: usize = 40;

/// out += x · y.
pub type AddProduct<'a> = &'a dyn Fn(&mut [u64], &[u64], &[u64]);

#[derive(Clone)]
pub struct Logarithms {
    pub p: u64,
    /// q − 1.
    pub order: usize,
    /// By the number that an element's coordinates spell in base p.
    logarithms: Vec<u16>,
    /// The coordinates of each power of the primitive element.
    powers: Vec<u8>,
    /// p^k, for k < n.
    twists: Vec<u32>,
}

impl Logarithms {
    pub fn new(p: usize, n: usize, add_product: AddProduct) -> Option<Logarithms> {
        let twists: Vec<u32> = (0..n as u32).map(|k| (p as u32).pow(k)).collect();
        let order = p.pow(n as u32) - 1;
        let mut tables = Logarithms { p: p as u64, order, logarithms: vec![0; order + 1], powers: Vec::new(), twists };
        (p..=order).take(CANDIDATES).any(|candidate| tables.fill(candidate, add_product)).then_some(tables)
    }

    /// Whether the element with this number is primitive.
    fn fill(&mut self, candidate: usize, add_product: AddProduct) -> bool {
        let element =
            |number: usize| self.twists.iter().map(|&weight| number as u64 / u64::from(weight) % self.p).collect();
        let [base, mut power, mut next]: [Vec<u64>; 3] = [candidate, 1, 0].map(element);
        self.powers.clear();
        for logarithm in 0..self.order {
            let number = self.number(&power);
            if logarithm > 0 && number <= 1 {
                return false;
            }
            self.logarithms[number] = logarithm as u16;
            self.powers.extend(power.iter().map(|&digit| digit as u8));
            next.fill(0);
            add_product(&mut next, &power, &base);
            std::mem::swap(&mut power, &mut next);
        }
        self.number(&power) == 1
    }

    pub fn degree(&self) -> usize {
        self.twists.len()
    }

    #[inline]
    fn number(&self, x: &[u64]) -> usize {
        x.iter().rev().fold(0, |high, &digit| high * self.p + digit) as usize
    }

    #[inline]
    pub fn logarithm(&self, x: &[u64]) -> Option<usize> {
        let number = self.number(x);
        (number > 0).then(|| self.logarithms[number].into())
    }

    /// For a logarithm below twice the order.
    #[inline]
    pub fn write(&self, out: &mut [u64], logarithm: usize) {
        let start = logarithm.min(logarithm.wrapping_sub(self.order)) * out.len();
        out.iter_mut().zip(&self.powers[start..]).for_each(|(out, &digit)| *out = digit.into());
    }

    #[inline]
    pub fn multiply(&self, out: &mut [u64], x: &[u64], y: &[u64]) {
        match self.logarithm(x).zip(self.logarithm(y)) {
            Some((x, y)) => self.write(out, x + y),
            None => out.fill(0),
        }
    }

    /// For a non-zero x.
    pub fn invert(&self, out: &mut [u64], x: &[u64]) {
        self.write(out, self.order - self.logarithm(x).unwrap_or(0));
    }

    pub fn twist(&self, power: usize, x: &mut [u64]) {
        if let Some(logarithm) = self.logarithm(x) {
            self.write(x, (logarithm as u32 * self.twists[power] % self.order as u32) as usize);
        }
    }
}
