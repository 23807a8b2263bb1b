//! One suite for single-pattern search, crossed with every algorithm and every instruction set
//! that this CPU has.

mod api;
mod cases;
#[cfg(unix)]
mod guard_pages;
mod ignore_case;
mod oracle;
mod properties;
mod stream;
