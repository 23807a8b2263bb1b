//! End-to-end tests of the `map` binary and of the harness that it drives.

#![cfg(feature = "harness")]

mod advice;
mod bad_input;
#[cfg(unix)]
mod check;
mod compare;
mod diff;
mod experiments;
mod export;
mod fine;
mod measure;
mod own_matcher;
mod paper;
mod parts;
mod plot;
#[cfg(unix)]
mod plugin_folder;
#[cfg(unix)]
mod plugins;
mod provenance;
mod resume;
mod stored_files;
mod support;
mod texts;
#[cfg(unix)]
mod versus;
mod workloads;
