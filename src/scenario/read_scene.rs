//! From a description to a scene: defaults, and the checks that involve more than one setting.

use super::Setting::*;
use super::description::{Described, find_node};
use super::motion::Motion;
use super::node::Body;
use super::reader::Reader;
use super::rule::Stored;
use super::{Node, Prune, RouteLoss, Scenario, Scene};
use crate::choice::{self, Choice, HopKind, NodeKind, Pruning};
use crate::error::{Result, check_room, check_size, ensure};
use crate::geometry::{Frame, Vector};
use crate::limits::{MAX_CELLS, MAX_PORTS, MAX_ROUTES, MIN_SEPARATION_M};
use crate::propagation::{Enclosure, HopModel, Surroundings};
use crate::random::Key;

/// Antenna elements of all nodes together, and cells of all surfaces on routes together.
const MOST_ELEMENTS: usize = 16 * MAX_CELLS;

impl Scene {
    pub(super) fn read(scenario: &Scenario) -> Result<Self> {
        let top = Reader::new(&scenario.settings);
        let (environment, tables) =
            (top.required(Environment, Reader::choice)?, top.choice(Tables).unwrap_or(choice::Tables::V17));
        let carrier_hz = top.required(CarrierHz, Reader::number)?;
        let flag = |setting| top.flag(setting).unwrap_or(false);
        let mut scene = Self {
            environment,
            tables,
            carriers_hz: [carrier_hz, top.number(UplinkCarrierHz).unwrap_or(carrier_hz)],
            wavefront: top.choice(Wavefront).unwrap_or(choice::Wavefront::Auto),
            spatial_consistency: flag(SpatialConsistency),
            non_stationarity: flag(NonStationarity),
            beam_squint: flag(BeamSquint),
            normalize: flag(Normalize),
            straight: false,
            prune: match top.choice(PruningMethod).unwrap_or(Pruning::None) {
                Pruning::None => Prune::Nothing,
                Pruning::PowerShare => Prune::ToShare(top.number(PruningPowerShare).unwrap_or(0.95)),
                Pruning::Threshold => Prune::BelowDb(top.number(PruningThresholdDb).unwrap_or(25.0)),
            },
            power_control: [[1.0, 0.0]; 2],
            hop_models: [HopModel::new(Surroundings::new(environment, tables)); 4],
            nodes: Vec::with_capacity(scenario.nodes.len()),
            indices: scenario.indices.clone(),
            routes: Vec::new(),
            supplied: scenario.rays.clone(),
            warnings: scenario.notes.clone(),
        };
        let mut elements = 0;
        for described in &scenario.nodes {
            // An array is allocated plainly, which would abort where memory runs out.
            if elements >= MAX_PORTS {
                check_room(256 * MAX_PORTS)?;
            }
            let place = format!("{} \"{}\"", described.kind, described.name);
            let node = scene.read_node(described, &place).map_err(|error| error.at(&place))?;
            if let Body::Array(array) = &node.body {
                elements = check_size("antenna elements in all", &[elements + array.element_count()], MOST_ELEMENTS)?;
            }
            scene.nodes.push(node);
        }
        scene.read_routes(&top)?;
        if !scene.routes.is_empty() {
            scene.power_control =
                [PowerControlNlos, PowerControlLos].map(|setting| top.array(setting).unwrap_or([1.0, 0.0]));
        }
        for &kind in HopKind::ALL {
            let (reader, place) = (Reader::new(&scenario.hops[kind.index()]), format!("hops.{kind}"));
            if scene.has_hops(kind) {
                scene.hop_models[kind.index()] = reader.hop_model(kind, &top).map_err(|error| error.at(&place))?;
            }
            scene.warnings.extend(reader.unused(&format!("{place}: ")));
        }
        scene.check_nodes_against_hops()?;
        scene.warnings.extend(top.unused(""));
        Ok(scene)
    }

    fn has_hops(&self, kind: HopKind) -> bool {
        match kind {
            HopKind::BsUe => true,
            HopKind::BsRis | HopKind::RisUe => !self.routes.is_empty(),
            HopKind::RisRis => self.routes.iter().any(|route| route.len() > 1),
        }
    }

    fn read_node(&mut self, described: &Described, place: &str) -> Result<Node> {
        let (reader, mut warnings) = (Reader::new(&described.settings), Vec::new());
        let start_m = described.position_m;
        reader.at_most_one(&[VelocityMps, TrackPositionsM])?;
        let motion = if reader.has(TrackTimesS) || reader.has(TrackPositionsM) {
            Motion::track(
                start_m,
                reader.required(TrackTimesS, Reader::numbers)?,
                reader.required(TrackPositionsM, Reader::points)?,
            )?
        } else {
            Motion::Steady { start_m, velocity_mps: reader.array(VelocityMps).map_or(Vector::zeros(), Vector::from) }
        };
        let body = match described.kind {
            NodeKind::Surface => {
                Body::Surface(reader.surface(&described.name, &self.indices, self.carriers_hz, &mut warnings)?.into())
            }
            _ => Body::Array(reader.antenna_array(self.wavelength_m(), &mut warnings)?),
        };
        let is_sector = |node: &&Node| {
            node.kind == NodeKind::BaseStation && (node.motion.at(0.0).0 - start_m).norm() < MIN_SEPARATION_M
        };
        let site = (described.kind == NodeKind::BaseStation).then(|| self.nodes.iter().find(is_sector)).flatten();
        let orientation_deg = reader.array(OrientationDeg).unwrap_or_default();
        let node = Node {
            name: described.name.clone(),
            kind: described.kind,
            key: site.map_or(Key::of(&described.name), |first| first.key),
            motion,
            image_m: Vector::zeros(),
            orientation_deg,
            frame: Frame::from_degrees(orientation_deg),
            enclosure: self.read_enclosure(&reader)?,
            body,
        };
        self.warnings.extend(warnings.iter().map(|warning| format!("{place}: {warning}")));
        self.warnings.extend(reader.unused(&format!("{place}: ")));
        Ok(node)
    }

    fn read_enclosure(&self, reader: &Reader) -> Result<Enclosure> {
        use choice::Penetration::{High, Low, LowA, Random};
        let mut enclosure = Enclosure::default();
        enclosure.penetration = reader.choice(Penetration).unwrap_or(enclosure.penetration);
        ensure!(
            enclosure.penetration != LowA || self.tables == choice::Tables::V19,
            Invalid,
            "the penetration low-a needs tables = \"V19\""
        );
        if matches!(enclosure.penetration, Low | High | LowA | Random) {
            enclosure.indoor_distance_m = reader.number(IndoorDistanceM);
        }
        if enclosure.penetration == Random {
            enclosure.indoor_probability = reader.number(IndoorProbability).unwrap_or(enclosure.indoor_probability);
            enclosure.high_loss_probability =
                reader.number(HighLossProbability).unwrap_or(enclosure.high_loss_probability);
        }
        Ok(enclosure)
    }

    fn read_routes(&mut self, top: &Reader) -> Result<()> {
        let surfaces: Vec<usize> =
            (0..self.nodes.len()).filter(|&node| self.nodes[node].kind == NodeKind::Surface).collect();
        let surface = |name: &String| {
            let node = find_node(&self.indices, "a surface in routes", name)?;
            self.nodes[node].as_surface().map(|_| node).map_err(|error| error.at("routes"))
        };
        self.routes = match top.get(Routes) {
            Some(Stored::Routes(routes)) => {
                routes.iter().map(|route| route.iter().map(surface).collect()).collect::<Result<_>>()?
            }
            _ => surfaces.iter().map(|&surface| vec![surface]).collect(),
        };
        check_size("routes", &[self.routes.len()], MAX_ROUTES)?;
        let mut cells = 0;
        for node in surfaces {
            let (name, surface) = (&self.nodes[node].name, self.nodes[node].surface());
            let mut routes = self.routes.iter().filter(|route| route.contains(&node)).peekable();
            if routes.peek().is_none() {
                self.warnings.push(format!("surface \"{name}\" is on none of the routes"));
                continue;
            }
            cells = check_size("cells of all surfaces", &[cells + surface.panel.lattice.cells()], MOST_ELEMENTS)?;
            if surface.loss != RouteLoss::Geometric && routes.any(|route| route.len() > 1) {
                self.warnings
                    .push(format!("surface \"{name}\": pathloss.model has no effect on a route over two surfaces"));
            }
        }
        Ok(())
    }

    fn check_nodes_against_hops(&mut self) -> Result<()> {
        for &nodes in self.supplied.keys() {
            let on_track = nodes.iter().any(|&node| self.nodes[node].motion.is_track());
            ensure!(!on_track, Invalid, "{}: supplied rays cannot follow a track", self.hop_name(nodes));
        }
        let environments = || {
            let kinds = HopKind::ALL.iter().filter(|&&kind| self.has_hops(kind));
            kinds.map(|kind| self.hop_models[kind.index()].surroundings.environment)
        };
        let all_indoors = environments().all(|environment| environment.is_office() || environment.is_factory());
        let in_model = self.carriers_hz.iter().all(|carrier_hz| (0.5e9..=100e9).contains(carrier_hz));
        if !in_model && environments().any(|environment| environment != choice::Environment::FreeSpace) {
            self.warnings.push("a carrier_hz is outside TR 38.901's range, 0.5 to 100 GHz".to_owned());
        }
        for node in
            self.nodes.iter().filter(|node| all_indoors && node.enclosure.penetration != choice::Penetration::None)
        {
            self.warnings
                .push(format!("{} \"{}\": penetration has no effect in an indoor environment", node.kind, node.name));
        }
        Ok(())
    }
}
