//! A route cell by cell: the matrices H1 and H2, and the terms that each weight multiplies.

use num_complex::Complex64;

use super::beam::{Context, Step};
use super::cell_sum::{BLOCK, Blocks, Profile};
use super::feed::Feed;
use super::pairs::NearPairs;
use crate::error::{Result, ensure, filled};
use crate::geometry::{NO_TRANSFER, apply, couple, transposed};
use crate::kernel::{Matrix, Store, vectorized};
use crate::surface::{Lattice, Layer, Optics};

/// Between the array at which `steps` start and the cells at which they end.
///
/// For each port of the cell there is a matrix with a column for each cell. Its rows are the array's ports, in one run
/// for each of the returned places among the combinations of taps.
pub fn cell_matrices(steps: &[Step], context: &Context, time_s: f64) -> Result<(Vec<Matrix<f64>>, Vec<usize>)> {
    let node = steps[steps.len() - 1].to;
    let (lattice, optics) = (node.surface().panel.lattice, node.surface().panel.optics(context.band));
    ensure!(
        optics.factorises(),
        Unsupported,
        "the cells of \"{}\" do not factorise into H2 diag(w) H1, as only cosine and tr38901 cells without \
         incidence_angle do; a tuner gives each cell's term for other models",
        node.name
    );
    let mut feed = Feed::<f64>::new(steps, context)?;
    feed.advance(time_s);
    let rows = feed.sources() * feed.view.taps.len();
    let mut matrices = Matrix::several(optics.mode_count(), rows, lattice.cells())?;
    let (mut profile, mut lit) = (Profile::new(&feed.view.fronts, lattice)?, Matrix::zeros(rows, 2 * BLOCK)?);
    for cells in (Blocks { cells: lattice.cells(), folded: false }).iter() {
        profile.fill(cells.clone());
        for (mode, matrix) in matrices.iter_mut().enumerate() {
            profile.illuminate(&feed, mode, cells.clone(), &mut lit);
            for (index, cell) in cells.clone().enumerate() {
                let parts = lit.column(2 * index).iter().zip(lit.column(2 * index + 1));
                matrix
                    .column_mut(cell)
                    .iter_mut()
                    .zip(parts)
                    .for_each(|(value, (even, odd))| *value = even + Complex64::I * odd);
            }
        }
    }
    Ok((matrices, feed.tap_places()))
}

/// At one frequency, cell n adds its weight in `layer` times column n of `wide` times that of `thin`, transposed.
pub struct Term<T> {
    pub layer: Layer,
    pub thin: Matrix<T>,
    pub wide: Matrix<T>,
}

/// The terms of a surface on one route. `walks` lead to it from the array with fewer ports and from the other.
pub fn cell_terms(walks: [&[Step]; 2], layers: &[Layer], context: &Context, time_s: f64) -> Result<Vec<Term<f64>>> {
    let panel = &walks[0][walks[0].len() - 1].to.surface().panel;
    let optics = panel.optics(context.band);
    if optics.factorises() {
        let (thin, wide) = (cell_matrices(walks[0], context, time_s)?.0, cell_matrices(walks[1], context, time_s)?.0);
        let term = |(mode, (thin, wide))| Term { layer: layers[usize::min(mode, layers.len() - 1)], thin, wide };
        // A side whose rays all pass behind the surface has no rows.
        return Ok(thin
            .into_iter()
            .zip(wide)
            .enumerate()
            .map(term)
            .filter(|term| term.thin.rows() * term.wide.rows() > 0)
            .collect());
    }
    let mut feeds = [Feed::<f64>::new(walks[0], context)?, Feed::<f64>::new(walks[1], context)?];
    for feed in &mut feeds {
        feed.advance(time_s);
    }
    let mut terms = Vec::new();
    for &layer in layers.iter().filter(|_| feeds.iter().all(|feed| feed.sources() > 0)) {
        terms.extend(dense_terms(&feeds, &panel.lattice, &optics, layer, walks[0][0].backwards)?);
    }
    Ok(terms)
}

/// For a cell that does not factorise, one term for each port of the thin array.
fn dense_terms(
    [thin, wide]: &[Feed<f64>; 2],
    lattice: &Lattice,
    optics: &Optics,
    layer: Layer,
    backwards: bool,
) -> Result<Vec<Term<f64>>> {
    let (views, cells) = ([&thin.view, &wide.view], lattice.cells());
    let [thin_rays, wide_rays] = views.map(|view| view.local_rays());
    let offsets_m = lattice.offsets_m();
    let (thin_phasors, wide_phasors) = (
        thin.view.fronts.clone().phasors::<f64>(&offsets_m, lattice.rows)?,
        wide.view.fronts.clone().phasors::<f64>(&offsets_m, lattice.rows)?,
    );

    // From the thin side's modes to the wide side's, for each pair of rays.
    let mut responses = filled(NO_TRANSFER, wide_rays.len() * thin_rays.len())?;
    for (responses, &from) in responses.chunks_exact_mut(wide_rays.len().max(1)).zip(&thin_rays) {
        for (response, &to) in responses.iter_mut().zip(&wide_rays) {
            *response =
                if backwards { transposed(optics.response(layer, to, from)) } else { optics.response(layer, from, to) };
        }
    }

    let (mut coupled, mut at_cells) =
        (Matrix::zeros(wide_rays.len(), thin_rays.len())?, Matrix::zeros(wide_rays.len(), cells)?);
    let mut terms = Vec::new();
    for port in 0..thin.ports {
        let mut term = Term { layer, thin: Matrix::zeros(thin.ports, cells)?, wide: Matrix::zeros(wide.ports, cells)? };
        (0..cells).for_each(|cell| term.thin[(port, cell)] = Complex64::ONE);
        for (mode, fields) in wide.fields().iter().enumerate() {
            for (ray, responses) in responses.chunks_exact(wide_rays.len().max(1)).enumerate() {
                let fed = [0, 1].map(|from| thin.fields()[from][(port, thin.view.cells + ray)]);
                coupled
                    .column_mut(ray)
                    .iter_mut()
                    .zip(responses)
                    .for_each(|(value, response)| *value = couple(response[mode], fed));
            }
            coupled.left(0..thin_rays.len()).times(
                thin_phasors.right(0),
                at_cells.values_mut(),
                wide_rays.len(),
                Store::Replace,
            );
            vectorized(
                #[inline(always)]
                || {
                    for cell in 0..cells {
                        at_cells
                            .column_mut(cell)
                            .iter_mut()
                            .zip(wide_phasors.column(cell))
                            .for_each(|(value, phasor)| *value *= phasor);
                    }
                },
            );
            fields.left(wide.view.cells..fields.columns()).times(
                at_cells.right(0),
                term.wide.values_mut(),
                wide.ports,
                Store::Add,
            );
        }
        terms.push(term);
    }
    NearPairs::new(views).for_each(lattice, views, |pair| {
        let transfer =
            pair.transfer(views, backwards, |[incoming, outgoing]| optics.response(layer, incoming, outgoing));
        for (port, term) in terms.iter_mut().enumerate() {
            let fed = [0, 1].map(|from| thin.fields()[from][(port, pair.waves[0])] * pair.factor);
            for (fields, gain) in wide.fields().iter().zip(apply(&transfer, fed)) {
                term.wide
                    .column_mut(pair.cell)
                    .iter_mut()
                    .zip(fields.column(pair.waves[1]))
                    .for_each(|(sum, value)| *sum += value * gain);
            }
        }
    });
    Ok(terms)
}
