//! Many links at once, on as many threads as the caller allows. No result depends on that number.

use num_complex::Complex;

use super::evaluate::check_times;
use super::{Channel, Part, Shape};
use crate::choice::Beams;
use crate::error::{Result, check_room, check_size, ensure, error, filled, output, prefix, reserved};
use crate::kernel::Real;
use crate::limits::MAX_BATCH_LINKS;
use crate::parallel;
use crate::scenario::Scenario;

/// One link to draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link<'a> {
    /// The transmitter's name.
    pub tx: &'a str,
    /// The receiver's name.
    pub rx: &'a str,
    /// The seed.
    pub seed: u64,
}

/// Drawn channels whose receivers have one number of ports, and whose transmitters have one.
#[derive(Clone, Debug)]
pub struct Batch {
    channels: Vec<Channel>,
    threads: usize,
}

fn check_count(links: usize) -> Result<()> {
    ensure!(links > 0, Length, "a batch needs at least one link");
    check_size("links of a batch", &[links], MAX_BATCH_LINKS).map(drop)
}

impl Scenario {
    /// Draws each link as [`Self::draw`] would. Consecutive links of one seed share their common hops.
    ///
    /// This call and each evaluation use `threads` threads, the caller's among them, and leave none behind.
    pub fn draw_batch(&self, links: &[Link], threads: usize) -> Result<Batch> {
        check_count(links.len())?;
        let scene = self.scene()?;
        let mut channels = reserved(links.len())?;
        channels.resize_with(links.len(), || None);
        let run = links.len().div_ceil(8 * threads.clamp(1, links.len()));
        parallel::for_each(
            threads,
            links.chunks(run).zip(channels.chunks_mut(run)).enumerate(),
            |(index, (links, slots))| {
                let mut sibling = None;
                for (offset, (link, slot)) in links.iter().zip(slots).enumerate() {
                    let place = |error: crate::Error| error.at(format_args!("link {}", index * run + offset));
                    // Drawing allocates in small pieces, whose failure would abort. This finds a lack of memory first.
                    check_room(1 << 20)?;
                    sibling = Some(
                        &*slot.insert(Channel::draw(scene, [link.tx, link.rx], link.seed, sibling).map_err(place)?),
                    );
                }
                Ok(())
            },
        )?;
        Batch::new(channels.into_iter().flatten().collect(), threads)
    }
}

impl Batch {
    /// A batch of channels that are already drawn, with whatever weights they have.
    pub fn new(channels: Vec<Channel>, threads: usize) -> Result<Self> {
        check_count(channels.len())?;
        parallel::check_threads(threads)?;
        if let Some(index) = channels.iter().position(|channel| channel.ports() != channels[0].ports()) {
            let (first, other) = (channels[0].ports(), channels[index].ports());
            return Err(error!(
                Invalid,
                "link {index} has {other:?} receive and transmit ports, but link 0 has {first:?}"
            ));
        }
        Ok(Self { channels, threads })
    }

    /// The channels, in the order of their links.
    pub fn channels(&self) -> &[Channel] {
        &self.channels
    }

    /// Steers a surface, in each link, from that link's base station to its terminal.
    pub fn steer(&mut self, surface: &str) -> Result<()> {
        let mut steered = filled((0, Vec::new()), self.channels.len())?;
        parallel::for_each(self.threads, self.channels.iter().zip(&mut steered), |(channel, slot)| {
            let (panel, [station, terminal]) = (channel.find_panel(surface)?, channel.ends);
            *slot = (panel, channel.steered_weights(channel.panels[panel].node, station, &[terminal], Beams::Split)?);
            Ok(())
        })?;
        self.channels
            .iter_mut()
            .zip(steered)
            .for_each(|(channel, (panel, weights))| channel.panels[panel].weights = weights);
        Ok(())
    }

    /// The ports, and the most taps that any link has.
    pub fn shape(&self, part: Part) -> Result<Shape> {
        let first = self.channels[0].shape(part)?;
        self.channels
            .iter()
            .try_fold(first, |shape, channel| Ok(Shape { taps: shape.taps.max(channel.shape(part)?.taps), ..shape }))
    }

    /// Writes each link's [`Channel::pathloss_db`].
    pub fn pathloss_db(&self, part: Part, out: &mut [f64]) -> Result<()> {
        self.shape(part)?;
        self.each(prefix("out", out, self.channels.len())?, |channel, out| {
            channel.pathloss_db(part).map(|loss_db| out[0] = loss_db)
        })
    }

    /// Writes each link's [`Channel::taps`], padded with zeros to the batch's taps. The link is the last index.
    pub fn taps<T: Real>(
        &self,
        part: Part,
        times_s: &[f64],
        delays_s: &mut [f64],
        out: &mut [Complex<T>],
    ) -> Result<()> {
        let (taps, links, count) = (self.shape(part)?.taps, self.channels[0].links(), self.channels.len());
        let (delays_s, out) =
            (prefix("delays_s", delays_s, taps * count)?, output(out, &[links, taps, times_s.len(), count])?);
        check_times(times_s)?;
        self.each(out, |channel, out| {
            let own = channel.shape(part)?.taps;
            channel.taps(part, times_s, &mut vec![0.0; own], out)?;
            for time in (0..times_s.len()).rev().filter(|_| own < taps) {
                out.copy_within(time * links * own..(time + 1) * links * own, time * links * taps);
                out[(time * taps + own) * links..(time + 1) * taps * links].fill(Complex::default());
            }
            Ok(())
        })?;
        self.each(delays_s, |channel, out| {
            let own_s = channel.at_time(times_s[0], |channel, _| Ok(channel.delays_of_s(channel.routes_of(part)?)))?;
            out[..own_s.len()].copy_from_slice(&own_s);
            out[own_s.len()..].fill(0.0);
            Ok(())
        })
    }

    /// Writes each link's [`Channel::response`]. The link is the last index.
    pub fn response<T: Real>(
        &self,
        part: Part,
        offsets_hz: &[f64],
        times_s: &[f64],
        out: &mut [Complex<T>],
    ) -> Result<()> {
        self.shape(part)?;
        let out = output(out, &[self.channels[0].links(), offsets_hz.len(), times_s.len(), self.channels.len()])?;
        self.channels.iter().try_for_each(|channel| channel.check_offsets(offsets_hz))?;
        check_times(times_s)?;
        self.each(out, |channel, out| channel.response(part, offsets_hz, times_s, out))
    }

    /// Lets `work` fill each channel's equal share of `out`.
    fn each<V: Copy + Default + Send>(
        &self,
        out: &mut [V],
        work: impl Fn(&Channel, &mut [V]) -> Result<()> + Sync,
    ) -> Result<()> {
        let share = (out.len() / self.channels.len()).max(1);
        let fill = |out: &mut [V]| {
            parallel::for_each(self.threads, self.channels.iter().zip(out.chunks_mut(share)), |(channel, out)| {
                work(channel, out)
            })
        };
        if !self.channels.iter().any(Channel::is_tracked) {
            return fill(out);
        }
        // A track can fail at a late link, which must leave the output as it was.
        let mut values = filled(V::default(), out.len())?;
        fill(&mut values)?;
        out.copy_from_slice(&values);
        Ok(())
    }
}
