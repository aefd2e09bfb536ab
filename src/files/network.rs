//! Network files. Every setting goes through the same call as a typed one.

use std::collections::BTreeSet;
use std::path::Path;

use super::text::Text;
use super::toml::{take, with_document};
use crate::error::{Result, error};
use crate::network::{AnySetting, Network};
use crate::scenario::Scenario;

/// The newest format of network files. A file that names none is of format 1.
const FORMAT: u32 = 1;

impl Network {
    /// Reads and checks a network file. Paths in it are relative to its folder.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let read = Text::read(path).and_then(|text| Self::from_text(&text, path.parent().unwrap_or(Path::new(""))));
        read.map_err(|error| error.at(path.display()))
    }

    /// Reads and checks the text of a network file. Paths in it are relative to the working directory.
    pub fn parse(toml: impl AsRef<[u8]>) -> Result<Self> {
        Self::from_text(&Text::decode(toml.as_ref())?, Path::new(""))
    }

    /// Gives settings the values of some lines of a network file, such as `surface.rows = 16`.
    pub fn apply(&mut self, toml: &str) -> Result<()> {
        let mut changed = self.clone();
        changed.read(toml, Path::new(""))?;
        *self = changed;
        Ok(())
    }

    fn from_text(text: &Text, folder: &Path) -> Result<Self> {
        let mut network = Self::of_template(Scenario::empty())?;
        network.read(&text.content, folder).map_err(|error| text.explain(error))?;
        if text.guessed {
            network.note("the text is not UTF-8, and was read as Windows-1252");
        }
        network.check()?;
        Ok(network)
    }

    fn read(&mut self, toml: &str, folder: &Path) -> Result<()> {
        let (settings, mut seen) = (AnySetting::all(), BTreeSet::new());
        let keys: Vec<&str> = settings.iter().map(|(key, ..)| key.as_str()).chain(["format"]).collect();
        with_document(toml, |document| {
            let mut entries = document.entries()?;
            // A newer format may hold keys that would otherwise be called unknown.
            take(&mut entries, "format").map_or(Ok(()), |format| format.check_format(FORMAT))?;
            for entry in entries {
                if entry.is_list() && ["base_station", "surface", "terminal"].contains(&entry.key.as_str()) {
                    let key = &entry.key;
                    return Err(entry.locate(error!(
                        Invalid,
                        "[[{key}]] belongs in a scenario file; a network describes all of them in one [{key}] table"
                    )));
                }
                for leaf in entry.leaves(&keys)? {
                    let (_, group, setting) =
                        settings.iter().find(|(key, ..)| *key == leaf.key).expect("a leaf has a known key");
                    if !seen.insert(leaf.key.clone()) {
                        return Err(leaf.locate(error!(Syntax, "the key \"{}\" is given twice", leaf.key)));
                    }
                    self.set_in_folder(*group, *setting, leaf.value()?, folder).map_err(|error| leaf.locate(error))?;
                }
            }
            Ok(())
        })
    }
}
