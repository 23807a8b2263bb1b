//! Writes a figure as a PDF of one page, with its labels as text.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::types::{
    CidFontType, FontFlags, LineCapStyle, LineJoinStyle, SystemInfo, UnicodeCmap,
};
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, Str, TextStr};
use subsetter::GlyphRemapper;

use super::colour::Colour;
use super::figure::{Align, Figure, Lettering, Point, Shape};
use super::font::{Font, MIDLINE};

/// Figures have 96 pixels to the inch.
const POINTS_PER_PIXEL: f32 = 0.75;
/// PDF measures glyphs in thousandths of the em.
const EM: f64 = 1000.0;
const IDENTITY: SystemInfo = SystemInfo {
    registry: Str(b"Adobe"),
    ordering: Str(b"Identity"),
    supplement: 0,
};

impl Figure {
    /// The figure as PDF, with `comment` near its start.
    pub fn pdf(&self, comment: &str) -> io::Result<Vec<u8>> {
        let [width, height] = [self.width, self.height].map(|it| it as f32 * POINTS_PER_PIXEL);
        let mut page = PageContent {
            content: Content::new(),
            subsets: [false, true].map(Subset::new),
        };
        // From here on, coordinates are the figure's: pixels, with y downwards.
        (page.content)
            .transform([POINTS_PER_PIXEL, 0.0, 0.0, -POINTS_PER_PIXEL, 0.0, height])
            .set_line_join(LineJoinStyle::RoundJoin);
        self.shapes.iter().for_each(|shape| page.draw(shape));

        let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
        let [info, catalog, tree, leaf, content] = [(); 5].map(|()| next.bump());
        // pdflatex warns of an included file whose version is above its own.
        pdf.set_version(1, 4);
        (pdf.document_info(info)
            .pair(Name(b"Comment"), Str(comment.as_bytes())))
        .pair(Name(b"Title"), TextStr(&self.title));
        let mut fonts = Vec::new();
        for subset in page.subsets.iter().filter(|it| !it.characters.is_empty()) {
            fonts.push((subset.resource_name(), subset.embed(&mut pdf, &mut next)?));
        }
        pdf.catalog(catalog).pages(tree);
        pdf.pages(tree).kids([leaf]).count(1);
        (pdf.page(leaf)
            .parent(tree)
            .media_box(Rect::new(0.0, 0.0, width, height)))
        .contents(content)
        .resources()
        .fonts()
        .pairs(fonts);
        (pdf.stream(content, &deflate(&page.content.finish())?)).filter(Filter::FlateDecode);
        Ok(pdf.finish())
    }
}

struct PageContent {
    content: Content,
    /// Regular, then bold.
    subsets: [Subset; 2],
}

impl PageContent {
    fn colour(&mut self, Colour(channels): Colour) -> &mut Self {
        let [red, green, blue] = channels.map(|it| f32::from(it) / 255.0);
        (self.content.set_fill_rgb(red, green, blue)).set_stroke_rgb(red, green, blue);
        self
    }

    fn path(&mut self, points: &[Point]) -> &mut Content {
        for (index, &(x, y)) in points.iter().enumerate() {
            match index {
                0 => self.content.move_to(x as f32, y as f32),
                _ => self.content.line_to(x as f32, y as f32),
            };
        }
        &mut self.content
    }

    fn stroke(&mut self, points: &[Point], width: f64, ends: LineCapStyle) {
        self.content.set_line_width(width as f32).set_line_cap(ends);
        self.path(points).stroke();
    }

    fn draw(&mut self, shape: &Shape) {
        match *shape {
            Shape::Rect(rect, colour) => {
                _ = self.colour(colour).path(&rect.corners()).fill_nonzero()
            }
            Shape::Polygon(ref points, colour) => {
                _ = self.colour(colour).path(points).fill_nonzero()
            }
            // A line of no length, with round ends.
            Shape::Disc(centre, radius, colour) => {
                (self.colour(colour)).stroke(&[centre; 2], 2.0 * radius, LineCapStyle::RoundCap)
            }
            Shape::Line(ref points, ..) if points.len() < 2 => {}
            Shape::Line(ref points, width, colour) => {
                (self.colour(colour)).stroke(points, width, LineCapStyle::ButtCap)
            }
            Shape::Text(ref lettering) => self.colour(lettering.colour).write(lettering),
        }
    }

    fn write(
        &mut self,
        Lettering {
            text,
            anchor,
            align,
            font,
            ..
        }: &Lettering,
    ) {
        if text.is_empty() {
            return;
        }
        let (x, y, lead) = (
            anchor.0 as f32,
            anchor.1 as f32,
            (align.lead() * font.width(text)) as f32,
        );
        let (baseline, subset) = (
            MIDLINE * font.size as f32,
            &mut self.subsets[usize::from(font.bold)],
        );
        self.content
            .begin_text()
            .set_font(subset.resource_name(), font.size as f32);
        self.content.set_text_matrix(match align {
            Align::Upwards => [0.0, -1.0, -1.0, 0.0, x + baseline, y + lead],
            _ => [1.0, 0.0, 0.0, -1.0, x - lead, y + baseline],
        });
        let mut show = self.content.show_positioned();
        let (mut items, mut pen) = (show.items(), 0.0);
        for (character, (glyph, start, end)) in text.chars().zip(subset.font.set(text)) {
            if start != pen {
                items.adjust((pen - start).round());
            }
            items.show(Str(&subset.code(glyph.0, character).to_be_bytes()));
            pen = end;
        }
        drop(items);
        drop(show);
        self.content.end_text();
    }
}

/// The glyphs of one face that a page uses.
struct Subset {
    font: Font,
    glyphs: GlyphRemapper,
    /// With the code of each.
    characters: Vec<(u16, char)>,
}

impl Subset {
    fn new(bold: bool) -> Self {
        Self {
            font: Font { size: EM, bold },
            glyphs: GlyphRemapper::new(),
            characters: Vec::new(),
        }
    }

    fn resource_name(&self) -> Name<'static> {
        Name(if self.font.bold { b"Bold" } else { b"Regular" })
    }

    fn code(&mut self, glyph: u16, character: char) -> u16 {
        let code = self.glyphs.remap(glyph);
        if self.characters.iter().all(|known| known.0 != code) {
            // All the characters that the font lacks share glyph 0.
            let meaning = if glyph == 0 {
                char::REPLACEMENT_CHARACTER
            } else {
                character
            };
            self.characters.push((code, meaning));
        }
        code
    }

    /// Writes the font, with the table by which a reader turns its codes back into text.
    fn embed(&self, pdf: &mut Pdf, next: &mut Ref) -> io::Result<Ref> {
        let [font, glyphs, descriptor, file, meanings] = [(); 5].map(|()| next.bump());
        let outlines =
            subsetter::subset(self.font.file(), 0, &self.glyphs).map_err(io::Error::other)?;
        // Six capitals before its name mark a subset, and tell it from those of other figures.
        let checksum = crc32fast::hash(&outlines);
        let tag = (0..6).map(|place| char::from(b'A' + (checksum / 26u32.pow(place) % 26) as u8));
        let weight = if self.font.bold { "-Bold" } else { "" };
        let name = format!("{}+DejaVuSans{weight}", String::from_iter(tag));
        let name = Name(name.as_bytes());

        (pdf.type0_font(font)
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H")))
        .descendant_font(glyphs)
        .to_unicode(meanings);
        let mut cid_font = pdf.cid_font(glyphs);
        (cid_font
            .subtype(CidFontType::Type2)
            .base_font(name)
            .system_info(IDENTITY))
        .font_descriptor(descriptor)
        .cid_to_gid_map_predefined(Name(b"Identity"));
        let advances = self
            .glyphs
            .remapped_gids()
            .map(|glyph| self.font.advance(glyph));
        cid_font.widths().consecutive(0, advances);
        drop(cid_font);
        // These serve only a reader that must find a stand-in, so they are DejaVu's in round figures.
        (pdf.font_descriptor(descriptor)
            .name(name)
            .flags(FontFlags::SYMBOLIC))
        .bbox(Rect::new(-1100.0, -500.0, 2000.0, 1250.0))
        .italic_angle(0.0)
        .ascent(760.0)
        .descent(-240.0)
        .cap_height(730.0)
        .stem_v(90.0)
        .font_file2(file);
        (pdf.stream(file, &deflate(&outlines)?)
            .filter(Filter::FlateDecode))
        .pair(Name(b"Length1"), outlines.len() as i32);
        let mut table = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        (self.characters.iter()).for_each(|&(code, character)| table.pair(code, character));
        pdf.cmap(meanings, &table.finish());
        Ok(font)
    }
}

fn deflate(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes)?;
    encoder.finish()
}
