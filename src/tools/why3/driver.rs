//! The drivers, fitted to the Why3 that is installed.
//!
//! Invariant: a driver names only transformations that this Why3 lists, since any other stops it.

use std::process::{Command, Stdio};

const TEMPLATE: &str = include_str!("qasolve.drv");
/// The theory of one width, with the blanks that `bit_vectors` fills.
const BIT_VECTORS: &str = include_str!("bit_vectors.drv");
const WIDTHS: [u32; 6] = [8, 16, 32, 64, 128, 256];
/// Why3 1.8 has only the first, and 1.5 only the second.
const NEWER: &str = "counterexamples_dependent_intros";
const OLDER: &str = "prepare_for_counterexmp";

const COUNTEREXAMPLES: &str = "
model_parser \"smtv2\"

theory BuiltIn
  meta \"get_counterexmp\" \"\"
end
";

/// What Why3 says of its transformations.
pub struct Transformations(String);

impl Transformations {
    /// Asks the `why3` on the `PATH`.
    pub fn detect() -> Option<Transformations> {
        let output = Command::new("why3").args(["show", "transformations"]).stdin(Stdio::null()).output().ok()?;
        let listed = Transformations(String::from_utf8_lossy(&output.stdout).into_owned());
        (listed.has(NEWER) || listed.has(OLDER)).then_some(listed)
    }

    fn has(&self, name: &str) -> bool {
        self.0.lines().any(|line| line.trim() == name)
    }

    pub fn driver(&self, asks_for_counterexamples: bool) -> String {
        let lacks = |line: &str| [NEWER, OLDER].iter().any(|name| line.contains(name) && !self.has(name));
        let mut text: String = TEMPLATE.split_inclusive('\n').filter(|line| !lacks(line)).collect();
        // Counterexamples keep Why3's axioms for bit-vectors.
        if asks_for_counterexamples {
            return text + COUNTEREXAMPLES;
        }
        for big in WIDTHS {
            text += &bit_vectors(big);
            // Why3 converts to 256 bits only from 128.
            let converts = |&small: &u32| small < big && (big < 256 || small == 128);
            text.extend(WIDTHS.into_iter().filter(converts).map(|small| converter(small, big)));
        }
        text
    }
}

impl Default for Transformations {
    /// Those of Why3 1.5.
    fn default() -> Transformations {
        Transformations(OLDER.to_owned())
    }
}

/// Each width is mapped by itself, so that a user's clone of `bv.BV_Gen` keeps its axioms.
fn bit_vectors(bits: u32) -> String {
    let log = bits.ilog2();
    let numbers =
        [("{bits}", bits), ("{top}", bits - 1), ("{digits}", bits / 4), ("{log}", log), ("{rest}", bits - log)];
    let text = BIT_VECTORS.replace("{word}", "(_ BitVec {bits})");
    numbers.iter().fold(text, |text, (blank, number)| text.replace(blank, &number.to_string()))
}

fn converter(small: u32, big: u32) -> String {
    let (added, top) = (big - small, small - 1);
    format!(
        r#"
theory bv.BVConverter_{small}_{big}
  syntax function toBig "((_ zero_extend {added}) %1)"
  syntax function stoBig "((_ sign_extend {added}) %1)"
  syntax function toSmall "((_ extract {top} 0) %1)"
  remove allprops
end
"#
    )
}
