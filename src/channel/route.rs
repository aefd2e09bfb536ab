//! A route: the hops from the base station to the terminal, and the combinations of their taps.

use std::sync::Arc;

use super::Channel;
use super::engine::Step;
use crate::propagation::Hop;

#[derive(Clone, Debug)]
pub struct Leg {
    /// Among the channel's hops.
    pub hop: usize,
    /// The hop's end on the base station's side.
    pub origin: usize,
    /// The hop's taps that are kept.
    pub taps: Vec<usize>,
}

/// The direct link is the route without a surface.
///
/// A combination takes one kept tap of each leg. Combinations are counted with the first leg's tap fastest.
#[derive(Clone, Debug)]
pub struct Route {
    pub nodes: Vec<usize>,
    pub legs: Vec<Leg>,
    /// Where combinations are pruned: each one's index among the route's taps.
    pub slots: Option<Arc<[Option<u32>]>>,
    pub tap_count: usize,
    /// From the power control factor, or from an empirical path loss.
    pub amplitude: f64,
}

/// The sum of one value of each list, for every combination, the first list fastest.
pub fn sums(lists: impl Iterator<Item = Vec<f64>>) -> Vec<f64> {
    lists.fold(vec![0.0], |sums, list| list.iter().flat_map(|value| sums.iter().map(move |sum| sum + value)).collect())
}

impl Route {
    /// Those of a value for each combination that belong to the route's taps.
    pub fn kept(&self, values: Vec<f64>) -> Vec<f64> {
        let Some(slots) = &self.slots else { return values };
        values.into_iter().zip(slots.iter()).filter_map(|(value, slot)| slot.map(|_| value)).collect()
    }
}

impl Channel {
    pub(super) fn hop_of(&self, leg: &Leg) -> &Hop {
        &self.hops[leg.hop].hop
    }

    /// The delay of each combination of some legs.
    pub(super) fn combined_delays_s(&self, legs: &[Leg]) -> Vec<f64> {
        sums(legs.iter().map(|leg| leg.taps.iter().map(|&tap| self.hop_of(leg).rays.taps[tap].delay_s).collect()))
    }

    pub(super) fn delays_of_s<'a>(&self, routes: impl IntoIterator<Item = &'a Route>) -> Vec<f64> {
        routes.into_iter().flat_map(|route| route.kept(self.combined_delays_s(&route.legs))).collect()
    }

    /// A route's steps from the transmitter, and from the receiver.
    pub(super) fn walks<'a>(&'a self, route: &'a Route) -> [Vec<Step<'a>>; 2] {
        let received_leg = if self.downlink { route.legs.len() - 1 } else { 0 };
        [false, true].map(|backwards| {
            let from_station = self.downlink != backwards;
            let step = |index: usize| {
                let leg = &route.legs[index];
                let [from, to] =
                    if from_station { [index, index + 1] } else { [index + 1, index] }.map(|place| route.nodes[place]);
                Step {
                    hop: self.hop_of(leg),
                    origin: if from_station { leg.origin } else { 1 - leg.origin },
                    from: &self.scene.nodes[from],
                    to: &self.scene.nodes[to],
                    state: self.panels.iter().find(|state| state.node == to),
                    taps: &leg.taps,
                    stride: route.legs[..index].iter().map(|leg| leg.taps.len()).product(),
                    amplitude: if index == received_leg { route.amplitude * self.scale } else { 1.0 },
                    backwards,
                }
            };
            let count = route.legs.len();
            (0..count).map(|index| step(if from_station { index } else { count - 1 - index })).collect()
        })
    }

    /// The walks from the transmitter and from the receiver to a surface, if the route has it.
    pub(super) fn walks_to<'a>(&'a self, route: &'a Route, node: usize) -> Option<[Vec<Step<'a>>; 2]> {
        let mut walks = self.walks(route);
        for steps in &mut walks {
            steps.truncate(1 + steps.iter().position(|step| step.state.is_some_and(|state| state.node == node))?);
        }
        Some(walks)
    }
}
