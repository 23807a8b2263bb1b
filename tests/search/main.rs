//! One suite for searching without an index, crossed with every algorithm and every instruction set
//! that this CPU has.

mod api;
mod cases;
#[cfg(unix)]
mod guard_pages;
mod ignore_case;
mod mismatches;
mod oracle;
mod properties;
#[cfg(feature = "regex")]
mod regex;
mod rows;
mod sets;
mod short_texts;
mod stream;
mod textbook;
