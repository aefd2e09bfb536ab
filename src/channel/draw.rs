//! Drawing a channel: its hops, its routes and its surfaces' first weights.

use std::sync::Arc;

use super::engine::PanelState;
use super::route::{Leg, Route};
use super::track::Odometer;
use super::{Channel, LinkHop, Part};
use crate::choice::{HopKind, NodeKind};
use crate::error::{Result, check_size, ensure, filled};
use crate::limits::MAX_TAPS;
use crate::propagation::Hop;
use crate::random::purpose;
use crate::scenario::{Control, Scenario, Scene};
use crate::units::power_from_db;

impl Scenario {
    /// Draws the channel from `tx` to `rx`: a base station and a terminal, in either order.
    ///
    /// Each hop depends only on the seed and its own two nodes.
    pub fn draw(&self, tx: &str, rx: &str, seed: u64) -> Result<Channel> {
        Channel::draw(self.scene()?, [tx, rx], seed, None)
    }
}

impl Channel {
    pub(crate) fn scene(&self) -> &Scene {
        &self.scene
    }

    /// `sibling` may be a channel of the same scene, whose hops are shared where they are the same.
    pub(super) fn draw(scene: &Arc<Scene>, [tx, rx]: [&str; 2], seed: u64, sibling: Option<&Self>) -> Result<Self> {
        let named = [scene.find("tx", tx)?, scene.find("rx", rx)?];
        let [tx_kind, rx_kind] = named.map(|node| scene.nodes[node].kind);
        ensure!(
            tx_kind != rx_kind && tx_kind != NodeKind::Surface && rx_kind != NodeKind::Surface,
            Invalid,
            "tx and rx must be a base station and a terminal, but are {tx_kind} \"{tx}\" and {rx_kind} \"{rx}\""
        );
        let ends = scene.hop_between(named)?.1;
        let mut channel = Self {
            scene: scene.clone(),
            seed,
            ends,
            downlink: ends == named,
            hops: Vec::new(),
            routes: Vec::with_capacity(1 + scene.routes.len()),
            panels: Vec::new(),
            epoch_s: 0.0,
            scale: 1.0,
            warnings: Vec::new(),
        };
        let tracked = ends.iter().chain(scene.routes.iter().flatten()).any(|&node| scene.nodes[node].motion.is_track());
        let sibling = sibling.filter(|other| other.seed == seed && other.carrier_hz() == channel.carrier_hz());
        let mut taps = 0;
        for surfaces in std::iter::once(&[][..]).chain(scene.routes.iter().map(Vec::as_slice)) {
            let route = channel.draw_route([&ends[..1], surfaces, &ends[1..]].concat(), tracked, sibling)?;
            taps = check_size("taps of a channel", &[taps + route.tap_count], MAX_TAPS)?;
            channel.routes.push(route);
            surfaces.iter().try_for_each(|&node| channel.add_panel(node))?;
        }
        channel.routes[0].amplitude = channel.draw_power_control().sqrt();
        channel.refresh()?;
        if scene.normalize {
            let power = power_from_db(channel.mean_gain_db(Part::Total)?);
            ensure!(power > 0.0, Invalid, "normalize is on, but no power goes from \"{tx}\" to \"{rx}\"");
            channel.scale = power.sqrt().recip();
        }
        Ok(channel)
    }

    fn draw_route(&mut self, nodes: Vec<usize>, tracked: bool, sibling: Option<&Self>) -> Result<Route> {
        let mut legs = Vec::with_capacity(nodes.len() - 1);
        for pair in nodes.windows(2) {
            let (kind, ordered) = self.scene.hop_between([pair[0], pair[1]])?;
            let hop = match self.hops.iter().position(|hop| hop.nodes == ordered) {
                Some(hop) => hop,
                None => {
                    self.hops.push(self.draw_hop(kind, ordered, tracked, sibling)?);
                    self.hops.len() - 1
                }
            };
            legs.push(Leg { hop, origin: usize::from(ordered[0] != pair[0]), taps: Vec::new() });
        }
        let rays: Vec<_> = legs.iter().map(|leg| &self.hop_of(leg).rays).collect();
        let mut route = Route { nodes, legs, slots: None, tap_count: 0, amplitude: 1.0 };
        route.prune(&rays, self.scene.prune)?;
        Ok(route)
    }

    fn draw_hop(&self, kind: HopKind, nodes: [usize; 2], tracked: bool, sibling: Option<&Self>) -> Result<LinkHop> {
        let motions = nodes.map(|node| &self.scene.nodes[node].motion);
        let followed = tracked && motions.iter().any(|motion| motion.is_track() || motion.top_speed_mps() > 0.0);
        let same = |other: &&LinkHop| other.nodes == nodes && other.odometer.is_some() == followed;
        if let Some(shared) = sibling.and_then(|sibling| sibling.hops.iter().find(same)) {
            return Ok(shared.clone());
        }
        let hop = Arc::new(self.hop_at(kind, nodes, followed.then_some(0.0))?);
        Ok(LinkHop { kind, nodes, odometer: followed.then(|| Odometer::new(&hop)), hop })
    }

    /// `followed_s` is a time along a track.
    pub(super) fn hop_at(&self, kind: HopKind, nodes: [usize; 2], followed_s: Option<f64>) -> Result<Hop> {
        self.scene.draw_hop(kind, nodes, &self.scene.span(kind, nodes, self.seed, self.carrier_hz(), followed_s)?)
    }

    fn add_panel(&mut self, node: usize) -> Result<()> {
        if self.panels.iter().any(|state| state.node == node) {
            return Ok(());
        }
        let (surface, key) = (self.scene.nodes[node].surface(), self.scene.node_key(node, self.seed));
        let cells = surface.panel.lattice.cells();
        let weights = match &surface.control {
            Control::Specular => filled(1.0.into(), cells)?,
            Control::Random => surface.panel.random_weights(key),
            Control::Weights(weights) => weights.to_vec(),
            Control::Steer { from, to, beams } => self.steered_weights(node, *from, to, *beams)?,
        };
        self.panels.push(PanelState { node, weights, defects: surface.panel.hardware.draw_defects(cells, key)? });
        Ok(())
    }

    /// O of the white paper's equation 3-4.
    fn draw_power_control(&self) -> f64 {
        let [mean, sigma] = self.scene.power_control[usize::from(self.hops[0].hop.info.los >= 0.5)];
        let key = self.scene.node_key(self.ends[0], self.seed).joined(self.scene.nodes[self.ends[1]].key);
        (mean + sigma * key.joined(purpose!("power control")).stream().normal()).max(0.0)
    }

    /// Brings what depends on the nodes' places up to date.
    pub(super) fn refresh(&mut self) -> Result<()> {
        for index in 1..self.routes.len() {
            self.routes[index].amplitude = self.modelled_amplitude(&self.routes[index])?;
        }
        let mut warnings = self.scene.warnings.clone();
        for LinkHop { nodes, hop, .. } in &self.hops {
            warnings.extend(hop.warnings.iter().map(|warning| format!("{}: {warning}", self.scene.hop_name(*nodes))));
            for (&surface, &other) in nodes.iter().zip(nodes.iter().rev()).filter(|_| hop.rays.count() > 0) {
                let [own, far] = [surface, other].map(|node| &self.scene.nodes[node]);
                if own.kind == NodeKind::Surface && !self.target(surface, other).is_in_front() {
                    warnings.push(format!(
                        "\"{}\" is behind surface \"{}\", which reflects on its front only",
                        far.name, own.name
                    ));
                }
            }
        }
        self.warnings = warnings;
        Ok(())
    }
}
