//! A user's wanted signal, with and without its panel.

use num_complex::Complex64;

use super::attach::{Attachment, Feed};
use super::choice::Combining;
use super::link::{Beam, Response, choose_beam};
use super::weights::Route;
use super::world::{Via, World};
use crate::channel::straight::Mirror;
use crate::choice::NodeKind;
use crate::error::Result;
use crate::propagation::Sight;
use crate::units::db_from_power;

/// A sector's beam for a user, and the gain that it gives in each sample.
#[derive(Clone)]
pub struct Signal {
    pub beam: Beam,
    pub gains: Vec<f64>,
}

/// A serving panel.
pub struct Help {
    pub route: Route,
    pub weights: Vec<Complex64>,
}

impl Help {
    pub fn via(&self) -> Via<'_> {
        Via { panel: self.route.panel, weights: &self.weights }
    }
}

pub struct Service {
    pub with_ris: Signal,
    pub without_ris: Signal,
    pub help: Option<Help>,
    /// Of the best panel, whether or not the user takes it.
    pub advantage_db: f64,
}

impl World<'_> {
    /// `offer` is the best panel, with its hop to the user.
    pub fn serve(
        &self,
        user: usize,
        attachment: &Attachment,
        offer: Option<(usize, Sight)>,
        feeds: &[Feed],
    ) -> Result<Service> {
        let (sector, links) = (attachment.sector, &self.plan.links);
        let direct = self.direct_response(sector, user, &attachment.sights[self.plan.layout.site_of(sector)])?;
        let without_ris = self.signal(&[&direct]);
        let unaided = |advantage_db: f64| Service {
            with_ris: without_ris.clone(),
            without_ris: without_ris.clone(),
            help: None,
            advantage_db,
        };
        let Some((panel, sight)) = offer else { return Ok(unaided(f64::NEG_INFINITY)) };

        let route = Route { sector, panel, user, sights: [feeds[panel].sight, sight] };
        let mut help = Help { route, weights: self.choose_weights(&route)? };
        let mut cascade = self.cascade_response(&help, &feeds[panel])?;
        let gain = cascade.mean_gain();
        let advantage_db = if gain > 0.0 { db_from_power(gain / direct.mean_gain()) } else { f64::NEG_INFINITY };
        if advantage_db < links.least_advantage_db {
            return Ok(unaided(advantage_db));
        }
        let with_ris = if links.combining == Combining::Coherent {
            let phase_rad = cascade.phase_toward(&direct, self.plan.sampling.offsets_hz.len());
            self.turn_weights(panel, &mut help.weights, phase_rad);
            cascade = self.cascade_response(&help, &feeds[panel])?;
            self.signal(&[&cascade.plus(&direct)])
        } else {
            self.signal(&[&direct, &cascade])
        };
        Ok(Service { with_ris, without_ris, help: Some(help), advantage_db })
    }

    /// Through responses whose powers add.
    fn signal(&self, responses: &[&Response]) -> Signal {
        let (beam, mut gains) =
            (choose_beam(self.plan.links.precoding, responses), vec![0.0; self.plan.sampling.count()]);
        for response in responses {
            gains.iter_mut().zip(response.gains(&beam)).for_each(|(sum, gain)| *sum += gain);
        }
        Signal { beam, gains }
    }

    fn direct_response(&self, sector: usize, user: usize, sight: &Sight) -> Result<Response> {
        if self.plan.is_fading() {
            return self.faded(sector, None, user);
        }
        let sent = self.fields(NodeKind::BaseStation, [(sector, sight.departure)].into_iter())?;
        let own = self.fields(NodeKind::Terminal, [(user, sight.departure.opposite())].into_iter())?;
        Ok(Response::straight(&sent, &sight.transfer(self.band.wavelength_m), &own))
    }

    fn cascade_response(&self, help: &Help, feed: &Feed) -> Result<Response> {
        let Route { sector, panel, user, sights: [incoming, outgoing] } = help.route;
        if self.plan.is_fading() {
            return self.faded(sector, Some(help.via()), user);
        }
        let transfer =
            Mirror::new(self.panel(panel), &help.weights, self.band, self.seed)?.transfers(&incoming, &[outgoing])?;
        let own = self.fields(NodeKind::Terminal, [(user, outgoing.departure.opposite())].into_iter())?;
        Ok(Response::straight(&feed.fields, &transfer[0], &own))
    }

    /// With rays: over a panel alone, or else the direct link.
    pub fn faded(&self, sector: usize, via: Option<Via>, user: usize) -> Result<Response> {
        Response::of_channel(&self.channel(sector, via, user, via.is_none())?, &self.plan.sampling)
    }
}
