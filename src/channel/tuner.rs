//! A channel as a function of one surface's weights, so that trying new ones costs only cells times ports.

use std::any::Any;
use std::sync::{Arc, OnceLock};

use num_complex::{Complex, Complex64};

use super::engine::{PanelState, Term, cell_terms};
use super::{Channel, Part};
use crate::error::{Result, check_range, check_size, ensure, filled, output, prefix};
use crate::kernel::{Matrix, Real, Store, narrow, vectorized};
use crate::limits::{MAX_ARRAY_BYTES, MAX_TIME_S, MAX_VALUES};
use crate::scenario::Scene;
use crate::surface::{Codebook, Layer, Panel};
use crate::units::db_from_power;

/// The channel at one offset. Matrices are the ports of the array with more of them by those of the other.
pub(super) struct Slice<T> {
    pub frequency_hz: f64,
    /// All that does not pass over the surface.
    pub rest: Matrix<T>,
    pub terms: Vec<Term<T>>,
}

/// The total channel at fixed offsets and one time, ready for any weights of one surface.
pub struct Tuner {
    scene: Arc<Scene>,
    /// With the weights that the tuner was made from.
    pub(super) state: PanelState,
    pub(super) slices: Vec<Slice<f64>>,
    narrow_slices: OnceLock<Vec<Slice<f32>>>,
    /// The receiver's and the transmitter's.
    pub(super) ports: [usize; 2],
    /// Of the wave along the straight line, for cells whose weights depend on it.
    cos_incidence: f64,
}

impl Channel {
    /// Prepares the total channel for many weights of one surface. The other surfaces keep theirs.
    pub fn tuner(&self, surface: &str, offsets_hz: &[f64], time_s: f64) -> Result<Tuner> {
        let panel = self.find_panel(surface)?;
        ensure!(
            self.tunes_exactly(panel),
            Unsupported,
            "with incidence_angle or threshold pruning, the channel is no sum of one term for each cell of \"{surface}\""
        );
        self.prepare_tuner(panel, offsets_hz, time_s)
    }

    fn tunes_exactly(&self, panel: usize) -> bool {
        !self.panel(panel).hardware.varies_with_angle && self.routes.iter().all(|route| route.slots.is_none())
    }

    /// Where that is not exact, every ray meets the cells at the straight line's angle, and no pair is pruned.
    pub(super) fn prepare_tuner(&self, panel: usize, offsets_hz: &[f64], time_s: f64) -> Result<Tuner> {
        self.check_offsets(offsets_hz)?;
        let (state, ports, cells) = (&self.panels[panel], self.ports(), self.panel(panel).lattice.cells());
        let layers: Vec<Layer> = self.panel(panel).hardware.layers(state.weights.len() / cells).collect();
        let [wide_ports, thin_ports] = [ports[0].max(ports[1]), ports[0].min(ports[1])];
        let optics = self.panel(panel).optics(self.band());
        let terms = if optics.factorises() { optics.mode_count() } else { layers.len() * thin_ports };
        check_size(
            "bytes of a tuner",
            &[offsets_hz.len(), terms, wide_ports + thin_ports, cells, size_of::<Complex64>()],
            4 * MAX_ARRAY_BYTES,
        )?;

        self.at_time(time_s, |channel, time_s| {
            let others: Vec<_> = channel.routes.iter().filter(|route| !route.nodes.contains(&state.node)).collect();
            let mut rests = Matrix::<f64>::zeros(self.links(), offsets_hz.len())?;
            channel.respond(&others, offsets_hz, &[time_s], rests.values_mut())?;
            let routes = channel.routes.iter().filter(|route| route.tap_count > 0);
            let walks: Vec<_> = routes.filter_map(|route| channel.walks_to(route, state.node)).collect();
            let slice = |(index, &offset_hz): (usize, &f64)| {
                let mut slice = Slice {
                    frequency_hz: self.carrier_hz() + offset_hz,
                    rest: Matrix::zeros(wide_ports, thin_ports)?,
                    terms: Vec::new(),
                };
                for (link, &value) in rests.column(index).iter().enumerate() {
                    slice.rest[wide_and_thin(ports, link)] = value;
                }
                for [from_tx, from_rx] in &walks {
                    let walks = if ports[0] < ports[1] { [&from_rx[..], from_tx] } else { [&from_tx[..], from_rx] };
                    slice.terms.extend(cell_terms(walks, &layers, &channel.context_at(offset_hz, 1), time_s)?);
                }
                Ok(slice)
            };
            let cos_incidence = walks.first().map_or(1.0, |[from_tx, _]| {
                let step = &from_tx[from_tx.len() - 1];
                step.to
                    .target(step.hop.ends_m[step.origin] - step.hop.ends_m[1 - step.origin], false)
                    .direction
                    .cos_off_boresight()
            });
            let slices = offsets_hz.iter().enumerate().map(slice).collect::<Result<_>>()?;
            Ok(Tuner {
                scene: self.scene.clone(),
                state: state.clone(),
                slices,
                narrow_slices: OnceLock::new(),
                ports,
                cos_incidence,
            })
        })
    }

    /// Writes, for each entry of a codebook, the total channel's power gain averaged over pairs of ports and offsets.
    pub fn sweep(
        &self,
        surface: &str,
        codebook: &Codebook,
        offsets_hz: &[f64],
        time_s: f64,
        gains_db: &mut [f64],
    ) -> Result<()> {
        let (panel, gains_db) = (self.find_panel(surface)?, prefix("gains_db", gains_db, codebook.entry_count())?);
        self.check_offsets(offsets_hz)?;
        check_range("time_s", time_s, -MAX_TIME_S, MAX_TIME_S)?;
        let mut trial = self.clone();
        trial.set_weights(surface, &codebook.entry(0)?).map_err(|error| error.at("the codebook"))?;
        let tuner = self.tunes_exactly(panel).then(|| trial.prepare_tuner(panel, offsets_hz, time_s)).transpose()?;
        let mut response = filled(
            Complex64::ZERO,
            check_size("values of a response", &[self.links(), offsets_hz.len()], MAX_VALUES)?,
        )?;
        let gain_db = |index: usize| {
            let weights = codebook.entry(index)?;
            match &tuner {
                Some(tuner) => tuner.response(&weights, &mut response)?,
                None => trial
                    .set_weights(surface, &weights)
                    .and_then(|()| trial.response(Part::Total, offsets_hz, &[time_s], &mut response))?,
            }
            Ok(db_from_power(response.iter().map(Complex64::norm_sqr).sum::<f64>() / response.len() as f64))
        };
        let found: Vec<f64> = (0..gains_db.len()).map(gain_db).collect::<Result<_>>()?;
        gains_db.copy_from_slice(&found);
        Ok(())
    }
}

/// The row and column in a [`Slice`] of a link, which counts receive ports fastest.
pub(super) fn wide_and_thin([rx_ports, tx_ports]: [usize; 2], link: usize) -> (usize, usize) {
    let (rx, tx) = (link % rx_ports, link / rx_ports);
    if rx_ports < tx_ports { (tx, rx) } else { (rx, tx) }
}

impl Tuner {
    /// The receive ports, the transmit ports, the offsets, and the weights that it takes.
    pub fn shape(&self) -> [usize; 4] {
        [self.ports[0], self.ports[1], self.slices.len(), self.state.weights.len()]
    }

    pub(super) fn panel(&self) -> &Panel {
        &self.scene.nodes[self.state.node].surface().panel
    }

    /// What multiplies a term of a cell that is commanded to a weight.
    #[inline(always)]
    pub(super) fn realize(&self, layer: Layer, weight: Complex64, cell: usize, frequency_hz: f64) -> Complex64 {
        let normal = self.panel().hardware.reflect(layer, weight, &self.state.defects, cell, frequency_hz);
        layer.at_angle(normal, self.cos_incidence, &self.state.defects, cell)
    }

    fn slices_in<T: Real>(&self) -> Result<&[Slice<T>]> {
        let narrowed = |slice: &Slice<f64>| {
            let term = |term: &Term<f64>| {
                Ok(Term { layer: term.layer, thin: term.thin.converted()?, wide: term.wide.converted()? })
            };
            Ok(Slice {
                frequency_hz: slice.frequency_hz,
                rest: slice.rest.converted()?,
                terms: slice.terms.iter().map(term).collect::<Result<_>>()?,
            })
        };
        let slices: &dyn Any = match self.narrow_slices.get() {
            _ if T::DOUBLE => &self.slices,
            Some(slices) => slices,
            None => {
                let slices = self.slices.iter().map(narrowed).collect::<Result<_>>()?;
                self.narrow_slices.get_or_init(|| slices)
            }
        };
        Ok(slices.downcast_ref::<Vec<Slice<T>>>().expect("there are two precisions"))
    }

    /// Writes the total channel with these weights, as receive ports by transmit ports by offsets.
    ///
    /// It takes as many weights as the surface had when the tuner was made.
    pub fn response<T: Real>(&self, weights: &[Complex64], out: &mut [Complex<T>]) -> Result<()> {
        let ([rx_ports, tx_ports, offsets, len], cells) = (self.shape(), self.panel().lattice.cells());
        ensure!(weights.len() == len, Length, "weights has {} values, but this tuner takes {len}", weights.len());
        self.panel().check_weights(weights)?;
        let (out, slices) = (output(out, &[rx_ports, tx_ports, offsets])?, self.slices_in::<T>()?);
        let (wide_ports, thin_ports) = (slices[0].rest.rows(), slices[0].rest.columns());
        let (mut sum, mut weighted) =
            (Matrix::<T>::zeros(wide_ports, thin_ports)?, Matrix::<T>::zeros(thin_ports, cells)?);
        let mut realized = filled(Complex::<T>::default(), cells)?;
        let is_ideal = self.panel().hardware.is_ideal();
        for (slice, out) in slices.iter().zip(out.chunks_exact_mut(rx_ports * tx_ports)) {
            sum.values_mut().copy_from_slice(slice.rest.values());
            for term in &slice.terms {
                let commanded = &weights[term.layer.half() * cells..];
                vectorized(
                    #[inline(always)]
                    || {
                        for (cell, (realized, &weight)) in realized.iter_mut().zip(commanded).enumerate() {
                            *realized = narrow(if is_ideal {
                                weight
                            } else {
                                self.realize(term.layer, weight, cell, slice.frequency_hz)
                            });
                        }
                    },
                );
                weighted.scale_columns_of(&term.thin, &realized);
                term.wide.left(0..cells).times(weighted.right_transposed(0), sum.values_mut(), wide_ports, Store::Add);
            }
            if rx_ports < tx_ports { sum.transpose_into(out) } else { out.copy_from_slice(sum.values()) }
        }
        Ok(())
    }

    /// Writes what each realised weight multiplies, as receive ports by transmit ports by weights by offsets.
    pub fn terms(&self, out: &mut [Complex64]) -> Result<()> {
        let ([rx_ports, tx_ports, offsets, len], cells) = (self.shape(), self.panel().lattice.cells());
        let linear = self.panel().hardware.layers(1).count() == 1;
        ensure!(linear, Unsupported, "a table with several states has a term for each state, not one for each weight");
        let links = rx_ports * tx_ports;
        let out = output(out, &[links, len, offsets])?;
        out.fill(Complex64::ZERO);
        for (slice, out) in self.slices.iter().zip(out.chunks_exact_mut(links * len)) {
            for term in &slice.terms {
                let own = out[term.layer.half() * cells * links..].chunks_exact_mut(links).take(cells);
                for (cell, out) in own.enumerate() {
                    for (link, sum) in out.iter_mut().enumerate() {
                        let (wide, thin) = wide_and_thin(self.ports, link);
                        *sum += term.wide[(wide, cell)] * term.thin[(thin, cell)];
                    }
                }
            }
        }
        Ok(())
    }
}
