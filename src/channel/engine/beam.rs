//! One hop of a route, and those of its rays that take part.

use std::borrow::Cow;
use std::ops::Range;

use num_complex::Complex64;

use super::near::NearLos;
use crate::choice::NodeKind;
use crate::error::Result;
use crate::geometry::{Direction, Transfer, VisibleRegion, dot, scaled};
use crate::kernel::cis_turns;
use crate::propagation::Hop;
use crate::scenario::Node;
use crate::surface::{Band, Defects, Panel, Reflection};

/// A surface in one channel.
#[derive(Clone, Debug)]
pub struct PanelState {
    /// Its index among the scene's nodes.
    pub node: usize,
    /// As commanded.
    pub weights: Vec<Complex64>,
    pub defects: Defects,
}

impl PanelState {
    /// The weights as the cells of `panel` realise them.
    pub fn reflection(&self, panel: &Panel, frequency_hz: f64) -> Result<Reflection> {
        Reflection::new(&panel.hardware, self.defects.clone(), panel.lattice.cells(), &self.weights, frequency_hz)
    }
}

/// One hop, walked from the end at which an evaluation starts.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub hop: &'a Hop,
    /// The end of the hop that is left.
    pub origin: usize,
    pub from: &'a Node,
    pub to: &'a Node,
    /// That of `to`, if it is a surface.
    pub state: Option<&'a PanelState>,
    /// The hop's taps that the route keeps.
    pub taps: &'a [usize],
    /// How far apart consecutive ones are among the combinations of the route's taps.
    pub stride: usize,
    pub amplitude: f64,
    /// Whether the walk runs against the signal.
    pub backwards: bool,
}

/// What a route is evaluated for.
#[derive(Clone, Copy, Debug)]
pub struct Context {
    pub band: Band,
    /// For a single frequency, each hop's taps are summed with their delays' phases before they meet a surface.
    pub merged_at_hz: Option<f64>,
    /// How many times will be asked for. It only steers the choice of method.
    pub times: usize,
}

/// The rays of a [`Step`] that carry power and meet each surface from the front. Pairs are by the hop's ends.
#[derive(Default)]
pub struct Beam<'a> {
    /// Each tap's place among the combinations of the route's taps, and its rays.
    pub taps: Vec<(usize, Range<usize>)>,
    pub directions: [Cow<'a, [Direction]>; 2],
    /// With the rays' amplitudes.
    pub transfers: Vec<Transfer>,
    pub powers: Cow<'a, [f64]>,
    pub dopplers_hz: Cow<'a, [f64]>,
    pub curvatures_per_m: [Cow<'a, [f64]>; 2],
    pub regions: [Cow<'a, [VisibleRegion]>; 2],
    /// The straight ray, if it is taken point by point. It belongs to the first tap.
    pub near: Option<NearLos>,
}

impl<'a> Beam<'a> {
    pub fn new(step: &Step<'a>, merged_at_hz: Option<f64>, pointwise_los: bool) -> Self {
        let (hop, rays) = (step.hop, &step.hop.rays);
        let normal = |node: &Node| (node.kind == NodeKind::Surface).then(|| node.frame.to_global([1.0, 0.0, 0.0]));
        let normals =
            if step.origin == 0 { [normal(step.from), normal(step.to)] } else { [normal(step.to), normal(step.from)] };
        let in_front = |ray: usize, end: usize| {
            normals[end].is_none_or(|normal| dot(rays.directions[end][ray].unit(), normal) > 0.0)
        };

        let mut beam = Self { transfers: Vec::with_capacity(rays.count()), ..Self::default() };
        let mut kept = Vec::with_capacity(rays.count());
        for (position, tap) in step.taps.iter().map(|&tap| &rays.taps[tap]).enumerate() {
            let phasor = merged_at_hz.map_or(Complex64::ONE, |offset_hz| cis_turns(-offset_hz * tap.delay_s));
            let (start, mut own) = (kept.len(), tap.rays.clone());
            let takes_part = |&ray: &usize| rays.powers[ray] > 0.0 && in_front(ray, 0) && in_front(ray, 1);
            let transfer =
                |ray: usize| scaled(rays.transfers[ray], phasor * (step.amplitude * rays.powers[ray].sqrt()));
            let has_near = own.start == 0 && pointwise_los && hop.has_near_los() && takes_part(&0);
            if has_near {
                (beam.near, own.start) = (Some(NearLos::new(hop, transfer(0))), 1);
            }
            kept.extend(own.filter(takes_part));
            beam.transfers.extend(kept[start..].iter().map(|&ray| transfer(ray)));
            match beam.taps.first_mut() {
                Some((_, rays)) if merged_at_hz.is_some() => rays.end = kept.len(),
                _ if !has_near && start == kept.len() => {}
                _ => {
                    beam.taps.push((if merged_at_hz.is_some() { 0 } else { position * step.stride }, start..kept.len()))
                }
            }
        }

        fn pick<'a, V: Copy>(values: &'a [V], kept: &[usize]) -> Cow<'a, [V]> {
            let is_whole = values.is_empty() || (kept.len() == values.len() && kept.is_sorted());
            if is_whole { values.into() } else { kept.iter().map(|&ray| values[ray]).collect() }
        }
        (beam.powers, beam.dopplers_hz) = (pick(&rays.powers, &kept), pick(&rays.dopplers_hz, &kept));
        for end in 0..2 {
            beam.directions[end] = pick(&rays.directions[end], &kept);
            beam.curvatures_per_m[end] = pick(&rays.curvatures_per_m[end], &kept);
            beam.regions[end] = pick(&rays.regions[end], &kept);
        }
        beam
    }
}
