//! Typed access to one owner's settings, which notes those that nothing asked for.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use num_complex::Complex64;

use super::Setting;
use super::rule::Stored;
use crate::antenna::Sector;
use crate::choice::Choice;
use crate::error::{Result, ensure, error};

/// A setting, of a scenario or of a network.
pub trait Keyed: Copy + Ord {
    /// Its key within its owner's table.
    fn local_key(self) -> &'static str;
}

impl Keyed for Setting {
    fn local_key(self) -> &'static str {
        Self::local_key(self)
    }
}

pub struct Reader<'a, K = Setting> {
    settings: &'a BTreeMap<K, Stored>,
    used: RefCell<BTreeSet<K>>,
}

impl<'a, K: Keyed> Reader<'a, K> {
    pub fn new(settings: &'a BTreeMap<K, Stored>) -> Self {
        Self { settings, used: RefCell::default() }
    }

    /// Whether the setting has a value. This does not count as using it.
    pub fn has(&self, setting: K) -> bool {
        self.settings.contains_key(&setting)
    }

    pub fn get(&self, setting: K) -> Option<&'a Stored> {
        self.settings.get(&setting).inspect(|_| self.used.borrow_mut().extend([setting]))
    }

    /// A warning for each setting that was given and not used.
    pub fn unused(&self, place: &str) -> Vec<String> {
        let used = self.used.borrow();
        let unused = self.settings.keys().filter(|setting| !used.contains(setting));
        unused.map(|setting| format!("{place}{} has no effect with the other settings", setting.local_key())).collect()
    }

    /// Refuses more than one of settings that exclude each other.
    pub fn at_most_one(&self, settings: &[K]) -> Result<()> {
        let given: Vec<_> =
            settings.iter().filter(|&&setting| self.has(setting)).map(|setting| setting.local_key()).collect();
        ensure!(given.len() < 2, Invalid, "{} and {} exclude each other: give one", given[0], given[1]);
        Ok(())
    }

    pub fn required<V>(&self, setting: K, read: impl Fn(&Self, K) -> Option<V>) -> Result<V> {
        read(self, setting).ok_or_else(|| error!(Invalid, "{} is missing", setting.local_key()))
    }

    pub fn flag(&self, setting: K) -> Option<bool> {
        if let &Stored::Flag(flag) = self.get(setting)? { Some(flag) } else { None }
    }

    pub fn numbers(&self, setting: K) -> Option<&'a [f64]> {
        if let Stored::Numbers(numbers) = self.get(setting)? { Some(numbers) } else { None }
    }

    pub fn number(&self, setting: K) -> Option<f64> {
        self.array::<1>(setting).map(|[number]| number)
    }

    pub fn count(&self, setting: K) -> Option<usize> {
        self.number(setting).map(|number| number as usize)
    }

    /// A single number stands for all `N`.
    pub fn array<const N: usize>(&self, setting: K) -> Option<[f64; N]> {
        self.numbers(setting).map(|numbers| std::array::from_fn(|index| numbers[index.min(numbers.len() - 1)]))
    }

    pub fn counts(&self, setting: K) -> Option<[usize; 2]> {
        self.array(setting).map(|numbers| numbers.map(|number| number as usize))
    }

    pub fn points(&self, setting: K) -> Option<&'a [[f64; 3]]> {
        self.numbers(setting).map(|numbers| numbers.as_chunks().0)
    }

    pub fn complex(&self, setting: K) -> Option<&'a Arc<[Complex64]>> {
        if let Stored::Complex(values) = self.get(setting)? { Some(values) } else { None }
    }

    pub fn choice<C: Choice>(&self, setting: K) -> Option<C> {
        if let &Stored::Choice(id) = self.get(setting)? { C::from_id("", id).ok() } else { None }
    }

    pub fn names(&self, setting: K) -> Option<&'a [String]> {
        if let Stored::Names(names) = self.get(setting)? { Some(names) } else { None }
    }

    /// A pair of lengths that is given in wavelengths or in metres.
    pub fn lengths_m(&self, [in_wavelengths, in_metres]: [K; 2], wavelength_m: f64) -> Result<Option<[f64; 2]>> {
        self.at_most_one(&[in_wavelengths, in_metres])?;
        let scaled = self.array(in_wavelengths).map(|lengths| lengths.map(|length| length * wavelength_m));
        Ok(scaled.or(self.array(in_metres)))
    }

    /// The pattern of TR 38.901, from the settings of its gain, beamwidths and floors.
    pub fn sector(&self, [gain, beamwidths, floors]: [K; 3], default_gain_dbi: f64) -> Sector {
        Sector {
            gain_dbi: self.number(gain).unwrap_or(default_gain_dbi),
            beamwidths_deg: self.array(beamwidths).unwrap_or(Sector::STANDARD.beamwidths_deg),
            floors_db: self.array(floors).unwrap_or(Sector::STANDARD.floors_db),
        }
    }
}
