//! Colours: one for each contender, the same in every chart, and a scale for ratios.

use std::fmt;

/// An sRGB colour. It prints as `#RRGGBB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(pub [u8; 3]);

const fn rgb(hex: u32) -> Colour {
    Colour([(hex >> 16) as u8, (hex >> 8) as u8, hex as u8])
}

/// The contenders that are likely to win cells. Any two stay apart under protanopia,
/// deuteranopia and tritanopia, which a test checks.
const LIKELY_WINNERS: [(&str, Colour); 14] = [
    ("packed", rgb(0xE7AC4C)),
    ("sampled", rgb(0x73BAFC)),
    ("bit-planes", rgb(0x37A27C)),
    ("hash-chain", rgb(0xB58DC0)),
    ("sbndm-q", rgb(0xD96947)),
    ("shift-and-simd", rgb(0x8D2A4C)),
    ("shift-or-simd", rgb(0xF3EF61)),
    ("horspool-simd", rgb(0x2E46AA)),
    ("shift-or", rgb(0xFCCAA2)),
    ("bndm", rgb(0x9CD5CA)),
    ("bndm-u128", rgb(0x1C7372)),
    ("bom", rgb(0xFF8A9F)),
    ("horspool", rgb(0x6E86E6)),
    ("horspool-unrolled", rgb(0xC9CFF7)),
];

/// Contenders that often share a panel of curves, where marker shapes also tell them apart.
const OTHERS: [(&str, Colour); 16] = [
    ("auto", rgb(0x222222)),
    ("memchr", rgb(0xC43C00)),
    ("stringzilla", rgb(0x0072B2)),
    ("libc-memmem", rgb(0x7F9A1F)),
    ("hyperscan", rgb(0x9B4FA8)),
    ("naive", rgb(0x8C8C8C)),
    ("kmp", rgb(0x9A6A1C)),
    ("kmp-simd", rgb(0x7FB069)),
    ("boyer-moore", rgb(0x6A3D8F)),
    ("boyer-moore-simd", rgb(0xD665C8)),
    ("rabin-karp", rgb(0x5E8F2A)),
    ("rabin-karp-simd", rgb(0x6B4510)),
    ("shift-and", rgb(0xB8475F)),
    ("shift-and-unrolled", rgb(0xC98A6B)),
    ("shift-or-unrolled", rgb(0xF7B77E)),
    ("fixed-probes", rgb(0xA8552B)),
];

/// The contenders for sets, mismatches and indexes never share a chart with those above, so each borrows the
/// colour of one of them. So do the names under which a figure for slides joins several versions.
const BORROWERS: [(&str, &str); 28] = [
    ("shift-and/or", "shift-or"),
    ("shift-and/or, tuned", "shift-or-unrolled"),
    ("shift-and/or-simd", "shift-or-simd"),
    ("simd-count", "packed"),
    ("pigeonhole", "sampled"),
    ("shift-add", "bit-planes"),
    ("teddy", "shift-or"),
    ("teddy-adaptive", "packed"),
    ("one-by-one", "sbndm-q"),
    ("q-gram", "sampled"),
    ("fdr", "horspool-simd"),
    ("ac-dfa", "bndm"),
    ("ac-dfa-unrolled", "bit-planes"),
    ("ac-links", "bndm-u128"),
    ("wu-manber", "hash-chain"),
    ("sbom", "bom"),
    ("scan", "packed"),
    ("multi-scan", "sampled"),
    ("kmer-table", "hash-chain"),
    ("fm-index", "bit-planes"),
    ("suffix-array", "sbndm-q"),
    ("suffix-array-mlr", "sbndm-q"),
    ("suffix-array-plain", "bom"),
    ("suffix-array-lcp", "shift-and-simd"),
    ("suffix-tree", "horspool-simd"),
    ("suffix-tree-mccreight", "horspool-simd"),
    ("suffix-tree-ukkonen", "horspool"),
    ("suffix-trie", "bndm-u128"),
];

/// A ratio this far from 1, either way, gets the strongest colour of [`Colour::of_ratio`].
const SLOWEST_RATIO: f64 = 0.5;
const FASTEST_RATIO: f64 = 32.0;
const WIDEST_MARGIN: f64 = 3.0;

impl Colour {
    pub const WHITE: Self = rgb(0xFFFFFF);
    pub const INK: Self = rgb(0x1A1A1A);
    pub const MUTED: Self = rgb(0x555555);
    pub const FAINT: Self = rgb(0xD4D4D4);
    pub const RULE: Self = rgb(0xECECEC);
    pub const ORANGE: Self = rgb(0xE8853A);
    pub const BLUE: Self = rgb(0x1B5FA8);
    /// For the algorithm that a paper is about.
    pub const HIGHLIGHT: Self = rgb(0xD4001A);
    /// For the curves beside it.
    pub const COOL: [Self; 7] = [
        rgb(0x6A5ACD),
        rgb(0x1B5FA8),
        rgb(0x333333),
        rgb(0x2A8C5A),
        rgb(0x4FA8D8),
        rgb(0x808080),
        rgb(0x8A9A2A),
    ];

    /// The colour of a contender. It depends on the name alone, so any name has one.
    pub fn of(name: &str) -> Self {
        let name = BORROWERS
            .iter()
            .find(|it| it.0 == name)
            .map_or(name, |it| it.1);
        let mut fixed = LIKELY_WINNERS.iter().chain(&OTHERS);
        fixed
            .find(|(known, _)| *known == name)
            .map_or_else(|| Self::hashed(name), |&(_, colour)| colour)
    }

    /// FNV-1a picks hue and lightness: unlike the standard hasher, it is the same in every build.
    fn hashed(name: &str) -> Self {
        let hash = name.bytes().fold(0x811C_9DC5_u32, |hash, byte| {
            (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)
        });
        let hue = f64::from(hash % 360);
        let middle = 110.0 + f64::from((hash >> 16) % 4) * 22.0;
        Self(
            [0.0, 120.0, 240.0].map(|turn| (middle + 75.0 * (hue - turn).to_radians().cos()) as u8),
        )
    }

    /// Blue above 1 and orange below, deeper as the ratio moves away from 1.
    pub fn of_ratio(ratio: f64) -> Self {
        let (end, limit) = if ratio < 1.0 {
            (Self::ORANGE, SLOWEST_RATIO)
        } else {
            (Self::BLUE, FASTEST_RATIO)
        };
        rgb(0xF7F7F7).mix(end, (ratio.ln() / limit.ln()).min(1.0))
    }

    /// Green, deeper as a margin grows from 1 to [`WIDEST_MARGIN`].
    pub fn of_margin(margin: f64) -> Self {
        rgb(0xF7F7F7).mix(rgb(0x17704F), (margin.ln() / WIDEST_MARGIN.ln()).min(1.0))
    }

    /// The grey that is as bright as this colour.
    pub fn grey(self) -> Self {
        Self([(255.0 * self.luminance().powf(1.0 / 2.2)).round() as u8; 3])
    }

    /// This colour moved the share `amount` of the way to `other`.
    pub fn mix(self, other: Self, amount: f64) -> Self {
        Self(std::array::from_fn(|channel| {
            let (from, to) = (f64::from(self.0[channel]), f64::from(other.0[channel]));
            (from + (to - from) * amount).round() as u8
        }))
    }

    /// Dark or white, whichever has more contrast on this colour.
    pub fn ink(self) -> Self {
        if self.luminance() > 0.2 {
            Self::INK
        } else {
            Self::WHITE
        }
    }

    /// This colour, darkened if a thin line of it would vanish on white.
    pub fn for_line(self) -> Self {
        self.mix(Self::INK, (self.luminance() - 0.4).max(0.0) * 0.6)
    }

    fn linear(self) -> [f64; 3] {
        self.0.map(|channel| match f64::from(channel) / 255.0 {
            dark if dark <= 0.04045 => dark / 12.92,
            light => ((light + 0.055) / 1.055).powf(2.4),
        })
    }

    fn luminance(self) -> f64 {
        let [red, green, blue] = self.linear();
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02X}{green:02X}{blue:02X}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Matrix = [[f64; 3]; 3];

    /// Full vision, then the three dichromacies after Machado, Oliveira and Fernandes (2009).
    const VISIONS: [Matrix; 4] = [
        [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
        [
            [0.152, 1.053, -0.205],
            [0.115, 0.786, 0.099],
            [-0.004, -0.048, 1.052],
        ],
        [
            [0.367, 0.861, -0.228],
            [0.280, 0.673, 0.047],
            [-0.012, 0.043, 0.969],
        ],
        [
            [1.256, -0.077, -0.179],
            [-0.078, 0.931, 0.148],
            [0.005, 0.691, 0.304],
        ],
    ];
    const TO_XYZ_OVER_WHITE: Matrix = [
        [0.434, 0.376, 0.190],
        [0.213, 0.715, 0.072],
        [0.018, 0.109, 0.873],
    ];

    fn cielab(colour: Colour, vision: Matrix) -> [f64; 3] {
        let apply = |matrix: Matrix, [a, b, c]: [f64; 3]| {
            matrix.map(|row| (row[0] * a + row[1] * b + row[2] * c).clamp(0.0, 1.0))
        };
        let [x, y, z] = apply(TO_XYZ_OVER_WHITE, apply(vision, colour.linear())).map(f64::cbrt);
        [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
    }

    #[test]
    fn likely_winners_stay_apart_for_colour_blind_readers() {
        assert_apart(&LIKELY_WINNERS);
        let textbook = crate::Algorithm::all().filter(|it| it.scalar_version().is_some());
        assert_apart(&Vec::from_iter(
            textbook.map(|it| (it.name(), Colour::of(it.name()))),
        ));
    }

    fn assert_apart(colours: &[(&str, Colour)]) {
        for vision in VISIONS {
            for (index, (name, colour)) in colours.iter().enumerate() {
                for (other_name, other) in &colours[..index] {
                    let (a, b) = (cielab(*colour, vision), cielab(*other, vision));
                    let distance = (a[0] - b[0]).hypot(a[1] - b[1]).hypot(a[2] - b[2]);
                    assert!(distance > 15.0, "{name} and {other_name}: {distance}");
                }
            }
        }
    }

    #[test]
    fn every_registered_algorithm_has_its_own_colour() {
        let names: Vec<_> = crate::Algorithm::all()
            .map(|algorithm| algorithm.name())
            .collect();
        for (index, name) in names.iter().enumerate() {
            for other in &names[..index] {
                assert_ne!(Colour::of(name), Colour::of(other), "{name} and {other}");
            }
        }
    }
}
