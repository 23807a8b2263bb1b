//! Measures contenders over a grid and stores the results.
