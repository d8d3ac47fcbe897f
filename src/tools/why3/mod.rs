//! Serves Why3: `configuration` registers the provers, and `goal` answers a file that their `driver` wrote.
//!
//! Invariant: the driver and `arithmetic` agree on the names of the axioms and the functions of arithmetic.

mod arithmetic;
mod configuration;
mod counterexample;
mod driver;
mod goal;
mod task;

pub use configuration::write_configuration;
pub use driver::Transformations;
pub use goal::answer;
