//! Itoh and Tsujii's inverse in GF(2^n): x⁻¹ is the square of x^(2^(n−1) − 1), and x^(2^2k − 1) comes from x^(2^k − 1)
//! by one twist and one product.

pub fn itoh_tsujii<T: Clone>(degree: usize, x: T, twist: impl Fn(usize, &T) -> T, product: impl Fn(&T, &T) -> T) -> T {
    let (target, mut power) = ((degree - 1).max(1), x.clone());
    for bit in (0..target.ilog2()).rev() {
        power = product(&twist(target >> (bit + 1), &power), &power);
        if target >> bit & 1 == 1 {
            power = product(&product(&power, &power), &x);
        }
    }
    product(&power, &power)
}
