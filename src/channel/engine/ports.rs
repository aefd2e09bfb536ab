//! What the ports of an array put into, or take from, each wave of a hop.

use num_complex::Complex;

use super::beam::Beam;
use crate::antenna::Array;
use crate::error::Result;
use crate::geometry::{Direction, Jones, Transfer, apply, couple};
use crate::kernel::{Matrix, Real, map, narrow};
use crate::scenario::Node;

/// An array toward some waves.
pub struct Aperture<'a, T> {
    pub array: &'a Array,
    /// For each slant, an element's field toward each wave.
    pub fields: Vec<Vec<Jones>>,
    /// Waves by positions.
    pub phasors: Matrix<T>,
}

impl<'a, T: Real> Aperture<'a, T> {
    /// Toward the rays of a beam, from the hop's end `end`.
    pub fn of_rays(node: &'a Node, beam: &Beam, end: usize, wavelength_m: f64) -> Result<Self> {
        let (array, seen) = (node.array(), node.frame.see_all(&beam.directions[end]));
        let phasors = beam.wavefronts(end, &seen, wavelength_m).phasors(&array.positions_m)?;
        Ok(Self { array, fields: array.fields(&seen), phasors })
    }

    /// Toward waves whose factors at the elements the caller fills in.
    pub fn toward(node: &'a Node, directions: &[Direction]) -> Result<Self> {
        let array = node.array();
        let phasors = Matrix::zeros(directions.len(), array.positions_m.len())?;
        Ok(Self { array, fields: array.fields(&node.frame.see_all(directions)), phasors })
    }

    /// Fills `out`, of ports by waves, from what an element of each slant at the centre has for each wave.
    pub fn spread(&self, central: &[Vec<Complex<T>>], out: &mut [Complex<T>]) {
        let (phasors, stride) = (self.phasors.values(), self.phasors.rows());
        for (wave, ports) in out.chunks_exact_mut(self.array.port_count()).enumerate() {
            let central = [central[0][wave], central[central.len() - 1][wave]];
            self.array.combine(ports, |position, slant| phasors[wave + stride * position] * central[slant]);
        }
    }

    /// Fills `out`, of ports by waves, with the gain between each port at the end `end` and a field at the other.
    pub fn couple(&self, end: usize, transfers: &[Transfer], others: &[Jones], out: &mut [Complex<T>]) {
        let central = |own: &Vec<Jones>| {
            if end == 0 { couplings(own, transfers, others) } else { couplings(others, transfers, own) }
        };
        self.spread(&self.fields.iter().map(central).collect::<Vec<_>>(), out);
    }
}

/// `second^T X first` of equation 7.5-22 for each wave, from fields at the hop's first and second end.
pub fn couplings<T: Real>(first: &[Jones], transfers: &[Transfer], second: &[Jones]) -> Vec<Complex<T>> {
    map(
        first.iter().zip(transfers).zip(second),
        #[inline(always)]
        |((&first, transfer), &second)| narrow(couple(second, apply(transfer, first))),
    )
}
