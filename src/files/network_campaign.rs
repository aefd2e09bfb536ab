//! A folder of finished drops, which outlives a killed process and which many processes can fill at once.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{SystemTime, UNIX_EPOCH};

use super::network_tables::{write_summary, write_users, write_users_header};
use crate::error::{Error, Result, ensure, error, filled};
use crate::network::{Network, Summary, UserRecord, check_drops, threads_for_each};
use crate::parallel;
use crate::random::Key;

const DROPS: &str = "drops";
/// Among the drops, it names the campaign that they belong to.
const IDENTITY: &str = "campaign.txt";
const USERS: &str = "users.csv";
const SUMMARY: &str = "summary.csv";

/// The drops of one network and seed in a folder.
///
/// Each drop is one file in `drops/`, which appears whole or not at all. Those files are for this release alone: the
/// results to keep are `users.csv` and `summary.csv`.
#[derive(Debug)]
pub struct Campaign<'a> {
    network: &'a Network,
    seed: u64,
    folder: PathBuf,
    /// Of the network's settings and the seed.
    key: Key,
}

fn failed(action: &str, path: &Path) -> impl Fn(io::Error) -> Error {
    move |cause| error!(File, "cannot {action} {}: {cause}", path.display())
}

/// A file that is written beside its final place, and removed unless it gets there.
struct Draft {
    path: PathBuf,
}

impl Draft {
    fn write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<Self> {
        // Processes on several hosts may share the folder, and a process id.
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let nanoseconds = SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.subsec_nanos());
        let mut name = path.as_os_str().to_owned();
        name.push(format!(".{}-{nanoseconds}-{}.part", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed)));
        let mut writer = BufWriter::new(File::create_new(&name)?);
        let draft = Self { path: name.into() };
        fill(&mut writer)?;
        writer.into_inner()?.sync_all()?;
        Ok(draft)
    }

    fn replace(self, path: &Path) -> io::Result<()> {
        fs::rename(&self.path, path)
    }

    /// Whether the file at `path` is now the same as this one. It is not if another was there before.
    fn add(self, path: &Path) -> io::Result<bool> {
        // Unlike renaming, linking never replaces. Not every file system can link.
        if fs::hard_link(&self.path, path).is_ok() {
            return Ok(true);
        }
        if !fs::exists(path)? {
            return self.replace(path).map(|()| true);
        }
        let (mut own, mut other) = (File::open(&self.path)?, File::open(path)?);
        let mut blocks = [Vec::new(), Vec::new()];
        loop {
            for (file, block) in [&mut own, &mut other].into_iter().zip(&mut blocks) {
                block.clear();
                file.take(1 << 16).read_to_end(block)?;
            }
            if blocks[0] != blocks[1] || blocks[0].is_empty() {
                return Ok(blocks[0] == blocks[1]);
            }
        }
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}

impl<'a> Campaign<'a> {
    /// Makes the folder if need be. It is refused if it holds the drops of another network, seed or release.
    pub fn open(network: &'a Network, seed: u64, folder: impl AsRef<Path>) -> Result<Self> {
        let campaign = Self::at(network, seed, folder.as_ref())?;
        let drops = campaign.folder.join(DROPS);
        fs::create_dir_all(&drops).map_err(failed("make the folder", &drops))?;
        let path = drops.join(IDENTITY);
        if !path.exists() {
            let draft = Draft::write(&path, |out| out.write_all(campaign.identity().as_bytes()));
            draft.and_then(|draft| draft.add(&path)).map_err(failed("write", &path))?;
        }
        campaign.check_identity()?;
        Ok(campaign)
    }

    /// A folder that already holds drops of this network and seed.
    pub fn existing(network: &'a Network, seed: u64, folder: impl AsRef<Path>) -> Result<Self> {
        let campaign = Self::at(network, seed, folder.as_ref())?;
        campaign.check_identity().map(|()| campaign)
    }

    fn at(network: &'a Network, seed: u64, folder: &Path) -> Result<Self> {
        network.check()?;
        ensure!(!folder.as_os_str().is_empty(), Invalid, "folder is empty: write \".\" for the working directory");
        Ok(Self { network, seed, folder: folder.to_owned(), key: Key::new(seed).with(network.fingerprint()) })
    }

    fn identity(&self) -> String {
        let (release, fingerprint) = (env!("CARGO_PKG_VERSION"), self.network.fingerprint());
        format!("rischan {release}, network {fingerprint:016x}, seed {}\n", self.seed)
    }

    fn check_identity(&self) -> Result<()> {
        let path = self.folder.join(DROPS).join(IDENTITY);
        let mut found = String::new();
        File::open(&path).and_then(|file| file.take(200).read_to_string(&mut found)).map_err(failed("read", &path))?;
        ensure!(
            found == self.identity(),
            File,
            "{} holds the drops of another campaign ({}), not of this one ({})",
            self.folder.display(),
            found.trim(),
            self.identity().trim()
        );
        Ok(())
    }

    /// Removes the drops of whatever campaign a folder holds, and no other file.
    pub fn remove_drops(folder: impl AsRef<Path>) -> Result<()> {
        let drops = folder.as_ref().join(DROPS);
        let entries = match fs::read_dir(&drops) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(()),
            entries => entries.map_err(failed("read the folder", &drops))?,
        };
        for entry in entries {
            let path = entry.map_err(failed("read the folder", &drops))?.path();
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if name.get(9..).is_some_and(|rest| rest.starts_with(".drop")) {
                fs::remove_file(&path).map_err(failed("remove", &path))?;
            }
        }
        // The identity goes last, so that no drop is ever left without it.
        let identity = drops.join(IDENTITY);
        if identity.exists() { fs::remove_file(&identity).map_err(failed("remove", &identity)) } else { Ok(()) }
    }

    fn path(&self, drop: u64) -> PathBuf {
        self.folder.join(DROPS).join(format!("{drop:09}.drop"))
    }

    /// It ties a drop's values to their campaign and number, and shows damage.
    fn checksum(&self, drop: u64, users: &[UserRecord]) -> u64 {
        let values = users.iter().flat_map(|user| user.0);
        values.fold(self.key.with(drop), |key, value| key.with(value.to_bits())).stream().bits()
    }

    fn save(&self, drop: u64, users: &[UserRecord]) -> Result<()> {
        let mut words = users.iter().flat_map(|user| user.0).map(f64::to_bits).chain([self.checksum(drop, users)]);
        let path = self.path(drop);
        let draft = Draft::write(&path, |out| words.try_for_each(|word| out.write_all(&word.to_le_bytes())));
        draft.and_then(|draft| draft.replace(&path)).map_err(failed("write", &path))
    }

    /// The users of a finished drop. A drop whose file is missing or damaged is not finished.
    fn read(&self, drop: u64) -> Result<Option<Vec<UserRecord>>> {
        let (path, mut users) = (self.path(drop), filled(UserRecord::EMPTY, self.network.info()?.users)?);
        let mut read = || {
            let (mut file, mut word) = (io::BufReader::new(File::open(&path)?), [0; 8]);
            for value in users.iter_mut().flat_map(|user| &mut user.0) {
                file.read_exact(&mut word)?;
                *value = f64::from_le_bytes(word);
            }
            file.read_exact(&mut word).map(|()| u64::from_le_bytes(word))
        };
        match read() {
            Ok(checksum) => Ok((checksum == self.checksum(drop, &users)).then_some(users)),
            Err(cause) if matches!(cause.kind(), ErrorKind::NotFound | ErrorKind::UnexpectedEof) => Ok(None),
            Err(cause) => Err(failed("read", &path)(cause)),
        }
    }

    /// Refuses what [`Self::run`] would, without touching a folder.
    pub fn check_range(first_drop: u64, drops: usize, threads: usize) -> Result<()> {
        check_drops(first_drop, drops).and(parallel::check_threads(threads).map(drop))
    }

    /// Simulates and saves those of a range of drops that are not finished yet.
    ///
    /// `progress` is called once for each drop, from any of the threads, and told whether it was simulated now.
    pub fn run(&self, first_drop: u64, drops: usize, threads: usize, progress: impl Fn(bool) + Sync) -> Result<()> {
        check_drops(first_drop, drops)?;
        let share = threads_for_each(threads, drops)?;
        parallel::for_each(threads, 0..drops, |index| {
            let drop = first_drop + index as u64;
            let missing = self.read(drop)?.is_none();
            if missing {
                self.save(drop, &self.network.simulate(self.seed, drop, share)?)?;
            }
            progress(missing);
            Ok(())
        })
    }

    /// Copies the finished drops of a range from another folder of the same campaign, and tells how many were new.
    pub fn import(&self, folder: impl AsRef<Path>, first_drop: u64, drops: usize) -> Result<usize> {
        let (other, mut count) = (Self::existing(self.network, self.seed, folder)?, 0);
        for drop in range(first_drop, drops)? {
            if let Some(users) = other.read(drop)?
                && self.read(drop)?.is_none()
            {
                self.save(drop, &users)?;
                count += 1;
            }
        }
        Ok(count)
    }

    /// The users of a drop that must be finished.
    pub fn finished(&self, drop: u64) -> Result<Vec<UserRecord>> {
        let missing =
            || error!(File, "drop {drop} is not finished: {} is missing or damaged", self.path(drop).display());
        self.read(drop)?.ok_or_else(missing)
    }

    fn summary(&self, first_drop: u64, drops: usize) -> Result<Summary> {
        let mut summary = Summary::new(self.network)?;
        range(first_drop, drops)?.try_for_each(|drop| self.finished(drop).map(|users| summary.add(&users)))?;
        Ok(summary)
    }

    /// Writes `summary.csv` and then `users.csv` for a range of finished drops, and returns their statistics.
    ///
    /// Their bytes do not depend on how the drops were shared out. A file that differs is replaced only with `replace`.
    pub fn merge(&self, first_drop: u64, drops: usize, replace: bool) -> Result<Summary> {
        let (summary, name) = (self.summary(first_drop, drops)?, self.network.info()?.name);
        let users = |out: &mut dyn Write| {
            write_users_header(out)?;
            (first_drop..first_drop + drops as u64)
                .try_for_each(|drop| write_users(out, &name, drop, &self.finished(drop).map_err(io::Error::other)?))
        };
        // Both are drafted first, so that a full disk leaves the earlier pair together.
        let paths = [SUMMARY, USERS].map(|file| self.folder.join(file));
        let drafts = [
            Draft::write(&paths[0], |out| write_summary(out, &name, &summary)).map_err(failed("write", &paths[0]))?,
            Draft::write(&paths[1], users).map_err(failed("write", &paths[1]))?,
        ];
        drafts.into_iter().zip(&paths).try_for_each(|(draft, path)| publish(draft, path, replace))?;
        Ok(summary)
    }

    /// Writes a file of the caller's into the folder, whole or not at all. One that differs needs `replace`.
    pub fn write_file(&self, name: &str, content: &[u8], replace: bool) -> Result<()> {
        let path = self.folder.join(name);
        publish(Draft::write(&path, |out| out.write_all(content)).map_err(failed("write", &path))?, &path, replace)
    }
}

fn range(first_drop: u64, drops: usize) -> Result<Range<u64>> {
    check_drops(first_drop, drops).map(|()| first_drop..first_drop + drops as u64)
}

fn publish(draft: Draft, path: &Path, replace: bool) -> Result<()> {
    let placed = if replace { draft.replace(path).map(|()| true) } else { draft.add(path) };
    let placed = placed.map_err(failed("write", path))?;
    ensure!(placed, File, "{} holds other results, which are not overwritten unasked", path.display());
    Ok(())
}
