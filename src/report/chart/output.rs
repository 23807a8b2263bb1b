//! Writes a figure as SVG and as PNG, through plotters.

use std::error::Error;

use plotters::prelude::{BitMapBackend, Color, DrawingBackend, RGBColor, SVGBackend};
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{FontDesc, FontStyle, FontTransform};

use super::colour::Colour;
use super::figure::{Align, Figure, Lettering, Point, Shape};
use super::font::FAMILY;
use crate::report::escape;

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

/// Plotters takes whole coordinates, so both formats are drawn at this magnification. The PNG is
/// then halved, which smooths its edges and leaves it sharp in print.
const MAGNIFICATION: f64 = 4.0;

/// A figure of thousands of cells is magnified less, to keep its bitmap to this many pixels.
const MOST_PIXELS: f64 = 64e6;

/// Plotters divides a font size by this when it writes SVG.
const PLOTTERS_FONT_SCALE: f64 = 1.24;

fn paint(Colour([red, green, blue]): Colour) -> RGBColor {
    RGBColor(red, green, blue)
}

fn magnify((x, y): Point, scale: f64) -> (i32, i32) {
    ((x * scale).round() as i32, (y * scale).round() as i32)
}

/// Draws the shapes that both back ends treat alike.
fn fill<B: DrawingBackend<ErrorType: 'static>>(
    backend: &mut B,
    shape: &Shape,
    scale: f64,
) -> Result<()> {
    let at = |point| magnify(point, scale);
    match *shape {
        Shape::Rect(rect, colour) => {
            let (from, to) = (at((rect.left, rect.top)), at((rect.right, rect.bottom)));
            backend.draw_rect(from, to, &paint(colour).filled(), true)?;
        }
        Shape::Polygon(ref points, colour) => {
            backend.fill_polygon(points.iter().copied().map(at), &paint(colour).filled())?;
        }
        Shape::Disc(centre, radius, colour) => {
            backend.draw_circle(
                at(centre),
                (radius * scale) as u32,
                &paint(colour).filled(),
                true,
            )?;
        }
        Shape::Line(..) | Shape::Text(_) => {}
    }
    Ok(())
}

impl Figure {
    /// The figure as SVG, with its labels as text.
    pub fn svg(&self) -> Result<String> {
        let (width, height) = magnify((self.width, self.height), MAGNIFICATION);
        let mut svg = String::new();
        let mut backend = SVGBackend::with_string(&mut svg, (width as u32, height as u32));
        backend.draw_rect(
            (0, 0),
            (width, height),
            &paint(Colour::WHITE).filled(),
            true,
        )?;
        for shape in &self.shapes {
            match *shape {
                Shape::Line(ref points, width, colour) => {
                    let style = paint(colour).stroke_width((width * MAGNIFICATION) as u32);
                    backend.draw_path(
                        points.iter().map(|&point| magnify(point, MAGNIFICATION)),
                        &style,
                    )?;
                }
                Shape::Text(ref lettering) => write_text(&mut backend, lettering)?,
                _ => fill(&mut backend, shape, MAGNIFICATION)?,
            }
        }
        backend.present()?;
        drop(backend);

        // A root element of our own undoes the magnification and holds what every shape repeats.
        let (_, body) = svg.split_once('\n').ok_or("plotters wrote no SVG")?;
        let body = body
            .replace(" opacity=\"1\"", "")
            .replace(" stroke=\"none\"", "")
            .replace(&format!(" font-family=\"{FAMILY}\""), "")
            .replace("\">\n", "\">")
            .replace("\n</text>", "</text>");
        Ok(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}\" height=\"{}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"{FAMILY}\" stroke-linejoin=\"round\" \
             role=\"img\">\n<title>{}</title>\n{body}",
            self.width,
            self.height,
            escape::html(&self.title),
        ))
    }

    /// The figure as a PNG of twice its nominal size or more, with `comment` in its header.
    pub fn png(&self, comment: &str) -> Result<Vec<u8>> {
        // A column is small, so it can have 384 pixels to the inch.
        let wanted = MAGNIFICATION * if self.options.column { 2.0 } else { 1.0 };
        let scale = wanted.min((MOST_PIXELS / (self.width * self.height)).sqrt());
        let (width, height) = magnify((self.width, self.height), scale / 2.0);
        let (width, height) = (width as u32, height as u32);
        let mut pixels = vec![u8::MAX; 4 * 3 * width as usize * height as usize];
        let mut backend = BitMapBackend::with_buffer(&mut pixels, (2 * width, 2 * height));
        for shape in &self.shapes {
            match *shape {
                Shape::Line(ref points, width, colour) => {
                    for piece in stroke(points, width, colour) {
                        fill(&mut backend, &piece, scale)?;
                    }
                }
                Shape::Text(ref lettering) => write_pixels(&mut backend, lettering, scale)?,
                _ => fill(&mut backend, shape, scale)?,
            }
        }
        drop(backend);

        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, width, height);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(png::Compression::Default);
        // Flat colours pack best as they are.
        encoder.set_filter(png::FilterType::NoFilter);
        encoder.add_text_chunk("Comment".to_owned(), comment.to_owned())?;
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&halve(&pixels, 2 * width as usize))?;
        writer.finish()?;
        Ok(file)
    }
}

/// A thick line as one quadrilateral a segment; plotters' own has spikes at sharp bends.
fn stroke(points: &[Point], width: f64, colour: Colour) -> impl Iterator<Item = Shape> {
    points
        .windows(2)
        .filter(|ends| ends[0] != ends[1])
        .map(move |ends| {
            let ((x0, y0), (x1, y1)) = (ends[0], ends[1]);
            let reach = width / 2.0 / (x1 - x0).hypot(y1 - y0);
            let (dx, dy) = ((y0 - y1) * reach, (x1 - x0) * reach);
            let corners = [
                (x0 + dx, y0 + dy),
                (x1 + dx, y1 + dy),
                (x1 - dx, y1 - dy),
                (x0 - dx, y0 - dy),
            ];
            Shape::Polygon(corners.to_vec(), colour)
        })
}

fn write_text(backend: &mut SVGBackend, lettering: &Lettering) -> Result<()> {
    let (side, turn) = match lettering.align {
        Align::Left => (HPos::Left, FontTransform::None),
        Align::Centre => (HPos::Center, FontTransform::None),
        Align::Right => (HPos::Right, FontTransform::None),
        Align::Upwards => (HPos::Center, FontTransform::Rotate270),
    };
    let weight = match lettering.font.bold {
        true => FontStyle::Bold,
        false => FontStyle::Normal,
    };
    let size = lettering.font.size * MAGNIFICATION * PLOTTERS_FONT_SCALE;
    let style = FontDesc::new(FAMILY.into(), size, weight)
        .transform(turn)
        .color(&paint(lettering.colour))
        .pos(Pos::new(side, VPos::Center));
    let anchor = magnify(lettering.anchor, MAGNIFICATION);
    Ok(backend.draw_text(&lettering.text, &style, anchor)?)
}

fn write_pixels(backend: &mut BitMapBackend, lettering: &Lettering, scale: f64) -> Result<()> {
    let (text, align, mut font) = (&lettering.text, lettering.align, lettering.font);
    font.size *= scale;
    let (x, y) = magnify(lettering.anchor, scale);
    let lead = (align.lead() * font.width(text)) as i32;
    let mut outcome = Ok(());
    font.rasterise(text, |along, down, coverage| {
        let pixel = match align {
            Align::Upwards => (x + down, y + lead - along),
            _ => (x + along - lead, y + down),
        };
        // Whole pixels only: halving then leaves few shades, which keeps the file small.
        if coverage >= 0.5 && outcome.is_ok() {
            outcome = backend.draw_pixel(pixel, paint(lettering.colour).to_backend_color());
        }
    });
    Ok(outcome?)
}

/// Averages each square of four RGB pixels.
fn halve(pixels: &[u8], width: usize) -> Vec<u8> {
    let mut half = Vec::with_capacity(pixels.len() / 4);
    for rows in pixels.chunks_exact(2 * 3 * width) {
        let (upper, lower) = rows.split_at(3 * width);
        for (a, b) in upper.chunks_exact(6).zip(lower.chunks_exact(6)) {
            half.extend([0, 1, 2].map(|at| {
                let sum: u16 = [a[at], a[at + 3], b[at], b[at + 3]]
                    .map(u16::from)
                    .iter()
                    .sum();
                ((sum + 2) / 4) as u8
            }));
        }
    }
    half
}
