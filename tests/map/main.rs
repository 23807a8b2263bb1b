//! End-to-end tests of the `map` binary and of the harness that it drives.

#![cfg(feature = "harness")]

mod advice;
mod bad_input;
#[cfg(unix)]
mod check;
mod compare;
mod experiments;
mod export;
mod fine;
mod measure;
mod own_matcher;
mod parts;
mod plot;
#[cfg(unix)]
mod plugins;
mod provenance;
mod resume;
mod stored_files;
mod support;
#[cfg(unix)]
mod versus;
mod workloads;
