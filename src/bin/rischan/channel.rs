//! `rischan channel`.

use std::collections::BTreeSet;
use std::iter::repeat_n;
use std::num::{NonZeroU32, NonZeroUsize};
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use rischan::{Batch, Complex, Link, NodeKind, Part, Real, Scenario};

use crate::npy::{Array, Scalar};
use crate::{Outcome, Threads, print, tell};

/// Write a scenario's channels as a NumPy array
///
/// The array's axes are receive ports, transmit ports, taps or offsets, times, receivers, transmitters and draws.
/// With taps, NAME_delays_s.npy beside it has the axes taps, receivers, transmitters and draws, and links with fewer
/// taps than others are padded with zeros. Coefficients include path loss, shadowing and antenna gains.
#[derive(Args)]
#[command(
    verbatim_doc_comment,
    after_help = "Examples:
  rischan channel street.toml --out taps.npy
  rischan channel street.toml --subcarriers 612 --spacing-hz 30e3 --times-s 0,1e-3 --draws 100 --out h.npy"
)]
pub struct Options {
    /// A scenario file
    file: PathBuf,
    /// The file to write
    #[arg(long, value_name = "NAME.npy")]
    out: PathBuf,
    /// A transmitter; give it once for each [default: every base station]
    #[arg(long, value_name = "NAME")]
    tx: Vec<String>,
    /// A receiver; give it once for each [default: every terminal]
    #[arg(long, value_name = "NAME")]
    rx: Vec<String>,
    /// The part of the channel
    #[arg(long, default_value = "total")]
    part: Piece,
    /// The seed of the first draw; each further draw takes the next
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Independent draws
    #[arg(long, value_name = "N", default_value = "1")]
    draws: NonZeroUsize,
    /// The times, in seconds
    #[arg(long, value_name = "T,...", value_delimiter = ',', default_value = "0", allow_hyphen_values = true)]
    times_s: Vec<f64>,
    /// Write the frequency response at these offsets from the carrier, in place of taps
    #[arg(long, value_name = "HZ,...", value_delimiter = ',', allow_hyphen_values = true)]
    offsets_hz: Vec<f64>,
    /// Write the frequency response on N subcarriers, of which number N / 2 from 0 is the carrier
    #[arg(long, value_name = "N", requires = "spacing_hz", conflicts_with = "offsets_hz")]
    subcarriers: Option<NonZeroU32>,
    /// Between those subcarriers
    #[arg(long, value_name = "HZ", requires = "subcarriers")]
    spacing_hz: Option<f64>,
    /// Compute and write complex64, not complex128
    #[arg(long)]
    single: bool,
    /// Replace earlier files
    #[arg(long)]
    overwrite: bool,
    #[command(flatten)]
    threads: Threads,
}

#[derive(Clone, Copy, ValueEnum)]
enum Piece {
    /// The direct link and all routes over surfaces
    Total,
    /// The direct link
    Direct,
    /// All routes over surfaces
    Cascaded,
}

/// The links of each draw, the receiver fastest.
struct Links<'a> {
    options: &'a Options,
    scenario: Scenario,
    receivers: Vec<String>,
    transmitters: Vec<String>,
    part: Part,
}

/// A buffer, or an error where `vec!` would abort.
fn zeros<V: Clone + Default>(sizes: &[usize]) -> Outcome<Vec<V>> {
    let (len, mut values) = (sizes.iter().fold(1, |len: usize, &size| len.saturating_mul(size)), Vec::new());
    if len > 1 << 30 || values.try_reserve_exact(len).is_err() {
        return Err(format!("one draw has {sizes:?} values, which is too many: ask for fewer at once").into());
    }
    values.resize(len, V::default());
    Ok(values)
}

fn names(scenario: &Scenario, given: &[String], kind: NodeKind) -> Outcome<Vec<String>> {
    if !given.is_empty() {
        return Ok(given.to_vec());
    }
    let nodes: Vec<_> = (0..scenario.info()?.nodes).map(|node| scenario.node(node, 0.0)).collect::<Result<_, _>>()?;
    let names: Vec<String> = nodes.into_iter().filter(|node| node.kind == kind).map(|node| node.name).collect();
    if names.is_empty() { Err(format!("the scenario has no {kind}").into()) } else { Ok(names) }
}

pub fn run(options: &Options) -> Outcome {
    let scenario = Scenario::load(&options.file)?;
    let links = Links {
        options,
        receivers: names(&scenario, &options.rx, NodeKind::Terminal)?,
        transmitters: names(&scenario, &options.tx, NodeKind::BaseStation)?,
        scenario,
        part: match options.part {
            Piece::Total => Part::Total,
            Piece::Direct => Part::Direct,
            Piece::Cascaded => Part::Cascaded,
        },
    };
    if options.single { links.write::<f32>() } else { links.write::<f64>() }
}

impl Links<'_> {
    fn draw(&self, draw: usize) -> Outcome<Batch> {
        let seed = self.options.seed.wrapping_add(draw as u64);
        let links = self.transmitters.iter().flat_map(|tx| self.receivers.iter().map(move |rx| Link { tx, rx, seed }));
        Ok(self.scenario.draw_batch(&links.collect::<Vec<_>>(), self.options.threads.count())?)
    }

    fn offsets_hz(&self) -> Outcome<Vec<f64>> {
        let Some((count, spacing_hz)) = self.options.subcarriers.zip(self.options.spacing_hz) else {
            return Ok(self.options.offsets_hz.clone());
        };
        if spacing_hz.is_nan() || spacing_hz <= 0.0 {
            return Err(format!("--spacing-hz is {spacing_hz}, but must be above 0").into());
        }
        let mut offsets_hz = zeros(&[count.get() as usize])?;
        for (index, offset_hz) in offsets_hz.iter_mut().enumerate() {
            *offset_hz = (index as f64 - f64::from(count.get() / 2)) * spacing_hz;
        }
        Ok(offsets_hz)
    }

    fn write<T: Real>(&self) -> Outcome
    where
        Complex<T>: Scalar,
    {
        let Options { out, times_s, draws, overwrite, .. } = self.options;
        let (offsets_hz, stem) = (self.offsets_hz()?, out.file_stem().ok_or("--out must name a file")?);
        let delays_path =
            offsets_hz.is_empty().then(|| out.with_file_name([stem, "_delays_s.npy".as_ref()].join("".as_ref())));
        if let Some(path) = [out].into_iter().chain(&delays_path).find(|path| path.exists() && !overwrite) {
            return Err(format!("{} exists: pass --overwrite to replace it", path.display()).into());
        }

        // Draws differ in their taps, and the header comes first.
        let (shape, mut columns) = (self.draw(0)?.shape(self.part)?, offsets_hz.len());
        for draw in (0..draws.get()).filter(|_| offsets_hz.is_empty()) {
            columns = columns.max(self.draw(draw)?.shape(self.part)?.taps);
        }
        let (links, ports) = ([self.receivers.len(), self.transmitters.len()], shape.rx_ports * shape.tx_ports);
        let sizes = [shape.rx_ports, shape.tx_ports, columns, times_s.len(), links[0], links[1], draws.get()];
        let (mut values, mut delays_s) = (zeros::<Complex<T>>(&sizes[..6])?, zeros(&[columns, links[0], links[1]])?);
        let mut array = Array::create::<Complex<T>>(out, &sizes)?;
        let delay_sizes = [columns, links[0], links[1], draws.get()];
        let mut delays = delays_path.as_ref().map(|path| Array::create::<f64>(path, &delay_sizes)).transpose()?;

        let mut warned = BTreeSet::new();
        for draw in 0..draws.get() {
            let batch = self.draw(draw)?;
            let warnings = batch.channels().iter().flat_map(|channel| channel.warnings());
            warnings.filter(|&text| warned.insert(text.clone())).for_each(|text| tell(format_args!("warning: {text}")));
            let Some(delays) = &mut delays else {
                batch.response(self.part, &offsets_hz, times_s, &mut values)?;
                array.append(values.iter().copied())?;
                continue;
            };
            batch.taps(self.part, times_s, &mut delays_s, &mut values)?;
            let (taps, count) = (batch.shape(self.part)?.taps, links[0] * links[1]);
            array.append(padded(&values, [ports * taps, ports * columns], times_s.len() * count))?;
            delays.append(padded(&delays_s, [taps, columns], count))?;
        }
        delays.map(Array::finish).transpose()?;
        array.finish()?;
        let axis = if offsets_hz.is_empty() { "taps" } else { "offsets" };
        let axes = ["rx ports", "tx ports", axis, "times", "receivers", "transmitters", "draws"];
        let sizes: Vec<String> = sizes.iter().zip(axes).map(|(size, axis)| format!("{size} {axis}")).collect();
        print(&format!(
            "{}: {}\nreceivers: {:?}\ntransmitters: {:?}\n",
            out.display(),
            sizes.join(" x "),
            self.receivers,
            self.transmitters
        ))
    }
}

/// The first `count` runs of `len` values, each filled up with zeros to `padded_len`.
fn padded<V: Copy + Default>(values: &[V], [len, padded_len]: [usize; 2], count: usize) -> impl Iterator<Item = V> {
    (0..count)
        .flat_map(move |run| values[run * len..][..len].iter().copied().chain(repeat_n(V::default(), padded_len - len)))
}
