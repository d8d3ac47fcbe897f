//! Paths to components. A file that cannot be read gets an error, and the others go on.

use super::projects::{self, Files, has_ending};
use crate::languages::eventb;
use crate::languages::obligations::Component;
use crate::languages::setlog::Specification;
use crate::solver::Options;
use std::path::{Path, PathBuf};

/// A component, or a message for each mistake.
type Outcome = Result<Component, Vec<String>>;

/// The components, and a message for each mistake.
pub fn read(paths: &[PathBuf], options: &Options) -> (Vec<Component>, Vec<String>) {
    let mut components = Vec::new();
    let mut errors = Vec::new();
    for path in paths {
        for outcome in if projects::is_project(path) { project(path) } else { vec![specification(path, options)] } {
            match outcome {
                Ok(component) => components.push(component),
                Err(mistakes) => errors.extend(mistakes),
            }
        }
    }
    (components, errors)
}

fn named_after(path: &Path, component: Component) -> Component {
    Component { name: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(), ..component }
}

fn specification(path: &Path, options: &Options) -> Outcome {
    Ok(named_after(path, Specification::read(path)?.obligations(options).map_err(|mistake| vec![mistake])?))
}

fn project(root: &Path) -> Vec<Outcome> {
    let files = match projects::files(root) {
        Ok(files) if files.keys().any(|path| !has_ending(path, &["bps"])) => files,
        Ok(_) => return vec![Err(vec![format!("{}: it holds no .bpo file of a Rodin project", root.display())])],
        Err(error) => return vec![Err(vec![error.to_string()])],
    };
    let outcome = |path: &PathBuf| {
        let outcome = if has_ending(path, &["bpo"]) {
            machine(path, &files)
        } else if has_ending(path, &["bps"]) || files.contains_key(&path.with_extension("bpo")) {
            return None;
        } else {
            Err("its .bpo file is missing; build the project in Rodin, and export it with its derived files".to_owned())
        };
        Some(outcome.map_err(|cause| vec![format!("{}: {cause}", path.display())]))
    };
    files.keys().filter_map(outcome).collect()
}

/// The obligations of a machine or a context, with what Rodin has recorded of them.
fn machine(path: &Path, files: &Files) -> Result<Component, String> {
    let text = |path: &Path| files.get(path).map(|text| text.as_ref().map_err(|error| error.to_string()));
    let mut component = named_after(path, eventb::obligations(text(path).transpose()?.cloned().unwrap_or_default())?);
    let statuses = path.with_extension("bps");
    match text(&statuses).map(|text| eventb::records(text?)) {
        Some(Ok(records)) => component.obligations.iter_mut().for_each(|it| it.record = records.get(&it.name).copied()),
        Some(Err(cause)) => component.warnings.push(format!("{}: {cause}", statuses.display())),
        None => {}
    }
    Ok(component)
}
