//! Rays, antennas and surfaces become taps, frequency responses and filters.

mod batch;
mod control;
mod convolver;
mod draw;
pub(crate) mod engine;
mod evaluate;
mod filter;
mod gain;
mod insides;
mod optimize;
mod plan;
mod prune;
mod route;
pub(crate) mod rsrp;
mod selection;
pub(crate) mod straight;
mod track;
mod tuner;

use std::sync::Arc;

pub use batch::{Batch, Link};
pub use filter::{Filter, FilterInfo};
pub use insides::{CellShape, PruningInfo};
pub use tuner::Tuner;

use self::engine::PanelState;
use self::route::Route;
use self::track::Odometer;
use crate::choice::HopKind;
use crate::error::{Result, ensure, error};
use crate::propagation::Hop;
use crate::scenario::{Node, Scene};
use crate::surface::{Band, Panel};

/// A part of a channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// The direct link's taps, then each route's.
    Total,
    /// The direct link.
    Direct,
    /// All routes over surfaces.
    Cascaded,
    /// One route, by its index in the scenario.
    Route(usize),
}

/// The sizes of a part of a channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// The receiver's ports.
    pub rx_ports: usize,
    /// The transmitter's ports.
    pub tx_ports: usize,
    /// The taps. A blocked part has none.
    pub taps: usize,
}

/// One draw of the channel between a base station and a terminal, in either direction.
///
/// It holds rays and weights. Evaluating it never draws again, and it does not depend on its scenario's later life.
#[derive(Clone, Debug)]
pub struct Channel {
    scene: Arc<Scene>,
    seed: u64,
    /// The base station and the terminal.
    ends: [usize; 2],
    downlink: bool,
    hops: Vec<LinkHop>,
    /// The direct link, then the scenario's routes.
    routes: Vec<Route>,
    panels: Vec<PanelState>,
    /// The time along a track that the rays are drawn for.
    epoch_s: f64,
    /// The amplitude that normalises the draw.
    scale: f64,
    warnings: Vec<String>,
}

#[derive(Clone, Debug)]
struct LinkHop {
    kind: HopKind,
    /// The one with the base station's role first.
    nodes: [usize; 2],
    hop: Arc<Hop>,
    /// On a hop that follows a track.
    odometer: Option<Odometer>,
}

impl Channel {
    /// The downlink between two nodes of a scene that no scenario describes.
    pub(crate) fn of_scene(scene: Scene, names: [&str; 2], seed: u64) -> Result<Self> {
        Self::draw(&Arc::new(scene), names, seed, None)
    }

    /// The sizes of a part.
    pub fn shape(&self, part: Part) -> Result<Shape> {
        let [rx_ports, tx_ports] = self.ports();
        Ok(Shape { rx_ports, tx_ports, taps: self.routes_of(part)?.iter().map(|route| route.tap_count).sum() })
    }

    /// Where the scenario or this draw is outside a model's stated range, or a setting has no effect.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The receiver's and the transmitter's.
    fn ports(&self) -> [usize; 2] {
        let [station, terminal] = self.ends.map(|end| self.scene.nodes[end].array().port_count());
        if self.downlink { [terminal, station] } else { [station, terminal] }
    }

    fn links(&self) -> usize {
        self.ports().iter().product()
    }

    fn carrier_hz(&self) -> f64 {
        self.scene.carriers_hz[usize::from(!self.downlink)]
    }

    fn band(&self) -> Band {
        Band::at_carrier(self.carrier_hz())
    }

    fn routes_of(&self, part: Part) -> Result<&[Route]> {
        let count = self.routes.len() - 1;
        Ok(match part {
            Part::Total => &self.routes,
            Part::Direct => &self.routes[..1],
            Part::Cascaded => &self.routes[1..],
            Part::Route(index) => {
                ensure!(
                    index < count,
                    Invalid,
                    "route {index} was asked for, but the scenario has {count} routes, counted from 0"
                );
                &self.routes[index + 1..index + 2]
            }
        })
    }

    /// The index among the panels of the surface with this name.
    fn find_panel(&self, surface: &str) -> Result<usize> {
        let node = self.scene.find("surface", surface)?;
        self.scene.nodes[node].as_surface()?;
        let found = self.panels.iter().position(|state| state.node == node);
        found.ok_or_else(|| error!(Invalid, "surface \"{surface}\" is on none of the routes"))
    }

    fn surface_node(&self, panel: usize) -> &Node {
        &self.scene.nodes[self.panels[panel].node]
    }

    fn panel(&self, panel: usize) -> &Panel {
        &self.surface_node(panel).surface().panel
    }

    pub(crate) fn is_tracked(&self) -> bool {
        self.hops.iter().any(|hop| hop.odometer.is_some())
    }
}
