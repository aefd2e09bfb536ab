//! The choice of a user's sector, and of that sector's best panel.

use super::choice::Association;
use super::link::picked_up;
use super::world::World;
use crate::channel::rsrp::first_port_gains;
use crate::channel::straight::Aspect;
use crate::choice::{HopKind, NodeKind};
use crate::error::Result;
use crate::geometry::{Jones, Seen, apply};
use crate::propagation::Sight;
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
    /// A user that no sector reaches directly stays with the one that it lies in.
    pub fn attach(&self, user: usize) -> Result<Attachment> {
        let layout = &self.plan.layout;
        let firsts = || (0..layout.sectors()).step_by(layout.sectors_per_site);
        let sights: Vec<Sight> =
            firsts().map(|sector| self.sight(HopKind::BsUe, [sector, user])).collect::<Result<_>>()?;
        let mut gains = Vec::with_capacity(layout.sectors());
        if self.plan.links.association == Association::Rsrp {
            for first in firsts() {
                let (hop, site) = (self.direct_hop(first, user)?, first..first + layout.sectors_per_site);
                let sectors = site.map(|sector| self.sector(sector));
                gains.extend(first_port_gains(&hop.rays, sectors, self.user(user), self.band.wavelength_m)?);
            }
        } else {
            gains = self.straight_gains(&sights, user)?;
        }
        let stronger = |best: usize, sector: usize| if gains[sector] > gains[best] { sector } else { best };
        let sector = (0..gains.len()).fold(user / self.plan.users.per_sector, stronger);
        Ok(Attachment { sights, gains, sector })
    }

    fn straight_gains(&self, sights: &[Sight], user: usize) -> Result<Vec<f64>> {
        let (layout, wavelength_m) = (&self.plan.layout, self.band.wavelength_m);
        let seen = |sector: usize| self.sector(sector).frame.see(sights[layout.site_of(sector)].departure);
        let seen: Vec<Seen> = (0..layout.sectors()).map(seen).collect();
        let sent = self.sector(0).array().port_fields(1, &seen, wavelength_m)?;
        let own = self.fields(NodeKind::Terminal, sights.iter().map(|sight| (user, sight.departure.opposite())))?;
        let sites =
            sights.iter().zip(own.chunks_exact(own.len() / sights.len())).zip(sent.chunks(layout.sectors_per_site));
        let gains = sites.flat_map(|((sight, own), sent)| {
            let transfer = sight.transfer(wavelength_m);
            sent.iter().map(move |&sent| picked_up(own, apply(&transfer, sent)))
        });
        Ok(gains.collect())
    }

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
