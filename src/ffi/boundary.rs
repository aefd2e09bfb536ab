//! Pointers from C as checked references. `name` is always the argument's name in the header.
//!
//! Each function is safe to call with a pointer that is NULL, or that is valid for the stated length and not written
//! to by anyone else for as long as the result lives.

use std::ffi::{CStr, CString, c_char};
use std::fmt::Display;
use std::mem::MaybeUninit;
use std::path::PathBuf;
use std::sync::OnceLock;

use super::spare;
use crate::error::{Result, check_size, ensure, error};
use crate::limits::{MAX_NODES, MAX_VALUES};

fn check_pointer<T>(name: &str, pointer: *const T) -> Result<()> {
    ensure!(!pointer.is_null(), Null, "{name} is NULL");
    ensure!(pointer.is_aligned(), Invalid, "{name} is not aligned for its type");
    Ok(())
}

pub unsafe fn shared<'a, T>(name: &str, pointer: *const T) -> Result<&'a T> {
    check_pointer(name, pointer)?;
    // SAFETY: it is not NULL, so the caller vouches for it.
    Ok(unsafe { &*pointer })
}

pub unsafe fn exclusive<'a, T>(name: &str, pointer: *mut T) -> Result<&'a mut T> {
    check_pointer(name, pointer)?;
    // SAFETY: it is not NULL, so the caller vouches for it.
    Ok(unsafe { &mut *pointer })
}

/// A place for one result. It is checked before the work, and written only once nothing can fail.
pub unsafe fn slot<'a, T>(name: &str, pointer: *mut T) -> Result<&'a mut MaybeUninit<T>> {
    // SAFETY: `MaybeUninit<T>` has the layout of `T`.
    unsafe { exclusive(name, pointer.cast()) }
}

/// Writes the result of `work`, if it succeeds.
pub unsafe fn put<T>(name: &str, pointer: *mut T, work: impl FnOnce() -> Result<T>) -> Result<()> {
    // SAFETY: the caller's promise is the same.
    unsafe { slot(name, pointer) }?.write(work()?);
    Ok(())
}

/// Writes several sizes, if `work` succeeds.
pub unsafe fn put_sizes<const N: usize>(
    places: [(&str, *mut usize); N],
    work: impl FnOnce() -> Result<[usize; N]>,
) -> Result<()> {
    places.iter().try_for_each(|&(name, pointer)| check_pointer(name, pointer))?;
    for ((_, pointer), size) in places.into_iter().zip(work()?) {
        // SAFETY: it is not NULL, so the caller vouches for it. A raw write lets two of them be the same place.
        unsafe { pointer.write(size) };
    }
    Ok(())
}

/// Hands a new handle to C, if `work` succeeds.
pub unsafe fn create<T>(out: *mut *mut T, work: impl FnOnce() -> Result<T>) -> Result<()> {
    // SAFETY: the caller's promise is the same.
    unsafe { put("out", out, || Ok(Box::into_raw(Box::new(work()?)))) }
}

/// `handle` is NULL, or from [`create`] and not yet freed.
pub unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: `create` made it with `Box::into_raw`.
        drop(unsafe { Box::from_raw(handle) });
    }
}

/// A type in the header that has the layout of `Self::Rust`.
pub trait Mirror {
    type Rust;
}

macro_rules! plain_mirrors {
    ($($kind:ty),+) => {$(impl Mirror for $kind { type Rust = Self; })+};
}

plain_mirrors!(f64, usize, u64);

impl<T> Mirror for *const T {
    type Rust = Self;
}

/// An empty array may be NULL.
fn check_array<T: Mirror>(name: &str, pointer: *const T, len: usize) -> Result<*mut T::Rust> {
    const { assert!(size_of::<T>() == size_of::<T::Rust>() && align_of::<T>() == align_of::<T::Rust>()) };
    check_size(format_args!("the length of {name}"), &[len], MAX_VALUES.min(isize::MAX as usize / size_of::<T>()))?;
    if len == 0 {
        return Ok(std::ptr::dangling_mut());
    }
    check_pointer(name, pointer).map(|()| pointer.cast_mut().cast())
}

pub unsafe fn array<'a, T: Mirror>(name: &str, pointer: *const T, len: usize) -> Result<&'a [T::Rust]> {
    // SAFETY: the layouts are the same, and the caller vouches for `len` values.
    Ok(unsafe { std::slice::from_raw_parts(check_array(name, pointer, len)?, len) })
}

pub unsafe fn buffer<'a, T: Mirror>(name: &str, pointer: *mut T, len: usize) -> Result<&'a mut [T::Rust]> {
    // SAFETY: the layouts are the same, and the caller vouches for `len` values. None is read before it is written.
    Ok(unsafe { std::slice::from_raw_parts_mut(check_array(name, pointer, len)?, len) })
}

/// [`array`] for values that each cause plain allocations of up to `bytes_each`.
pub unsafe fn costly<'a, T: Mirror>(
    name: &str,
    pointer: *const T,
    len: usize,
    bytes_each: usize,
) -> Result<&'a [T::Rust]> {
    // SAFETY: the caller's promise is the same.
    let values = unsafe { array(name, pointer, len) }?;
    spare::keep(len, bytes_each).map(|()| values)
}

/// `count` points or directions of `N` numbers.
pub unsafe fn rows<'a, const N: usize>(name: &str, pointer: *const f64, count: usize) -> Result<&'a [[f64; N]]> {
    // SAFETY: the caller vouches for `count` rows.
    Ok(unsafe { costly(name, pointer, count.saturating_mul(N), spare::BYTES_PER_ITEM / N) }?.as_chunks().0)
}

/// [`buffer`] for `out`, which a caller might take to be allowed to share memory with the input `name`.
pub unsafe fn buffer_apart<'a, T: Mirror, I>(
    name: &str,
    input: &[I],
    out: *mut T,
    out_len: usize,
) -> Result<&'a mut [T::Rust]> {
    check_array("out", out, out_len)?;
    let (read, written_end) = (input.as_ptr_range(), out.addr().saturating_add(out_len * size_of::<T>()));
    ensure!(read.start.addr().max(out.addr()) >= read.end.addr().min(written_end), Invalid, "{name} and out overlap");
    // SAFETY: the caller's promise is the same.
    unsafe { buffer("out", out, out_len) }
}

/// Writes a list and its length; or its length alone, if `out` is NULL and `out_len` 0.
pub unsafe fn put_list<T: Mirror<Rust: Copy>>(
    values: &[T::Rust],
    out: *mut T,
    out_len: usize,
    count: *mut usize,
) -> Result<()> {
    // SAFETY: the caller's promises are the same.
    let (count, buffer) = unsafe { (slot("count", count)?, buffer("out", out, out_len)?) };
    if !out.is_null() {
        crate::error::prefix("out", buffer, values.len())?.copy_from_slice(values);
    }
    count.write(values.len());
    Ok(())
}

pub unsafe fn bytes<'a>(name: &str, pointer: *const c_char) -> Result<&'a [u8]> {
    check_pointer(name, pointer)?;
    // SAFETY: it is not NULL, so the caller vouches for a terminated string.
    Ok(unsafe { CStr::from_ptr(pointer) }.to_bytes())
}

pub unsafe fn text<'a>(name: &str, pointer: *const c_char) -> Result<&'a str> {
    // SAFETY: the caller's promise is the same.
    std::str::from_utf8(unsafe { bytes(name, pointer) }?).map_err(|_| error!(Invalid, "{name} is not UTF-8"))
}

/// Refuses a list that is empty or too long, before it is read.
pub fn check_count(name: &str, len: usize, most: usize) -> Result<()> {
    ensure!(len > 0, Length, "{name} is empty");
    check_size(format_args!("the length of {name}"), &[len], most).map(drop)
}

/// The names of one or more nodes.
pub unsafe fn texts<'a>(name: &str, pointers: *const *const c_char, len: usize) -> Result<Vec<&'a str>> {
    check_count(name, len, MAX_NODES)?;
    // SAFETY: the caller vouches for the array and for each string.
    unsafe {
        array(name, pointers, len)?
            .iter()
            .enumerate()
            .map(|(index, &pointer)| text(&format!("{name}[{index}]"), pointer))
            .collect()
    }
}

/// On Unix a path is any bytes; elsewhere it is UTF-8.
pub unsafe fn file_path(name: &str, pointer: *const c_char) -> Result<PathBuf> {
    #[cfg(unix)]
    // SAFETY: the caller's promise is the same.
    let path = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(unsafe { bytes(name, pointer) }?);
    #[cfg(not(unix))]
    // SAFETY: the caller's promise is the same.
    let path = unsafe { text(name, pointer) }?;
    ensure!(!path.is_empty(), File, "{name} is empty");
    Ok(path.into())
}

pub fn check_struct_size<T>(name: impl Display, size: usize) -> Result<()> {
    let known = size_of::<T>();
    ensure!(
        size == known,
        Length,
        "{name} is {size}, but must be the struct's sizeof, which is {known} in this release"
    );
    Ok(())
}

/// A struct whose first field is its own size.
pub unsafe fn sized<'a, T>(name: &str, pointer: *const T) -> Result<&'a T> {
    // SAFETY: the size is read first, and then says that the whole struct is there.
    unsafe {
        check_struct_size::<T>(format_args!("{name}->size"), *shared(name, pointer.cast::<usize>())?)?;
        shared(name, pointer)
    }
}

/// [`put`] for a struct whose first field the caller has set to its size.
pub unsafe fn put_sized<T>(name: &str, pointer: *mut T, work: impl FnOnce() -> Result<T>) -> Result<()> {
    // SAFETY: the size is read first, and then says that the whole struct is there.
    unsafe {
        check_struct_size::<T>(format_args!("{name}->size"), *shared(name, pointer.cast::<usize>())?)?;
        put(name, pointer, work)
    }
}

/// What a handle holds: a value, and the text of its warnings for C to borrow until the value changes.
pub struct Warned<T> {
    value: T,
    warnings: OnceLock<CString>,
}

impl<T> Warned<T> {
    pub fn new(value: T) -> Self {
        Self { value, warnings: OnceLock::new() }
    }

    pub fn get(&self) -> &T {
        &self.value
    }

    /// Runs `change`, which leaves the value as it was if it fails.
    pub fn change<R>(&mut self, change: impl FnOnce(&mut T) -> Result<R>) -> Result<R> {
        change(&mut self.value).inspect(|_| drop(self.warnings.take()))
    }

    /// One a line.
    pub fn text(&self, warnings: &[String]) -> *const c_char {
        self.warnings.get_or_init(|| CString::new(warnings.join("\n").replace('\0', " ")).unwrap_or_default()).as_ptr()
    }
}
