//! Paths to components. A file that cannot be read gets an error, and the others go on.

use crate::languages::obligations::Component;
use crate::languages::setlog::Specification;
use crate::solver::Options;
use std::path::{Path, PathBuf};

/// The components, and a message for each mistake.
pub fn read(paths: &[PathBuf], options: &Options) -> (Vec<Component>, Vec<String>) {
    let mut components = Vec::new();
    let mut errors = Vec::new();
    for path in paths {
        match specification(path, options) {
            Ok(component) => components.push(component),
            Err(mistakes) => errors.extend(mistakes),
        }
    }
    (components, errors)
}

fn specification(path: &Path, options: &Options) -> Result<Component, Vec<String>> {
    let component = Specification::read(path)?.obligations(options).map_err(|mistake| vec![mistake])?;
    Ok(Component { name: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(), ..component })
}
