//! What the ports of an array put into, or take from, each wave of a hop.

use num_complex::Complex;

use super::beam::Beam;
use crate::antenna::Array;
use crate::error::Result;
use crate::geometry::{Direction, Jones, Transfer, apply, couple, transposed};
use crate::kernel::{Matrix, Real, map, narrow, scale_columns};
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
        let phasors = beam.wavefronts(end, &seen, wavelength_m).phasors(&array.positions_m, array.run())?;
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
        let (ports, mut values) = (self.array.port_count(), vec![Complex::default(); central[0].len()]);
        let weighted = self.array.ports.is_some();
        if weighted {
            out.fill(Complex::default());
        }
        self.array.for_each_member(|port, position, slant, weight| {
            scale_columns(&mut values, Some(self.phasors.column(position)), 1, &central[slant]);
            let own = out.chunks_exact_mut(ports).map(|ports| &mut ports[port]).zip(&values);
            if weighted {
                own.for_each(|(sum, &value)| *sum += value * narrow::<T>(weight));
            } else {
                own.for_each(|(out, &value)| *out = value);
            }
        });
    }

    /// Fills `out`, of ports by waves, with the gain between each port at the end `end` and a field at the other.
    pub fn couple(&self, end: usize, transfers: &[Transfer], others: &[Jones], out: &mut [Complex<T>]) {
        let arriving: Vec<Jones> = carried(transfers, others, end == 0);
        self.spread(&self.fields.iter().map(|own| couplings(own, &arriving)).collect::<Vec<_>>(), out);
    }
}

/// Each field through its ray's matrix of equation 7.5-22, or `backwards` from the hop's second end to its first.
pub fn carried(transfers: &[Transfer], fields: &[Jones], backwards: bool) -> Vec<Jones> {
    // Not vectorised across rays: gathering the matrices' eight parts costs more than it saves.
    let carry = |(&transfer, &field): (&Transfer, &Jones)| {
        apply(&if backwards { transposed(transfer) } else { transfer }, field)
    };
    transfers.iter().zip(fields).map(carry).collect()
}

/// What a field pattern picks up of each arriving field.
pub fn couplings<T: Real>(own: &[Jones], arriving: &[Jones]) -> Vec<Complex<T>> {
    map(
        own.iter().zip(arriving),
        #[inline(always)]
        |(&own, &arriving)| narrow(couple(own, arriving)),
    )
}
