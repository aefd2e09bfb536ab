//! What reaches a surface from one end of a route, wave by wave.

use num_complex::{Complex, Complex64};

use super::beam::{Beam, Context, Step};
use super::near::{NearLos, Points};
use super::ports::{Aperture, carried, couplings};
use super::reflector::Reflector;
use super::view::View;
use crate::error::{Result, filled};
use crate::geometry::{Direction, Jones, apply, couple, transposed};
use crate::kernel::{Matrix, Real, Right, Store, cis_turns, narrow, vectorized};
use crate::surface::Hardware;

/// Cells of the second surface whose factors to all cells of the first are held at once.
const RELAY_CELLS: usize = 24;

/// Matrices whose columns each turn at their own Doppler shift.
pub struct Rotating<T> {
    at_zero: Vec<Matrix<T>>,
    /// Empty if nothing moves.
    turned: Vec<Matrix<T>>,
    dopplers_hz: Vec<f64>,
    phasors: Vec<Complex<T>>,
    time_s: f64,
}

impl<T: Real> Rotating<T> {
    pub fn new(at_zero: Vec<Matrix<T>>, dopplers_hz: Vec<f64>) -> Result<Self> {
        let moving = dopplers_hz.iter().any(|&doppler_hz| doppler_hz != 0.0);
        let turned = Matrix::several(if moving { at_zero.len() } else { 0 }, at_zero[0].rows(), at_zero[0].columns())?;
        Ok(Self { at_zero, turned, phasors: vec![Complex::default(); dopplers_hz.len()], dopplers_hz, time_s: 0.0 })
    }

    pub fn now(&self) -> &[Matrix<T>] {
        if self.time_s == 0.0 { &self.at_zero } else { &self.turned }
    }

    /// Whether the matrices changed.
    pub fn advance(&mut self, time_s: f64) -> bool {
        if self.turned.is_empty() || time_s == self.time_s {
            return false;
        }
        self.time_s = time_s;
        vectorized(
            #[inline(always)]
            || {
                for (phasor, doppler_hz) in self.phasors.iter_mut().zip(&self.dopplers_hz) {
                    *phasor = cis_turns(doppler_hz * time_s);
                }
            },
        );
        for (turned, at_zero) in self.turned.iter_mut().zip(&self.at_zero) {
            turned.scale_columns_of(at_zero, &self.phasors);
        }
        true
    }

    /// The matrices at time 0, to be written anew.
    fn restart(&mut self) -> &mut [Matrix<T>] {
        self.time_s = 0.0;
        &mut self.at_zero
    }
}

/// For each mode of the cell, a matrix of sources by waves. A source is a port, through one tap of each earlier hop.
pub struct Feed<T> {
    pub view: View,
    pub ports: usize,
    /// For each run of `ports` sources, its place among the combinations of the route's taps.
    pub places: Vec<usize>,
    fields: Rotating<T>,
    relay: Option<Box<Relay<T>>>,
}

/// The surface before, and the hop from it.
struct Relay<T> {
    reflector: Reflector<T>,
    exit: View,
    /// By the mode here and the mode there, each ray's gain.
    gains: Vec<Vec<Vec<Complex<T>>>>,
    near: Option<NearRelay<T>>,
}

/// The straight ray between the cells of two surfaces. Each cell's pattern is taken toward the other's centre.
struct NearRelay<T> {
    los: NearLos,
    origin: usize,
    /// There and here, like the fields.
    points: [Points; 2],
    /// For each mode and cell, in the theta and phi components of the line between the centres.
    fields: [Vec<Vec<Jones>>; 2],
    wavelength_m: f64,
    factors: Vec<Complex<T>>,
    gains: Matrix<T>,
}

impl<T: Real> Feed<T> {
    /// From the array at which `steps` start to the surface at which they end.
    pub fn new(steps: &[Step], context: &Context) -> Result<Self> {
        let [earlier @ .., step] = steps else { unreachable!("a feed has a hop") };
        let (band, end) = (context.band, 1 - step.origin);
        let beam = Beam::new(step, context.merged_at_hz, true);
        let view = View::new(&beam, end, step.to, &step.to.surface().panel.optics(band), band);
        let mut dopplers_hz = match beam.near {
            Some(near) if earlier.is_empty() => {
                near.dopplers_hz(end, &view.directions[..view.cells], band.wavelength_m)
            }
            near => vec![near.map_or(0.0, |near| near.doppler_hz); view.cells],
        };
        dopplers_hz.extend_from_slice(&beam.dopplers_hz);

        let ports = steps[0].from.array().port_count();
        let Some(before) = earlier.last() else {
            let fields = Rotating::new(from_array(step, &beam, &view, band.wavelength_m)?, dopplers_hz)?;
            return Ok(Self { view, ports, places: vec![0], fields, relay: None });
        };
        let exit = View::new(&beam, step.origin, step.from, &step.from.surface().panel.optics(band), band);
        let reflector = Reflector::new(Self::new(earlier, context)?, before, &exit, context, None)?;
        let places = reflector.feed.tap_places();
        let fields = Rotating::new(
            Matrix::several(view.mode_fields.len(), ports * places.len(), view.wave_count())?,
            dopplers_hz,
        )?;
        let gain = |here: &[Jones], there: &[Jones]| {
            couplings(&here[view.cells..], &carried(&beam.transfers, &there[exit.cells..], step.origin == 1))
        };
        let gains = view
            .mode_fields
            .iter()
            .map(|here| exit.mode_fields.iter().map(|there| gain(here, there)).collect())
            .collect();
        let near = beam.near.map(|los| NearRelay::new(los, step, [&exit, &view], band.wavelength_m)).transpose()?;
        Ok(Self { view, ports, places, fields, relay: Some(Box::new(Relay { reflector, exit, gains, near })) })
    }

    pub fn fields(&self) -> &[Matrix<T>] {
        self.fields.now()
    }

    /// Whether the fields change with time.
    pub fn is_moving(&self) -> bool {
        !self.fields.turned.is_empty() || self.relay.as_ref().is_some_and(|relay| relay.reflector.feed.is_moving())
    }

    pub fn sources(&self) -> usize {
        self.ports * self.places.len()
    }

    /// [`Self::places`] for each of this hop's taps in turn.
    pub fn tap_places(&self) -> Vec<usize> {
        self.view.taps.iter().flat_map(|(tap, _)| self.places.iter().map(move |earlier| tap + earlier)).collect()
    }

    /// Brings the fields to a time, and tells whether they changed.
    pub fn advance(&mut self, time_s: f64) -> bool {
        let mut relayed = false;
        if let Some(relay) = &mut self.relay
            && relay.reflector.advance(time_s, &relay.exit)
        {
            relay.forward(self.view.cells, self.fields.restart());
            relayed = true;
        }
        self.fields.advance(time_s) || relayed
    }

    /// Gives new weights to an earlier surface, if this is one.
    pub fn command(&mut self, node: usize, hardware: &Hardware, weights: &[Complex64]) {
        if let Some(relay) = &mut self.relay {
            relay.reflector.command(node, hardware, weights);
        }
    }
}

/// For each mode, the array's ports by waves.
fn from_array<T: Real>(step: &Step, beam: &Beam, view: &View, wavelength_m: f64) -> Result<Vec<Matrix<T>>> {
    let (cells, waves, end) = (view.cells, view.wave_count(), step.origin);
    let mut fields = Matrix::several(view.mode_fields.len(), step.from.array().port_count(), waves)?;
    let aperture = Aperture::of_rays(step.from, beam, end, wavelength_m)?;
    for (fields, mode) in fields.iter_mut().zip(&view.mode_fields) {
        aperture.couple(end, &beam.transfers, &mode[cells..], fields.span_mut(cells..waves));
    }
    if let Some(near) = &beam.near {
        let toward_cells: Vec<Direction> =
            view.directions[..cells].iter().map(|direction| direction.opposite()).collect();
        let mut aperture = Aperture::toward(step.from, &toward_cells)?;
        let elements = near.points(end, step.from, &aperture.array.positions_m);
        let points = near.points(1 - end, step.to, &step.to.surface().panel.lattice.offsets_m());
        for position in 0..aperture.phasors.columns() {
            near.factors(
                1 - end,
                &points,
                (&elements, position),
                wavelength_m,
                true,
                aperture.phasors.column_mut(position),
            );
        }
        let transfers = vec![near.transfer; cells];
        for (fields, mode) in fields.iter_mut().zip(&view.mode_fields) {
            aperture.couple(end, &transfers, &mode[..cells], fields.span_mut(0..cells));
        }
    }
    Ok(fields)
}

impl<T: Real> Relay<T> {
    /// Carries what the earlier surface sends out over the hop. `cells` waves here belong to single cells.
    fn forward(&mut self, cells: usize, fields: &mut [Matrix<T>]) {
        let sent = self.reflector.sent();
        for (fields, gains) in fields.iter_mut().zip(&self.gains) {
            fields.clear();
            for (sent, gains) in sent.iter().zip(gains) {
                for (ray, &gain) in gains.iter().enumerate() {
                    let terms = fields.column_mut(cells + ray).iter_mut().zip(sent.column(self.exit.cells + ray));
                    terms.for_each(|(sum, &value)| *sum += value * gain);
                }
            }
        }
        if let Some(near) = &mut self.near {
            near.forward(sent, fields);
        }
    }
}

impl<T: Real> NearRelay<T> {
    fn new(los: NearLos, step: &Step, views: [&View; 2], wavelength_m: f64) -> Result<Self> {
        let (ends, nodes) = ([step.origin, 1 - step.origin], [step.from, step.to]);
        let fields = [0, 1].map(|side| {
            let axes = los.central_directions()[ends[side]].axes().map(|axis| axis.map(Complex64::from));
            let central = |(direction, &field): (&Direction, &Jones)| {
                axes.map(|axis| couple(axis, direction.field_vector(field)))
            };
            let directions = &views[side].directions[..views[side].cells];
            views[side].mode_fields.iter().map(|mode| directions.iter().zip(mode).map(central).collect()).collect()
        });
        Ok(Self {
            los,
            origin: step.origin,
            points: [0, 1]
                .map(|side| los.points(ends[side], nodes[side], &nodes[side].surface().panel.lattice.offsets_m())),
            fields,
            wavelength_m,
            factors: filled(Complex::default(), views[0].cells * RELAY_CELLS)?,
            gains: Matrix::zeros(views[0].cells, RELAY_CELLS)?,
        })
    }

    /// Adds the straight ray, a few receiving cells at a time: no matrix of cells by cells is ever held.
    fn forward(&mut self, sent: &[Matrix<T>], fields: &mut [Matrix<T>]) {
        let [there, here] = [0, 1].map(|side| self.fields[side][0].len());
        let transfer = if self.origin == 0 { transposed(self.los.transfer) } else { self.los.transfer };
        for first in (0..here).step_by(RELAY_CELLS) {
            let cells = first..here.min(first + RELAY_CELLS);
            for (cell, factors) in cells.clone().zip(self.factors.chunks_exact_mut(there)) {
                self.los.factors(
                    self.origin,
                    &self.points[0],
                    (&self.points[1], cell),
                    self.wavelength_m,
                    true,
                    factors,
                );
            }
            for (fields, receiving) in fields.iter_mut().zip(&self.fields[1]) {
                for (sent, sending) in sent.iter().zip(&self.fields[0]) {
                    for (column, factors) in self.factors.chunks_exact(there).take(cells.len()).enumerate() {
                        let received = apply(&transfer, receiving[first + column]);
                        for ((gain, &factor), &sending) in
                            self.gains.column_mut(column).iter_mut().zip(factors).zip(sending)
                        {
                            *gain = factor * narrow::<T>(couple(received, sending));
                        }
                    }
                    let gains = Right { columns: cells.len(), ..self.gains.right(0) };
                    sent.left(0..there).times(gains, fields.span_mut(cells.clone()), sent.rows(), Store::Add);
                }
            }
        }
    }
}
