//! What the steps of each algorithm cost, in nanoseconds. `measured.rs` has the numbers.

/// A struct of prices, or of groups of prices, that can list them by name.
macro_rules! prices {
    ($($(#[$doc:meta])* $name:ident { $($(#[$field_doc:meta])* $field:ident: $kind:ty,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name {
            $($(#[$field_doc])* pub $field: $kind,)*
        }

        impl Priced for $name {
            fn each(&mut self) -> Vec<&mut f64> {
                [$(self.$field.each()),*].into_iter().flatten().collect()
            }
        }
    )*};
}

pub trait Priced {
    fn each(&mut self) -> Vec<&mut f64>;
}

impl Priced for f64 {
    fn each(&mut self) -> Vec<&mut f64> {
        vec![self]
    }
}

prices! {
    /// The schoolbook methods in one layout. The size of a term is its count of the layout's own products.
    Rates {
        /// For each operation.
        start: f64,
        /// For each word that is turned into the layout, or back.
        word: f64,
        /// For each coefficient of the left factor, and for each word of it.
        coefficient: f64,
        coefficient_word: f64,
        /// For each unit of size in a term, and in a twist.
        term: f64,
        twist: f64,
        /// For each digit of a quotient, and for each unit of size.
        digit: f64,
        digit_size: f64,
        /// For each step of Euclid's algorithm, each unit of size, and each unit of size in each coefficient.
        step: f64,
        step_size: f64,
        step_term: f64,
    }

    /// Number-theoretic transforms. All but the first are for each prime.
    Ntt {
        start: f64,
        prime: f64,
        transform: f64,
        /// For each point and level.
        butterfly: f64,
        /// For each point and pair of classes: each coordinate, and each pair of them.
        coordinate: f64,
        coordinate_pair: f64,
        /// Lifting and recovering one word, of a prime below 2^31 and of a larger one.
        short_word: f64,
        long_word: f64,
        /// One entry of a conjugation's matrix.
        conjugation: f64,
    }

    /// Additive transforms of the bits of each class.
    Additive {
        start: f64,
        /// For each pair of bits of an element.
        start_pair: f64,
        row: f64,
        /// For each word and level.
        butterfly: f64,
        /// For each point and class: each bit, each pair of bits, and each pair of bits and other class.
        class_bit: f64,
        class_pair: f64,
        pointwise: f64,
        /// Slicing one word into bits, and back.
        word: f64,
    }

    /// One product of entries inside a matrix product over a prime field, by the bits of the prime.
    Entries {
        bit: f64,
        /// This one is over GF(2^n), for n ≤ 4.
        nibble: f64,
        byte: f64,
        half: f64,
        double: f64,
    }

    /// What the algorithms pay beside the products, for each word unless it says otherwise.
    Moves {
        /// A call with its allocations.
        call: f64,
        byte_sum: f64,
        binary_sum: f64,
        odd_sum: f64,
        /// Moving an element between a polynomial and its classes modulo r.
        gather: f64,
        /// Squaring a stored binary element.
        square: f64,
        /// A linear map on a binary element, for each pair of its words.
        bit_map: f64,
        /// A word of a matrix, on its way into a product or back, and how many such moves "matrix" makes.
        byte_entry: f64,
        binary_entry: f64,
        odd_entry: f64,
        embedding: f64,
        /// The tables of a matrix product over GF(2^n), for n ≤ 8.
        nibble_tables: f64,
        /// A word on its way through a linear map, and building the map's table for each bit, in applications of it.
        mapped: f64,
        table_entry: f64,
        /// A Hankel product over a wide binary field: a piece at each level, and the product at a point by its size.
        hankel_butterfly: f64,
        hankel_pointwise: f64,
        /// A word of a Hankel product over a large odd field, at each level.
        substitution: f64,
    }

    /// "fragmentation" on planes of binary words.
    Fragments {
        start: f64,
        fragment: f64,
        /// For each of Karatsuba's points: a term, an entry of the conjugates, and one of the products.
        term: f64,
        conjugate: f64,
        entry: f64,
        /// A word of an entry, on its way back.
        word: f64,
    }

    Crt {
        /// By Hankel products: each row, each coefficient, and for each degree of the extension its weight, or a word
        /// of that over GF(2).
        row: f64,
        coefficient: f64,
        weight: f64,
        bit_weight: f64,
        /// Each word of a coefficient, at each level of a remainder tree.
        level_word: f64,
        /// By matrices: the start, each point, each word, each word and degree of the extension, each word of a table.
        start: f64,
        point: f64,
        word: f64,
        word_degree: f64,
        table: f64,
    }

    /// These are ratios: how much longer the whole takes than its products.
    Overheads {
        newton: f64,
        half_gcd: f64,
        /// A leaf of the half-gcd, over Euclid's algorithm without multipliers: each step, and each term.
        leaf_step: f64,
        leaf_term: f64,
        small_degree: f64,
        /// A division whose conjugates are kept, but not in the second-level cache.
        uncached: f64,
    }

    Prices {
        bytes: Rates,
        few_bytes: Rates,
        one_word: Rates,
        few_words: Rates,
        many_words: Rates,
        logarithms: Rates,
        byte_matrices: Rates,
        byte_convolutions: Rates,
        float_matrices: Rates,
        float_convolutions: Rates,
        half_word_planes: Rates,
        word_planes: Rates,
        limb_planes: Rates,
        big_integers: Rates,
        ntt: Ntt,
        additive: Additive,
        entries: Entries,
        moves: Moves,
        fragments: Fragments,
        crt: Crt,
        overheads: Overheads,
    }
}
