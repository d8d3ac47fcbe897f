//! Writes the families of `benchmarks/families` at any size.
//!
//!     cargo run --example families -- FOLDER [FAMILY...] [SIZE...]
//!
//! With no family it writes all, and with no size those that the repository keeps.

mod families;

use std::path::Path;
use std::process::ExitCode;

/// Below this, some satisfiable members would not be satisfiable.
const LEAST_SIZE: usize = 3;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let size = |text: &str| text.parse().ok().filter(|&size| size >= LEAST_SIZE);
    let is_name = |text: &&str| text.starts_with(|first: char| first.is_ascii_lowercase());
    let (names, sizes): (Vec<&str>, Vec<&str>) = arguments.iter().skip(1).map(String::as_str).partition(is_name);
    let sizes: Option<Vec<usize>> = sizes.into_iter().map(size).collect();
    let (Some(folder), Some(sizes)) = (arguments.first().filter(|folder| !folder.starts_with('-')), sizes) else {
        eprintln!("usage: families FOLDER [FAMILY...] [SIZE...], with sizes of {LEAST_SIZE} or more");
        return ExitCode::from(2);
    };
    let scripts = families::scripts(&names, &sizes);
    if scripts.is_empty() {
        eprintln!("there is no family {}", names.join(" or "));
        return ExitCode::from(2);
    }
    for (name, text) in scripts {
        let path = Path::new(folder).join(name);
        let written = path.parent().map_or(Ok(()), std::fs::create_dir_all).and_then(|()| std::fs::write(&path, text));
        if let Err(error) = written {
            eprintln!("cannot write {}: {error}", path.display());
            return ExitCode::from(2);
        }
    }
    ExitCode::SUCCESS
}
