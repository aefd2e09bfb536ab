//! Many links at once.

use std::ffi::c_char;

use super::boundary::{Mirror, array, buffer, create, exclusive, free, put_sizes, shared, text};
use super::channel::{handle, rischan_channel};
use super::scenario::rischan_scenario;
use super::status::{guard, rischan_status};
use super::types::{part_of, rischan_complex, rischan_complex_f32, rischan_part};
use crate::channel::check_count;
use crate::error::{Result, error};
use crate::{Batch, Link};

/// Drawn channels with the same numbers of ports, and the number of threads that work on them.
///
/// Threads live only within a call, the caller's is one of them, and no result depends on their number.
pub struct rischan_batch(Batch);

/// One link to draw. This struct never grows.
#[repr(C)]
pub struct rischan_link {
    /// The transmitter's name.
    pub tx: *const c_char,
    /// The receiver's name.
    pub rx: *const c_char,
    /// The seed.
    pub seed: u64,
}

impl Mirror for rischan_link {
    type Rust = Self;
}

/// Draws each link as `rischan_channel_draw` would. Consecutive links of one seed share their common hops.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rischan_batch_draw(
    scenario: *const rischan_scenario,
    links: *const rischan_link,
    links_len: usize,
    threads: usize,
    out: *mut *mut rischan_batch,
) -> rischan_status {
    guard(|| {
        create(out, || {
            check_count(links_len)?;
            let link = |link: &rischan_link| {
                Ok(Link {
                    tx: text("the tx of a link", link.tx)?,
                    rx: text("the rx of a link", link.rx)?,
                    seed: link.seed,
                })
            };
            let links: Vec<Link> = array("links", links, links_len)?.iter().map(link).collect::<Result<_>>()?;
            shared("scenario", scenario)?.0.get().draw_batch(&links, threads).map(rischan_batch)
        })
    })
}

/// Makes a batch of copies of channels, with whatever weights they have.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rischan_batch_new(
    channels: *const *const rischan_channel,
    channels_len: usize,
    threads: usize,
    out: *mut *mut rischan_batch,
) -> rischan_status {
    guard(|| {
        create(out, || {
            check_count(channels_len)?;
            let copy = |&channel| {
                Ok(shared("one of channels", channel).map(|handle: &rischan_channel| handle.0.get())?.clone())
            };
            Batch::new(array("channels", channels, channels_len)?.iter().map(copy).collect::<Result<_>>()?, threads)
                .map(rischan_batch)
        })
    })
}

/// Frees a batch. NULL is accepted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rischan_batch_free(batch: *mut rischan_batch) {
    free(batch);
}

/// Gives the ports, the most taps that any link has, and the number of links.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rischan_batch_shape(
    batch: *const rischan_batch,
    part: rischan_part,
    rx_ports: *mut usize,
    tx_ports: *mut usize,
    taps: *mut usize,
    links: *mut usize,
) -> rischan_status {
    guard(|| {
        put_sizes([("rx_ports", rx_ports), ("tx_ports", tx_ports), ("taps", taps), ("links", links)], || {
            let batch = &shared("batch", batch)?.0;
            let shape = batch.shape(part_of(part)?)?;
            Ok([shape.rx_ports, shape.tx_ports, shape.taps, batch.channels().len()])
        })
    })
}

/// Makes a copy of one link's channel, counted from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rischan_batch_channel(
    batch: *const rischan_batch,
    index: usize,
    out: *mut *mut rischan_channel,
) -> rischan_status {
    guard(|| {
        create(out, || {
            let channels = shared("batch", batch)?.0.channels();
            let missing =
                || error!(Invalid, "index is {index}, but the batch has {} links, counted from 0", channels.len());
            channels.get(index).cloned().map(handle).ok_or_else(missing)
        })
    })
}

/// Steers a surface, in each link, from that link's base station to its terminal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rischan_batch_steer(batch: *mut rischan_batch, surface: *const c_char) -> rischan_status {
    guard(|| exclusive("batch", batch)?.0.steer(text("surface", surface)?))
}

/// Gives each link's `rischan_channel_pathloss_db`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rischan_batch_pathloss_db(
    batch: *const rischan_batch,
    part: rischan_part,
    out: *mut f64,
    out_len: usize,
) -> rischan_status {
    guard(|| shared("batch", batch)?.0.pathloss_db(part_of(part)?, buffer("out", out, out_len)?))
}

/// Gives delays as taps x links, and coefficients as rx_ports x tx_ports x taps x times x links.
///
/// A link with fewer taps than the batch is padded with zeros.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rischan_batch_taps(
    batch: *const rischan_batch,
    part: rischan_part,
    times_s: *const f64,
    times_len: usize,
    delays_s: *mut f64,
    delays_len: usize,
    out: *mut rischan_complex,
    out_len: usize,
) -> rischan_status {
    guard(|| {
        shared("batch", batch)?.0.taps(
            part_of(part)?,
            array("times_s", times_s, times_len)?,
            buffer("delays_s", delays_s, delays_len)?,
            buffer("out", out, out_len)?,
        )
    })
}

/// `rischan_batch_taps` in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rischan_batch_taps_f32(
    batch: *const rischan_batch,
    part: rischan_part,
    times_s: *const f64,
    times_len: usize,
    delays_s: *mut f64,
    delays_len: usize,
    out: *mut rischan_complex_f32,
    out_len: usize,
) -> rischan_status {
    guard(|| {
        shared("batch", batch)?.0.taps(
            part_of(part)?,
            array("times_s", times_s, times_len)?,
            buffer("delays_s", delays_s, delays_len)?,
            buffer("out", out, out_len)?,
        )
    })
}

/// Gives the frequency responses as rx_ports x tx_ports x offsets x times x links.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rischan_batch_response(
    batch: *const rischan_batch,
    part: rischan_part,
    offsets_hz: *const f64,
    offsets_len: usize,
    times_s: *const f64,
    times_len: usize,
    out: *mut rischan_complex,
    out_len: usize,
) -> rischan_status {
    guard(|| {
        shared("batch", batch)?.0.response(
            part_of(part)?,
            array("offsets_hz", offsets_hz, offsets_len)?,
            array("times_s", times_s, times_len)?,
            buffer("out", out, out_len)?,
        )
    })
}

/// `rischan_batch_response` in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rischan_batch_response_f32(
    batch: *const rischan_batch,
    part: rischan_part,
    offsets_hz: *const f64,
    offsets_len: usize,
    times_s: *const f64,
    times_len: usize,
    out: *mut rischan_complex_f32,
    out_len: usize,
) -> rischan_status {
    guard(|| {
        shared("batch", batch)?.0.response(
            part_of(part)?,
            array("offsets_hz", offsets_hz, offsets_len)?,
            array("times_s", times_s, times_len)?,
            buffer("out", out, out_len)?,
        )
    })
}
