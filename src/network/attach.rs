//! The choice of a user's sector, and of that sector's best panel.

use super::choice::Association;
use super::link::picked_up;
use super::world::World;
use crate::antenna::Array;
use crate::channel::engine::{Step, mean_power};
use crate::channel::straight::Aspect;
use crate::choice::{HopKind, NodeKind};
use crate::error::Result;
use crate::geometry::{Jones, apply};
use crate::propagation::{Hop, Sight};
use crate::scenario::{Body, Node};
use crate::surface::Target;

/// A user's direct links, and the strongest of them.
#[derive(Clone, Default)]
pub struct Attachment {
    /// From each site.
    pub sights: Vec<Sight>,
    /// From the first port of each sector, averaged over the user's ports.
    pub gains: Vec<f64>,
    pub sector: usize,
}

/// What every user of a drop attaches by.
pub struct Beacons<'a> {
    world: &'a World<'a>,
    /// The sectors of a site, with only the elements of their first port.
    sectors: Vec<Node>,
}

impl Array {
    fn first_port_alone(&self) -> Self {
        let single = vec![(0, 1.0.into())];
        let (members, positions) = (self.ports.as_ref().map_or(&single, |ports| &ports[0]), self.positions_m.len());
        let slant = members.first().map_or(0, |member| member.0 / positions);
        if members.is_empty() || members.iter().any(|member| member.0 / positions != slant) {
            return Self { ports: Some(vec![members.clone()]), ..self.clone() };
        }
        Self {
            slants_deg: vec![self.slants_deg[slant]],
            positions_m: members.iter().map(|member| self.positions_m[member.0 % positions]).collect(),
            ports: Some(vec![members.iter().map(|member| member.1).enumerate().collect()]),
            ..self.clone()
        }
    }
}

impl<'a> Beacons<'a> {
    pub fn new(world: &'a World<'a>) -> Self {
        let beacon = |sector: usize| {
            let node = world.sector(sector);
            Node { body: Body::Array(node.array().first_port_alone()), ..node.clone() }
        };
        Self { world, sectors: (0..world.plan.layout.sectors_per_site).map(beacon).collect() }
    }

    /// A user that no sector reaches directly stays with the one that it lies in.
    pub fn attach(&self, user: usize) -> Result<Attachment> {
        let (world, layout) = (self.world, &self.world.plan.layout);
        let firsts = || (0..layout.sectors()).step_by(layout.sectors_per_site);
        let sights: Vec<Sight> =
            firsts().map(|sector| world.sight(HopKind::BsUe, [sector, user])).collect::<Result<_>>()?;
        let mut gains = Vec::with_capacity(layout.sectors());
        if world.plan.links.association == Association::Rsrp {
            for sector in firsts() {
                let hop = world.direct_hop(sector, user)?;
                for beacon in &self.sectors {
                    gains.push(self.ray_gain(beacon, &hop, user)?);
                }
            }
        } else {
            gains = self.straight_gains(&sights, user)?;
        }
        let stronger = |best: usize, sector: usize| if gains[sector] > gains[best] { sector } else { best };
        let sector = (0..gains.len()).fold(user / world.plan.users.per_sector, stronger);
        Ok(Attachment { sights, gains, sector })
    }

    fn straight_gains(&self, sights: &[Sight], user: usize) -> Result<Vec<f64>> {
        let (world, wavelength_m) = (self.world, self.world.band.wavelength_m);
        let seen = |sight: &Sight| {
            let departure = sight.departure;
            self.sectors.iter().map(move |beacon| beacon.frame.see(departure))
        };
        let sent =
            self.sectors[0].array().port_fields(&sights.iter().flat_map(seen).collect::<Vec<_>>(), wavelength_m)?;
        let own = world.fields(NodeKind::Terminal, sights.iter().map(|sight| (user, sight.departure.opposite())))?;
        let sites = sights.iter().zip(own.chunks_exact(own.len() / sights.len())).zip(sent.chunks(self.sectors.len()));
        let gains = sites.flat_map(|((sight, own), sent)| {
            let transfer = sight.transfer(wavelength_m);
            sent.iter().map(move |&sent| picked_up(own, apply(&transfer, sent)))
        });
        Ok(gains.collect())
    }

    fn ray_gain(&self, beacon: &Node, hop: &Hop, user: usize) -> Result<f64> {
        if hop.rays.count() == 0 {
            return Ok(0.0);
        }
        let (taps, to): (Vec<usize>, _) = ((0..hop.rays.taps.len()).collect(), self.world.user(user));
        let step = Step {
            hop,
            origin: 0,
            from: beacon,
            to,
            state: None,
            taps: &taps,
            stride: 1,
            amplitude: 1.0,
            backwards: false,
        };
        mean_power(&[step], self.world.band)
    }
}

/// The hop from a sector to one of its own panels.
#[derive(Clone, Default)]
pub struct Feed {
    pub sight: Sight,
    /// Of the sector's ports toward the panel.
    pub fields: Vec<Jones>,
}

fn power(fields: &[Jones]) -> f64 {
    fields.as_flattened().iter().map(|component| component.norm_sqr()).sum()
}

impl World<'_> {
    pub fn feed(&self, panel: usize) -> Result<Feed> {
        let sector = panel / self.plan.panels.per_sector;
        let sight = self.sight(HopKind::BsRis, [sector, panel])?;
        Ok(Feed { sight, fields: self.fields(NodeKind::BaseStation, [(sector, sight.departure)].into_iter())? })
    }

    /// The sector's panel that would give a user the most power along the straight lines, and their hop.
    pub fn best_panel(&self, feeds: &[Feed], sector: usize, user: usize) -> Result<Option<(usize, Sight)>> {
        let (mut best, mut most) = (None, 0.0);
        let panels = sector * self.plan.panels.per_sector..(sector + 1) * self.plan.panels.per_sector;
        for panel in panels.filter(|&panel| self.faces(panel, user)) {
            let (node, feed, sight) = (self.panel(panel), &feeds[panel], self.sight(HopKind::RisUe, [panel, user])?);
            let ends = [Aspect::incoming(node, &feed.sight), Aspect::outgoing(node, &sight)];
            let ideal = node.surface().panel.ideal_gain(self.band, ends.map(|end| Target::far(end.target.direction)));
            let own = self.fields(NodeKind::Terminal, [(user, sight.departure.opposite())].into_iter())?;
            let gain = power(&feed.fields) * feed.sight.gain * ideal * sight.gain * power(&own);
            if gain > most {
                (best, most) = (Some((panel, sight)), gain);
            }
        }
        Ok(best)
    }
}
