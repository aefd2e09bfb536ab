//! The taps of one route over surfaces (white paper, section 2.4).

use std::sync::Arc;

use num_complex::{Complex, Complex64};

use super::beam::{Context, Step};
use super::cost::route_cost;
use super::feed::Feed;
use super::reflector::Reflector;
use crate::error::Result;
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
    /// For each of the sink's taps, the runs up to the last one that is kept.
    reach: Vec<usize>,
    /// For one of the sink's taps, the reflector's rows by the sink's ports.
    product: Matrix<T>,
    starts_at_receiver: bool,
}

impl<T: Real> Cascade<T> {
    /// `walks` are the route's steps from either end.
    pub fn new(walks: [&[Step]; 2], slots: Option<Arc<[Option<u32>]>>, context: &Context) -> Result<Self> {
        let start = usize::from(route_cost::<T>(walks[1], context) < route_cost::<T>(walks[0], context));
        let (steps, last_step) = (&walks[start][..walks[start].len() - 1], &walks[1 - start][..1]);
        let (feed, sink) = (Feed::<T>::new(steps, context)?, Feed::<T>::new(last_step, context)?);
        let (places, ports) = (feed.tap_places(), feed.ports);
        let is_kept = |combination: usize| slots.as_ref().is_none_or(|slots| slots[combination].is_some());
        let reach_of =
            |(own, _): &(usize, _)| places.iter().rposition(|place| is_kept(own + place)).map_or(0, |last| last + 1);
        let reach: Vec<usize> = sink.view.taps.iter().map(reach_of).collect();
        let wanted_rows = reach.iter().map(|runs| runs * ports).collect();
        Ok(Self {
            reflector: Reflector::new(feed, &steps[steps.len() - 1], &sink.view, context, Some(wanted_rows))?,
            product: Matrix::zeros(ports * places.len(), sink.ports)?,
            starts_at_receiver: steps[0].backwards,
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
        // A tap whose rays all pass behind a surface is zero.
        if self.slots.is_some() || links * self.places.len() * self.sink.view.taps.len() < out.len() {
            out.fill(Complex::default());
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
                let slot =
                    self.slots.as_ref().map_or(Some(own + place), |slots| slots[own + place].map(|slot| slot as usize));
                let Some(slot) = slot else { continue };
                let (tap, product) = (&mut out[slot * links..][..links], &self.product.values()[run * ports..]);
                let steps = if self.starts_at_receiver { [1, ports] } else { [sink_ports, 1] };
                for sink_port in 0..sink_ports {
                    for (port, &value) in product[sink_port * stride..][..ports].iter().enumerate() {
                        tap[port * steps[0] + sink_port * steps[1]] = value;
                    }
                }
            }
        }
    }
}
