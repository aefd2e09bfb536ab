//! Following tracks.
//!
//! Delays, angles and powers are smooth functions of the place. A ray's phase is the integral of its direction along
//! the way, taken over knots at fixed times, so that a time has one channel whatever was asked before.

use std::sync::Arc;

use super::{Channel, LinkHop};
use crate::error::{Result, check_range, ensure, shown};
use crate::kernel::reduce_turns;
use crate::limits::MAX_TIME_S;
use crate::propagation::Hop;

/// The update distance of TR 38.901 clause 7.6.3.2.
const KNOT_SPACING_M: f64 = 1.0;

/// The longest way that is followed.
const LONGEST_WAY_M: f64 = 1e5;

/// The last knot that a hop has passed.
#[derive(Clone, Debug)]
pub struct Odometer {
    time_s: f64,
    hop: Arc<Hop>,
    /// The phase that each ray has gained since time 0.
    turns: Vec<f64>,
}

impl Odometer {
    /// From the hop at time 0.
    pub fn new(hop: &Arc<Hop>) -> Self {
        Self { time_s: 0.0, hop: hop.clone(), turns: vec![0.0; hop.rays.count()] }
    }

    /// The phases on arriving where `hop` is.
    fn turns_at(&self, hop: &Hop, wavelength_m: f64) -> Vec<f64> {
        let steps_m = [0, 1].map(|end| hop.ends_m[end] - self.hop.ends_m[end]);
        let advances = self.hop.rays.advances_turns(steps_m, wavelength_m);
        advances.iter().zip(&self.turns).map(|(advance, turns)| reduce_turns(turns + advance)).collect()
    }
}

impl Channel {
    /// Moves the nodes to where their tracks have them at a time. The weights stay.
    ///
    /// Evaluating follows the tracks by itself. Moving is for reading path loss and rays, or steering, at that time,
    /// and it spares later evaluations the way up to it.
    pub fn move_to(&mut self, time_s: f64) -> Result<()> {
        check_range("time_s", time_s, -MAX_TIME_S, MAX_TIME_S)?;
        ensure!(
            self.is_tracked(),
            Unsupported,
            "no node of this channel has a track; a velocity alone gives Doppler shifts"
        );
        let mut moved = self.clone();
        moved.follow(time_s)?;
        *self = moved;
        Ok(())
    }

    /// Refuses a time by which the ends of a hop have come too far to be followed.
    pub(super) fn check_way(&self, time_s: f64) -> Result<()> {
        for hop in self.hops.iter().filter(|hop| hop.odometer.is_some()) {
            let way_m: f64 = hop.nodes.iter().map(|&node| self.scene.nodes[node].motion.travelled_m(time_s)).sum();
            ensure!(
                way_m <= LONGEST_WAY_M,
                Limit,
                "by {} s the nodes have moved past the limit of {LONGEST_WAY_M} m",
                shown(time_s)
            );
        }
        Ok(())
    }

    /// [`Self::move_to`] for a channel that is given up if this fails.
    pub(super) fn follow(&mut self, time_s: f64) -> Result<()> {
        if time_s == self.epoch_s {
            return Ok(());
        }
        self.check_way(time_s)?;
        for index in 0..self.hops.len() {
            if let Some(odometer) = self.hops[index].odometer.take() {
                self.hops[index] = self.followed(&self.hops[index], odometer, time_s)?;
            }
        }
        self.epoch_s = time_s;
        self.refresh()
    }

    fn followed(&self, &LinkHop { kind, nodes, .. }: &LinkHop, mut odometer: Odometer, time_s: f64) -> Result<LinkHop> {
        let (motions, wavelength_m) = (nodes.map(|node| &self.scene.nodes[node].motion), self.band().wavelength_m);
        if time_s < odometer.time_s {
            odometer = Odometer::new(&Arc::new(self.hop_at(kind, nodes, Some(0.0))?));
        }
        loop {
            let speed_mps: f64 = motions.iter().map(|motion| motion.at(odometer.time_s).1.norm()).sum();
            let turns_s = motions.map(|motion| motion.next_turn_s(odometer.time_s));
            let knot_s = (odometer.time_s + KNOT_SPACING_M / speed_mps).min(turns_s[0]).min(turns_s[1]);
            if knot_s > time_s {
                break;
            }
            let hop = self.hop_at(kind, nodes, Some(knot_s))?;
            odometer = Odometer { time_s: knot_s, turns: odometer.turns_at(&hop, wavelength_m), hop: Arc::new(hop) };
        }
        let mut hop = self.hop_at(kind, nodes, Some(time_s))?;
        hop.rays.advance(&odometer.turns_at(&hop, wavelength_m));
        Ok(LinkHop { kind, nodes, hop: Arc::new(hop), odometer: Some(odometer) })
    }

    /// Runs `work` on the channel as it is at a time, with the time since its rays were drawn.
    pub(super) fn at_time<R>(&self, time_s: f64, work: impl FnOnce(&Self, f64) -> Result<R>) -> Result<R> {
        check_range("time_s", time_s, -MAX_TIME_S, MAX_TIME_S)?;
        if !self.is_tracked() {
            return work(self, time_s);
        }
        let mut moved = self.clone();
        moved.follow(time_s)?;
        work(&moved, 0.0)
    }
}
