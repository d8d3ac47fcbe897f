//! The native module of the Python package: handles on the types of `qasolve::typed`.
//!
//! The classes that users see are written in Python. `_native.pyi` documents what is here.

mod calls;
mod models;
mod scripts;
mod solvers;
mod sorts;
mod terms;

use pyo3::prelude::*;
use std::ffi::OsString;
use std::path::PathBuf;

#[pyfunction]
fn run_command_line(python: Python<'_>, arguments: Vec<OsString>, program: PathBuf) -> u8 {
    python.detach(|| qasolve::run_command_line(arguments, || Ok(program)))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    qasolve::typed::watch(calls::has_signal);
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("Z3Exception", module.py().get_type::<calls::Z3Exception>())?;
    module.add_class::<sorts::Sort>()?;
    module.add_class::<terms::Function>()?;
    module.add_class::<terms::Term>()?;
    module.add_class::<models::Model>()?;
    module.add_class::<models::Models>()?;
    module.add_class::<solvers::Solver>()?;
    module.add_function(wrap_pyfunction!(scripts::parse, module)?)?;
    module.add_function(wrap_pyfunction!(scripts::write, module)?)?;
    module.add_function(wrap_pyfunction!(run_command_line, module)?)
}
