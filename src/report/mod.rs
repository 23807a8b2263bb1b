//! Draws stored results.
