//! Links the optimised command statically where the C library allows it.
//!
//! Loading shared libraries takes longer than most queries do. The compiler's `crt-static` cannot be
//! asked for by one binary of a package, so this hands the linker stand-ins for the shared libraries,
//! which name their archives. Users of the Rust library are not affected.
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
    let arguments = [format!("-L{}", folder.display()), "-static".to_owned(), "-no-pie".to_owned()];
    if trial_runs(&folder, &arguments).unwrap_or(false) {
        arguments.iter().for_each(|argument| println!("cargo::rustc-link-arg-bins={argument}"));
    }
}

fn trial_runs(folder: &Path, arguments: &[String]) -> io::Result<bool> {
    for (name, script) in STAND_INS {
        fs::write(folder.join(name), script)?;
    }
    let (source, program) = (folder.join("trial.rs"), folder.join("trial"));
    fs::write(&source, TRIAL)?;
    let mut compiler = Command::new(variable("RUSTC"));
    compiler.arg(&source).arg("-o").arg(&program);
    compiler.args(arguments.iter().map(|argument| format!("-Clink-arg={argument}")));
    Ok(compiler.output()?.status.success() && Command::new(program).output()?.status.success())
}
