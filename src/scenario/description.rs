//! A scenario as its user wrote it: nodes and settings.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use super::rule::{Stored, check_name};
use super::{Scene, Scope, Setting};
use crate::choice::{Environment, HopKind, NodeKind};
use crate::error::{Error, ErrorKind, Result, check_size, ensure, error, nearest};
use crate::geometry::Vector;
use crate::limits::{MAX_NODES, MIN_SEPARATION_M};
use crate::propagation::{Ray, SuppliedRays};
use crate::value::Value;

pub(super) type Settings = BTreeMap<Setting, Stored>;

/// What a setting belongs to.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Owner<'a> {
    /// The scenario as a whole.
    Scenario,
    /// The node of this name.
    Node(&'a str),
    /// Every hop of this kind.
    Hops(HopKind),
}

#[derive(Clone, Debug)]
pub(super) struct Described {
    pub name: String,
    pub kind: NodeKind,
    pub position_m: Vector,
    pub settings: Settings,
}

/// Nodes and settings, from which channels are drawn.
///
/// Each value is checked as it is set. How the settings fit together is checked by [`Scenario::check`] and by the
/// first draw, so they can be set in any order.
#[derive(Clone, Debug)]
pub struct Scenario {
    pub(super) settings: Settings,
    pub(super) hops: [Settings; 4],
    pub(super) nodes: Vec<Described>,
    pub(super) indices: BTreeMap<String, usize>,
    /// By the nodes of the hop, the one with the base station's role first.
    pub(super) rays: BTreeMap<[usize; 2], Arc<SuppliedRays>>,
    /// Warnings from reading a file.
    pub(super) notes: Vec<String>,
    scene: OnceLock<Result<Arc<Scene>>>,
}

impl HopKind {
    pub(crate) fn index(self) -> usize {
        self as usize - Self::BsUe as usize
    }

    /// The kind of the hop between two nodes, and whether the first has the base station's role.
    pub(crate) fn between(nodes: [(NodeKind, &str); 2]) -> Result<(Self, bool)> {
        use NodeKind::*;
        let [(first_kind, first), (second_kind, second)] = nodes;
        let kind = match (first_kind, second_kind) {
            (BaseStation, Terminal) | (Terminal, BaseStation) => Self::BsUe,
            (BaseStation, Surface) | (Surface, BaseStation) => Self::BsRis,
            (Surface, Terminal) | (Terminal, Surface) => Self::RisUe,
            (Surface, Surface) if first != second => Self::RisRis,
            _ => return Err(error!(Invalid, "no hop joins {first_kind} \"{first}\" and {second_kind} \"{second}\"")),
        };
        Ok((kind, (first_kind as i32, first) < (second_kind as i32, second)))
    }
}

/// The index of the node that the argument `what` names.
pub(super) fn find_node(indices: &BTreeMap<String, usize>, what: &str, name: &str) -> Result<usize> {
    indices.get(name).copied().ok_or_else(|| {
        let hint =
            nearest(name, indices.keys().map(String::as_str)).map(|meant| format!("; did you mean \"{meant}\"?"));
        error!(UnknownName, "{what} is \"{name}\", but no node has that name{}", hint.unwrap_or_default())
    })
}

impl Scenario {
    /// A scenario without nodes.
    pub fn new(environment: Environment, carrier_hz: f64) -> Result<Self> {
        let mut scenario = Self::empty();
        scenario.set(Owner::Scenario, Setting::Environment, environment)?;
        scenario.set(Owner::Scenario, Setting::CarrierHz, carrier_hz)?;
        Ok(scenario)
    }

    pub(crate) fn empty() -> Self {
        let (settings, hops, nodes, indices, rays, notes, scene) = Default::default();
        Self { settings, hops, nodes, indices, rays, notes, scene }
    }

    /// Adds a node. Base stations on one spot are the sectors of a site; no other nodes may share one.
    pub fn add_node(&mut self, kind: NodeKind, name: &str, position_m: [f64; 3]) -> Result<()> {
        check_name("name", name)?;
        ensure!(!self.indices.contains_key(name), Invalid, "two nodes have the name \"{name}\"");
        check_size("nodes", &[self.nodes.len() + 1], MAX_NODES)?;
        let checked = Setting::PositionM.rule().check("position_m", position_m.into(), &[]);
        checked.map_err(|error| error.at(format_args!("{kind} \"{name}\"")))?;
        self.check_spot(kind, name, position_m.into())?;
        self.indices.insert(name.to_owned(), self.nodes.len());
        self.nodes.push(Described {
            name: name.to_owned(),
            kind,
            position_m: position_m.into(),
            settings: Settings::new(),
        });
        self.scene.take();
        Ok(())
    }

    fn check_spot(&self, kind: NodeKind, name: &str, position_m: Vector) -> Result<()> {
        let clashes = |other: &&Described| {
            (other.position_m - position_m).norm_squared() < MIN_SEPARATION_M * MIN_SEPARATION_M
                && other.name != name
                && (other.kind, kind) != (NodeKind::BaseStation, NodeKind::BaseStation)
        };
        self.nodes.iter().find(clashes).map_or(Ok(()), |other| Err(on_one_spot(&other.name, name)))
    }

    /// Gives a setting a value, in place of any that it had.
    pub fn set(&mut self, owner: Owner, setting: Setting, value: impl Into<Value>) -> Result<()> {
        self.set_from_lines(owner, setting, value.into(), &[])
    }

    /// `lines` are those of a table's rows in their file.
    pub(crate) fn set_from_lines(&mut self, owner: Owner, setting: Setting, value: Value, lines: &[u64]) -> Result<()> {
        let place = self.admit(owner, setting)?;
        let checked = setting.rule().check(setting.local_key(), value, lines);
        match (owner, checked.map_err(|error| if owner == Owner::Scenario { error } else { error.at(place) })?) {
            (Owner::Node(name), Stored::Numbers(position_m)) if setting == Setting::PositionM => {
                let (index, position_m) = (self.indices[name], Vector::from_column_slice(&position_m));
                self.check_spot(self.nodes[index].kind, name, position_m)?;
                self.nodes[index].position_m = position_m;
            }
            (_, stored) => drop(self.settings_mut(owner).insert(setting, stored)),
        }
        self.scene.take();
        Ok(())
    }

    /// Returns a setting to its default.
    pub fn unset(&mut self, owner: Owner, setting: Setting) -> Result<()> {
        self.admit(owner, setting)?;
        let required = matches!(
            setting,
            Setting::Environment | Setting::CarrierHz | Setting::PositionM | Setting::Rows | Setting::Columns
        );
        ensure!(!required, Invalid, "{} has no default", setting.key());
        self.settings_mut(owner).remove(&setting);
        self.scene.take();
        Ok(())
    }

    /// The owner in words, if it exists and has this setting.
    fn admit(&self, owner: Owner, setting: Setting) -> Result<String> {
        let (scope, place) = match owner {
            Owner::Scenario => (Scope::Scenario, "the scenario as a whole".to_owned()),
            Owner::Hops(kind) => (Scope::Hop, format!("hops.{kind}")),
            Owner::Node(name) => {
                let kind = self.nodes[find_node(&self.indices, "node", name)?].kind;
                (Scope::Node(kind), format!("{kind} \"{name}\""))
            }
        };
        ensure!(scope.rows().any(|row| row.0 == setting), Invalid, "{} is not a setting of {place}", setting.key());
        Ok(place)
    }

    fn settings_mut(&mut self, owner: Owner) -> &mut Settings {
        match owner {
            Owner::Scenario => &mut self.settings,
            Owner::Hops(kind) => &mut self.hops[kind.index()],
            Owner::Node(name) => &mut self.nodes[self.indices[name]].settings,
        }
    }

    /// Adds a route over these surfaces, from the base station on. Once there is one, only added routes are used.
    pub fn add_route(&mut self, surfaces: &[&str]) -> Result<()> {
        for name in surfaces {
            let kind = self.nodes[find_node(&self.indices, "a surface of the route", name)?].kind;
            ensure!(kind == NodeKind::Surface, Invalid, "a route names the {kind} \"{name}\", but takes surfaces only");
        }
        let mut routes = match self.settings.get(&Setting::Routes) {
            Some(Stored::Routes(routes)) => routes.clone(),
            _ => Vec::new(),
        };
        routes.push(surfaces.iter().map(|&name| name.to_owned()).collect());
        self.set(Owner::Scenario, Setting::Routes, Value::WordRows(routes))
    }

    /// Supplies the rays that leave `from` and reach `to`, in place of that hop's model. None restores the model.
    pub fn set_rays(&mut self, from: &str, to: &str, rays: &[Ray]) -> Result<()> {
        self.set_placed_rays(from, to, rays, |index| format!("rays[{index}]"))
    }

    /// `place` names a ray by its index.
    pub(crate) fn set_placed_rays(
        &mut self,
        from: &str,
        to: &str,
        rays: &[Ray],
        place: impl Fn(usize) -> String,
    ) -> Result<()> {
        let ends = [find_node(&self.indices, "from", from)?, find_node(&self.indices, "to", to)?];
        let (_, in_order) = HopKind::between(ends.map(|end| (self.nodes[end].kind, self.nodes[end].name.as_str())))?;
        let ends = if in_order { ends } else { [ends[1], ends[0]] };
        if rays.is_empty() {
            self.rays.remove(&ends);
        } else {
            self.rays.insert(ends, Arc::new(SuppliedRays::new(rays, !in_order, place)?));
        }
        self.scene.take();
        Ok(())
    }

    /// A text that differs between scenarios whose nodes or settings do, in whatever order those were given.
    pub(crate) fn canonical_text(&self) -> String {
        let nodes: Vec<_> = self.indices.values().map(|&index| &self.nodes[index]).collect();
        format!("{:?} {:?} {nodes:?}", self.settings, self.hops)
    }

    pub(crate) fn note(&mut self, warning: &str) {
        self.notes.push(warning.to_owned());
        self.scene.take();
    }

    /// Checks that the settings fit together, and returns the warnings about them.
    pub fn check(&self) -> Result<&[String]> {
        Ok(&self.scene()?.warnings)
    }

    pub(crate) fn scene(&self) -> Result<&Arc<Scene>> {
        remembered(&self.scene, || Scene::read(self).map(Arc::new))
    }
}

/// The first outcome of `make`, unless that is a lack of memory, which may pass.
pub fn remembered<T>(cell: &OnceLock<Result<T>>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    let outcome = match cell.get() {
        Some(outcome) => outcome,
        None => match make() {
            Err(error) if error.kind() == ErrorKind::Memory => return Err(error),
            outcome => cell.get_or_init(|| outcome),
        },
    };
    outcome.as_ref().map_err(Error::clone)
}

pub(super) fn on_one_spot(first: &str, second: &str) -> Error {
    error!(Invalid, "\"{first}\" and \"{second}\" are on one spot: position_m must differ")
}

impl Setting {
    /// The key within its owner's table.
    pub(crate) fn local_key(self) -> &'static str {
        self.key().trim_start_matches("hops.")
    }
}
