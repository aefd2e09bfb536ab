//! The polarised field of one antenna element (TR 38.901 clause 7.3.2).

use std::sync::Arc;

use num_complex::Complex64;

use super::Pattern;
use crate::choice::SlantModel;
use crate::geometry::{Direction, Frame, Jones, Seen};
use crate::grid::{Axis, Grid};
use crate::kernel::cis_turns;

/// The theta and phi components of an element's field over local zenith and azimuth.
pub type ElementTable = Grid<2, 2>;

pub const ELEMENT_AXES: [Axis; 2] = [
    Axis { name: "zenith_deg", range: [0.0, 180.0], wraps: false },
    Axis { name: "azimuth_deg", range: [-180.0, 360.0], wraps: true },
];

/// An element before it is slanted.
#[derive(Clone, Debug)]
pub enum Radiator {
    Vertical(Pattern),
    Table(Arc<ElementTable>),
}

impl Radiator {
    fn upright(&self, locals: impl ExactSizeIterator<Item = Direction>) -> Vec<Jones> {
        match self {
            Self::Vertical(pattern) => {
                pattern.amplitudes(locals).iter().map(|&amplitude| [amplitude.into(), Complex64::ZERO]).collect()
            }
            Self::Table(table) => locals.map(|local| table.at([local.zenith_deg(), local.azimuth_deg()])).collect(),
        }
    }

    /// For each slant, the field toward each direction, in global theta and phi components.
    pub fn fields(&self, model: SlantModel, slants_deg: &[f64], directions: &[Seen]) -> Vec<Vec<Jones>> {
        let locals = || directions.iter().map(|seen| seen.local);
        if let (SlantModel::Uniform, Self::Vertical(pattern)) = (model, self) {
            let amplitudes = pattern.amplitudes(locals());
            return slants_deg.iter().map(|&slant_deg| linear_fields(directions, &amplitudes, slant_deg)).collect();
        }
        let upright = if model == SlantModel::Turned { Vec::new() } else { self.upright(locals()) };
        let slanted = |&slant_deg: &f64| -> Vec<Jones> {
            if model == SlantModel::Uniform {
                let slant: Complex64 = cis_turns(slant_deg / 360.0);
                return directions
                    .iter()
                    .zip(&upright)
                    .map(|(seen, &field)| seen.turned(slant).to_global(field))
                    .collect();
            }
            // Equation 7.3-3.
            let frame = Frame::from_degrees([0.0, 0.0, slant_deg]);
            let turned: Vec<Seen> = locals().map(|local| frame.see(local)).collect();
            let fields = match model {
                SlantModel::Turned => &self.upright(turned.iter().map(|seen| seen.local)),
                _ => &upright,
            };
            let parts = directions.iter().zip(&turned).zip(fields);
            parts.map(|((seen, turned), &field)| seen.to_global(turned.to_global(field))).collect()
        };
        slants_deg.iter().map(slanted).collect()
    }
}

/// Fields of these amplitudes at one slant, in global theta and phi components (equations 7.3-4 and 7.3-5).
pub fn linear_fields(directions: &[Seen], amplitudes: &[f64], slant_deg: f64) -> Vec<Jones> {
    let slant: Complex64 = cis_turns(slant_deg / 360.0);
    directions.iter().zip(amplitudes).map(|(seen, &amplitude)| seen.turned(slant * amplitude).theta_axis()).collect()
}
