//! A network as its user wrote it.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::OnceLock;

use super::plan::Plan;
use super::setting::{self, NetworkSetting};
use crate::choice::{Choice, Environment, HopKind, NodeKind};
use crate::error::{Result, ensure, error, nearest};
use crate::random::Key;
use crate::scenario::{Keyed, Owner, Scenario, Scope, Setting, Stored, remembered};
use crate::value::Value;

/// What a setting of a network belongs to.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Group {
    /// The network as a whole.
    Network,
    /// Every sector, panel or user.
    Nodes(NodeKind),
    /// Every hop of this kind.
    Hops(HopKind),
}

/// A setting that a network takes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum AnySetting {
    /// One that means what it does in a scenario.
    Scenario(Setting),
    /// One of a network's own.
    Network(NetworkSetting),
}

impl From<Setting> for AnySetting {
    fn from(setting: Setting) -> Self {
        Self::Scenario(setting)
    }
}

impl From<NetworkSetting> for AnySetting {
    fn from(setting: NetworkSetting) -> Self {
        Self::Network(setting)
    }
}

/// The starts of a scenario's keys that a network decides itself, or has no use for.
const NOT_IN_NETWORKS: [&str; 11] = [
    "uplink_carrier_hz",
    "normalize",
    "routes",
    "power_control.",
    "position_m",
    "velocity_mps",
    "track.",
    "phases",
    "weights",
    "steer.",
    "pathloss.",
];

impl AnySetting {
    pub(crate) fn id(self) -> i32 {
        match self {
            Self::Scenario(setting) => setting as i32,
            Self::Network(setting) => setting as i32,
        }
    }

    pub(crate) fn from_id(id: i32) -> Result<Self> {
        let own = setting::all_rows().find(|row| row.0 as i32 == id).map(|row| row.0.into());
        own.or_else(|| Setting::from_id(id).ok().map(Self::from)).ok_or_else(|| {
            error!(Invalid, "setting is {id}, which is no RISCHAN_NETWORK_SETTING_ or RISCHAN_SETTING_ constant")
        })
    }

    fn local_key(self) -> &'static str {
        match self {
            Self::Scenario(setting) => setting.local_key(),
            Self::Network(setting) => setting.local_key(),
        }
    }

    /// The setting with this key of network files, such as `surface.rows` or `hops.bs_ue.condition`, and its group.
    pub fn from_key(key: &str) -> Result<(Group, Self)> {
        let all = Self::all();
        let found = all.iter().find(|(known, ..)| known.eq_ignore_ascii_case(key));
        found.map(|&(_, group, setting)| (group, setting)).ok_or_else(|| {
            let meant = nearest(key, all.iter().map(|(known, ..)| known.as_str())).unwrap_or_default();
            error!(UnknownName, "unknown key \"{key}\"; did you mean \"{meant}\"?")
        })
    }

    /// Every setting of every group, with its key.
    pub fn all() -> Vec<(String, Group, Self)> {
        let hops = [HopKind::BsUe, HopKind::BsRis, HopKind::RisUe].map(Group::Hops);
        let groups = [Group::Network].into_iter().chain(NodeKind::ALL.iter().copied().map(Group::Nodes)).chain(hops);
        groups.flat_map(|group| group.settings().map(move |setting| (group.key(setting), group, setting))).collect()
    }
}

impl Group {
    fn settings(self) -> impl Iterator<Item = AnySetting> {
        let (scope, own) = match self {
            Self::Network => (Some(Scope::Scenario), Some(None)),
            Self::Nodes(kind) => (Some(Scope::Node(kind)), Some(Some(kind))),
            Self::Hops(kind) => ((kind != HopKind::RisRis).then_some(Scope::Hop), None),
        };
        let shared = scope.into_iter().flat_map(Scope::rows);
        let shared = shared.filter(|row| !NOT_IN_NETWORKS.iter().any(|start| row.1.starts_with(start)));
        own.into_iter().flat_map(setting::rows).map(|row| row.0.into()).chain(shared.map(|row| row.0.into()))
    }

    fn key(self, setting: AnySetting) -> String {
        match self {
            Self::Network => setting.local_key().to_owned(),
            Self::Nodes(kind) => format!("{kind}.{}", setting.local_key()),
            Self::Hops(kind) => format!("hops.{kind}.{}", setting.local_key()),
        }
    }

    fn admit(self, setting: AnySetting) -> Result<()> {
        ensure!(self.settings().any(|own| own == setting), Invalid, "{} is no setting of a network", self.key(setting));
        Ok(())
    }

    fn kind(self) -> Option<NodeKind> {
        if let Self::Nodes(kind) = self { Some(kind) } else { None }
    }

    fn owner(self) -> Owner<'static> {
        match self {
            Self::Network => Owner::Scenario,
            Self::Nodes(kind) => Owner::Node(template_name(kind)),
            Self::Hops(kind) => Owner::Hops(kind),
        }
    }
}

/// The name of the node that all of a kind are built like.
pub(super) const fn template_name(kind: NodeKind) -> &'static str {
    match kind {
        NodeKind::BaseStation => "sector",
        NodeKind::Surface => "panel",
        NodeKind::Terminal => "user",
    }
}

/// A layout of sectors, panels and users, from which drops are simulated.
///
/// Each value is checked as it is set. How the settings fit together is checked by [`Network::check`] and by the first
/// drop, so they can be set in any order.
///
/// ```
/// use rischan::{Environment, Group, Metric, Network, NetworkSetting, NodeKind, Setting};
///
/// let mut network = Network::new(Environment::Uma, 3.5e9)?;
/// network.set(Group::Network, NetworkSetting::LayoutSites, 1)?;
/// network.set(Group::Nodes(NodeKind::Surface), Setting::Rows, 16)?;
/// network.set(Group::Nodes(NodeKind::Surface), Setting::Columns, 16)?;
///
/// let users = network.simulate(7, 0, 1)?;
/// assert!(users.iter().all(|user| user[Metric::RsrpDbm] >= user[Metric::RsrpWithoutRisDbm]));
/// # Ok::<(), rischan::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Network {
    /// A scenario of one node of each kind that has been described.
    pub(super) template: Scenario,
    /// Of the network as a whole, then of each kind of node.
    settings: [BTreeMap<NetworkSetting, Stored>; 4],
    plan: OnceLock<Result<Plan>>,
}

fn slot(kind: Option<NodeKind>) -> usize {
    kind.map_or(0, |kind| 1 + kind as usize - NodeKind::BaseStation as usize)
}

fn add_template(scenario: &mut Scenario, kind: NodeKind) -> Result<()> {
    match scenario.node_index(template_name(kind)) {
        Ok(_) => Ok(()),
        Err(_) => scenario.add_node(kind, template_name(kind), [slot(Some(kind)) as f64, 0.0, 1.0]),
    }
}

impl Network {
    /// A network without surfaces, with the environment's usual layout.
    pub fn new(environment: Environment, carrier_hz: f64) -> Result<Self> {
        Self::of_template(Scenario::new(environment, carrier_hz)?)
    }

    pub(crate) fn of_template(mut template: Scenario) -> Result<Self> {
        add_template(&mut template, NodeKind::BaseStation)?;
        add_template(&mut template, NodeKind::Terminal)?;
        Ok(Self { template, settings: Default::default(), plan: OnceLock::new() })
    }

    /// Gives a setting a value, in place of any that it had. The value of a table may be the path of its file.
    pub fn set(&mut self, group: Group, setting: impl Into<AnySetting>, value: impl Into<Value>) -> Result<()> {
        self.set_in_folder(group, setting.into(), value.into(), Path::new(""))
    }

    pub(crate) fn set_in_folder(
        &mut self,
        group: Group,
        setting: AnySetting,
        value: Value,
        folder: &Path,
    ) -> Result<()> {
        group.admit(setting)?;
        let mut template = self.template.clone();
        group.kind().map_or(Ok(()), |kind| add_template(&mut template, kind))?;
        match setting {
            AnySetting::Scenario(shared) => template.set_or_load(group.owner(), shared, value, folder)?,
            AnySetting::Network(own) => {
                let row = setting::rows(group.kind()).find(|row| row.0 == own).expect("the group has the setting");
                self.settings[slot(group.kind())].insert(own, row.2.check(&group.key(setting), value, &[])?);
            }
        }
        (self.template, self.plan) = (template, OnceLock::new());
        Ok(())
    }

    /// Returns a setting to its default.
    pub fn unset(&mut self, group: Group, setting: impl Into<AnySetting>) -> Result<()> {
        let setting = setting.into();
        group.admit(setting)?;
        let described = group.kind().is_none_or(|kind| self.template.node_index(template_name(kind)).is_ok());
        match setting {
            AnySetting::Scenario(shared) if described => self.template.unset(group.owner(), shared)?,
            AnySetting::Scenario(_) => {}
            AnySetting::Network(own) => drop(self.settings[slot(group.kind())].remove(&own)),
        }
        self.plan.take();
        Ok(())
    }

    pub(crate) fn note(&mut self, warning: &str) {
        self.template.note(warning);
        self.plan.take();
    }

    /// Checks that the settings fit together, and returns the warnings about them.
    pub fn check(&self) -> Result<&[String]> {
        Ok(&self.plan()?.warnings)
    }

    pub(super) fn settings(&self, kind: Option<NodeKind>) -> &BTreeMap<NetworkSetting, Stored> {
        &self.settings[slot(kind)]
    }

    pub(super) fn plan(&self) -> Result<&Plan> {
        remembered(&self.plan, || Plan::read(self))
    }

    /// A number that differs between networks whose settings do, and between releases.
    pub(crate) fn fingerprint(&self) -> u64 {
        let text = format!("{} {} {:?}", env!("CARGO_PKG_VERSION"), self.template.canonical_text(), self.settings);
        Key::of(&text).stream().bits()
    }
}
