//! The source keeps to the layers of `docs/architecture.md`, and no files import each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// From the bottom up. A module imports only from those before it. A path belongs to the longest of these that starts it.
const LAYERS: &str = "base::tuning base::limits base::collections base::statistics base::number base::input \
    logic::term logic::analysis logic::normal logic::model logic::rewrite logic::signature logic::evaluator \
    engine::sat engine::smt engine::theory engine::check \
    solver::subquery solver::symmetry solver::preprocess solver::strategy solver solver::solutions solver::horn \
    languages::obligations languages::smtlib languages::setlog languages::eventb library \
    tools::options tools::reports tools::verify tools::test_cases tools::export tools::respell tools::bench tools::why3 tools::cli";

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let rust = |path: PathBuf| path.extension().is_some_and(|extension| extension == "rs").then_some(path);
    paths.flat_map(|path| if path.is_dir() { sources(&path) } else { Vec::from_iter(rust(path)) }).collect()
}

/// The paths that follow `prefix` in a file, alone or in braces, outside its tests.
fn imported(path: &Path, prefix: &str) -> BTreeSet<String> {
    let text = fs::read_to_string(path).unwrap();
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let is_in_path = |next: &char| next.is_alphanumeric() || matches!(next, '_' | ':');
    let first_word = |text: &str| text.trim_start().chars().take_while(is_in_path).collect();
    let words = |rest: &str| match rest.strip_prefix('{') {
        Some(list) => list.split('}').next().unwrap().split(',').map(first_word).collect(),
        None => vec![first_word(rest)],
    };
    code.split(prefix).skip(1).flat_map(words).collect()
}

/// The path of a file's module, below the crate.
fn module(path: &Path) -> Vec<String> {
    let parts =
        path.with_extension("").iter().skip(1).map(|part| part.to_string_lossy().into_owned()).collect::<Vec<_>>();
    parts.into_iter().filter(|part| part != "mod").collect()
}

#[test]
fn a_module_imports_only_from_the_layers_below() {
    let rank = |path: &str| {
        let starts = LAYERS.split_whitespace().enumerate().filter(|layer| path.starts_with(layer.1));
        starts.max_by_key(|layer| layer.1.len()).unwrap_or_else(|| panic!("{path} has no layer")).0
    };
    for path in sources(Path::new("src")).iter().filter(|path| !path.ends_with("tests.rs")) {
        for other in imported(path, "crate::") {
            assert!(rank(&other) <= rank(&module(path).join("::")), "{} imports {other}", path.display());
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut imports: BTreeMap<Vec<String>, BTreeSet<Vec<String>>> = BTreeMap::new();
    for path in sources(Path::new("src")) {
        let own = module(&path);
        let sibling = |name: String| [&own[..own.len() - 1], &[name.split("::").take(1).collect()]].concat();
        imports.insert(own.clone(), imported(&path, "super::").into_iter().map(sibling).collect());
    }
    while let Some(leaf) = imports.keys().find(|file| imports[*file].iter().all(|other| !imports.contains_key(other))) {
        imports.remove(&leaf.clone());
    }
    assert!(imports.is_empty(), "these are in a circle, or import one: {:?}", imports.keys());
}
