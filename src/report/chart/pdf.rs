//! Writes a figure as a PDF of one page.
//!
//! Letters are drawn as outlines, each defined once, so the file needs no font and looks the same
//! everywhere.

use std::fmt::Write as _;
use std::io::{self, Write as _};

use ab_glyph::{GlyphId, OutlineCurve};
use flate2::Compression;
use flate2::write::ZlibEncoder;

use super::colour::Colour;
use super::figure::{Align, Figure, Lettering, Point, Shape};
use super::font::{Font, MIDLINE};

/// Figures have 96 pixels to the inch.
const POINTS_PER_PIXEL: f64 = 0.75;
/// The catalogue, the page tree, the page and its content come before the glyphs.
const FIRST_GLYPH_OBJECT: usize = 5;

impl Figure {
    /// The figure as PDF, with `comment` in its header.
    pub fn pdf(&self, comment: &str) -> io::Result<Vec<u8>> {
        let (width, height) = (
            self.width * POINTS_PER_PIXEL,
            self.height * POINTS_PER_PIXEL,
        );
        let mut page = PageContent::default();
        // From here on, coordinates are the figure's: pixels, with y downwards.
        page.put(
            &[POINTS_PER_PIXEL, 0.0, 0.0, -POINTS_PER_PIXEL, 0.0, height],
            "cm 1 j",
        );
        self.shapes.iter().for_each(|shape| page.draw(shape));

        let numbers = (FIRST_GLYPH_OBJECT..).take(page.glyphs.len());
        let names: String = numbers.map(|it| format!("/G{it} {it} 0 R ")).collect();
        let mut objects = vec![
            b"<< /Type /Catalog /Pages 2 0 R >>".to_vec(),
            b"<< /Type /Pages /Kids [3 0 R] /Count 1 >>".to_vec(),
            Vec::from(format!(
                "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 {width} {height}] /Contents 4 0 R \
                 /Resources << /XObject << {names}>> >> >>"
            )),
            stream("", &page.content)?,
        ];
        for &(bold, glyph) in &page.glyphs {
            let form =
                "/Type /XObject /Subtype /Form /BBox [-4096 -4096 4096 4096] /Resources << >>";
            objects.push(stream(form, &outline(bold, glyph))?);
        }
        assemble(comment, &objects)
    }
}

#[derive(Default)]
struct PageContent {
    content: String,
    /// Whether each is bold, and its number in the font.
    glyphs: Vec<(bool, GlyphId)>,
}

impl PageContent {
    fn put(&mut self, operands: &[f64], operator: &str) {
        for operand in operands {
            let _ = write!(self.content, "{} ", (operand * 1e6).round() / 1e6);
        }
        self.content.extend([operator, "\n"]);
    }

    fn colour(&mut self, Colour(channels): Colour, operator: &str) {
        self.put(&channels.map(|it| f64::from(it) / 255.0), operator);
    }

    fn path(&mut self, points: &[Point], operator: &str) {
        for (index, &(x, y)) in points.iter().enumerate() {
            self.put(&[x, y], if index == 0 { "m" } else { "l" });
        }
        self.put(&[], operator);
    }

    fn draw(&mut self, shape: &Shape) {
        match *shape {
            Shape::Rect(rect, colour) => {
                self.colour(colour, "rg");
                self.put(&[rect.left, rect.top, rect.width(), rect.height()], "re f");
            }
            Shape::Polygon(ref points, colour) => {
                self.colour(colour, "rg");
                self.path(points, "f");
            }
            // A line of no length, with round ends.
            Shape::Disc(centre, radius, colour) => {
                self.colour(colour, "RG");
                self.put(&[2.0 * radius], "w 1 J");
                self.path(&[centre, centre], "S");
            }
            Shape::Line(ref points, ..) if points.len() < 2 => {}
            Shape::Line(ref points, width, colour) => {
                self.colour(colour, "RG");
                self.put(&[width], "w 0 J");
                self.path(points, "S");
            }
            Shape::Text(ref lettering) => self.write(lettering),
        }
    }

    fn write(&mut self, lettering: &Lettering) {
        let (text, align, font) = (&lettering.text, lettering.align, lettering.font);
        let (x, y) = lettering.anchor;
        self.colour(lettering.colour, "rg");
        let (lead, scale) = (
            align.lead() * font.width(text),
            f64::from(font.pixels_per_unit()),
        );
        let baseline = f64::from(MIDLINE) * font.size;
        for (glyph, start, _) in font.set(text) {
            let known = self.glyphs.iter().position(|it| *it == (font.bold, glyph));
            let index = known.unwrap_or_else(|| {
                self.glyphs.push((font.bold, glyph));
                self.glyphs.len() - 1
            });
            let along = f64::from(start) - lead;
            let matrix: [f64; 6] = match align {
                Align::Upwards => [0.0, -scale, -scale, 0.0, x + baseline, y - along],
                _ => [scale, 0.0, 0.0, -scale, x + along, y + baseline],
            };
            self.put(&[], "q");
            self.put(
                &matrix,
                &format!("cm /G{} Do Q", FIRST_GLYPH_OBJECT + index),
            );
        }
    }
}

/// The operators that fill a glyph.
fn outline(bold: bool, glyph: GlyphId) -> String {
    let (mut page, mut pen) = (PageContent::default(), None);
    for curve in (Font { size: 1.0, bold }).outline(glyph) {
        let [from, first, second, to] = match curve {
            OutlineCurve::Line(from, to) => [from, from, to, to],
            OutlineCurve::Cubic(from, first, second, to) => [from, first, second, to],
            // PDF has cubic curves only. Their control points lie two thirds of the way to this one.
            OutlineCurve::Quad(from, control, to) => {
                let towards = |end: ab_glyph::Point| {
                    ab_glyph::point(
                        (end.x + 2.0 * control.x) / 3.0,
                        (end.y + 2.0 * control.y) / 3.0,
                    )
                };
                [from, towards(from), towards(to), to]
            }
        };
        if pen.replace(to) != Some(from) {
            page.put(&[from.x.into(), from.y.into()], "m");
        }
        let points = [first.x, first.y, second.x, second.y, to.x, to.y];
        page.put(&points.map(|it| it.round().into()), "c");
    }
    page.content + if pen.is_some() { "f" } else { "" }
}

/// A compressed stream object, with `entries` in its dictionary.
fn stream(entries: &str, content: &str) -> io::Result<Vec<u8>> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(content.as_bytes())?;
    let packed = encoder.finish()?;
    let head = format!(
        "<< {entries} /Filter /FlateDecode /Length {} >>\nstream\n",
        packed.len()
    );
    Ok([head.as_bytes(), &packed, b"\nendstream"].concat())
}

/// The file: its objects, numbered from 1, and the table of their offsets.
fn assemble(comment: &str, objects: &[Vec<u8>]) -> io::Result<Vec<u8>> {
    // A comment that is not ASCII tells programs that the file is binary.
    let mut file = Vec::from(format!("%PDF-1.4\n%¶¶\n% {comment}\n"));
    let size = objects.len() + 1;
    let mut table = format!("xref\n0 {size}\n0000000000 65535 f \n");
    for (number, object) in (1..).zip(objects) {
        table += &format!("{:010} 00000 n \n", file.len());
        writeln!(file, "{number} 0 obj")?;
        file.extend([object, &b"\nendobj\n"[..]].concat());
    }
    let start = file.len();
    writeln!(
        file,
        "{table}trailer\n<< /Size {size} /Root 1 0 R >>\nstartxref\n{start}\n%%EOF"
    )?;
    Ok(file)
}
