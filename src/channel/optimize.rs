//! Weights chosen from the channel itself.

use std::f64::consts::{LN_2, TAU};

use nalgebra::{DMatrix, DMatrixView};
use num_complex::Complex64;

use super::engine::Term;
use super::selection::largest_sum;
use super::tuner::{Slice, Tuner, wide_and_thin};
use super::{Channel, Part};
use crate::choice::{Objective, Resolution};
use crate::error::{Result, check_range, check_size, ensure, filled};
use crate::kernel::cis_turns;
use crate::limits::{MAX_TIME_S, MAX_VALUES};
use crate::surface::States;
use crate::units::{db_from_power, power_from_db};

/// Continuous phases are tried on this many bits where a cell's response is not proportional to its weight.
const FINE_BITS: u32 = 8;
/// Up to this many states, a single cell tries them all.
const FEW_STATES: usize = 16;
/// The search ends when a round gains less than this share, or after this many rounds.
const LEAST_GAIN: f64 = 1e-5;
const MOST_ROUNDS: usize = 30;

/// One matrix for each offset, laid out as a [`Slice`].
type Responses = Vec<DMatrix<Complex64>>;

#[derive(Clone, Copy)]
enum Goal {
    Power,
    /// With the signal-to-noise ratio of each transmit port at a gain of 1.
    Capacity(f64),
}

impl Goal {
    fn capacity(snr_db: f64, tx_ports: usize) -> Result<Self> {
        check_range("snr_db", snr_db, -300.0, 400.0)?;
        Ok(Self::Capacity(power_from_db(snr_db) / tx_ports as f64))
    }

    /// The mean power gain, or the capacity in bit/s/Hz.
    fn score(self, response: DMatrixView<Complex64>) -> f64 {
        let Self::Capacity(snr) = self else { return response.norm_squared() / response.len() as f64 };
        let mut gram = if response.nrows() < response.ncols() {
            response * response.adjoint()
        } else {
            response.ad_mul(&response)
        };
        gram.scale_mut(snr);
        // The pivots of I + snr H^H H are at least 1. At a very high SNR, rounding alone could say otherwise.
        let mut nats = 0.0;
        for pivot in 0..gram.nrows() {
            let value = 1.0 + gram[(pivot, pivot)].re.max(0.0);
            nats += value.ln();
            for column in pivot + 1..gram.ncols() {
                let factor = gram[(pivot, column)] / value;
                (pivot + 1..gram.nrows())
                    .for_each(|row| gram[(row, column)] = gram[(row, column)] - gram[(row, pivot)] * factor);
            }
        }
        nats / LN_2
    }

    fn mean_score(self, responses: &Responses) -> f64 {
        responses.iter().map(|response| self.score(response.as_view())).sum::<f64>() / responses.len() as f64
    }
}

impl Channel {
    /// The capacity in bit/s/Hz with equal power on each transmit port, averaged over the offsets.
    ///
    /// `snr_db` is the whole transmit power over the noise power at one receive port.
    pub fn capacity(&self, part: Part, snr_db: f64, offsets_hz: &[f64], time_s: f64) -> Result<f64> {
        let [rx_ports, tx_ports] = self.ports();
        let goal = Goal::capacity(snr_db, tx_ports)?;
        check_range("time_s", time_s, -MAX_TIME_S, MAX_TIME_S)?;
        let mut response = filled(
            Complex64::ZERO,
            check_size("values of a response", &[self.links(), offsets_hz.len()], MAX_VALUES)?,
        )?;
        self.response(part, offsets_hz, &[time_s], &mut response)?;
        let scores = response
            .chunks_exact(self.links())
            .map(|values| goal.score(DMatrixView::from_slice(values, rx_ports, tx_ports)));
        Ok(scores.sum::<f64>() / offsets_hz.len() as f64)
    }

    /// Sets the weights that give one pair of ports its largest total gain at one offset and time: the exact optimum.
    pub fn align(
        &mut self,
        surface: &str,
        resolution: Resolution,
        [rx_port, tx_port]: [usize; 2],
        offset_hz: f64,
        time_s: f64,
    ) -> Result<()> {
        let (panel, ports) = (self.find_panel(surface)?, self.ports());
        ensure!(
            rx_port < ports[0],
            Invalid,
            "rx_port is {rx_port}, but the receiver has {} ports, counted from 0",
            ports[0]
        );
        ensure!(
            tx_port < ports[1],
            Invalid,
            "tx_port is {tx_port}, but the transmitter has {} ports, counted from 0",
            ports[1]
        );
        self.check_offset(offset_hz)?;
        let tuner = self.prepare_tuner(panel, &[offset_hz], time_s)?;
        let mut direction = DMatrix::zeros(tuner.slices[0].rest.rows(), tuner.slices[0].rest.columns());
        direction[wide_and_thin(ports, rx_port + ports[0] * tx_port)] = Complex64::ONE;
        self.panels[panel].weights = Search::new(&tuner, resolution).best_along(&vec![direction])?;
        Ok(())
    }

    /// Improves the weights for all ports and offsets, from the present ones rounded to the states, to a local optimum.
    ///
    /// It returns the mean power gain in dB, or the capacity as [`Self::capacity`] defines it and `snr_db`.
    pub fn optimize(
        &mut self,
        surface: &str,
        resolution: Resolution,
        objective: Objective,
        snr_db: f64,
        offsets_hz: &[f64],
        time_s: f64,
    ) -> Result<f64> {
        let (panel, capacity) = (self.find_panel(surface)?, Goal::capacity(snr_db, self.ports()[1])?);
        let goal = if objective == Objective::Power { Goal::Power } else { capacity };
        let tuner = self.prepare_tuner(panel, offsets_hz, time_s)?;
        let (weights, score) = Search::new(&tuner, resolution).climb(goal)?;
        self.panels[panel].weights = weights;
        Ok(if objective == Objective::Power { db_from_power(score) } else { score })
    }
}

struct Search<'a> {
    tuner: &'a Tuner,
    states: States,
    cells: usize,
}

impl<'a> Search<'a> {
    fn new(tuner: &'a Tuner, resolution: Resolution) -> Self {
        let states = match (&tuner.panel().hardware.states, resolution) {
            // A table has no response between its states.
            (States::Bits(_), Resolution::Continuous) => States::Continuous,
            (states, _) => states.clone(),
        };
        Self { tuner, states, cells: tuner.panel().lattice.cells() }
    }

    /// The terms of a slice that one of the weights multiplies.
    fn terms_of<'s>(&self, slice: &'s Slice<f64>, weight: usize) -> impl Iterator<Item = &'s Term<f64>> + use<'s> {
        let half = weight / self.cells;
        slice.terms.iter().filter(move |term| term.layer.half() == half)
    }

    /// Adds `sign` times what one weight contributes at a value.
    fn add(&self, responses: &mut Responses, weight: usize, value: Complex64, sign: f64) {
        let cell = weight % self.cells;
        for (slice, response) in self.tuner.slices.iter().zip(responses) {
            for term in self.terms_of(slice, weight) {
                let realized = self.tuner.realize(term.layer, value, cell, slice.frequency_hz) * sign;
                for (column, thin) in
                    response.as_mut_slice().chunks_exact_mut(term.wide.rows()).zip(term.thin.column(cell))
                {
                    let factor = thin * realized;
                    column.iter_mut().zip(term.wide.column(cell)).for_each(|(sum, wide)| *sum += wide * factor);
                }
            }
        }
    }

    fn responses(&self, weights: &[Complex64]) -> Responses {
        let rest = |slice: &Slice<f64>| {
            DMatrix::from_column_slice(slice.rest.rows(), slice.rest.columns(), slice.rest.values())
        };
        let mut responses = self.tuner.slices.iter().map(rest).collect();
        weights.iter().enumerate().for_each(|(weight, &value)| self.add(&mut responses, weight, value, 1.0));
        responses
    }

    /// The weights with the largest projection of the responses on `directions`.
    fn best_along(&self, directions: &Responses) -> Result<Vec<Complex64>> {
        let (slices, count) = (&self.tuner.slices, self.tuner.state.weights.len());
        let inner = |a: &[Complex64], b: &[Complex64]| a.iter().zip(b).map(|(a, b)| a.conj() * b).sum::<Complex64>();
        let fixed: Complex64 = directions
            .iter()
            .zip(slices)
            .map(|(direction, slice)| inner(direction.as_slice(), slice.rest.values()))
            .sum();
        let proportional = matches!(self.states, States::Continuous) && self.tuner.panel().hardware.is_proportional();
        let values = match self.states {
            States::Continuous if proportional => vec![Complex64::ONE],
            States::Continuous => States::Bits(FINE_BITS).weights(),
            _ => self.states.weights(),
        };

        let mut candidates = filled(Complex64::ZERO, count * values.len())?;
        for (weight, candidates) in candidates.chunks_exact_mut(values.len()).enumerate() {
            let cell = weight % self.cells;
            for (slice, direction) in slices.iter().zip(directions) {
                for term in self.terms_of(slice, weight) {
                    let columns = direction.as_slice().chunks_exact(term.wide.rows()).zip(term.thin.column(cell));
                    let projection: Complex64 =
                        columns.map(|(column, thin)| inner(column, term.wide.column(cell)) * thin).sum();
                    for (candidate, &value) in candidates.iter_mut().zip(&values) {
                        *candidate += projection * self.tuner.realize(term.layer, value, cell, slice.frequency_hz);
                    }
                }
            }
        }
        if proportional {
            return Ok(candidates.iter().map(|term| cis_turns((fixed.arg() - term.arg()) / TAU)).collect());
        }
        Ok(largest_sum(fixed, &candidates, values.len())?.into_iter().map(|state| values[state]).collect())
    }

    /// Rounds of one step of the whole panel, which can leave a poor start, and then of one cell at a time.
    fn climb(&self, goal: Goal) -> Result<(Vec<Complex64>, f64)> {
        let on_circle =
            |weight: Complex64| if let States::Table(_) = self.states { weight } else { cis_turns(weight.arg() / TAU) };
        let mut weights: Vec<Complex64> =
            self.tuner.state.weights.iter().map(|&weight| self.states.quantize(on_circle(weight))).collect();
        let mut responses = self.responses(&weights);
        let mut score = goal.mean_score(&responses);
        for round in 0..MOST_ROUNDS {
            let before = score;
            let proposed = self.best_along(&responses)?;
            let proposed_responses = self.responses(&proposed);
            if goal.mean_score(&proposed_responses) > score {
                (weights, responses) = (proposed, proposed_responses);
            }
            let mut trial = responses.clone();
            for (weight, value) in weights.iter_mut().enumerate() {
                self.add(&mut responses, weight, *value, -1.0);
                let score_of = |value: Complex64| {
                    trial.iter_mut().zip(&responses).for_each(|(trial, others)| trial.copy_from(others));
                    self.add(&mut trial, weight, value, 1.0);
                    goal.mean_score(&trial)
                };
                (*value, score) = self.best_value(*value, round, score_of);
                self.add(&mut responses, weight, *value, 1.0);
            }
            if score <= before * (1.0 + LEAST_GAIN) {
                break;
            }
        }
        Ok((weights, score))
    }

    /// The best value found for one weight, and its score. It is never worse than the present one.
    fn best_value(
        &self,
        present: Complex64,
        round: usize,
        mut score_of: impl FnMut(Complex64) -> f64,
    ) -> (Complex64, f64) {
        let mut best = (present, score_of(present));
        let present_score = best.1;
        let mut attempt = |value: Complex64| {
            let score = if value == present { present_score } else { score_of(value) };
            if score > best.1 {
                best = (value, score);
            }
            score
        };
        match self.states {
            States::Table(_) => self.states.weights().into_iter().for_each(|value| _ = attempt(value)),
            States::Bits(bits) if 1 << bits <= FEW_STATES => {
                self.states.weights().into_iter().for_each(|value| _ = attempt(value))
            }
            _ => {
                // The score is close to a sinusoid of the phase, whose peak three samples give.
                let mut turned = |turns: f64| attempt(self.states.quantize(present * cis_turns::<f64>(turns)));
                let thirds = [1.0 / 3.0, -1.0 / 3.0].map(|turns| cis_turns::<f64>(turns) * turned(turns));
                turned((thirds[0] + thirds[1] + present_score).arg() / TAU);
                if !self.tuner.panel().hardware.is_proportional() {
                    let step = 0.1 / (1 + round) as f64;
                    turned(step);
                    turned(-step);
                }
            }
        }
        best
    }
}
