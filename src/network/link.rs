//! A link's responses over the sampled subbands and slots, and the power that a beam delivers through them.

use num_complex::Complex64;

use super::choice::Precoding;
use super::plan::Sampling;
use crate::channel::{Channel, Part};
use crate::error::{Result, filled};
use crate::geometry::{Jones, Transfer, apply, couple};

/// Rounds of the power iteration. What is left of a weaker beam then costs little, as it is nearly as strong.
const ROUNDS: usize = 24;

/// A sector's weights for its ports, of norm 1.
pub type Beam = Vec<Complex64>;

pub fn first_port(ports: usize) -> Beam {
    (0..ports).map(|port| f64::from(port == 0).into()).collect()
}

/// What a sector radiates in one direction, from its ports' fields there.
pub fn radiated(fields: &[Jones], beam: &[Complex64]) -> Jones {
    [0, 1].map(|component| fields.iter().zip(beam).map(|(field, weight)| field[component] * weight).sum())
}

/// The power that a user picks up from a field, averaged over its ports.
pub fn picked_up(ports: &[Jones], field: Jones) -> f64 {
    ports.iter().map(|&port| couple(port, field).norm_sqr()).sum::<f64>() / ports.len() as f64
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The user's ports by the sector's by the samples, the first index fastest.
#[derive(Clone)]
pub struct Response {
    values: Vec<Complex64>,
    ports: [usize; 2],
}

impl Response {
    /// Of one straight path between the fields of a sector's ports and of a user's.
    pub fn straight(sector: &[Jones], transfer: &Transfer, user: &[Jones]) -> Self {
        let column = |&sent: &Jones| user.iter().map(move |&port| couple(port, apply(transfer, sent)));
        Self { values: sector.iter().flat_map(column).collect(), ports: [user.len(), sector.len()] }
    }

    pub fn of_channel(channel: &Channel, sampling: &Sampling) -> Result<Self> {
        let shape = channel.shape(Part::Total)?;
        let ports = [shape.rx_ports, shape.tx_ports];
        // Single precision is twice as fast, and its error is far below that of any sum over rays' powers.
        let mut narrow = filled(num_complex::Complex32::ZERO, ports[0] * ports[1] * sampling.count())?;
        channel.response(Part::Total, &sampling.offsets_hz, &sampling.times_s, &mut narrow)?;
        let mut values = filled(Complex64::ZERO, narrow.len())?;
        values.iter_mut().zip(narrow).for_each(|(value, narrow)| *value = crate::kernel::widen(narrow));
        Ok(Self { values, ports })
    }

    pub fn plus(mut self, other: &Self) -> Self {
        self.values.iter_mut().zip(&other.values).for_each(|(sum, term)| *sum += term);
        self
    }

    /// The gain between two ports, averaged over all pairs and samples.
    pub fn mean_gain(&self) -> f64 {
        self.values.iter().map(Complex64::norm_sqr).sum::<f64>() / self.values.len() as f64
    }

    /// The phase by which to turn this response to add best to another, over the first `samples`.
    pub fn phase_toward(&self, other: &Self, samples: usize) -> f64 {
        let pairs = self.values.iter().zip(&other.values).take(samples * self.ports[0] * self.ports[1]);
        pairs.map(|(own, other)| own.conj() * other).sum::<Complex64>().arg()
    }

    fn matrices(&self) -> impl Iterator<Item = &[Complex64]> {
        self.values.chunks_exact(self.ports[0] * self.ports[1])
    }

    fn received(&self, matrix: &[Complex64], port: usize, beam: &[Complex64]) -> Complex64 {
        matrix[port..].iter().step_by(self.ports[0]).zip(beam).map(|(gain, weight)| gain * weight).sum()
    }

    /// For each sample, the gain through a beam, averaged over the user's ports.
    pub fn gains(&self, beam: &[Complex64]) -> impl Iterator<Item = f64> {
        self.matrices().map(move |matrix| {
            let ports = 0..self.ports[0];
            ports.map(|port| self.received(matrix, port, beam).norm_sqr()).sum::<f64>() / self.ports[0] as f64
        })
    }

    /// Each of the user's ports in each sample, as the beam that is matched to it.
    fn rows(&self) -> impl Iterator<Item = impl Iterator<Item = Complex64> + Clone> {
        self.matrices().flat_map(move |matrix| {
            (0..self.ports[0]).map(move |port| matrix[port..].iter().step_by(self.ports[0]).map(Complex64::conj))
        })
    }
}

/// The beam for responses whose powers add: the dominant eigenvector of the sum of their `H^H H`.
pub fn choose_beam(precoding: Precoding, responses: &[&Response]) -> Beam {
    let ports = responses[0].ports[1];
    let rows = || responses.iter().flat_map(|response| response.rows());
    let power = |row: &mut dyn Iterator<Item = Complex64>| row.map(|gain| gain.norm_sqr()).sum::<f64>();
    if precoding == Precoding::FirstPort || ports == 1 {
        return first_port(ports);
    }
    let strongest = rows().map(|row| (power(&mut row.clone()), row)).max_by(|a, b| a.0.total_cmp(&b.0));
    let mut beam: Beam = strongest.into_iter().flat_map(|(_, row)| row).collect();
    for round in 0..=ROUNDS {
        let norm = power(&mut beam.iter().copied()).sqrt();
        if !norm.is_normal() {
            return first_port(ports);
        }
        beam.iter_mut().for_each(|weight| *weight /= norm);
        if round < ROUNDS {
            let mut next = vec![Complex64::ZERO; ports];
            for row in rows() {
                let received: Complex64 = row.clone().zip(&beam).map(|(gain, weight)| gain.conj() * weight).sum();
                next.iter_mut().zip(row).for_each(|(sum, gain)| *sum += gain * received);
            }
            beam = next;
        }
    }
    beam
}
