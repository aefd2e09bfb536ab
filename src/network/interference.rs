//! What a user receives from the other sectors (white paper, section 3.1.1.3). Paths add as powers.

use num_complex::Complex64;

use super::attach::{Attachment, Feed};
use super::link::{Beam, picked_up, radiated};
use super::serve::Help;
use super::world::{Via, World};
use crate::channel::straight::Mirror;
use crate::choice::{HopKind, NodeKind};
use crate::error::{Result, filled};
use crate::geometry::{Jones, apply};
use crate::propagation::Sight;

/// What one sector and its panels do while other sectors' users listen.
#[derive(Clone, Default)]
pub struct Activity {
    /// With surfaces and without.
    pub beams: [Beam; 2],
    /// Empty unless the panels interfere.
    pub panels: Vec<Leak>,
}

/// A panel that sends its own sector's signal to other sectors' users.
#[derive(Clone)]
pub struct Leak {
    pub weights: Vec<Complex64>,
    /// To each user, at the large scale.
    pub gains: Vec<f64>,
}

/// Gains in each sample.
pub struct Heard {
    /// With surfaces and without, which differ in the sectors' beams.
    pub direct: [Vec<f64>; 2],
    pub neighbor_panels: Vec<f64>,
    pub serving_panel: Vec<f64>,
}

/// A path over a panel, with its large-scale gain.
struct Reflected<'a> {
    gain: f64,
    sector: usize,
    via: Via<'a>,
    serving: bool,
}

/// Takes the `count` strongest of some paths, and leaves the others in an order that depends on nothing else.
fn take_strongest<P>(paths: &mut Vec<P>, count: usize, gain: impl Fn(&P) -> f64) -> Vec<P> {
    if count > 0 {
        paths.sort_by(|a, b| gain(a).total_cmp(&gain(b)));
    }
    paths.split_off(paths.len().saturating_sub(count))
}

fn add(sums: &mut [f64], gains: impl Iterator<Item = f64>) {
    sums.iter_mut().zip(gains).for_each(|(sum, gain)| *sum += gain);
}

impl World<'_> {
    /// `listens` tells whether a user belongs to another sector.
    pub fn leak(
        &self,
        panel: usize,
        weights: Vec<Complex64>,
        feed: &Feed,
        beam: &[Complex64],
        listens: impl Fn(usize) -> bool,
    ) -> Result<Leak> {
        let mut gains = filled(0.0, self.plan.user_count())?;
        let users: Vec<usize> = (0..gains.len()).filter(|&user| listens(user) && self.faces(panel, user)).collect();
        let sights: Vec<Sight> =
            users.iter().map(|&user| self.sight(HopKind::RisUe, [panel, user])).collect::<Result<_>>()?;
        let transfers =
            Mirror::new(self.panel(panel), &weights, self.band, self.seed)?.transfers(&feed.sight, &sights)?;
        let arrivals = users.iter().zip(&sights).map(|(&user, sight)| (user, sight.departure.opposite()));
        let (own, sent) = (self.fields(NodeKind::Terminal, arrivals)?, radiated(&feed.fields, beam));
        let ports = self.plan.model(NodeKind::Terminal).array().port_count();
        for ((&user, transfer), own) in users.iter().zip(&transfers).zip(own.chunks_exact(ports)) {
            gains[user] = picked_up(own, apply(transfer, sent));
        }
        Ok(Leak { weights, gains })
    }

    /// The strongest paths fade. The others have their large-scale gain in every sample.
    pub fn hear(
        &self,
        user: usize,
        attachment: &Attachment,
        help: Option<&Help>,
        active: &[Activity],
    ) -> Result<Heard> {
        let (settings, samples) = (&self.plan.interference, self.plan.sampling.count());
        let mut direct = if settings.direct { self.direct_paths(user, attachment, active)? } else { Vec::new() };
        // Chosen by the gain without surfaces, so that the results without them do not depend on them.
        let faded = take_strongest(&mut direct, settings.faded[0], |(_, gains)| gains[1]);
        let steady = |case: usize| vec![direct.iter().map(|(_, gains)| gains[case]).sum::<f64>(); samples];
        let mut direct = [steady(0), steady(1)];
        for (sector, _) in faded {
            let response = self.faded(sector, None, user)?;
            direct.iter_mut().zip(&active[sector].beams).for_each(|(sums, beam)| add(sums, response.gains(beam)));
        }

        let mut reflected = match help.filter(|_| settings.serving_panel) {
            Some(help) => self.paths_over(help, active)?,
            None => Vec::new(),
        };
        for (sector, activity) in active.iter().enumerate() {
            for (index, leak) in activity.panels.iter().enumerate().filter(|(_, leak)| leak.gains[user] > 0.0) {
                let via = Via { panel: sector * activity.panels.len() + index, weights: &leak.weights };
                reflected.push(Reflected { gain: leak.gains[user], sector, via, serving: false });
            }
        }
        let faded = take_strongest(&mut reflected, settings.faded[1], |path| path.gain);
        let mut sums = [false, true].map(|serving| {
            vec![reflected.iter().filter(|path| path.serving == serving).map(|path| path.gain).sum::<f64>(); samples]
        });
        for path in faded {
            let response = self.faded(path.sector, Some(path.via), user)?;
            add(&mut sums[usize::from(path.serving)], response.gains(&active[path.sector].beams[0]));
        }
        let [neighbor_panels, serving_panel] = sums;
        Ok(Heard { direct, neighbor_panels, serving_panel })
    }

    /// For each sector but one, the fields of its ports along the sight from its site.
    fn other_sectors(
        &self,
        serving: usize,
        sights: &[Sight],
    ) -> Result<impl Iterator<Item = (usize, Vec<Jones>)> + use<>> {
        let layout = &self.plan.layout;
        let others: Vec<usize> = (0..layout.sectors()).filter(|&sector| sector != serving).collect();
        let departures = others.iter().map(|&sector| (sector, sights[layout.site_of(sector)].departure));
        let fields = self.fields(NodeKind::BaseStation, departures)?;
        let ports = self.plan.model(NodeKind::BaseStation).array().port_count();
        Ok(others
            .into_iter()
            .enumerate()
            .map(move |(index, sector)| (sector, fields[index * ports..][..ports].to_vec())))
    }

    /// Each other sector, and its gains with surfaces and without.
    fn direct_paths(
        &self,
        user: usize,
        attachment: &Attachment,
        active: &[Activity],
    ) -> Result<Vec<(usize, [f64; 2])>> {
        let sights = &attachment.sights;
        let own = self.fields(NodeKind::Terminal, sights.iter().map(|sight| (user, sight.departure.opposite())))?;
        let path = |(sector, fields): (usize, Vec<Jones>)| {
            let (site, ports) = (self.plan.layout.site_of(sector), own.len() / sights.len());
            let (own, transfer) = (&own[site * ports..][..ports], sights[site].transfer(self.band.wavelength_m));
            (
                sector,
                active[sector].beams.each_ref().map(|beam| picked_up(own, apply(&transfer, radiated(&fields, beam)))),
            )
        };
        Ok(self.other_sectors(attachment.sector, sights)?.map(path).collect())
    }

    /// From each other sector over the serving panel.
    fn paths_over<'h>(&self, help: &'h Help, active: &[Activity]) -> Result<Vec<Reflected<'h>>> {
        let (route, layout) = (&help.route, &self.plan.layout);
        let mirror = Mirror::new(self.panel(route.panel), &help.weights, self.band, self.seed)?;
        let (mut sights, mut transfers) = (Vec::new(), Vec::new());
        for sector in (0..layout.sectors()).step_by(layout.sectors_per_site) {
            let sight = self.sight(HopKind::BsRis, [sector, route.panel])?;
            transfers.extend(mirror.transfers(&sight, &route.sights[1..])?);
            sights.push(sight);
        }
        let own = self.fields(NodeKind::Terminal, [(route.user, route.sights[1].departure.opposite())].into_iter())?;
        let path = |(sector, fields): (usize, Vec<Jones>)| {
            let arriving = apply(&transfers[layout.site_of(sector)], radiated(&fields, &active[sector].beams[0]));
            Reflected { gain: picked_up(&own, arriving), sector, via: help.via(), serving: true }
        };
        let counts = |path: &Reflected| {
            let is_own_site = layout.site_of(path.sector) == layout.site_of(route.sector);
            path.gain > 0.0 && (self.plan.interference.own_site_via_panel || !is_own_site)
        };
        Ok(self.other_sectors(route.sector, &sights)?.map(path).filter(counts).collect())
    }
}
