//! Routes made ready for evaluation at any time.

use num_complex::{Complex, Complex64};

use super::Channel;
use super::engine::{Cascade, Context, Direct};
use super::route::Route;
use crate::error::Result;
use crate::kernel::Real;
use crate::surface::Hardware;

enum Piece<T> {
    Direct(Box<Direct<T>>),
    Cascade(Box<Cascade<T>>),
}

/// Once built, it allocates nothing.
pub struct Plan<T> {
    /// Each route that has taps, and how many values they are.
    pieces: Vec<(Piece<T>, usize)>,
    /// A route that is merged for one frequency has one tap, whose delay is already in its phase.
    pub delays_s: Vec<f64>,
}

impl<T: Real> Plan<T> {
    pub fn new<'a>(channel: &Channel, routes: impl IntoIterator<Item = &'a Route>, context: Context) -> Result<Self> {
        let mut plan = Self { pieces: Vec::new(), delays_s: Vec::new() };
        for route in routes.into_iter().filter(|route| route.tap_count > 0) {
            // Pruned combinations cannot be left out once each hop is summed.
            let context = Context { merged_at_hz: context.merged_at_hz.filter(|_| route.slots.is_none()), ..context };
            let delays_s = if context.merged_at_hz.is_some() { vec![0.0] } else { channel.delays_of_s([route]) };
            let [forwards, backwards] = channel.walks(route);
            let piece = if route.legs.len() == 1 {
                let [rx_ports, tx_ports] = channel.ports();
                let step = if rx_ports <= tx_ports { &backwards[0] } else { &forwards[0] };
                Piece::Direct(Box::new(Direct::new(step, context.band.wavelength_m, context.merged_at_hz)?))
            } else {
                Piece::Cascade(Box::new(Cascade::new(
                    [&backwards, &forwards],
                    route.slots.clone(),
                    delays_s.len(),
                    &context,
                )?))
            };
            plan.pieces.push((piece, channel.links() * delays_s.len()));
            plan.delays_s.extend(delays_s);
        }
        Ok(plan)
    }

    /// Fills `out`, of receive ports by transmit ports by taps, for a time since the rays were drawn.
    pub fn evaluate(&mut self, time_s: f64, mut out: &mut [Complex<T>]) {
        for (piece, len) in &mut self.pieces {
            let own = out.split_off_mut(..*len).expect("the caller sized the output");
            match piece {
                Piece::Direct(direct) => direct.evaluate(time_s, own),
                Piece::Cascade(cascade) => cascade.evaluate(time_s, own),
            }
        }
    }

    /// Gives a surface as many new weights as it had.
    pub fn command(&mut self, node: usize, hardware: &Hardware, weights: &[Complex64]) {
        for (piece, _) in &mut self.pieces {
            if let Piece::Cascade(cascade) = piece {
                cascade.command(node, hardware, weights);
            }
        }
    }
}
