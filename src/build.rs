//! Links the optimised command for a quick start: statically, and with its commonest functions side by side.
//!
//! Loading shared libraries takes longer than most queries do. The compiler's `crt-static` cannot be
//! asked for by one binary of a package, so this hands the linker stand-ins for the shared libraries,
//! which name their archives. Mapping the command's own pages comes next in cost, and fewer are
//! touched when the functions that most queries run lie together. Users of the Rust library are not affected.
//!
//! Invariant: the link is changed only if a trial program, linked in the same way, runs.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

/// The libraries that the standard library asks for, and what stands for each.
const STAND_INS: [(&str, &str); 3] = [
    ("libgcc_s.so", "GROUP(-l:libgcc_eh.a -l:libgcc.a)"),
    ("libm.so", "GROUP(-l:libm.a)"),
    ("libc.so", "GROUP(-l:libc.a -l:libgcc_eh.a -l:libgcc.a)"),
];

/// Symbols without their hashes, from `benchmarks/hot-functions`. One that no longer exists does no harm.
const HOT_FUNCTIONS: &str = include_str!("hot_functions.txt");

/// It needs all three: unwinding, mathematics and threads.
const TRIAL: &str = "fn main() {
    let power = f64::from(std::process::id()).powf(0.3);
    assert!(power > 0.0 && std::thread::spawn(|| panic!()).join().is_err());
}";

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_default()
}

fn main() {
    println!("cargo::rerun-if-changed=src/build.rs");
    let is_native = variable("HOST") == variable("TARGET") && variable("TARGET").ends_with("-linux-gnu");
    // Whoever passes flags to the compiler, or names a linker, keeps the link that they asked for.
    let is_customised = !variable("CARGO_ENCODED_RUSTFLAGS").is_empty() || !variable("RUSTC_LINKER").is_empty();
    if variable("PROFILE") != "release" || !is_native || is_customised {
        return;
    }
    let folder = PathBuf::from(variable("OUT_DIR"));
    let mut arguments = Vec::new();
    for change in [static_link(&folder), hot_functions_first(&folder)].into_iter().flatten() {
        let extended = [arguments.as_slice(), &change].concat();
        if trial_runs(&folder, &extended).unwrap_or(false) {
            arguments = extended;
        }
    }
    arguments.iter().for_each(|argument| println!("cargo::rustc-link-arg-bins={argument}"));
}

fn static_link(folder: &Path) -> io::Result<Vec<String>> {
    for (name, script) in STAND_INS {
        fs::write(folder.join(name), script)?;
    }
    Ok(vec![format!("-L{}", folder.display()), "-static".to_owned(), "-no-pie".to_owned()])
}

fn hot_functions_first(folder: &Path) -> io::Result<Vec<String>> {
    let sections = HOT_FUNCTIONS.lines().map(|name| format!("*(.text.{name}17h* .text.unlikely.{name}17h*)\n"));
    let script = folder.join("layout.ld");
    fs::write(
        &script,
        format!("SECTIONS {{ .text.hot : {{\n{}}} }} INSERT BEFORE .text;\n", String::from_iter(sections)),
    )?;
    Ok(vec![format!("-T{}", script.display())])
}

fn trial_runs(folder: &Path, arguments: &[String]) -> io::Result<bool> {
    let (source, program) = (folder.join("trial.rs"), folder.join("trial"));
    fs::write(&source, TRIAL)?;
    let mut compiler = Command::new(variable("RUSTC"));
    compiler.arg(&source).arg("-o").arg(&program);
    compiler.args(arguments.iter().map(|argument| format!("-Clink-arg={argument}")));
    Ok(compiler.output()?.status.success() && Command::new(program).output()?.status.success())
}
