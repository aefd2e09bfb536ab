//! The one error type, and the checks that every layer shares.

use std::fmt::Display;
use std::sync::atomic::{AtomicUsize, Ordering};

/// What went wrong, in the classes that the C interface reports as a status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A required pointer was NULL.
    Null,
    /// A value is out of range or contradicts another.
    Invalid,
    /// A node, key or choice of that name does not exist.
    UnknownName,
    /// A buffer has the wrong length.
    Length,
    /// A size is past a stated limit.
    Limit,
    /// Memory or threads ran out.
    Memory,
    /// A file could not be read or written.
    File,
    /// A text is not well-formed.
    Syntax,
    /// The model does not define the result asked for.
    Unsupported,
    /// A fault in this library.
    Internal,
}

/// A failure, with a message that names its cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The result of every fallible call.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: String) -> Self {
        Self { kind, message }
    }

    /// The class of the failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Puts the place of the failure in front of the message.
    pub(crate) fn at(self, place: impl Display) -> Self {
        Self::new(self.kind, format!("{place}: {}", self.message))
    }
}

/// An [`Error`] of the named kind, with a formatted message.
macro_rules! error {
    ($kind:ident, $($message:tt)+) => {
        $crate::error::Error::new($crate::error::ErrorKind::$kind, format!($($message)+))
    };
}

/// Returns an [`Error`] of the named kind unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $kind:ident, $($message:tt)+) => {{
        let holds: bool = $condition;
        if !holds {
            return Err($crate::error::error!($kind, $($message)+));
        }
    }};
}

pub(crate) use {ensure, error};

/// A number as a person would write it: plain where that is short, with an exponent otherwise.
pub(crate) fn shown(value: f64) -> String {
    if value == 0.0 || (1e-4..1e6).contains(&value.abs()) { format!("{value}") } else { format!("{value:e}") }
}

/// Refuses a value outside `low..=high`, which NaN always is.
pub(crate) fn check_range(name: impl Display, value: f64, low: f64, high: f64) -> Result<()> {
    ensure!(
        (low..=high).contains(&value),
        Invalid,
        "{name} is {}, but must be from {} to {}",
        shown(value),
        shown(low),
        shown(high)
    );
    Ok(())
}

/// [`check_range`] on every value of an array.
pub(crate) fn check_all(name: &str, values: &[f64], low: f64, high: f64) -> Result<()> {
    match values.iter().position(|value| !(low..=high).contains(value)) {
        Some(index) => check_range(format_args!("{name}[{index}]"), values[index], low, high),
        None => Ok(()),
    }
}

/// The product of `factors`, unless it is past `limit`.
pub(crate) fn check_size(what: impl Display, factors: &[usize], limit: usize) -> Result<usize> {
    let size = factors.iter().fold(1usize, |size, &factor| size.saturating_mul(factor));
    let factors = || factors.iter().map(usize::to_string).collect::<Vec<_>>().join(" x ");
    ensure!(size <= limit, Limit, "{what}: {} is past the limit of {limit}", factors());
    Ok(size)
}

/// The first `needed` values of a caller's buffer.
pub(crate) fn prefix<'a, T>(name: &str, buffer: &'a mut [T], needed: usize) -> Result<&'a mut [T]> {
    let len = buffer.len();
    buffer.get_mut(..needed).ok_or_else(|| {
        error!(
            Length,
            "{name} is too short: {}_len is {len}, but {needed} values are needed",
            name.split('_').next().unwrap_or(name)
        )
    })
}

/// The part of a caller's `out` that an array of these sizes fills.
pub(crate) fn output<'a, T>(out: &'a mut [T], sizes: &[usize]) -> Result<&'a mut [T]> {
    prefix("out", out, check_size("values of the output", sizes, crate::limits::MAX_VALUES)?)
}

/// A vector of `len` copies of `value`, or an error where `vec!` would abort the process.
pub(crate) fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>> {
    let mut values = reserved(len)?;
    values.resize(len, value);
    Ok(values)
}

/// An empty vector with room for `len` values, or an error where `Vec::with_capacity` would abort the process.
pub(crate) fn reserved<T>(len: usize) -> Result<Vec<T>> {
    let bytes = check_size("bytes in one working array", &[len, size_of::<T>()], crate::limits::MAX_ARRAY_BYTES)?;
    let mut values = Vec::new();
    values.try_reserve_exact(len).map_err(|_| out_of_memory(bytes))?;
    if bytes >= 1 << 16 {
        check_room(0)?;
    }
    Ok(values)
}

/// What running C calls need for arrays that are allocated plainly, where a failure would abort the process.
pub(crate) static SPARE_BYTES: AtomicUsize = AtomicUsize::new(0);

/// Proves that there is room for `bytes` beside [`SPARE_BYTES`].
pub(crate) fn check_room(bytes: usize) -> Result<()> {
    let (bytes, mut probe) = (bytes.saturating_add(SPARE_BYTES.load(Ordering::Relaxed)), Vec::<u8>::new());
    probe.try_reserve_exact(bytes).map_err(|_| out_of_memory(bytes))?;
    std::hint::black_box(probe);
    Ok(())
}

fn out_of_memory(bytes: usize) -> Error {
    error!(Memory, "out of memory: could not allocate {bytes} bytes")
}

/// The candidate that a mistyped `name` most likely meant.
pub(crate) fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name: String = name.chars().take(64).flat_map(char::to_lowercase).collect();
    let likeness = |candidate: &&str| strsim::jaro_winkler(&name, &candidate.to_lowercase());
    candidates.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
}
