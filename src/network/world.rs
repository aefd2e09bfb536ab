//! One drop's nodes, and the hops and channels between them.

use num_complex::Complex64;

use super::description::template_name;
use super::plan::Plan;
use crate::channel::Channel;
use crate::choice::{Condition, HopKind, NodeKind};
use crate::error::Result;
use crate::geometry::{Direction, Jones, Vector};
use crate::propagation::{Hop, HopModel, Sight, Span};
use crate::random::{Key, purpose};
use crate::scenario::{Body, Control, Node, Scene};
use crate::surface::Band;

/// The names of a link's ends and of its surface, in any channel of a world.
pub const ENDS: [&str; 2] = [template_name(NodeKind::BaseStation), template_name(NodeKind::Terminal)];
pub const PANEL: &str = template_name(NodeKind::Surface);

/// A panel with its weights.
#[derive(Clone, Copy)]
pub struct Via<'a> {
    pub panel: usize,
    pub weights: &'a [Complex64],
}

/// Sectors, panels and users each count from 0. Panels and users are in the order of the sectors that they lie in.
pub struct World<'a> {
    pub plan: &'a Plan,
    /// Of this drop alone.
    pub seed: u64,
    pub band: Band,
    /// The sectors, then the panels, then the users.
    scene: Scene,
}

impl<'a> World<'a> {
    pub fn draw(plan: &'a Plan, seed: u64, drop: u64) -> Result<Self> {
        let seed = Key::new(seed).joined(purpose!("drop")).with(drop).stream().bits();
        let (layout, station) = (&plan.layout, plan.model(NodeKind::BaseStation));
        let sector = |sector: usize| {
            let (site, [bearing_deg, downtilt_deg, slant_deg]) = (layout.site_of(sector), station.orientation_deg);
            // The sectors of a site share its draws.
            station.placed(
                station.key.with(site as u64),
                layout.sites_m[site] + Vector::z() * plan.station_height_m,
                Vector::zeros(),
                [layout.boresight_deg(sector) + bearing_deg, downtilt_deg, slant_deg],
            )
        };
        let mut nodes: Vec<Node> = (0..layout.sectors()).map(sector).collect();
        for (kind, crowd) in [(NodeKind::Surface, &plan.panels), (NodeKind::Terminal, &plan.users)] {
            if crowd.per_sector > 0 {
                nodes.extend(crowd.draw(plan.model(kind), layout, &plan.template, seed)?);
            }
        }
        let band = Band::at_carrier(plan.template.carriers_hz[0]);
        Ok(Self { plan, seed, band, scene: Scene { nodes, ..plan.template.clone() } })
    }

    fn index(&self, kind: NodeKind, index: usize) -> usize {
        match kind {
            NodeKind::BaseStation => index,
            NodeKind::Surface => self.plan.layout.sectors() + index,
            NodeKind::Terminal => self.plan.layout.sectors() + self.plan.panel_count() + index,
        }
    }

    pub fn node(&self, kind: NodeKind, index: usize) -> &Node {
        &self.scene.nodes[self.index(kind, index)]
    }

    pub fn sector(&self, sector: usize) -> &Node {
        self.node(NodeKind::BaseStation, sector)
    }

    pub fn panel(&self, panel: usize) -> &Node {
        self.node(NodeKind::Surface, panel)
    }

    pub fn user(&self, user: usize) -> &Node {
        self.node(NodeKind::Terminal, user)
    }

    pub fn is_indoors(&self, user: usize) -> bool {
        self.plan.layout.hall_m.is_none()
            && self.scene.inside(self.user(user), self.seed).is_some_and(|inside| inside.is_building())
    }

    /// From the first end's image that is nearest to the second.
    fn span(&self, kind: HopKind, [first, second]: [usize; 2]) -> Result<Span> {
        let nodes = match kind {
            HopKind::BsUe => [first, self.index(NodeKind::Terminal, second)],
            HopKind::BsRis => [first, self.index(NodeKind::Surface, second)],
            _ => [self.index(NodeKind::Surface, first), self.index(NodeKind::Terminal, second)],
        };
        let mut span = self.scene.span(kind, nodes, self.seed, self.band.carrier_hz, None)?;
        let shift_m = self.plan.layout.wrap_m(span.ends_m[0], span.ends_m[1]);
        if shift_m != Vector::zeros() {
            span.ends_m[0] += shift_m;
            span.spherical = span.distance_m() < self.scene.spherical_within_m(nodes);
        }
        Ok(span)
    }

    /// A hop at the large scale. Each end counts among its own kind.
    pub fn sight(&self, kind: HopKind, ends: [usize; 2]) -> Result<Sight> {
        let (model, span) = (&self.scene.hop_models[kind.index()], self.span(kind, ends)?);
        match kind {
            HopKind::BsRis => Sight::draw(&self.hop_to_panel(ends[0], ends[1]), &span),
            _ => Sight::draw(model, &span),
        }
    }

    fn hop_to_panel(&self, sector: usize, panel: usize) -> HopModel {
        let (model, layout) = (self.scene.hop_models[HopKind::BsRis.index()], &self.plan.layout);
        let is_own = layout.site_of(sector) == layout.site_of(panel / self.plan.panels.per_sector);
        HopModel { condition: if is_own { self.plan.feed_condition } else { model.condition }, ..model }
    }

    /// The rays from a sector's site to a user.
    pub fn direct_hop(&self, sector: usize, user: usize) -> Result<Hop> {
        Hop::draw(&self.scene.hop_models[HopKind::BsUe.index()], &self.span(HopKind::BsUe, [sector, user])?)
    }

    /// Whether a user is in front of a panel. This is cheaper than their hop.
    pub fn faces(&self, panel: usize, user: usize) -> bool {
        let (panel, user_m) = (self.panel(panel), self.user(user).position_m());
        let offset_m = user_m - panel.position_m() - self.plan.layout.wrap_m(panel.position_m(), user_m);
        panel.frame.to_local(offset_m.into())[0] > 0.0
    }

    /// The fields of the ports of sectors or of users, each node toward its own direction, the port fastest.
    pub fn fields(&self, kind: NodeKind, toward: impl Iterator<Item = (usize, Direction)>) -> Result<Vec<Jones>> {
        let seen: Vec<_> = toward.map(|(index, direction)| self.node(kind, index).frame.see(direction)).collect();
        let array = self.plan.model(kind).array();
        array.port_fields(array.port_count(), &seen, self.band.wavelength_m)
    }

    /// The link from a sector to a user, drawn as a scenario of those nodes alone would draw it.
    ///
    /// Without `direct`, that part is blocked. With wrap-around and both parts, the sector's image is that of the
    /// route over the panel.
    pub fn channel(&self, sector: usize, via: Option<Via>, user: usize, direct: bool) -> Result<Channel> {
        let (mut scene, layout) = (self.plan.template.clone(), &self.plan.layout);
        let image = |node: &Node, toward: &Node| node.image(layout.wrap_m(node.position_m(), toward.position_m()));
        let mut next = self.user(user).clone();
        match via {
            None => scene.routes.clear(),
            Some(Via { panel, weights }) => {
                scene.hop_models[HopKind::BsRis.index()] = self.hop_to_panel(sector, panel);
                let mut panel = image(self.panel(panel), &next);
                if let Body::Surface(surface) = &mut panel.body {
                    surface.control = Control::Weights(weights.into());
                }
                scene.nodes[scene.indices[PANEL]] = panel.clone();
                next = panel;
            }
        }
        // The nearest image of an image may lie past the six around the layout.
        let station = self.sector(sector);
        let shift_m = next.image_m + layout.wrap_m(station.position_m(), next.position_m() - next.image_m);
        scene.nodes[scene.indices[ENDS[0]]] = station.image(shift_m);
        scene.nodes[scene.indices[ENDS[1]]] = self.user(user).clone();
        if !direct {
            scene.hop_models[HopKind::BsUe.index()].condition = Condition::Blocked;
        }
        Channel::of_scene(scene, ENDS, self.seed)
    }
}
