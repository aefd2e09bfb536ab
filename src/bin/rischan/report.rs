//! The report of a run: one HTML page that needs no other file, no script and no network.

use std::fmt::Write;

use rischan::{Campaign, Distribution, Metric, Network, NetworkInfo, NodeKind, Placed, Statistic, Summary, UserRecord};

use crate::Outcome;
use crate::svg::{Plot, escaped};

/// For each of a summary's statistics: its name, its label, and what its values are divided by.
const LABELS: [(&str, &str, f64); 9] = [
    ("rsrp_dbm", "RSRP (dBm)", 1.0),
    ("sinr_db", "SINR (dB)", 1.0),
    ("round_robin_bps", "User throughput, round robin (Mbit/s)", 1e6),
    ("proportional_fair_bps", "User throughput, proportional fair (Mbit/s)", 1e6),
    ("cell_round_robin_bps", "Cell throughput, round robin (Mbit/s)", 1e6),
    ("cell_proportional_fair_bps", "Cell throughput, proportional fair (Mbit/s)", 1e6),
    ("rsrp_gain_db", "RSRP gain (dB)", 1.0),
    ("sinr_gain_db", "SINR gain (dB)", 1.0),
    ("ris_distance_m", "Distance of served users to their panel (m)", 1.0),
];

/// From no gain to the most.
const COLOURS: [&str; 7] = ["#eef2f8", "#cfe1f2", "#a3c9e6", "#6aabd6", "#3b88c3", "#1660a8", "#08357a"];

pub struct Run<'a> {
    pub network: &'a Network,
    pub campaign: &'a Campaign<'a>,
    pub summary: &'a Summary,
    /// Of the first drop.
    pub panels: Vec<Placed>,
    pub seed: u64,
    pub first_drop: u64,
}

/// A line of the summary's table.
pub struct Row {
    pub label: &'static str,
    pub without_ris: bool,
    /// The mean, and percentiles 5, 50 and 95.
    pub values: [String; 4],
}

fn label(statistic: &Statistic) -> (&'static str, f64) {
    LABELS.iter().find(|row| row.0 == statistic.name).map_or((statistic.name, 1.0), |row| (row.1, row.2))
}

/// The distributions that have values, each with whether it is that without surfaces.
fn cases(statistic: &Statistic) -> impl DoubleEndedIterator<Item = (&Distribution, bool)> {
    [(&statistic.with_ris, false), (&statistic.without_ris, true)].into_iter().filter(|(values, _)| values.count() > 0)
}

pub fn rows(summary: &Summary) -> impl Iterator<Item = Row> {
    summary.statistics().iter().flat_map(|statistic| {
        let (label, unit) = label(statistic);
        cases(statistic).map(move |(values, without_ris)| {
            let values = [values.mean(), values.percentile(5.0), values.percentile(50.0), values.percentile(95.0)];
            Row { label, without_ris, values: values.map(|value| format!("{:.2}", value / unit)) }
        })
    })
}

pub fn shares(summary: &Summary) -> Vec<(String, String)> {
    let served = format!("Users served by a panel (advantage from {} dB)", summary.served_threshold_db());
    let mut shares = vec![(served, summary.served_share())];
    shares.push(("Of those, in its near field".to_owned(), summary.near_field_share()));
    shares.extend(
        summary.beneficial_user_ratios().iter().map(|(least_db, ratio)| (format!("BUR from {least_db} dB"), *ratio)),
    );
    let known = shares.into_iter().filter(|(_, share)| !share.is_nan());
    known.map(|(label, share)| (label, format!("{:.1} %", 100.0 * share))).collect()
}

pub fn page(run: &Run) -> Outcome<String> {
    let (info, summary) = (run.network.info()?, run.summary);
    let (name, style) = (escaped(&info.name), include_str!("report.css"));
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{name}</title>\n<style>\n{style}</style>\n<h1>{name}</h1>\n"
    );
    let NetworkInfo { environment, sites, sectors, panels, users, .. } = info;
    let (carrier_ghz, bandwidth_mhz) = (info.carrier_hz / 1e9, info.bandwidth_hz / 1e6);
    let (first, last, seed) = (run.first_drop, run.first_drop + summary.drops() - 1, run.seed);
    writeln!(
        page,
        "<p>{environment} at {carrier_ghz} GHz, {bandwidth_mhz} MHz wide. Sites: {sites}, sectors: {sectors}, \
         panels: {panels}, users: {users} in each drop. Drops {first} to {last} of seed {seed}, by rischan {}.</p>",
        env!("CARGO_PKG_VERSION")
    )?;
    for warning in run.network.check()? {
        writeln!(page, "<p class=\"warning\">Warning: {}</p>", escaped(warning))?;
    }

    page += "<h2>Summary</h2>\n<div class=\"row\">\n<table>\n<tr><th><th>Mean<th>5 %<th>Median<th>95 %\n";
    for row in rows(summary) {
        let (class, label) = if row.without_ris { ("without", "without surfaces") } else { ("with", row.label) };
        writeln!(page, "<tr class=\"{class}\"><td>{label}<td>{}", row.values.join("<td>"))?;
    }
    page += "</table>\n<table>\n<tr><th><th>Share\n";
    shares(summary).iter().try_for_each(|(label, share)| writeln!(page, "<tr><td>{label}<td>{share}"))?;
    page += "</table>\n</div>\n<h2>Layout</h2>\n<div class=\"row\">\n";
    let map = Map::new(run, &info)?;
    page += &(map.layout() + &map.gains()?);
    page += "</div>\n<h2>Distributions</h2>\n<div class=\"row\">\n";
    page.extend(summary.statistics().iter().filter_map(distribution));
    Ok(page + "</div>\n</html>\n")
}

fn figure(caption: &str, plot: &str) -> String {
    format!("<figure>\n<figcaption>{caption}</figcaption>\n{plot}</figure>\n")
}

fn distribution(statistic: &Statistic) -> Option<String> {
    let (label, unit) = label(statistic);
    // The outer half percents are left out, so that one extreme user does not set the scale.
    let curve = |values: &Distribution| -> Vec<[f64; 2]> {
        let points =
            (1..200).map(|step| f64::from(step) / 2.0).map(|percent| [values.percentile(percent) / unit, percent]);
        points.filter(|point| point[0].is_finite()).collect()
    };
    let curves: Vec<_> = cases(statistic).rev().map(|(values, without_ris)| (curve(values), without_ris)).collect();
    let xs = || curves.iter().flat_map(|(points, _)| points).map(|point| point[0]);
    let (low, high) = (xs().reduce(f64::min)?, xs().reduce(f64::max)?);
    let margin = if high > low { 0.03 * (high - low) } else { 1.0 };
    let mut plot = Plot::new([[low - margin, high + margin], [0.0, 100.0]], 0.56);
    for (points, without_ris) in &curves {
        plot.line(if *without_ris { "without" } else { "with" }, points.iter().copied());
    }
    let keys = " <i class=\"key\"></i> with surfaces <i class=\"key without\"></i> without";
    let title = label.rsplit_once(" (").map_or(label, |(title, _)| title);
    Some(figure(
        &format!("<b>{title}</b>{}", if curves.len() > 1 { keys } else { "" }),
        &plot.finish([label, "CDF (%)"]),
    ))
}

/// The ground plan that both maps share.
struct Map<'a> {
    run: &'a Run<'a>,
    info: &'a NetworkInfo,
    sectors: Vec<Placed>,
    /// Of the first drop.
    users: Vec<UserRecord>,
    /// Half the width and height that hold every node of the first drop.
    reach_m: [f64; 2],
}

fn ground_m(node: &Placed) -> [f64; 2] {
    [node.position_m[0], node.position_m[1]]
}

fn user_m(user: &UserRecord) -> [f64; 2] {
    [user[Metric::X_M], user[Metric::Y_M]]
}

impl<'a> Map<'a> {
    fn new(run: &'a Run, info: &'a NetworkInfo) -> Outcome<Self> {
        let sectors = run.network.layout(run.seed, run.first_drop, NodeKind::BaseStation)?;
        let mut map = Self { run, info, sectors, users: run.campaign.finished(run.first_drop)?, reach_m: [0.0; 2] };
        let points_m = map.borders_m().concat().into_iter().chain(run.panels.iter().map(ground_m));
        let points_m: Vec<[f64; 2]> = points_m.chain(map.users.iter().map(user_m)).collect();
        let [x_m, y_m] =
            [0, 1].map(|axis| 1.06 * points_m.iter().map(|point_m| point_m[axis].abs()).fold(0.0, f64::max));
        map.reach_m = [x_m.max(y_m / 1.5), y_m.max(x_m / 4.0)];
        Ok(map)
    }

    /// The walls of the hall, or the hexagon of each site.
    fn borders_m(&self) -> Vec<Vec<[f64; 2]>> {
        let [x_m, y_m] = self.info.hall_size_m.map(|side_m| side_m / 2.0);
        if x_m > 0.0 {
            return vec![vec![[x_m, y_m], [-x_m, y_m], [-x_m, -y_m], [x_m, -y_m], [x_m, y_m]]];
        }
        let corner_m = |[x_m, y_m]: [f64; 2], corner: i32| {
            let (sine, cosine) = f64::from(60 * corner).to_radians().sin_cos();
            [x_m + self.info.cell_radius_m * cosine, y_m + self.info.cell_radius_m * sine]
        };
        let sites = self.sectors.iter().step_by(self.info.sectors / self.info.sites);
        sites.map(|site| (0..=6).map(|corner| corner_m(ground_m(site), corner)).collect()).collect()
    }

    fn plot(&self) -> Plot {
        Plot::new(self.reach_m.map(|reach_m| [-reach_m, reach_m]), self.reach_m[1] / self.reach_m[0])
    }

    fn finish(&self, mut plot: Plot) -> String {
        self.borders_m().into_iter().for_each(|border_m| plot.line("border", border_m));
        for sector in &self.sectors {
            plot.pointer("site", ground_m(sector), sector.orientation_deg[0], 10.0);
            plot.dot("site", ground_m(sector), 3.0);
        }
        plot.finish(["x (m)", "y (m)"])
    }

    fn layout(&self) -> String {
        let mut plot = self.plot();
        for user in &self.users {
            let is_served = self.run.summary.is_served(user);
            plot.dot(if is_served { "served" } else { "user" }, user_m(user), 1.6);
        }
        for panel in &self.run.panels {
            plot.pointer("panel", ground_m(panel), panel.orientation_deg[0], 6.0);
            plot.dot("panel", ground_m(panel), 2.0);
        }
        let caption = format!(
            "<b>Drop {}.</b> Sectors are black and panels red, each with its boresight. Users are blue if a panel \
             serves them, and grey if none does.",
            self.run.first_drop
        );
        figure(&caption, &self.finish(plot))
    }

    fn gains(&self) -> Outcome<String> {
        // About six users to a square.
        let across = (self.run.summary.users() as f64 / 6.0).sqrt().clamp(12.0, 90.0);
        let side_m = 2.0 * (self.reach_m[0] * self.reach_m[1]).sqrt() / across;
        let counts = self.reach_m.map(|reach_m| (2.0 * reach_m / side_m) as usize);
        let corner_m = counts.map(|count| -(count as f64) * side_m / 2.0);
        let mut squares = vec![(0.0, 0.0); counts[0] * counts[1]];
        for drop in self.run.first_drop..self.run.first_drop + self.run.summary.drops() {
            for user in self.run.campaign.finished(drop)? {
                let gain_db = user[Metric::RsrpDbm] - user[Metric::RsrpWithoutRisDbm];
                let [x, y] = [0, 1]
                    .map(|axis| (((user_m(&user)[axis] - corner_m[axis]) / side_m) as usize).min(counts[axis] - 1));
                if gain_db.is_finite() {
                    let (sum_db, users) = &mut squares[x + counts[0] * y];
                    (*sum_db, *users) = (*sum_db + gain_db, *users + 1.0);
                }
            }
        }
        let mut means_db: Vec<f64> =
            squares.iter().filter(|square| square.1 > 0.0).map(|(sum_db, users)| sum_db / users).collect();
        means_db.sort_by(f64::total_cmp);
        let high_db = means_db.get(means_db.len() * 98 / 100).copied().unwrap_or(0.0);
        let steps_db = [0.1, 0.2, 0.5, 1.0, 1.5, 2.0, 3.0, 5.0];
        let step_db = steps_db.into_iter().find(|step_db| step_db * COLOURS.len() as f64 >= high_db).unwrap_or(10.0);

        let mut plot = self.plot();
        for (index, (sum_db, users)) in squares.iter().enumerate().filter(|(_, square)| square.1 > 0.0) {
            let place_m =
                [corner_m[0] + (index % counts[0]) as f64 * side_m, corner_m[1] + (index / counts[0]) as f64 * side_m];
            plot.square(COLOURS[((sum_db / users / step_db) as usize).min(COLOURS.len() - 1)], place_m, side_m);
        }
        let mut caption = "<b>Map of RSRP gain</b>, the mean over all drops. White has no user.<br>From ".to_owned();
        for (index, colour) in COLOURS.iter().enumerate() {
            let (ink, from_db) =
                (if index < 4 { "#111" } else { "#fff" }, (index as f64 * step_db * 10.0).round() / 10.0);
            write!(caption, "<span class=\"swatch\" style=\"background:{colour};color:{ink}\">{from_db}</span>")?;
        }
        Ok(figure(&(caption + " dB"), &self.finish(plot)))
    }
}
