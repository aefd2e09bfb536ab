//! A panel of cells, and its response between two directions or points.

use std::hint::black_box;

use num_complex::Complex64;

use super::{Band, Cell, Hardware, Optics, Reflection, Target};
use crate::choice::Polarization;
use crate::error::{Result, check_all, ensure};
use crate::geometry::{Direction, NO_TRANSFER, Transfer, add_scaled, matched_gain, spreading};
use crate::kernel::cis_turns;
use crate::limits::MAX_WEIGHT;

/// Where the cells are. Rows run along local z and columns along local y; cell `row + rows * column`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lattice {
    pub rows: usize,
    pub columns: usize,
    /// Between rows, and between columns.
    pub spacing_m: [f64; 2],
}

impl Lattice {
    pub fn cells(&self) -> usize {
        self.rows * self.columns
    }

    /// The height and the width.
    pub fn size_m(&self) -> [f64; 2] {
        [self.rows as f64 * self.spacing_m[0], self.columns as f64 * self.spacing_m[1]]
    }

    #[inline(always)]
    pub fn row_z_m(&self, row: usize) -> f64 {
        (row as f64 - (self.rows - 1) as f64 / 2.0) * self.spacing_m[0]
    }

    #[inline(always)]
    pub fn column_y_m(&self, column: usize) -> f64 {
        (column as f64 - (self.columns - 1) as f64 / 2.0) * self.spacing_m[1]
    }

    /// From the panel's centre.
    #[inline(always)]
    pub fn offset_m(&self, cell: usize) -> [f64; 3] {
        [0.0, self.column_y_m(cell / self.rows), self.row_z_m(cell % self.rows)]
    }

    pub fn offsets_m(&self) -> Vec<[f64; 3]> {
        let mut offsets_m = Vec::with_capacity(self.cells());
        for column in 0..self.columns {
            offsets_m.extend((0..self.rows).map(|row| [0.0, self.column_y_m(column), self.row_z_m(row)]));
        }
        offsets_m
    }

    /// The sum over the cells of `weight exp(j k (r_in + r_out) . d)`.
    fn array_factor(&self, ends: [Direction; 2], wavelength_m: f64, weight: impl Fn(usize) -> Complex64) -> Complex64 {
        let [y, z] = [1, 2].map(|axis| (ends[0].unit()[axis] + ends[1].unit()[axis]) / wavelength_m);
        let rows: Vec<Complex64> = (0..self.rows).map(|row| cis_turns(z * self.row_z_m(row))).collect();
        let column = |column: usize| {
            let terms = rows.iter().enumerate().map(|(row, phasor)| weight(row + self.rows * column) * phasor);
            terms.sum::<Complex64>() * cis_turns::<f64>(y * self.column_y_m(column))
        };
        (0..self.columns).map(column).sum()
    }
}

#[derive(Clone, Debug)]
pub struct Panel {
    pub lattice: Lattice,
    pub cell: Cell,
    pub hardware: Hardware,
}

impl Panel {
    pub fn optics(&self, band: Band) -> Optics {
        Optics::new(&self.cell, self.lattice.spacing_m, band, self.hardware.varies_with_angle)
    }

    /// Whether the cells respond differently across a band.
    pub fn is_dispersive(&self) -> bool {
        self.hardware.resonance.is_some() || matches!(&self.cell, Cell::Table(table) if table.ticks(1).len() > 1)
    }

    /// Refuses weights that this panel cannot take.
    pub fn check_weights(&self, weights: &[Complex64]) -> Result<()> {
        let (len, cells) = (weights.len(), self.lattice.cells());
        let single =
            matches!(self.cell, Cell::Cosine { ports, .. } | Cell::Sector { ports, .. } if ports != Polarization::Dual);
        let or_two =
            || if single { String::new() } else { format!(", or {} for a weight per polarisation", 2 * cells) };
        ensure!(
            len == cells || (len == 2 * cells && !single),
            Length,
            "weights has {len} values, but the panel takes {cells}{}",
            or_two()
        );
        if let Some(index) =
            weights.iter().position(|weight| !(weight.re.abs() <= MAX_WEIGHT && weight.im.abs() <= MAX_WEIGHT))
        {
            let parts = [weights[index].re, weights[index].im];
            check_all("part", &parts, -MAX_WEIGHT, MAX_WEIGHT)
                .map_err(|error| error.at(format_args!("weights[{index}]")))?;
        }
        let active = self
            .hardware
            .is_passive()
            .then(|| weights.iter().position(|weight| weight.norm_sqr() > 1.0 + 1e-6))
            .flatten();
        ensure!(
            active.is_none(),
            Invalid,
            "weights[{}] is above 1, which a cell modelled as an impedance cannot be",
            active.unwrap_or(0)
        );
        Ok(())
    }

    /// F_ris in local theta and phi components. Toward a near target, each cell has its own distance and angle.
    pub fn response(&self, band: Band, reflection: &Reflection, ends: [Target; 2]) -> Transfer {
        let (optics, mut sum) = (self.optics(band), NO_TRANSFER);
        if ends.iter().all(Target::is_far) {
            let [incoming, outgoing] = ends.map(|end| end.direction);
            for (index, &layer) in reflection.layers.iter().enumerate() {
                let weight = |cell: usize| reflection.at_angle(index, cell, incoming.cos_off_boresight());
                let array_factor = self.lattice.array_factor([incoming, outgoing], band.wavelength_m, weight);
                // Else every shape's arithmetic is lifted out of the loop, and Valgrind reports that on unused bytes.
                add_scaled(&mut sum, &black_box(&optics).response(layer, incoming, outgoing), array_factor);
            }
        } else {
            for cell in 0..self.lattice.cells() {
                let (directions, amplitude, nearer_m) = self.paths(cell, ends);
                let factor = cis_turns::<f64>(nearer_m / band.wavelength_m) * amplitude;
                add_scaled(&mut sum, &optics.weighted(reflection, cell, directions), factor);
            }
        }
        sum
    }

    /// `|F_ris|^2` if every cell had a weight of 1 and all added in phase. A table counts its strongest state.
    pub fn ideal_gain(&self, band: Band, ends: [Target; 2]) -> f64 {
        let optics = self.optics(band);
        let amplitude = |cell: usize| {
            let ([incoming, outgoing], amplitude, _) = self.paths(cell, ends);
            let whole = self.hardware.layers(1).map(|layer| super::Layer { transverse_magnetic: None, ..layer });
            amplitude
                * whole
                    .map(|layer| matched_gain(&optics.response(layer, incoming, outgoing)))
                    .fold(0.0, f64::max)
                    .sqrt()
        };
        let cells = self.lattice.cells();
        let sum =
            if ends.iter().all(Target::is_far) { cells as f64 * amplitude(0) } else { (0..cells).map(amplitude).sum() };
        sum * sum
    }

    /// From a cell to both ends: the directions, and the amplitude and length saved against the panel's centre.
    fn paths(&self, cell: usize, ends: [Target; 2]) -> ([Direction; 2], f64, f64) {
        let offset_m = self.lattice.offset_m(cell);
        let nearer_m = ends.map(|end| end.nearer_m(offset_m));
        let amplitude =
            spreading(nearer_m[0], ends[0].curvature_per_m) * spreading(nearer_m[1], ends[1].curvature_per_m);
        (ends.map(|end| end.direction_from(offset_m)), amplitude, nearer_m[0] + nearer_m[1])
    }
}

impl Optics {
    /// One cell's response with its weights.
    pub fn weighted(&self, reflection: &Reflection, cell: usize, [incoming, outgoing]: [Direction; 2]) -> Transfer {
        let mut sum = NO_TRANSFER;
        for (index, &layer) in reflection.layers.iter().enumerate() {
            let weight = reflection.at_angle(index, cell, incoming.cos_off_boresight());
            if weight != Complex64::ZERO {
                add_scaled(&mut sum, &self.response(layer, incoming, outgoing), weight);
            }
        }
        sum
    }
}
