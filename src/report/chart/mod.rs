//! Renderers that know nothing about string matching: they take axes, labels and numbers.
//!
//! A [`Chart`] is a [`Map`], several [`SmallMaps`] or a set of [`Curves`]. It is laid out once, as a
//! [`Figure`] of plain shapes, and the figure is then written as SVG, PNG and PDF, so these cannot
//! differ.

mod axis;
mod bars;
mod block;
mod colour;
mod curves;
mod figure;
mod font;
mod grid;
mod large_map;
mod legend;
mod map;
mod mesh;
mod output;
mod pdf;
mod small_maps;
mod tile;
mod zone_labels;

pub(super) use axis::Tick;
pub(super) use bars::{Bar, Bars};
pub(super) use colour::Colour;
pub(super) use curves::{Curves, Panel, ReferenceLine, Role, Series};
pub(super) use figure::{Chart, Figure};
pub(super) use font::has_glyph;
pub(super) use grid::{Grid, Strip};
pub(super) use map::Map;
pub(super) use small_maps::SmallMaps;
pub(super) use tile::{Hatching, Tile};
