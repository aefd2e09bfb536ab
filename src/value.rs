//! The value of a setting, as a file or a typed call gives it.

use num_complex::Complex64;

/// The value of a [`Setting`](crate::Setting). Numbers, flags, words, choices and arrays of them convert into it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// On or off.
    Flag(bool),
    /// One number or several. A table is written row after row.
    Numbers(Vec<f64>),
    /// Rows of numbers.
    Rows(Vec<Vec<f64>>),
    /// Complex numbers.
    Complex(Vec<Complex64>),
    /// The number of an enumerated value.
    Choice(i32),
    /// One word or several: a choice, the names of nodes or the path of a file.
    Words(Vec<String>),
    /// Rows of words.
    WordRows(Vec<Vec<String>>),
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Self::Flag(flag)
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Numbers(vec![number])
    }
}

impl From<i32> for Value {
    fn from(number: i32) -> Self {
        f64::from(number).into()
    }
}

impl From<&[f64]> for Value {
    fn from(numbers: &[f64]) -> Self {
        Self::Numbers(numbers.to_vec())
    }
}

impl<const N: usize> From<[f64; N]> for Value {
    fn from(numbers: [f64; N]) -> Self {
        Self::Numbers(numbers.to_vec())
    }
}

impl From<&[Complex64]> for Value {
    fn from(numbers: &[Complex64]) -> Self {
        Self::Complex(numbers.to_vec())
    }
}

impl From<&str> for Value {
    fn from(word: &str) -> Self {
        Self::Words(vec![word.to_owned()])
    }
}

impl From<&[&str]> for Value {
    fn from(words: &[&str]) -> Self {
        Self::Words(words.iter().map(|&word| word.to_owned()).collect())
    }
}
