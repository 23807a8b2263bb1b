//! The embedded typeface: measuring, shortening, wrapping and rasterising text.

use std::sync::LazyLock;

use ab_glyph::{Font as _, FontRef, GlyphId, point};

/// Verdana has nearly DejaVu's widths, so labels still fit where an SVG viewer lacks DejaVu.
pub const FAMILY: &str = "DejaVu Sans, Verdana, sans-serif";

/// Distance between lines, as a multiple of the size.
pub const LEADING: f64 = 1.15;

/// Half of DejaVu's x-height, in em: text is centred on this line, as plotters' SVG does.
pub const MIDLINE: f32 = 0.273;

static FACES: LazyLock<[FontRef<'static>; 2]> = LazyLock::new(|| {
    [Font::regular(1.0), Font::bold(1.0)]
        .map(|font| FontRef::try_from_slice(font.file()).expect("the embedded font is valid"))
});

/// Whether PNG and PDF can show this character.
pub fn has_glyph(character: char) -> bool {
    FACES[0].glyph_id(character).0 != 0
}

/// A size, in pixels to the em, and a weight.
#[derive(Clone, Copy, Debug)]
pub struct Font {
    pub size: f64,
    pub bold: bool,
}

impl Font {
    pub const fn regular(size: f64) -> Self {
        Self { size, bold: false }
    }

    pub const fn bold(size: f64) -> Self {
        Self { size, bold: true }
    }

    /// The TrueType file.
    pub fn file(self) -> &'static [u8] {
        if self.bold {
            dejavu::sans::bold()
        } else {
            dejavu::sans::regular()
        }
    }

    fn face(self) -> &'static FontRef<'static> {
        &FACES[usize::from(self.bold)]
    }

    fn pixels_per_unit(self) -> f32 {
        self.size as f32
            / self
                .face()
                .units_per_em()
                .expect("the embedded font has an em")
    }

    pub fn advance(self, glyph: u16) -> f32 {
        match glyph {
            // An SVG viewer fills in a missing glyph from another font, often a full em wide.
            0 => self.size as f32,
            _ => self.face().h_advance_unscaled(GlyphId(glyph)) * self.pixels_per_unit(),
        }
    }

    /// Each glyph with the offsets at which it starts and ends.
    pub fn set(self, text: &str) -> impl Iterator<Item = (GlyphId, f32, f32)> {
        let (face, scale) = (self.face(), self.pixels_per_unit());
        let (mut pen, mut previous) = (0.0, None);
        text.chars().map(move |character| {
            let glyph = face.glyph_id(character);
            let kern = previous.map_or(0.0, |previous| face.kern_unscaled(previous, glyph));
            let start = pen + kern * scale;
            (pen, previous) = (start + self.advance(glyph.0), Some(glyph));
            (glyph, start, pen)
        })
    }

    pub fn width(self, text: &str) -> f64 {
        self.set(text).last().map_or(0.0, |(_, _, end)| end.into())
    }

    /// The greatest width of any of `texts`, or 0.
    pub fn widest(self, texts: impl IntoIterator<Item: AsRef<str>>) -> f64 {
        let widths = texts.into_iter().map(|text| self.width(text.as_ref()));
        widths.fold(0.0, f64::max)
    }

    /// `text`, with its middle replaced by an ellipsis if it is wider than `room`.
    pub fn elide(self, text: &str, room: f64) -> String {
        if self.width(text) <= room {
            return text.to_owned();
        }
        let characters: Vec<char> = text.chars().collect();
        let keeping = |count: usize| -> String {
            let head = &characters[..count.div_ceil(2)];
            let tail = &characters[characters.len() - count / 2..];
            head.iter().chain(&['…']).chain(tail).collect()
        };
        let fitting = (0..characters.len())
            .map(keeping)
            .take_while(|short| self.width(short) <= room);
        fitting.last().unwrap_or_default()
    }

    /// Breaks `text` after any of `breaks` into lines that fit `room`, unless one piece is wider.
    pub fn wrap(self, text: &str, breaks: &[char], room: f64) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for piece in text.split_inclusive(breaks) {
            match lines.last_mut() {
                Some(line) if self.width(format!("{line}{piece}").trim_end()) <= room => {
                    line.push_str(piece);
                }
                _ => lines.push(piece.to_owned()),
            }
        }
        lines
            .iter()
            .map(|line| line.trim_end().to_owned())
            .collect()
    }

    /// Calls `plot(x, y, coverage)` for the pixels of `text`, relative to the left end of its
    /// midline. Plotters' own rasteriser drops each glyph's side bearing, which spoils spacing.
    pub fn rasterise(self, text: &str, mut plot: impl FnMut(i32, i32, f32)) {
        let face = self.face();
        let scale = face.height_unscaled() * self.pixels_per_unit();
        for (glyph, start, _) in self.set(text) {
            let origin = point(start, MIDLINE * self.size as f32);
            if let Some(outline) = face.outline_glyph(glyph.with_scale_and_position(scale, origin))
            {
                let corner = outline.px_bounds().min;
                outline.draw(|x, y, coverage| {
                    if coverage > 0.0 {
                        plot(
                            corner.x as i32 + x as i32,
                            corner.y as i32 + y as i32,
                            coverage.min(1.0),
                        );
                    }
                });
            }
        }
    }
}
