//! From a surface's settings to its panel, its control and its path loss model.

use std::collections::BTreeMap;

use super::Setting::{self, *};
use super::description::find_node;
use super::reader::Reader;
use super::rule::Stored;
use super::{Control, RouteLoss, Surface};
use crate::choice::{self, Beams, CascadeLoss, Polarization};
use crate::error::{Result, check_size, ensure, error};
use crate::limits::MAX_CELLS;
use crate::surface::pathloss::{EmpiricalLoss, RouteGeometry};
use crate::surface::{AmplitudeCoupling, Cell, Hardware, Lattice, Panel, Resonance, States};
use crate::units::{LIGHT_MPS, power_from_db};

/// The gain at which the TR 38.901 pattern matches physical optics (white paper, Proposal 2).
const SECTOR_CELL_GAIN_DBI: f64 = 5.0;

impl Reader<'_> {
    /// `carriers_hz` are the downlink's and the uplink's.
    pub fn surface(
        &self,
        name: &str,
        indices: &BTreeMap<String, usize>,
        carriers_hz: [f64; 2],
        warnings: &mut Vec<String>,
    ) -> Result<Surface> {
        let wavelength_m = LIGHT_MPS / carriers_hz[0];
        let lattice = Lattice {
            rows: self.required(Rows, Self::count)?,
            columns: self.required(Columns, Self::count)?,
            spacing_m: self.lengths_m([SpacingWavelengths, SpacingM], wavelength_m)?.unwrap_or([wavelength_m / 2.0; 2]),
        };
        check_size("cells of a surface (rows x columns)", &[lattice.rows, lattice.columns], MAX_CELLS)?;
        let cell = self.cell(carriers_hz, warnings)?;
        let panel = Panel { hardware: self.hardware(&cell, lattice.cells(), carriers_hz[0])?, lattice, cell };
        Ok(Surface { control: self.control(&panel, name, indices)?, loss: self.route_loss(&lattice)?, panel })
    }

    fn cell(&self, carriers_hz: [f64; 2], warnings: &mut Vec<String>) -> Result<Cell> {
        use choice::CellModel::*;
        let ports = || {
            let ports = self.choice(CellPolarization).unwrap_or(Polarization::Dual);
            ensure!(
                ports != Polarization::Cross,
                Invalid,
                "cell.polarization cannot be cross: use dual, and slant the surface"
            );
            Ok(ports)
        };
        Ok(match self.choice(CellModel).unwrap_or(if self.has(CellTable) { Table } else { Cosine }) {
            Cosine => Cell::Cosine {
                gain: self.number(CellGainDbi).map(power_from_db),
                exponent: self.number(CellExponent).unwrap_or(1.0),
                ports: ports()?,
            },
            Tr38901 => Cell::Sector {
                sector: self.sector([CellGainDbi, CellBeamwidthsDeg, CellFloorsDb], SECTOR_CELL_GAIN_DBI),
                ports: ports()?,
            },
            PhysicalOptics => Cell::PhysicalOptics,
            Table => {
                let Some(Stored::CellTable(table)) = self.get(CellTable) else {
                    return Err(error!(Invalid, "cell.table is missing"));
                };
                if !carriers_hz.iter().all(|&carrier_hz| table.covers(1, carrier_hz, carrier_hz)) {
                    warnings
                        .push("cell.table does not reach the carrier, so its nearest frequency_hz is used".to_owned());
                }
                if ![2, 4].iter().all(|&axis| table.covers(axis, 0.0, 180.0) && table.covers(axis + 1, -90.0, 90.0)) {
                    warnings.push(
                        "cell.table does not cover the front of the panel, so its edge values fill the rest".to_owned(),
                    );
                }
                Cell::Table(table.clone())
            }
        })
    }

    fn hardware(&self, cell: &Cell, cells: usize, carrier_hz: f64) -> Result<Hardware> {
        let mut hardware = match cell {
            // The table already holds the states and all that depends on them.
            Cell::Table(table) if table.ticks(0).len() > 1 => {
                Hardware::new(States::of_table(table, carrier_hz).map_err(|error| error.at("cell.table"))?)
            }
            _ => Hardware {
                amplitude_coupling: self
                    .flag(ImperfectionsAmplitudeCoupling)
                    .unwrap_or(false)
                    .then(|| self.amplitude_coupling()),
                resonance: self.number(ImperfectionsQualityFactor).map(|quality_factor| Resonance {
                    quality_factor,
                    design_hz: self.number(ImperfectionsDesignHz).unwrap_or(carrier_hz),
                }),
                varies_with_angle: self.flag(ImperfectionsIncidenceAngle).unwrap_or(false),
                ..Hardware::new(self.count(PhaseBits).map_or(States::Continuous, |bits| States::Bits(bits as u32)))
            },
        };
        hardware.phase_error_deg = self.number(ImperfectionsPhaseErrorDeg).unwrap_or(0.0);
        hardware.failed_share = self.number(ImperfectionsFailedShare).unwrap_or(0.0);
        hardware.failed_cells =
            self.numbers(ImperfectionsFailedCells).unwrap_or_default().iter().map(|&cell| cell as usize).collect();
        if let Some(cell) = hardware.failed_cells.iter().find(|&&cell| cell >= cells) {
            return Err(error!(Invalid, "imperfections.failed_cells has {cell}, but the cells are 0 to {}", cells - 1));
        }
        Ok(hardware)
    }

    fn amplitude_coupling(&self) -> AmplitudeCoupling {
        let default = AmplitudeCoupling::default();
        AmplitudeCoupling {
            least: self.number(ImperfectionsLeastAmplitude).unwrap_or(default.least),
            exponent: self.number(ImperfectionsAmplitudeExponent).unwrap_or(default.exponent),
            phase_deg: self.number(ImperfectionsAmplitudePhaseDeg).unwrap_or(default.phase_deg),
        }
    }

    fn control(&self, panel: &Panel, name: &str, indices: &BTreeMap<String, usize>) -> Result<Control> {
        self.at_most_one(&[SteerTo, Weights, Phases])?;
        if let Some(weights) = self.complex(Weights) {
            panel.check_weights(weights)?;
            return Ok(Control::Weights(weights.clone()));
        }
        if !self.has(SteerFrom) && !self.has(SteerTo) {
            let random = self.choice(Phases) == Some(choice::Phases::Random);
            return Ok(if random { Control::Random } else { Control::Specular });
        }
        let nodes = |setting: Setting| -> Result<Vec<usize>> {
            let names = self.required(setting, Self::names)?;
            ensure!(names.iter().all(|other| other != name), Invalid, "{} names the surface itself", setting.key());
            names.iter().map(|other| find_node(indices, setting.key(), other)).collect()
        };
        let (from, to) = (nodes(SteerFrom)?[0], nodes(SteerTo)?);
        ensure!(to.len() <= panel.lattice.cells(), Invalid, "steer.to names more nodes than the surface has cells");
        let beams = if to.len() > 1 { self.choice(SteerBeams) } else { None };
        Ok(Control::Steer { from, to, beams: beams.unwrap_or(Beams::Split) })
    }

    fn route_loss(&self, lattice: &Lattice) -> Result<RouteLoss> {
        let reference = match self.choice(PathlossModel).unwrap_or(CascadeLoss::Geometric) {
            CascadeLoss::Geometric => return Ok(RouteLoss::Geometric),
            CascadeLoss::RayAveraged => return Ok(RouteLoss::RayAveraged),
            CascadeLoss::GivenRcs => {
                return Ok(RouteLoss::GivenRcs { rcs_dbsm: self.required(PathlossRcsDbsm, Self::number)? });
            }
            CascadeLoss::Fi => RouteGeometry::UNIT,
            CascadeLoss::Ci => RouteGeometry {
                distances_m: self.array(PathlossReferenceDistancesM).unwrap_or(RouteGeometry::UNIT.distances_m),
                angles_deg: self.array(PathlossReferenceAnglesDeg).unwrap_or(RouteGeometry::UNIT.angles_deg),
            },
        };
        let free = EmpiricalLoss::of_area(lattice.size_m().iter().product(), reference);
        Ok(RouteLoss::Empirical(EmpiricalLoss {
            intercept_db: self.number(PathlossInterceptDb).unwrap_or(free.intercept_db),
            reference,
            distance_exponents: self.array(PathlossDistanceExponents).unwrap_or(free.distance_exponents),
            angle_exponents: self.array(PathlossAngleExponents).unwrap_or(free.angle_exponents),
            shadow_sigma_db: self.number(PathlossShadowSigmaDb).unwrap_or(0.0),
        }))
    }
}
