//! Cells, panels, their weights and their path loss, all in the panel's own frame.

mod cell;
mod codebook;
mod fit;
mod hardware;
mod panel;
pub mod pathloss;
mod steering;

pub use cell::{Band, CELL_AXES, Cell, CellTable, Layer, Optics};
pub use codebook::Codebook;
pub use hardware::{AmplitudeCoupling, Defects, Hardware, Reflection, Resonance, States};
pub use panel::{Lattice, Panel};
pub use steering::Target;
