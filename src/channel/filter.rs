//! Pushing samples through a channel.

use std::f64::consts::TAU;
use std::ops::Range;

use num_complex::{Complex, Complex64};

use super::convolver::Convolver;
use super::engine::Context;
use super::plan::Plan;
use super::{Channel, Part};
use crate::choice::Delays;
use crate::error::{Result, check_range, check_size, ensure, output, reserved};
use crate::kernel::{Matrix, Real, Right, Store, bessel_i0, sinc_turns, vectorized};
use crate::limits::MAX_TIME_S;
use crate::units::LIGHT_MPS;

/// A fractional delay is a sinc of this many samples under a Kaiser window. Its error is below -70 dB over the middle
/// 90 % of the band.
const KERNEL_LEN: usize = 64;
const KERNEL_BETA: f64 = 8.5;
/// The samples by which that delays the output.
const FILTER_DELAY: usize = KERNEL_LEN / 2;

/// Taps are evaluated so often that the straight line between two evaluations is off by this share at most.
const FADE_ERROR: f64 = 2e-4;

/// The largest real or imaginary part of a sample: an FFT of such samples cannot overflow.
const LARGEST_SAMPLE: f64 = 1e18;

/// The longest delay, in samples.
const LONGEST_DELAY: usize = 1 << 22;

/// How a filter was set up.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FilterInfo {
    /// The ports of the output.
    pub rx_ports: usize,
    /// The ports of the input.
    pub tx_ports: usize,
    /// The samples by which the output lags, beside the channel's own delays.
    pub filter_delay_samples: usize,
    /// The samples after which an input no longer reaches the output.
    pub memory_samples: usize,
    /// The delay that was taken off every tap.
    pub removed_delay_s: f64,
    /// The time of the next sample.
    pub time_s: f64,
}

/// A part of a channel as a streaming filter. Except on a track, it allocates nothing after it is made.
pub struct Filter<T> {
    channel: Channel,
    part: Part,
    plan: Plan<T>,
    /// Pairs of ports by the plan's taps.
    taps: Matrix<T>,
    /// For each tap, the last sample under its kernel, and the kernel from there backwards.
    kernels: Vec<(usize, [T; KERNEL_LEN])>,
    convolver: Convolver<T>,
    sample_rate_hz: f64,
    start_s: f64,
    removed_delay_s: f64,
    /// The samples between evaluations, if the channel moves. They count from the start, whatever the blocks.
    fade: Option<u64>,
    position: u64,
    /// The sample at which the impulse response that is being left was evaluated.
    loaded: Option<u64>,
}

impl Channel {
    /// A filter of one part, whose first sample is at `start_s`. It has its own copy of the channel.
    pub fn filter<T: Real>(&self, part: Part, sample_rate_hz: f64, start_s: f64, delays: Delays) -> Result<Filter<T>> {
        check_range("sample_rate_hz", sample_rate_hz, 1e3, 2.0 * self.carrier_hz())?;
        check_range("start_s", start_s, -MAX_TIME_S, MAX_TIME_S)?;
        let dispersive = self.is_dispersive(self.routes_of(part)?);
        ensure!(
            !dispersive,
            Unsupported,
            "a filter applies taps, which cannot carry beam_squint or cells that depend on frequency"
        );
        let mut channel = self.clone();
        if channel.is_tracked() {
            channel.follow(start_s)?;
        }
        let plan = channel.filter_plan(part)?;
        let removed_delay_s = if delays == Delays::Absolute { 0.0 } else { channel.least_delay_s(&plan.delays_s) };
        let fade_s = (8.0 * FADE_ERROR).sqrt() / (TAU * channel.widest_doppler_hz(part)?);
        let fade = fade_s.is_finite().then(|| (fade_s * sample_rate_hz).clamp(1.0, 1e15) as u64);
        let kernels = kernels(&plan.delays_s, removed_delay_s, sample_rate_hz)?;
        let window = window_of(&kernels);
        let mut filter = Filter {
            taps: Matrix::zeros(self.links(), kernels.len())?,
            convolver: Convolver::new(self.ports(), window.start, window.len(), fade)?,
            channel,
            part,
            plan,
            kernels,
            sample_rate_hz,
            start_s,
            removed_delay_s,
            fade,
            position: 0,
            loaded: None,
        };
        filter.load()?;
        Ok(filter)
    }

    fn filter_plan<T: Real>(&self, part: Part) -> Result<Plan<T>> {
        Plan::new(
            self,
            self.routes_of(part)?,
            Context { band: self.band(), merged_at_hz: None, times: if self.is_tracked() { 1 } else { 1000 } },
        )
    }

    /// The earliest tap's delay. On a track, one that no tap falls below: that of the ends' closest approach.
    fn least_delay_s(&self, delays_s: &[f64]) -> f64 {
        if !self.is_tracked() {
            return delays_s.iter().copied().reduce(f64::min).unwrap_or(0.0);
        }
        let [station, terminal] = self.ends.map(|end| &self.scene.nodes[end].motion);
        let stops = station.travelled_m(f64::INFINITY).is_finite() && terminal.travelled_m(f64::INFINITY).is_finite();
        if stops { station.closest_m(terminal) / LIGHT_MPS } else { 0.0 }
    }

    fn widest_doppler_hz(&self, part: Part) -> Result<f64> {
        let of_hop = |hop: usize| {
            let speed_mps: f64 =
                self.hops[hop].nodes.iter().map(|&node| self.scene.nodes[node].motion.top_speed_mps()).sum();
            self.hops[hop]
                .hop
                .rays
                .dopplers_hz
                .iter()
                .fold(speed_mps / self.band().wavelength_m, |widest, shift| shift.abs().max(widest))
        };
        let routes = self.routes_of(part)?.iter().filter(|route| route.tap_count > 0);
        Ok(routes.map(|route| route.legs.iter().map(|leg| of_hop(leg.hop)).sum()).fold(0.0, f64::max))
    }
}

fn kernels<T: Real>(
    delays_s: &[f64],
    removed_delay_s: f64,
    sample_rate_hz: f64,
) -> Result<Vec<(usize, [T; KERNEL_LEN])>> {
    let (mut kernels, peak) = (reserved(delays_s.len())?, bessel_i0::<20>(KERNEL_BETA * KERNEL_BETA));
    for delay_s in delays_s {
        let delay = (delay_s - removed_delay_s).max(0.0) * sample_rate_hz;
        let whole = check_size("samples of delay", &[delay as usize], LONGEST_DELAY)?;
        let mut kernel = [T::zero(); KERNEL_LEN];
        vectorized(
            #[inline(always)]
            || {
                for (index, weight) in (0..KERNEL_LEN as i32).zip(&mut kernel) {
                    let lag = FILTER_DELAY as f64 - f64::from(index) - (delay - whole as f64);
                    let window =
                        bessel_i0::<20>(KERNEL_BETA * KERNEL_BETA * (1.0 - (lag / FILTER_DELAY as f64).powi(2))) / peak;
                    *weight = T::of(sinc_turns(lag / 2.0) * window);
                }
            },
        );
        kernels.push((whole + KERNEL_LEN, kernel));
    }
    Ok(kernels)
}

fn window_of<T>(kernels: &[(usize, [T; KERNEL_LEN])]) -> Range<usize> {
    let lasts = || kernels.iter().map(|(last, _)| *last);
    lasts().min().unwrap_or(KERNEL_LEN) + 1 - KERNEL_LEN..lasts().max().unwrap_or(KERNEL_LEN) + 1
}

impl<T: Real> Filter<T> {
    /// How it was set up, and where it is.
    pub fn info(&self) -> FilterInfo {
        let [rx_ports, tx_ports] = self.channel.ports();
        FilterInfo {
            rx_ports,
            tx_ports,
            filter_delay_samples: FILTER_DELAY,
            memory_samples: self.convolver.window().end,
            removed_delay_s: self.removed_delay_s,
            time_s: self.time_of_s(self.position),
        }
    }

    fn time_of_s(&self, sample: u64) -> f64 {
        self.start_s + sample as f64 / self.sample_rate_hz
    }

    /// Commands new weights, which hold from the next output sample on.
    pub fn set_weights(&mut self, surface: &str, weights: &[Complex64]) -> Result<()> {
        let panel = self.channel.find_panel(surface)?;
        if weights.len() == self.channel.panels[panel].weights.len() {
            self.channel.set_weights(surface, weights)?;
            self.plan.command(self.channel.panels[panel].node, &self.channel.panel(panel).hardware, weights);
        } else {
            let mut channel = self.channel.clone();
            channel.set_weights(surface, weights)?;
            (self.plan, self.channel) = (channel.filter_plan(self.part)?, channel);
        }
        self.loaded = None;
        Ok(())
    }

    /// Forgets the input so far, and puts the next sample at a time.
    pub fn reset(&mut self, start_s: f64) -> Result<()> {
        check_range("start_s", start_s, -MAX_TIME_S, MAX_TIME_S)?;
        self.convolver.reset();
        (self.start_s, self.position, self.loaded) = (start_s, 0, None);
        Ok(())
    }

    /// Filters transmit ports by samples into receive ports by samples, the port fastest.
    pub fn process(&mut self, input: &[Complex<T>], out: &mut [Complex<T>]) -> Result<()> {
        let ([rx_ports, tx_ports], len) = (self.channel.ports(), input.len());
        ensure!(
            len.is_multiple_of(tx_ports),
            Length,
            "input has {len} values, which is no whole number of samples of {tx_ports} ports"
        );
        let out = output(out, &[rx_ports, len / tx_ports])?;
        let parts: &[T] = bytemuck::cast_slice(input);
        let is_usable = |part: &T| num_traits::Float::abs(*part) <= T::of(LARGEST_SAMPLE);
        let usable = vectorized(
            #[inline(always)]
            || parts.iter().fold(0u32, |count, part| count.wrapping_add(is_usable(part).into())) == parts.len() as u32,
        );
        ensure!(
            usable,
            Invalid,
            "input[{}] is not a number up to {LARGEST_SAMPLE:e}",
            parts.iter().position(|part| !is_usable(part)).unwrap_or(0) / 2
        );
        if self.channel.is_tracked() {
            self.channel.check_way(self.time_of_s(self.position + (len / tx_ports) as u64 + self.fade.unwrap_or(0)))?;
        }

        let mut done = 0;
        while done < len / tx_ports {
            self.load()?;
            let (fade, since) = (self.fade.unwrap_or(u64::MAX), self.position - self.loaded.unwrap_or(0));
            let samples = (len / tx_ports - done)
                .min(self.convolver.block_len())
                .min((fade - since).try_into().unwrap_or(usize::MAX));
            let (first, step) = (since as f64 / fade as f64, 1.0 / fade as f64);
            let (input, out) =
                (&input[done * tx_ports..][..samples * tx_ports], &mut out[done * rx_ports..][..samples * rx_ports]);
            self.convolver.process(input, out, |sample| T::of(first + step * f64::from(sample as i32)));
            (done, self.position) = (done + samples, self.position + samples as u64);
        }
        Ok(())
    }

    /// Gives the convolver the impulse responses either side of the next sample.
    fn load(&mut self) -> Result<()> {
        let wanted = self.fade.map_or(0, |fade| self.position - self.position % fade);
        match (self.loaded.take(), self.fade) {
            (Some(loaded), _) if loaded == wanted => {}
            (Some(loaded), Some(fade)) if loaded + fade == wanted => {
                self.convolver.shift();
                self.evaluate(1, wanted + fade)?;
            }
            (_, fade) => {
                self.evaluate(0, wanted)?;
                fade.map_or(Ok(()), |fade| self.evaluate(1, wanted + fade))?;
            }
        }
        self.loaded = Some(wanted);
        Ok(())
    }

    /// Merges the taps at one sample's time onto the sample grid.
    fn evaluate(&mut self, impulse: usize, sample: u64) -> Result<()> {
        let time_s = self.time_of_s(sample);
        if self.channel.is_tracked() {
            self.follow(time_s)?;
        }
        self.plan.evaluate(time_s - self.channel.epoch_s, self.taps.values_mut());
        let (links, end) = (self.taps.rows(), self.convolver.window().end);
        let grid = self.convolver.rewrite(impulse);
        for (tap, (last, kernel)) in self.kernels.iter().enumerate() {
            let kernel = Right { values: kernel, depth_step: 0, column_step: 1, columns: KERNEL_LEN };
            self.taps.left(tap..tap + 1).times_real(kernel, &mut grid[(end - 1 - last) * links..], links, Store::Add);
        }
        Ok(())
    }

    /// Draws the rays anew for a time on the track, and widens the window if their delays have left it.
    fn follow(&mut self, time_s: f64) -> Result<()> {
        let mut channel = self.channel.clone();
        channel.follow(time_s)?;
        let plan = channel.filter_plan(self.part)?;
        let kernels = kernels(&plan.delays_s, self.removed_delay_s, self.sample_rate_hz)?;
        let (needed, window) = (window_of(&kernels), self.convolver.window());
        // The margin keeps in the history the samples that a drifting tap will need.
        let margin = needed.len() / 8;
        if needed.start < window.start || needed.end + margin > window.end {
            let wider = window.start.min(needed.start.saturating_sub(margin))..window.end.max(needed.end + 2 * margin);
            self.convolver = self.convolver.widened(wider, self.fade)?;
        }
        (self.channel, self.plan, self.kernels) = (channel, plan, kernels);
        Ok(())
    }
}
