//! From a network's settings to what its drops need: defaults, and the checks that involve more than one setting.

use super::choice::{Association, Combining, OtherWeights, Precoding, Weighting};
use super::description::{Network, template_name};
use super::layout::{Layout, Usual};
use super::placement::Crowd;
use super::setting::NetworkSetting::{self, *};
use crate::choice::{Condition, Fading, HopKind, NodeKind, Penetration};
use crate::error::{Result, check_size, ensure, shown};
use crate::limits::{MAX_ARRAY_BYTES, MAX_CELLS, MAX_NODES};
use crate::propagation::{Geometry, HopModel};
use crate::scenario::{Node, Prune, Reader, Scene};
use crate::surface::Codebook;
use crate::units::power_from_db;

/// Thermal noise at 290 K.
const NOISE_DBM_PER_HZ: f64 = -174.0;
/// Cells of all panels together, and antenna elements of all sectors or of all users.
const MOST_ELEMENTS: usize = 16 * MAX_CELLS;

type Own<'a> = Reader<'a, NetworkSetting>;

/// The frequencies and times at which links are evaluated. The large scale has one of each.
#[derive(Clone, Debug)]
pub struct Sampling {
    pub offsets_hz: Vec<f64>,
    pub times_s: Vec<f64>,
}

impl Sampling {
    pub fn count(&self) -> usize {
        self.offsets_hz.len() * self.times_s.len()
    }
}

/// How users are attached and served.
#[derive(Clone, Debug)]
pub struct Links {
    pub association: Association,
    pub weighting: Weighting,
    pub oversampling: usize,
    pub combining: Combining,
    pub precoding: Precoding,
    pub least_advantage_db: f64,
}

#[derive(Clone, Debug)]
pub struct Interference {
    pub direct: bool,
    pub neighbor_panels: bool,
    pub serving_panel: bool,
    pub own_site_via_panel: bool,
    pub other_weights: OtherWeights,
    /// How many direct paths fade, and how many over panels.
    pub faded: [usize; 2],
}

#[derive(Clone, Debug)]
pub struct Plan {
    pub name: String,
    /// One node of each kind, and the models of the hops. It is `straight` without fast fading.
    pub template: Scene,
    pub layout: Layout,
    pub station_height_m: f64,
    pub panels: Crowd,
    pub users: Crowd,
    /// The condition of the hop from a site to one of its own panels.
    pub feed_condition: Condition,
    pub links: Links,
    pub sampling: Sampling,
    pub interference: Interference,
    pub bandwidth_hz: f64,
    /// What a sector sends on one subcarrier.
    pub subcarrier_mw: f64,
    /// The noise at a port, over the power that a sector sends.
    pub noise: f64,
    pub shannon_share: f64,
    pub most_bps_per_hz: f64,
    pub served_threshold_db: f64,
    pub bur_thresholds_db: Vec<f64>,
    pub warnings: Vec<String>,
}

impl Plan {
    pub fn read(network: &Network) -> Result<Self> {
        let kinds = [None, Some(NodeKind::BaseStation), Some(NodeKind::Surface), Some(NodeKind::Terminal)];
        let readers = kinds.map(|kind| Reader::new(network.settings(kind)));
        let [whole, station, surface, terminal] = &readers;
        let mut template = Scene::clone(network.template.scene()?);
        let fading = whole.flag(FastFadingEnabled).unwrap_or(false);
        template.straight = !fading;

        let (usual, node) = (Usual::of(template.environment), |kind| find(&template, kind));
        let described = usize::from(node(NodeKind::Surface).is_some());
        let panels = Crowd::read(surface, NodeKind::Surface, &usual, described).map_err(|error| error.at("surface"))?;
        let enclosed = node(NodeKind::Terminal).is_some_and(|user| user.enclosure.penetration != Penetration::None);
        let users = Crowd::read(terminal, NodeKind::Terminal, &usual, 10)
            .and_then(|mut users| users.read_habits(terminal, fading, enclosed).map(|()| users))
            .map_err(|error| error.at("terminal"))?;

        let bandwidth_hz = whole.number(BandwidthHz).unwrap_or(20e6);
        let spacing_hz = whole.number(SubcarrierSpacingHz).unwrap_or(15e3f64.min(bandwidth_hz));
        let (band, carrier) = (shown(bandwidth_hz), shown(template.carriers_hz[0]));
        ensure!(
            bandwidth_hz <= template.carriers_hz[0],
            Invalid,
            "bandwidth_hz is {band}, above carrier_hz, {carrier}"
        );
        ensure!(spacing_hz <= bandwidth_hz, Invalid, "subcarrier_spacing_hz is above bandwidth_hz, {band}");
        let power_mw = power_from_db(station.number(PowerDbm).unwrap_or(usual.power_dbm));
        let noise_mw = power_from_db(NOISE_DBM_PER_HZ + terminal.number(NoiseFigureDb).unwrap_or(9.0)) * bandwidth_hz;
        let has_panels = panels.per_sector > 0;
        let feeds = &template.hop_models[HopKind::BsRis.index()];
        let is_open = feeds.implied_los().is_none() && [Condition::Random, Condition::Nlos].contains(&feeds.condition);
        let sees_site = is_open && surface.flag(SeesSite) == Some(true);
        let mut plan = Self {
            feed_condition: if sees_site { Condition::Los } else { feeds.condition },
            name: whole.names(Name).map_or("network", |names| &names[0]).to_owned(),
            layout: read_layout(whole, &template, &usual)?,
            station_height_m: station.number(HeightM).unwrap_or(usual.heights_m[0]),
            links: read_links(whole, fading, has_panels),
            sampling: read_sampling(whole, fading, bandwidth_hz),
            interference: read_interference(whole, fading, has_panels),
            bandwidth_hz,
            subcarrier_mw: power_mw * spacing_hz / bandwidth_hz,
            noise: noise_mw / power_mw,
            shannon_share: whole.number(ThroughputShannonShare).unwrap_or(1.0),
            most_bps_per_hz: whole.number(ThroughputMostBpsPerHz).unwrap_or(8.0),
            served_threshold_db: whole.number(SummaryServedThresholdDb).unwrap_or(3.0),
            bur_thresholds_db: whole
                .numbers(SummaryBurThresholdsDb)
                .map_or(vec![-10.0, -5.0, 0.0, 3.0, 6.0, 10.0, 20.0], <[f64]>::to_vec),
            warnings: std::mem::take(&mut template.warnings),
            template,
            panels,
            users,
        };
        plan.check_sizes()?;
        [&plan.panels, &plan.users].into_iter().try_for_each(|crowd| crowd.check_walls(&plan.layout))?;
        plan.warn();
        for (kind, reader) in kinds.iter().zip(&readers) {
            plan.warnings.extend(reader.unused(&kind.map_or(String::new(), |kind| format!("{kind}."))));
        }
        Ok(plan)
    }

    /// The node that all of a kind are built like. There must be some of that kind.
    pub fn model(&self, kind: NodeKind) -> &Node {
        find(&self.template, kind).expect("nodes of this kind are described")
    }

    pub fn panel_count(&self) -> usize {
        self.layout.sectors() * self.panels.per_sector
    }

    pub fn user_count(&self) -> usize {
        self.layout.sectors() * self.users.per_sector
    }

    pub fn is_fading(&self) -> bool {
        !self.template.straight
    }

    fn check_sizes(&self) -> Result<()> {
        let (sectors, panels, users) = (self.layout.sectors(), self.panel_count(), self.user_count());
        let each = 1 + self.panels.per_sector + self.users.per_sector;
        check_size("nodes of a network (sectors x (1 + each per_sector))", &[sectors, each], MAX_NODES)?;
        let [station, terminal] = [NodeKind::BaseStation, NodeKind::Terminal].map(|kind| self.model(kind).array());
        check_size("antenna elements of all sectors", &[sectors, station.element_count()], MOST_ELEMENTS)?;
        check_size("antenna elements of all users", &[users, terminal.element_count()], MOST_ELEMENTS)?;
        let link = [station.port_count(), terminal.port_count(), self.sampling.count(), 16];
        check_size("bytes of one link (ports x ports x subbands and slots x 16)", &link, MAX_ARRAY_BYTES)?;
        check_size(
            "bytes of all hops (users x sectors and panels x 64)",
            &[users, sectors + panels, 64],
            MAX_ARRAY_BYTES,
        )?;
        if panels > 0 {
            let panel = &self.model(NodeKind::Surface).surface().panel;
            check_size("cells of all panels", &[panels, panel.lattice.cells()], MOST_ELEMENTS)?;
            if self.links.weighting == Weighting::Codebook {
                Codebook::dft(panel, self.links.oversampling)
                    .map_err(|error| error.at("links.codebook_oversampling"))?;
            }
        }
        Ok(())
    }

    /// The hops' ranges are checked once, at the cell's radius, rather than for each of a drop's many hops.
    fn warn(&mut self) {
        let (station_m, panel_m, user_m) = (self.station_height_m, self.panels.heights_m[0], self.users.heights_m[0]);
        let hops = [
            (HopKind::BsUe, station_m, user_m),
            (HopKind::BsRis, station_m, panel_m),
            (HopKind::RisUe, panel_m, user_m),
        ];
        for &(kind, bs_height_m, ut_height_m) in &hops[..if self.panel_count() > 0 { 3 } else { 1 }] {
            let model = &self.template.hop_models[kind.index()];
            let geometry = Geometry { distance_2d_m: self.layout.cell_radius_m, bs_height_m, ut_height_m };
            let (carrier_hz, los) = (self.template.carriers_hz[0], model.condition == Condition::Los);
            let ranges = model.surroundings.range_warnings(&geometry, carrier_hz, los, self.is_fading());
            self.warnings.extend(ranges.iter().map(|warning| format!("hops.{kind}: {warning}")));
        }
        let template = &self.template;
        let shapes_rays = |model: &HopModel| {
            let own = &model.overrides;
            let spreads = [own.k_factor_db, own.delay_spread_s, own.xpr_db].into_iter().chain(own.angle_spreads_deg);
            model.fading != Fading::Tr38901 || spreads.flatten().next().is_some()
        };
        let of_rays = template.prune != Prune::Nothing || template.non_stationarity || template.beam_squint;
        if !self.is_fading() && (of_rays || template.hop_models.iter().any(shapes_rays)) {
            self.warnings.push("settings of rays, such as spreads or pruning, need fast_fading.enabled".to_owned());
        }
        let stale = self.links.weighting == Weighting::Optimized || self.links.combining == Combining::Coherent;
        if stale && self.sampling.times_s.len() > 1 && self.users.speed_mps > 0.0 {
            self.warnings.push(
                "a panel's weights follow the channel of the first slot, and are held while the user moves".to_owned(),
            );
        }
    }
}

fn find(template: &Scene, kind: NodeKind) -> Option<&Node> {
    template.indices.get(template_name(kind)).map(|&index| &template.nodes[index])
}

fn read_layout(whole: &Own, template: &Scene, usual: &Usual) -> Result<Layout> {
    let (environment, distance_m) =
        (template.environment, whole.number(LayoutSiteDistanceM).unwrap_or(usual.site_distance_m));
    let sectors = whole.count(LayoutSectors).unwrap_or(if environment.is_factory() { 1 } else { 3 });
    ensure!(sectors != 2, Invalid, "layout.sectors is 2, but must be 1 or 3");
    if environment.is_office() || environment.is_factory() {
        let [length_m, width_m, _] = template.hop_models[HopKind::BsUe.index()].surroundings.hall_size_m;
        return Layout::hall([length_m, width_m], distance_m, sectors);
    }
    let wrap_around = whole.flag(LayoutWrapAround).unwrap_or(false);
    Layout::hexagonal(whole.count(LayoutSites).unwrap_or(7), distance_m, sectors, wrap_around)
}

fn read_links(whole: &Own, fading: bool, has_panels: bool) -> Links {
    let of_panels = has_panels.then_some(whole);
    let weighting = of_panels.and_then(|whole| whole.choice(LinksWeights)).unwrap_or(Weighting::Quantized);
    let swept = of_panels.filter(|_| weighting == Weighting::Codebook);
    Links {
        association: whole.choice(LinksAssociation).unwrap_or(if fading {
            Association::Rsrp
        } else {
            Association::Pathloss
        }),
        weighting,
        oversampling: swept.and_then(|whole| whole.count(LinksCodebookOversampling)).unwrap_or(1),
        combining: of_panels.and_then(|whole| whole.choice(LinksCombining)).unwrap_or(Combining::NonCoherent),
        precoding: whole.choice(LinksPrecoding).unwrap_or(Precoding::Matched),
        least_advantage_db: of_panels
            .and_then(|whole| whole.number(LinksLeastAdvantageDb))
            .unwrap_or(f64::NEG_INFINITY),
    }
}

fn read_sampling(whole: &Own, fading: bool, bandwidth_hz: f64) -> Sampling {
    if !fading {
        return Sampling { offsets_hz: vec![0.0], times_s: vec![0.0] };
    }
    let (subbands, slots) = (whole.count(FastFadingSubbands).unwrap_or(12), whole.count(FastFadingSlots).unwrap_or(10));
    let interval_s = if slots > 1 { whole.number(FastFadingSlotIntervalS).unwrap_or(0.01) } else { 0.0 };
    Sampling {
        offsets_hz: (0..subbands).map(|band| ((band as f64 + 0.5) / subbands as f64 - 0.5) * bandwidth_hz).collect(),
        times_s: (0..slots).map(|slot| slot as f64 * interval_s).collect(),
    }
}

fn read_interference(whole: &Own, fading: bool, has_panels: bool) -> Interference {
    let is_on = |setting: NetworkSetting| whole.flag(setting).unwrap_or(true);
    let neighbor_panels = has_panels && is_on(InterferenceNeighborPanels);
    let serving_panel = has_panels && is_on(InterferenceServingPanel);
    let other_weights = neighbor_panels.then(|| whole.choice(InterferenceOtherWeights)).flatten();
    Interference {
        direct: is_on(InterferenceDirect),
        neighbor_panels,
        serving_panel,
        own_site_via_panel: serving_panel && is_on(InterferenceOwnSiteViaPanel),
        other_weights: other_weights.unwrap_or(OtherWeights::OwnUser),
        faded: if fading { whole.counts(FastFadingInterferers).unwrap_or([6, 2]) } else { [0, 0] },
    }
}
