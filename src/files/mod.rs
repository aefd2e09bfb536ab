//! Text to descriptions and results to text: scenario and network files in TOML, and tables in CSV.

mod csv;
mod network;
mod network_campaign;
mod network_tables;
mod scenario;
mod tables;
mod text;
mod toml;

pub use network_campaign::Campaign;
