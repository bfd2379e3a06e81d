//! Times every algorithm over a grid of rings and sizes, fits the prices of the cost model to the times, and rewrites
//! `src/skew/thresholds/measured.rs`. It then lists the places where the model's choice is not near the best.
//!
//!     cargo bench -p skew-engine --bench prices [-- ROUNDS blend check] && cargo fmt
//!
//! `blend` goes only half the way from the old prices, so that they suit two machines; `check` keeps them as they are.
//! The recursive algorithms follow the prices that they were compiled with, so run it twice after a large change.

use dashu_int::UBig;
use skew_engine::algebra::{Shape, Spectra, Word};
use skew_engine::domains::{Any, Field, Rings, dispatch};
use skew_engine::skew::algorithms::{Algorithm, Division, Gcd, Product};
use skew_engine::skew::thresholds::{MEASURED, Model, Priced, Prices};
use skew_engine::skew::{Poly, Ring, product};
use skew_engine::support::{parallel, random::Random};
use std::hint::black_box;
use std::time::Instant;

/// No job is timed that the model expects to take more nanoseconds than this, or than `HOPELESS` times the best.
const LONGEST: f64 = 5e7;
const HOPELESS: f64 = 3.0;
/// A short job is repeated for this many nanoseconds in each round.
const PATIENCE: f64 = 3e5;
/// How strongly a price holds to its old value, which settles those that the times cannot tell apart.
const INERTIA: f64 = 0.1;
/// A choice is listed if it is this much slower than the best, even after so many more rounds.
const TOLERANCE: f64 = 1.3;
const APPEALS: usize = 10;

/// p, n and the power of Frobenius.
fn rings() -> Vec<(UBig, usize, usize)> {
    let words: [(u64, &[usize]); 12] = [
        (2, &[2, 5, 8, 13, 20, 32, 41, 64, 127, 163, 251, 409, 571, 1279]),
        (3, &[1, 2, 5, 8, 12, 20, 40, 97, 256]),
        (5, &[3, 16]),
        (7, &[1]),
        (13, &[2, 6, 37]),
        (31, &[2, 12]),
        (251, &[1, 3, 20]),
        (65537, &[1, 4, 10]),
        ((1 << 31) - 1, &[1, 2, 5]),
        ((1 << 40) - 87, &[3]),
        ((1 << 61) - 1, &[1, 2]),
        (u64::MAX - 58, &[4]),
    ];
    let limbs = [(127, 1u8, 1), (127, 1, 2), (255, 19, 2), (521, 1, 2)]
        .map(|(bits, less, n)| ((UBig::ONE << bits) - less, n, 1));
    let others = [
        (2u8, 8, 0),
        (2, 16, 4),
        (2, 64, 0),
        (2, 571, 0),
        (2, 127, 50),
        (2, 256, 37),
        (5, 12, 3),
        (3, 40, 7),
        (3, 20, 0),
    ]
    .map(|(p, n, s)| (p.into(), n, s));
    words
        .iter()
        .flat_map(|&(p, degrees)| degrees.iter().map(move |&n| (p.into(), n, 1)))
        .chain(limbs)
        .chain(others)
        .collect()
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Method {
    Product(Product),
    /// The back end's transform, even where "commutative" would go without.
    Transform,
    /// The commutative product modulo T^r − 1 of the methods on a normal basis.
    Cyclic,
    Division(Division),
    Gcd(Gcd),
}

impl Method {
    fn estimate(self, model: &Model, [a, b]: [usize; 2]) -> f64 {
        match self {
            Method::Product(algorithm) => model.named_product(algorithm, a, b),
            Method::Transform => model.transform(a, b, a + b - 1),
            Method::Cyclic => model.cyclic_transform(a, b),
            Method::Division(Division::Newton) => model.newton_division(a, b, 1),
            Method::Division(_) => model.classical_division(a, b),
            Method::Gcd(Gcd::ByHalves) => model.half_gcd(a),
            Method::Gcd(_) => model.euclid(a, a),
        }
    }

    fn run<W: Word>(self, ring: &Ring<W>, [a, b, long]: &[Poly<W>; 3], kept: &Spectra) {
        match self {
            Method::Product(algorithm) => _ = black_box(product::dense(ring, a, b, algorithm)),
            Method::Transform => _ = black_box(ring.field.transform_product(a.words(), b.words(), ring.step)),
            Method::Cyclic => _ = black_box(ring.field.cyclic_product(a.words(), b.words(), a.len(), kept)),
            Method::Division(algorithm) => _ = black_box(ring.quo_rem(long.clone(), b, algorithm)),
            Method::Gcd(algorithm) => _ = black_box(ring.gcd(a, b, algorithm)),
        }
    }
}

/// The methods for one job, with their best times.
struct Race {
    shape: Shape,
    step: usize,
    lengths: [usize; 2],
    times: Vec<(Method, f64)>,
    auto_gcd: f64,
}

impl Race {
    fn estimate(&self, prices: &Prices, method: Method) -> f64 {
        method.estimate(&Model::new(prices, &self.shape, self.step), self.lengths)
    }

    fn best(&self) -> f64 {
        self.times.iter().fold(f64::INFINITY, |best, &(_, time)| best.min(time))
    }

    /// Methods that come near the best count most. The loss of a wild time grows slowly.
    fn loss(&self, prices: &Prices, (method, time): (Method, f64)) -> f64 {
        (0.1 + self.best() / time) * (self.estimate(prices, method) / time).ln().hypot(0.2)
    }

    /// What "auto" would pick at these prices.
    fn choice(&self, prices: &Prices) -> Method {
        let (model, [a, b]) = (Model::new(prices, &self.shape, self.step), self.lengths);
        match self.times[0].0 {
            Method::Product(_) | Method::Transform => Method::Product(model.best_product(a, b).0),
            Method::Division(_) => Method::Division(model.division(a, b, 1).0),
            Method::Gcd(_) => Method::Gcd(model.gcd(a, a, 0)),
            Method::Cyclic => Method::Cyclic,
        }
    }

    /// The time of that choice, over the best named one's.
    fn ratio(&self, prices: &Prices) -> f64 {
        let time = |wanted| self.times.iter().find(|(method, _)| *method == wanted).map(|&(_, time)| time);
        let named = self.times.iter().filter(|(method, _)| *method != Method::Transform);
        let best = named.fold(f64::INFINITY, |best, &(_, time)| best.min(time));
        // "auto" halves only while that pays, where the named half-gcd goes on.
        let chosen = time(self.choice(prices)).unwrap_or(best);
        (if self.choice(prices) == Method::Gcd(Gcd::ByHalves) { self.auto_gcd } else { chosen }) / best
    }

    /// The methods take turns, so that noise meets them alike.
    fn run<W: Word>(&mut self, ring: &Ring<W>) {
        let ([a, b], mut random) = (self.lengths, Random::fixed());
        let operands = [a, b, a + b - 1].map(|length| ring.random(length - 1, false, &mut random));
        let kept = Spectra::default();
        let is_gcd = matches!(self.times[0].0, Method::Gcd(_));
        let auto = is_gcd.then_some((Method::Gcd(Gcd::Auto), &mut self.auto_gcd));
        for (method, best) in self.times.iter_mut().map(|(method, best)| (*method, best)).chain(auto) {
            let start = Instant::now();
            while {
                let run = Instant::now();
                method.run(ring, &operands, &kept);
                *best = best.min(run.elapsed().as_nanos() as f64);
                (start.elapsed().as_nanos() as f64) < PATIENCE
            } {}
        }
    }
}

fn races(shape: &Shape, step: usize) -> Vec<Race> {
    let (model, mut races) = (Model::new(&MEASURED, shape, step), Vec::new());
    let products: Vec<_> =
        Product::ALL.iter().map(|&(_, name)| Method::Product(name)).chain([Method::Transform]).collect();
    let divisions = [Division::Classical, Division::Newton].map(Method::Division);
    let gcds = [Gcd::Euclid, Gcd::ByHalves].map(Method::Gcd);
    for (k, d) in std::iter::successors(Some(6), |d| Some(d * 12 / 5)).take_while(|&d| d < 150_000).enumerate() {
        let uneven = if k % 2 == 0 { [2 * d, d / 10 + 2] } else { [d / 10 + 2, 2 * d] };
        for (methods, lengths) in [(&products[..], [d, d]), (&products, uneven), (&divisions, [d, d]), (&gcds, [d, d])]
        {
            let costs: Vec<f64> = methods.iter().map(|method| method.estimate(&model, lengths)).collect();
            let most = LONGEST.min(HOPELESS * costs.iter().copied().fold(f64::INFINITY, f64::min));
            let entrants = methods.iter().zip(costs).filter(|&(_, cost)| cost < most);
            races.push(Race {
                shape: shape.clone(),
                step,
                lengths,
                times: entrants.map(|(&method, _)| (method, f64::INFINITY)).collect(),
                auto_gcd: f64::INFINITY,
            });
        }
    }
    if step == 1 && shape.dimension >= 20 && Method::Cyclic.estimate(&model, [shape.dimension; 2]) < LONGEST {
        races.push(Race {
            shape: shape.clone(),
            step,
            lengths: [shape.dimension; 2],
            times: vec![(Method::Cyclic, f64::INFINITY)],
            auto_gcd: f64::INFINITY,
        });
    }
    races.retain(|race| !race.times.is_empty());
    races
}

/// Moves one price at a time, by smaller and smaller factors, for as long as the races that it touches fit better.
fn fit(races: &[&Race]) -> Prices {
    let (mut prices, old) = (MEASURED, { MEASURED }.each().into_iter().map(|price| *price).collect::<Vec<_>>());
    let scaled = |mut prices: Prices, index: usize, factor: f64| {
        *prices.each()[index] *= factor;
        prices
    };
    let touched = |index: usize| {
        let changed = scaled(MEASURED, index, 1.5);
        let times = races.iter().flat_map(|&race| race.times.iter().map(move |&time| (race, time)));
        times.filter(|&(race, time)| race.loss(&changed, time) != race.loss(&MEASURED, time)).collect::<Vec<_>>()
    };
    let touched: Vec<_> = (0..old.len()).map(touched).collect();
    for factor in [1.4, 1.2, 1.2, 1.1, 1.1, 1.05] {
        for (index, times) in touched.iter().enumerate() {
            let loss = |mut prices: Prices| {
                times.iter().map(|&(race, time)| race.loss(&prices, time)).sum::<f64>()
                    + INERTIA * (*prices.each()[index] / old[index]).ln().powi(2)
            };
            let mut least = loss(prices);
            for factor in [factor, 1.0 / factor] {
                while let Some(lower) = Some(loss(scaled(prices, index, factor))).filter(|&loss| loss < least - 1e-2) {
                    (prices, least) = (scaled(prices, index, factor), lower);
                }
            }
        }
    }
    prices
}

fn report(races: &[&Race], prices: &Prices) {
    let (mut worst, mut listed) = (1f64, 0);
    for race in races {
        let ratio = race.ratio(prices);
        worst = worst.max(ratio);
        if ratio > TOLERANCE {
            let Shape { characteristic, dimension, .. } = &race.shape;
            let shown = |&(method, time): &(Method, f64)| {
                format!("{method:?} {:.1} ({:.1})", time / 1e3, race.estimate(prices, method) / 1e3)
            };
            let times = race.times.iter().map(shown);
            println!(
                "{ratio:.2}  {characteristic}^{dimension} θ^{} {:?}  {}",
                race.step,
                race.lengths,
                times.collect::<Vec<_>>().join("  ")
            );
            listed += 1;
        }
    }
    println!(
        "Times, and estimates, are in µs. {listed} of {} choices are beyond {TOLERANCE}; the worst is {worst:.2}.",
        races.len()
    );
}

/// One more round of the races that are wanted.
fn run_round(grid: &mut [(Any<Rings>, Vec<Race>)], round: usize, is_wanted: impl Fn(&Race) -> bool) {
    // Where two buffers happen to lie can double a time, so each round finds the heap a little changed.
    std::mem::forget(black_box(vec![1u8; 1000 + 328 * round]));
    for (ring, races) in grid {
        dispatch!(ring, ring => races.iter_mut().filter(|race| is_wanted(race)).for_each(|race| race.run(ring)));
    }
}

fn all(grid: &[(Any<Rings>, Vec<Race>)]) -> Vec<&Race> {
    grid.iter().flat_map(|(_, races)| races).collect()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    parallel::set_threads(1);
    let has_word = |word: &str| std::env::args().any(|argument| argument == word);
    let (rounds, mut grid) = (std::env::args().find_map(|argument| argument.parse().ok()).unwrap_or(5), Vec::new());
    for (p, n, step) in rings() {
        let field = Field::finite(&p.pow(n)).map_err(|error| error.to_string())?;
        grid.push((field.twisted_ring(step), races(field.shape(), step % n)));
    }
    for round in 1..=rounds {
        eprintln!("round {round} of {rounds}");
        run_round(&mut grid, round, |_| true);
    }
    eprintln!("fitting");
    let mut prices = if has_word("check") { MEASURED } else { fit(&all(&grid)) };
    if has_word("blend") {
        prices.each().into_iter().zip({ MEASURED }.each()).for_each(|(new, old)| *new = (*new * *old).sqrt());
    }
    prices.each().into_iter().for_each(|price| *price = format!("{price:.2e}").parse().unwrap_or(*price));
    (0..APPEALS).for_each(|round| run_round(&mut grid, round, |race| race.ratio(&prices) > TOLERANCE));
    report(&all(&grid), &prices);
    let header = "//! Written by `cargo bench -p skew-engine --bench prices`.\n\nuse super::prices::*;\n";
    Ok(std::fs::write(
        "src/skew/thresholds/measured.rs",
        format!("{header}\npub static MEASURED: Prices = {prices:#?};\n"),
    )?)
}
