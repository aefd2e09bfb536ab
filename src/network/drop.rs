//! One drop from its placed nodes to each user's results.

use num_complex::Complex64;

use super::attach::{Attachment, Feed};
use super::choice::OtherWeights;
use super::interference::Activity;
use super::link::{first_port, mean};
use super::metric::{Metric, UserRecord};
use super::schedule;
use super::serve::Service;
use super::world::World;
use crate::error::{Result, filled};
use crate::parallel;
use crate::propagation::Sight;
use crate::random::purpose;
use crate::units::db_from_power;

/// A drop whose users are attached.
pub struct Attached<'a> {
    world: &'a World<'a>,
    threads: usize,
    feeds: Vec<Feed>,
    /// With each user's best panel.
    users: Vec<(Attachment, Option<(usize, Sight)>)>,
    /// The users of each sector, in a random order. The first is the one that the other sectors hear it serve.
    queues: Vec<Vec<usize>>,
}

impl<'a> Attached<'a> {
    pub fn new(world: &'a World<'a>, threads: usize) -> Result<Self> {
        let plan = world.plan;
        let feeds = parallel::map(1, plan.panel_count(), |panel| world.feed(panel))?;
        let users = parallel::map(threads, plan.user_count(), |user| {
            let attachment = world.attach(user)?;
            let offer = world.best_panel(&feeds, attachment.sector, user)?;
            Ok((attachment, offer))
        })?;
        let mut order: Vec<usize> = (0..users.len()).collect();
        order.sort_by_cached_key(|&user| world.user(user).own_key(world.seed).joined(purpose!("turn")).stream().bits());
        let mut queues = vec![Vec::new(); plan.layout.sectors()];
        order.into_iter().for_each(|user| queues[users[user].0.sector].push(user));
        Ok(Self { world, threads, feeds, users, queues })
    }

    pub fn run(&self) -> Result<Vec<UserRecord>> {
        let active = parallel::map(self.threads, self.queues.len(), |sector| self.activity(sector))?;
        let (mut records, rates): (Vec<_>, Vec<_>) =
            parallel::map(self.threads, self.users.len(), |user| self.measure(user, &active))?.into_iter().unzip();
        let metrics = [
            [Metric::RoundRobinBps, Metric::ProportionalFairBps],
            [Metric::RoundRobinWithoutRisBps, Metric::ProportionalFairWithoutRisBps],
        ];
        for (queue, case) in self.queues.iter().flat_map(|queue| [(queue, 0), (queue, 1)]) {
            let rates: Vec<&[f64]> = queue.iter().map(|&user| &rates[user][case][..]).collect();
            let shares = [schedule::round_robin(&rates), schedule::proportional_fair(&rates)];
            for (metric, shares) in metrics[case].into_iter().zip(shares) {
                queue.iter().zip(shares).for_each(|(&user, share)| records[user][metric] = share);
            }
        }
        Ok(records)
    }

    fn serve(&self, user: usize) -> Result<Service> {
        self.world.serve(user, &self.users[user].0, self.users[user].1, &self.feeds)
    }

    /// A sector without users still sends, from its first port.
    fn activity(&self, sector: usize) -> Result<Activity> {
        let (world, plan) = (self.world, self.world.plan);
        let ports = world.sector(sector).array().port_count();
        let beams = match self.queues[sector].first().filter(|_| ports > 1) {
            Some(&user) => self.serve(user).map(|service| [service.with_ris.beam, service.without_ris.beam])?,
            None => [first_port(ports), first_port(ports)],
        };
        let count = if plan.interference.neighbor_panels { plan.panels.per_sector } else { 0 };
        let panels = (sector * count..(sector + 1) * count).map(|panel| {
            let listens = |user: usize| self.users[user].0.sector != sector;
            world.leak(panel, self.other_weights(sector, panel)?, &self.feeds[panel], &beams[0], listens)
        });
        Ok(Activity { panels: panels.collect::<Result<_>>()?, beams })
    }

    fn other_weights(&self, sector: usize, panel: usize) -> Result<Vec<Complex64>> {
        let node = self.world.panel(panel);
        match self.world.plan.interference.other_weights {
            OtherWeights::Random => return Ok(node.surface().panel.random_weights(node.own_key(self.world.seed))),
            OtherWeights::Identity => {}
            OtherWeights::OwnUser => {
                let is_offered = |user: &&usize| self.users[**user].1.is_some_and(|(offered, _)| offered == panel);
                for &user in self.queues[sector].iter().filter(is_offered) {
                    if let Some(help) = self.serve(user)?.help {
                        return Ok(help.weights);
                    }
                }
            }
        }
        filled(Complex64::ONE, node.surface().panel.lattice.cells())
    }

    /// All but a user's throughput, and its rate in each slot with surfaces and without.
    fn measure(&self, user: usize, active: &[Activity]) -> Result<(UserRecord, [Vec<f64>; 2])> {
        let (world, plan, attachment) = (self.world, self.world.plan, &self.users[user].0);
        let service = self.serve(user)?;
        let heard = world.hear(user, attachment, service.help.as_ref(), active)?;
        let dbm = |gains: &[f64]| db_from_power(mean(gains).abs() * plan.subcarrier_mw);

        let mut record = UserRecord::EMPTY;
        [record[Metric::X_M], record[Metric::Y_M], record[Metric::HeightM]] = world.user(user).position_m().into();
        record[Metric::Indoor] = world.is_indoors(user).into();
        record[Metric::Sector] = attachment.sector as f64;
        record[Metric::Los] = (attachment.sights[plan.layout.site_of(attachment.sector)].los >= 0.5).into();
        record[Metric::RisAdvantageDb] = service.advantage_db;
        if let Some(help) = &service.help {
            let (panel, distance_m) = (help.route.panel, help.route.sights[1].distance_m);
            (record[Metric::Panel], record[Metric::RisDistanceM]) = (panel as f64, distance_m);
            record[Metric::NearField] =
                (distance_m < world.panel(panel).rayleigh_distance_m(world.band.wavelength_m)).into();
        }
        record[Metric::InterferenceDirectDbm] = dbm(&heard.direct[0]);
        record[Metric::InterferenceNeighborPanelsDbm] = dbm(&heard.neighbor_panels);
        record[Metric::InterferenceServingPanelDbm] = dbm(&heard.serving_panel);

        let [mut with_ris, without_ris] = heard.direct;
        for ((sum, neighbors), serving) in with_ris.iter_mut().zip(heard.neighbor_panels).zip(heard.serving_panel) {
            *sum += neighbors + serving;
        }
        let cases = [
            (Metric::RsrpDbm, Metric::SinrDb, service.with_ris.gains, with_ris),
            (Metric::RsrpWithoutRisDbm, Metric::SinrWithoutRisDb, service.without_ris.gains, without_ris),
        ];
        let rates = cases.map(|(rsrp, sinr, signal, interference)| {
            (record[rsrp], record[sinr]) =
                (dbm(&signal), db_from_power(mean(&signal) / (mean(&interference) + plan.noise)));
            let rate_bps = |(signal, interference): (&f64, &f64)| {
                let shannon = (signal / (interference + plan.noise)).ln_1p() / std::f64::consts::LN_2;
                plan.bandwidth_hz * (plan.shannon_share * shannon).min(plan.most_bps_per_hz)
            };
            let rates_bps: Vec<f64> = signal.iter().zip(&interference).map(rate_bps).collect();
            rates_bps.chunks(plan.sampling.offsets_hz.len()).map(mean).collect()
        });
        Ok((record, rates))
    }
}
