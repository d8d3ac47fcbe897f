//! The files of Rodin projects, from a folder, a zip or the path of one `.bpo`. Nothing is ever written there.

use crate::base::input;
use crate::tools::reports::file_error;
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// The most bytes that the obligations and records of a zip may have, unpacked.
const LARGEST_ZIP: u64 = 256 << 20;

/// The text of each `.bpo` and `.bps`, and an empty one for each machine and context. A file in a zip is below the zip's path.
pub type Files = BTreeMap<PathBuf, io::Result<String>>;

pub fn has_ending(path: &Path, endings: &[&str]) -> bool {
    path.extension().is_some_and(|ending| endings.iter().any(|wanted| ending.eq_ignore_ascii_case(wanted)))
}

pub fn is_project(path: &Path) -> bool {
    path.is_dir() || has_ending(path, &["zip", "bpo", "bum", "buc"])
}

pub fn files(path: &Path) -> io::Result<Files> {
    let files = if path.is_dir() {
        in_folder(path)
    } else if has_ending(path, &["zip"]) {
        in_zip(path)
    } else {
        let companions = ["bpo", "bps"].map(|ending| path.with_extension(ending)).into_iter().filter(|it| it.exists());
        fs::metadata(path).map(|_| companions.chain([path.to_owned()]).filter_map(from_disk).collect())
    };
    files.map_err(|error| file_error("read", path, error))
}

/// What is kept of a file. Names that start with a dot are those of other tools.
fn contents<R: Read>(path: &Path, open: impl FnOnce() -> io::Result<R>) -> Option<io::Result<String>> {
    match path.file_name()?.as_encoded_bytes() {
        [b'.', ..] => None,
        _ if has_ending(path, &["bpo", "bps"]) => Some(open().and_then(input::read)),
        _ => has_ending(path, &["bum", "buc"]).then(|| Ok(String::new())),
    }
}

fn from_disk(path: PathBuf) -> Option<(PathBuf, io::Result<String>)> {
    contents(&path, || File::open(&path)).map(|text| (path, text))
}

fn in_folder(root: &Path) -> io::Result<Files> {
    let mut files = Files::new();
    let mut pending = vec![root.to_owned()];
    while let Some(folder) = pending.pop() {
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            if !entry.file_type()?.is_dir() {
                files.extend(from_disk(entry.path()));
            } else if !entry.file_name().as_encoded_bytes().starts_with(b".") {
                pending.push(entry.path());
            }
        }
    }
    Ok(files)
}

fn in_zip(path: &Path) -> io::Result<Files> {
    let mut archive = zip::ZipArchive::new(File::open(path)?)?;
    let mut files = Files::new();
    let mut room = LARGEST_ZIP;
    for position in 0..archive.len() {
        let entry = archive.by_index_raw(position)?;
        let (name, size) = (path.join(entry.mangled_name()?), entry.size());
        drop(entry);
        if has_ending(&name, &["bpo", "bps"]) {
            let too_large =
                || io::Error::other(format!("its obligations unpack to more than {} MB", LARGEST_ZIP >> 20));
            room = room.checked_sub(size).ok_or_else(too_large)?;
        }
        let text = contents(&name, || Ok(archive.by_index(position)?.take(size)));
        files.extend(text.map(|text| (name, text)));
    }
    Ok(files)
}
