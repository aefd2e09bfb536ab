//! One hop's rays between isotropic antennas. Nothing here knows an antenna or a surface.

mod aerial;
mod clusters;
mod delay_line;
pub mod delay_line_tables;
mod hop;
mod line_of_sight;
mod loss;
mod model;
mod near_field;
mod oxygen;
mod pathloss;
mod penetration;
mod rays;
pub mod statistics;
mod straight;
mod supplied;
mod surroundings;
pub mod tables;

pub use hop::{Hop, HopInfo};
pub use loss::Loss;
pub use model::{HopModel, Span, Spread};
pub use penetration::{Enclosure, Inside};
pub use rays::Rays;
pub use straight::Sight;
pub use supplied::{Ray, SuppliedRays};
pub use surroundings::{Geometry, Surroundings};
