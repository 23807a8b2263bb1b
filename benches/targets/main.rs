//! Speed targets that the maps do not cover.

fn main() {}
