//! The values that name an algorithm, and what is known about one without linking its code.

/// Tables hold 32-bit offsets.
const MAX_LEN: usize = 1 << 30;

/// An algorithm's entry in its [registry](super::registry).
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Entry {
    pub name: &'static str,
    pub summary: &'static str,
    pub vectorised: bool,
    /// The longest input that it builds its tables from: a pattern, or the text of an index.
    pub max_len: usize,
    pub can_ignore_case: bool,
}

impl Entry {
    pub const fn scalar(name: &'static str, summary: &'static str) -> Self {
        Self {
            name,
            summary,
            vectorised: false,
            max_len: MAX_LEN,
            can_ignore_case: false,
        }
    }

    pub const fn vectorised(name: &'static str, summary: &'static str) -> Self {
        Self {
            vectorised: true,
            ..Self::scalar(name, summary)
        }
    }

    pub const fn up_to(self, max_len: usize) -> Self {
        Self { max_len, ..self }
    }

    pub const fn ignoring_case(self) -> Self {
        Self {
            can_ignore_case: true,
            ..self
        }
    }
}

/// Declares a type whose values each name one algorithm of a registry.
macro_rules! algorithm_type {
    ($(#[$doc:meta])* $visibility:vis struct $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        $visibility struct $name(pub(crate) &'static $crate::search::Entry);

        #[allow(dead_code, reason = "a private type need not use them all")]
        impl $name {
            /// The name used in flags, result files and plots.
            #[inline]
            pub fn name(self) -> &'static str {
                self.0.name
            }

            /// The idea, in a few words.
            pub fn summary(self) -> &'static str {
                self.0.summary
            }

            /// Whether it runs on an [`Isa`](crate::Isa)'s vector units.
            pub fn is_vectorised(self) -> bool {
                self.0.vectorised
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_tuple(stringify!($name)).field(&self.name()).finish()
            }
        }
    };
}
pub(crate) use algorithm_type;

algorithm_type! {
    /// One of the library's algorithms for a single pattern. Use its constant, or parse its name.
    ///
    /// ```
    /// use needlemap::Algorithm;
    ///
    /// assert_eq!("bndm-u128".parse(), Ok(Algorithm::BNDM_U128));
    /// assert_eq!(Algorithm::BNDM_U128.max_pattern_len(), 128);
    /// assert!(Algorithm::all().any(|algorithm| algorithm == Algorithm::KMP));
    /// ```
    pub struct Algorithm
}

impl Algorithm {
    /// The longest pattern that it takes, in bytes.
    #[inline]
    pub fn max_pattern_len(self) -> usize {
        self.0.max_len
    }

    /// Whether it supports [`ascii_case_insensitive`](crate::FinderBuilder::ascii_case_insensitive).
    #[inline]
    pub fn can_ignore_case(self) -> bool {
        self.0.can_ignore_case
    }
}

algorithm_type! {
    /// One of the library's algorithms for a set of patterns. Use its constant, or parse its name.
    pub struct MultiAlgorithm
}
