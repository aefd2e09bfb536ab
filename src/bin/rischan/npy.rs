//! Arrays in NumPy's `.npy` format, version 1.0, with the first index fastest.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use rischan::{Complex32, Complex64};

use crate::Outcome;

/// A number that NumPy has a type for.
pub trait Scalar: Copy {
    const DESCRIPTION: &'static str;

    fn write(self, out: &mut impl Write) -> io::Result<()>;
}

impl Scalar for f64 {
    const DESCRIPTION: &'static str = "<f8";

    fn write(self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(&self.to_le_bytes())
    }
}

impl Scalar for Complex64 {
    const DESCRIPTION: &'static str = "<c16";

    fn write(self, out: &mut impl Write) -> io::Result<()> {
        out.write_all([self.re, self.im].map(f64::to_le_bytes).as_flattened())
    }
}

impl Scalar for Complex32 {
    const DESCRIPTION: &'static str = "<c8";

    fn write(self, out: &mut impl Write) -> io::Result<()> {
        out.write_all([self.re, self.im].map(f32::to_le_bytes).as_flattened())
    }
}

/// An array that is written piece by piece, and takes its name only when it is whole.
pub struct Array {
    path: PathBuf,
    draft: PathBuf,
    out: BufWriter<File>,
}

fn failed(path: &Path, cause: &io::Error) -> Box<dyn std::error::Error> {
    format!("cannot write {}: {cause}", path.display()).into()
}

impl Array {
    pub fn create<S: Scalar>(path: &Path, shape: &[usize]) -> Outcome<Self> {
        let sizes: String = shape.iter().map(|size| format!("{size},")).collect();
        let header = format!("{{'descr': '{}', 'fortran_order': True, 'shape': ({sizes})}}", S::DESCRIPTION);
        // With the 10 bytes before it and a line end, the header fills whole blocks of 64 bytes.
        let len = (header.len() + 11).next_multiple_of(64) - 10;
        let padded = format!("{header:0$}\n", len - 1);

        let draft = path.with_added_extension(format!("{}.part", std::process::id()));
        let file = File::create_new(&draft).map_err(|cause| failed(path, &cause))?;
        let mut array = Self { path: path.to_owned(), draft, out: BufWriter::new(file) };
        let start = [b"\x93NUMPY\x01\x00", &(len as u16).to_le_bytes()[..], padded.as_bytes()].concat();
        array.out.write_all(&start).map_err(|cause| failed(path, &cause))?;
        Ok(array)
    }

    pub fn append<S: Scalar>(&mut self, values: impl IntoIterator<Item = S>) -> Outcome {
        values.into_iter().try_for_each(|value| value.write(&mut self.out)).map_err(|cause| failed(&self.path, &cause))
    }

    pub fn finish(mut self) -> Outcome {
        let synced = self.out.flush().and_then(|()| self.out.get_ref().sync_all());
        synced.and_then(|()| fs::rename(&self.draft, &self.path)).map_err(|cause| failed(&self.path, &cause))
    }
}

impl Drop for Array {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.draft);
    }
}
