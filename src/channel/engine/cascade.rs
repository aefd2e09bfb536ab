//! The taps of one route over surfaces (white paper, section 2.4).

use std::sync::Arc;

use num_complex::{Complex, Complex64};

use super::beam::{Context, Step};
use super::cost::route_cost;
use super::feed::Feed;
use super::reflector::Reflector;
use crate::error::{Result, filled};
use crate::kernel::{Matrix, Real, Store};
use crate::surface::Hardware;

pub struct Cascade<T> {
    /// The last surface on the way from one end.
    reflector: Reflector<T>,
    /// The hop from the other end to it.
    sink: Feed<T>,
    /// For each run of the reflector's rows, its place among the combinations of taps.
    places: Vec<usize>,
    /// For each combination, its tap in the output. Without these, every combination is a tap.
    slots: Option<Arc<[Option<u32>]>>,
    /// The taps whose rays all pass behind a surface.
    silent: Vec<usize>,
    /// For each of the sink's taps, the runs up to the last one that is kept.
    reach: Vec<usize>,
    /// For one of the sink's taps, the reflector's rows by the sink's ports.
    product: Matrix<T>,
    starts_at_receiver: bool,
}

impl<T: Real> Cascade<T> {
    /// `walks` are the route's steps from either end.
    pub fn new(walks: [&[Step]; 2], slots: Option<Arc<[Option<u32>]>>, taps: usize, context: &Context) -> Result<Self> {
        let start = usize::from(route_cost::<T>(walks[1], context) < route_cost::<T>(walks[0], context));
        let (steps, last_step) = (&walks[start][..walks[start].len() - 1], &walks[1 - start][..1]);
        let (feed, sink) = (Feed::<T>::new(steps, context)?, Feed::<T>::new(last_step, context)?);
        let (places, ports) = (feed.tap_places(), feed.ports);
        let is_kept = |combination: usize| slot_of(&slots, combination).is_some();
        let mut is_silent = filled(true, taps)?;
        for (own, _) in &sink.view.taps {
            places.iter().filter_map(|place| slot_of(&slots, own + place)).for_each(|slot| is_silent[slot] = false);
        }
        let reach_of =
            |(own, _): &(usize, _)| places.iter().rposition(|place| is_kept(own + place)).map_or(0, |last| last + 1);
        let reach: Vec<usize> = sink.view.taps.iter().map(reach_of).collect();
        let wanted_rows = reach.iter().map(|runs| runs * ports).collect();
        Ok(Self {
            reflector: Reflector::new(feed, &steps[steps.len() - 1], &sink.view, context, Some(wanted_rows))?,
            product: Matrix::zeros(ports * places.len(), sink.ports)?,
            starts_at_receiver: steps[0].backwards,
            silent: (0..taps).filter(|&slot| is_silent[slot]).collect(),
            sink,
            places,
            slots,
            reach,
        })
    }

    /// Gives a surface as many new weights as it had, if it is on this route.
    pub fn command(&mut self, node: usize, hardware: &Hardware, weights: &[Complex64]) {
        self.reflector.command(node, hardware, weights);
    }

    /// Fills `out`, of receive ports by transmit ports by taps.
    pub fn evaluate(&mut self, time_s: f64, out: &mut [Complex<T>]) {
        self.reflector.advance(time_s, &self.sink.view);
        self.sink.advance(time_s);
        let (ports, sink_ports, stride) = (self.reflector.feed.ports, self.sink.ports, self.product.rows());
        let links = ports * sink_ports;
        for &slot in &self.silent {
            out[slot * links..][..links].fill(Complex::default());
        }
        for ((own, waves), &runs) in self.sink.view.taps.iter().zip(&self.reach) {
            for (mode, (sent, fields)) in self.reflector.sent().iter().zip(self.sink.fields()).enumerate() {
                let collected = fields.right_transposed(waves.start);
                sent.block(0..runs * ports, waves.clone()).times(
                    collected,
                    self.product.values_mut(),
                    stride,
                    Store::term(mode),
                );
            }
            for (run, place) in self.places[..runs].iter().enumerate() {
                let Some(slot) = slot_of(&self.slots, own + place) else { continue };
                let (tap, product) = (&mut out[slot * links..][..links], &self.product.values()[run * ports..]);
                match (self.starts_at_receiver, if self.starts_at_receiver { ports } else { sink_ports }) {
                    (true, 1) => copy_columns::<T, 1>(product, stride, tap),
                    (true, 2) => copy_columns::<T, 2>(product, stride, tap),
                    (true, 4) => copy_columns::<T, 4>(product, stride, tap),
                    (true, _) => tap
                        .chunks_exact_mut(ports)
                        .zip(product.chunks(stride))
                        .for_each(|(out, column)| out.copy_from_slice(&column[..ports])),
                    (false, 1) => tap.copy_from_slice(&product[..ports]),
                    (false, 2) => copy_rows::<T, 2>(product, stride, tap),
                    (false, 4) => copy_rows::<T, 4>(product, stride, tap),
                    (false, _) => {
                        for (port, out) in tap.chunks_exact_mut(sink_ports).enumerate() {
                            out.iter_mut()
                                .zip(product[port..].iter().step_by(stride))
                                .for_each(|(out, &value)| *out = value);
                        }
                    }
                }
            }
        }
    }
}

fn slot_of(slots: &Option<Arc<[Option<u32>]>>, combination: usize) -> Option<usize> {
    slots.as_ref().map_or(Some(combination), |slots| slots[combination].map(|slot| slot as usize))
}

/// Short columns move as one block each, once their length is known.
fn copy_columns<T: Real, const ROWS: usize>(columns: &[Complex<T>], stride: usize, out: &mut [Complex<T>]) {
    let mut start = 0;
    for out in out.as_chunks_mut::<ROWS>().0 {
        out.copy_from_slice(&columns[start..start + ROWS]);
        start += stride;
    }
}

/// The same for the rows of a few columns.
fn copy_rows<T: Real, const COLUMNS: usize>(columns: &[Complex<T>], stride: usize, out: &mut [Complex<T>]) {
    let out = out.as_chunks_mut::<COLUMNS>().0;
    let columns: [_; COLUMNS] = std::array::from_fn(|column| &columns[column * stride..][..out.len()]);
    for (row, out) in out.iter_mut().enumerate() {
        *out = columns.map(|column| column[row]);
    }
}
