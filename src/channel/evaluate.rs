//! Taps and frequency responses, into the caller's buffers.

use num_complex::Complex;

use super::engine::Context;
use super::plan::Plan;
use super::route::Route;
use super::{Channel, Part};
use crate::error::{Result, check_all, check_range, ensure, filled, output, prefix};
use crate::kernel::{Matrix, Real, Spectrum};
use crate::limits::MAX_TIME_S;
use crate::surface::Band;

/// Up to this many offsets, summing each hop's taps first is quicker than forming every combination of them.
const FEW_OFFSETS: usize = 2;

/// The largest offset, over the carrier.
const WIDEST_OFFSET: f64 = 0.99;

pub(super) fn check_times(times_s: &[f64]) -> Result<()> {
    ensure!(!times_s.is_empty(), Length, "times_s is empty: times_len must be at least 1");
    check_all("times_s", times_s, -MAX_TIME_S, MAX_TIME_S)
}

impl Channel {
    pub(super) fn check_offset(&self, offset_hz: f64) -> Result<()> {
        check_range("offset_hz", offset_hz, -WIDEST_OFFSET * self.carrier_hz(), WIDEST_OFFSET * self.carrier_hz())
    }

    pub(super) fn check_offsets(&self, offsets_hz: &[f64]) -> Result<()> {
        ensure!(!offsets_hz.is_empty(), Length, "offsets_hz is empty: offsets_len must be at least 1");
        let widest_hz = WIDEST_OFFSET * self.carrier_hz();
        check_all("offsets_hz", offsets_hz, -widest_hz, widest_hz)
            .map_err(|error| error.at("offsets are from the carrier"))
    }

    /// Writes the taps' delays, and their coefficients as receive ports by transmit ports by taps by times, the first
    /// index fastest. On a track the delays are those at the first time.
    pub fn taps<T: Real>(
        &self,
        part: Part,
        times_s: &[f64],
        delays_s: &mut [f64],
        out: &mut [Complex<T>],
    ) -> Result<()> {
        let taps = self.shape(part)?.taps;
        let (delays_s, out) = (prefix("delays_s", delays_s, taps)?, output(out, &[self.links(), taps, times_s.len()])?);
        check_times(times_s)?;
        let mut first_delays_s = None;
        self.over_times(times_s, out, |channel, times_s, out| {
            let context = Context { band: channel.band(), merged_at_hz: None, times: times_s.len() };
            let mut plan = Plan::<T>::new(channel, channel.routes_of(part)?, context)?;
            for (&time_s, out) in times_s.iter().zip(out.chunks_exact_mut((self.links() * taps).max(1))) {
                plan.evaluate(time_s, out);
            }
            first_delays_s.get_or_insert(plan.delays_s);
            Ok(())
        })?;
        delays_s.copy_from_slice(&first_delays_s.unwrap_or_default());
        Ok(())
    }

    /// Writes the frequency response as receive ports by transmit ports by offsets by times, the first index fastest.
    pub fn response<T: Real>(
        &self,
        part: Part,
        offsets_hz: &[f64],
        times_s: &[f64],
        out: &mut [Complex<T>],
    ) -> Result<()> {
        self.routes_of(part)?;
        let out = output(out, &[self.links(), offsets_hz.len(), times_s.len()])?;
        self.check_offsets(offsets_hz)?;
        check_times(times_s)?;
        self.over_times(times_s, out, |channel, times_s, out| {
            channel.respond(&channel.routes_of(part)?.iter().collect::<Vec<_>>(), offsets_hz, times_s, out)
        })
    }

    /// Lets `work` fill `out` for times since the rays were drawn: all at once, or on a track one after another.
    pub(super) fn over_times<T: Real>(
        &self,
        times_s: &[f64],
        out: &mut [Complex<T>],
        mut work: impl FnMut(&Self, &[f64], &mut [Complex<T>]) -> Result<()>,
    ) -> Result<()> {
        if !self.is_tracked() {
            return work(self, times_s, out);
        }
        // A later time can fail, which must leave the output as it was.
        let (mut moved, mut values, len) =
            (self.clone(), filled(Complex::default(), out.len())?, out.len() / times_s.len());
        let mut order: Vec<usize> = (0..times_s.len()).collect();
        order[1..].sort_by(|&a, &b| times_s[a].total_cmp(&times_s[b]));
        for index in order {
            moved.follow(times_s[index])?;
            work(&moved, &[0.0], &mut values[index * len..][..len])?;
        }
        out.copy_from_slice(&values);
        Ok(())
    }

    /// Whether these routes' taps themselves depend on the frequency.
    pub(super) fn is_dispersive<'a>(&self, routes: impl IntoIterator<Item = &'a Route>) -> bool {
        let mut surfaces = routes.into_iter().flat_map(|route| &route.nodes[1..route.nodes.len() - 1]);
        self.scene.beam_squint || surfaces.any(|&node| self.scene.nodes[node].surface().panel.is_dispersive())
    }

    /// For one offset alone.
    pub(super) fn context_at(&self, offset_hz: f64, times: usize) -> Context {
        Context {
            band: Band::at_offset(self.carrier_hz(), offset_hz, self.scene.beam_squint),
            merged_at_hz: Some(offset_hz),
            times,
        }
    }

    /// The response of some routes, at times since the rays were drawn.
    pub(super) fn respond<T: Real>(
        &self,
        routes: &[&Route],
        offsets_hz: &[f64],
        times_s: &[f64],
        out: &mut [Complex<T>],
    ) -> Result<()> {
        let links = self.links();
        let one_by_one = offsets_hz.len() <= FEW_OFFSETS || self.is_dispersive(routes.iter().copied());
        let run = if one_by_one { 1 } else { offsets_hz.len() };
        for (index, run_hz) in offsets_hz.chunks(run).enumerate() {
            let whole_band = Context { band: self.band(), merged_at_hz: None, times: times_s.len() };
            let context = if one_by_one { self.context_at(run_hz[0], times_s.len()) } else { whole_band };
            let mut plan = Plan::<T>::new(self, routes.iter().copied(), context)?;
            let mut taps = Matrix::zeros(links, plan.delays_s.len())?;
            let mut spectrum = Spectrum::new(links, &plan.delays_s, run_hz)?;
            for (&time_s, out) in times_s.iter().zip(out.chunks_exact_mut(links * offsets_hz.len())) {
                plan.evaluate(time_s, taps.values_mut());
                spectrum.evaluate(&taps, &mut out[index * run * links..][..run * links]);
            }
        }
        Ok(())
    }
}
