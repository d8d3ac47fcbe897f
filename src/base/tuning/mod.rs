//! The solver's heuristics, in one table that a developer may change for a whole process with `--tune`.
//!
//! Invariant: no setting bears on whether an answer is right.

mod table;

pub use table::Tuning;

use std::sync::OnceLock;

static CHOSEN: OnceLock<Tuning> = OnceLock::new();

#[inline]
pub fn tuning() -> &'static Tuning {
    CHOSEN.get().unwrap_or(&Tuning::DEFAULT)
}

/// Sets the tuning of this process, before its first query. A change is `name=value`, `eager`, or `only=strategy`.
pub fn choose(changes: &[String]) -> Result<(), String> {
    let mut tuning = Tuning::DEFAULT;
    for change in changes {
        let is_known = match change.split_once('=') {
            None => (change == "eager").then(|| tuning.make_eager()),
            Some(("only", strategy)) => tuning.keep_only(strategy),
            Some((name, value)) => tuning.set(name, value),
        };
        is_known.ok_or_else(|| format!("cannot tune {change}; src/base/tuning/table.rs has the settings"))?;
    }
    CHOSEN.set(tuning).map_err(|_| "the tuning is already chosen".to_owned())
}

/// Declares `Tuning`, with a field for each strategy and each threshold.
macro_rules! settings {
    (
        strategies { $($(#[$about:meta])* $strategy:ident = $share:literal;)* }
        $($(#[$meaning:meta])* $name:ident: $kind:ty = $default:expr $(, eager $eager:literal)?;)*
    ) => {
        pub struct Tuning {
            $($(#[$about])* pub $strategy: u64,)*
            $($(#[$meaning])* pub $name: $kind,)*
        }

        impl Tuning {
            pub(super) const DEFAULT: Tuning = Tuning { $($strategy: $share,)* $($name: $default,)* };

            pub(super) fn make_eager(&mut self) {
                $($(self.$name = $eager;)?)*
            }

            pub(super) fn keep_only(&mut self, strategy: &str) -> Option<()> {
                $(self.$strategy *= u64::from(strategy == stringify!($strategy));)*
                [$(stringify!($strategy)),*].contains(&strategy).then_some(())
            }

            pub(super) fn set(&mut self, name: &str, value: &str) -> Option<()> {
                match name {
                    $(stringify!($strategy) => self.$strategy = value.parse().ok()?,)*
                    $(stringify!($name) => self.$name = value.parse().ok()?,)*
                    _ => return None,
                }
                Some(())
            }
        }
    };
}
use settings;
