//! Routes whose hops are each a [`Sight`]: what a [`Channel`](super::Channel) of such hops gives, for many links at
//! once and without building any. Waves are plane across antenna arrays.

use num_complex::Complex64;

use crate::error::Result;
use crate::geometry::{Direction, NO_TRANSFER, Seen, Transfer, add_scaled, compose, transposed};
use crate::kernel::{ArrayFactor, Matrix};
use crate::propagation::Sight;
use crate::scenario::Node;
use crate::surface::{Band, Panel, Reflection, Target};

/// From this many directions on, one FFT of the weights costs less than summing the cells for each.
const MANY_DIRECTIONS: usize = 32;

/// The far end of a sight, as a surface at the other sees it.
#[derive(Clone, Copy)]
pub struct Aspect {
    pub target: Target,
    seen: Seen,
}

impl Aspect {
    /// Of the base station, on the hop that reaches the surface.
    pub fn incoming(surface: &Node, sight: &Sight) -> Self {
        Self::new(surface, sight, sight.departure.opposite())
    }

    /// Of the terminal, on the hop that leaves it.
    pub fn outgoing(surface: &Node, sight: &Sight) -> Self {
        Self::new(surface, sight, sight.departure)
    }

    fn new(surface: &Node, sight: &Sight, direction: Direction) -> Self {
        let (seen, curvature_per_m) = (surface.frame.see(direction), f64::from(sight.spherical) / sight.distance_m);
        Self { target: Target { direction: seen.local, curvature_per_m }, seen }
    }

    /// From global theta and phi components to the surface's own.
    fn to_local(self) -> Transfer {
        let (one, zero) = (Complex64::ONE, Complex64::ZERO);
        [[one, zero], [zero, one]].map(|axis| self.seen.to_global(axis))
    }
}

/// A surface with its weights.
pub struct Mirror<'a> {
    node: &'a Node,
    reflection: Reflection,
    band: Band,
}

impl<'a> Mirror<'a> {
    /// Its defects are those that a channel of this seed has.
    pub fn new(node: &'a Node, weights: &[Complex64], band: Band, seed: u64) -> Result<Self> {
        let Panel { lattice, hardware, .. } = &node.surface().panel;
        let defects = hardware.draw_defects(lattice.cells(), node.own_key(seed))?;
        let reflection = Reflection::new(hardware, defects, lattice.cells(), weights, band.frequency_hz)?;
        Ok(Self { node, reflection, band })
    }

    /// From the field that a base station sends along `incoming` to that at the end of each of `outgoing`.
    pub fn transfers(&self, incoming: &Sight, outgoing: &[Sight]) -> Result<Vec<Transfer>> {
        let (from, wavelength_m) = (Aspect::incoming(self.node, incoming), self.band.wavelength_m);
        if incoming.gain == 0.0 || !from.target.is_in_front() {
            return Ok(vec![NO_TRANSFER; outgoing.len()]);
        }
        let to: Vec<Aspect> = outgoing.iter().map(|sight| Aspect::outgoing(self.node, sight)).collect();
        let lit = compose(&from.to_local(), &incoming.transfer(wavelength_m));
        let responses = self.responses(from.target, &to)?;
        let transfer = |((sight, to), response): ((&Sight, &Aspect), &Transfer)| {
            let sent = compose(&transposed(to.to_local()), &compose(response, &lit));
            compose(&sight.transfer(wavelength_m), &sent)
        };
        Ok(outgoing.iter().zip(&to).zip(&responses).map(transfer).collect())
    }

    /// F_ris toward each of `to`.
    fn responses(&self, from: Target, to: &[Aspect]) -> Result<Vec<Transfer>> {
        let panel = &self.node.surface().panel;
        let many = to.len() >= MANY_DIRECTIONS && from.is_far() && !panel.hardware.varies_with_angle;
        let (mut responses, mut gridded) = (vec![NO_TRANSFER; to.len()], Vec::new());
        for (index, to) in to.iter().enumerate().filter(|(_, to)| to.target.is_in_front()) {
            if many && to.target.is_far() {
                gridded.push(index);
            } else {
                responses[index] = panel.response(self.band, &self.reflection, [from, to.target]);
            }
        }
        if gridded.is_empty() {
            return Ok(responses);
        }
        let turns = |target: Target| turns_per_step(panel, target.direction, self.band.wavelength_m);
        let points = [gridded.iter().map(|&index| turns(to[index].target)).collect(), vec![turns(from)]];
        let mut array_factor = ArrayFactor::<f64>::new(panel.lattice.rows, panel.lattice.columns, points)?;
        let (optics, mut factors) = (panel.optics(self.band), Matrix::zeros(gridded.len(), 1)?);
        for (place, &layer) in self.reflection.layers.iter().enumerate() {
            array_factor.evaluate(self.reflection.of_layer(place), &mut factors);
            for (&index, &factor) in gridded.iter().zip(factors.values()) {
                let cell = optics.response(layer, from.direction, to[index].target.direction);
                add_scaled(&mut responses[index], &cell, factor);
            }
        }
        Ok(responses)
    }
}

/// The phase that a plane wave gains from one row of cells to the next, and from one column to the next.
pub fn turns_per_step(panel: &Panel, local: Direction, wavelength_m: f64) -> [f64; 2] {
    let ([_, y, z], [rows_m, columns_m]) = (local.unit(), panel.lattice.spacing_m);
    [z * rows_m / wavelength_m, y * columns_m / wavelength_m]
}
