//! Text to descriptions: scenario files in TOML, and tables in CSV.

mod csv;
mod scenario;
mod tables;
mod text;
mod toml;
