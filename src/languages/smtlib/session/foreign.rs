//! The options of Z3 and cvc5 on which an answer or a reply depends, be they set by a script or by a flag.

use super::departures::Departures;
use super::tuning;
use crate::languages::smtlib::print::Style;

#[derive(Clone, Copy, Default)]
pub struct ForeignOptions {
    /// Z3's switch for the sources of instances.
    lacks_mbqi: bool,
    /// cvc5's two.
    has_strict_patterns: bool,
    lacks_cbqi: bool,
    /// Z3's `:smtlib2_compliant`.
    pub(super) is_compliant: bool,
    /// Z3's `:model.v2`.
    pub(super) prints_tables: bool,
    /// Z3's `:smt.core.minimize`, and cvc5's `:minimal-unsat-cores`.
    pub(super) minimises_cores: bool,
    pub(super) style: Style,
    pub(super) departures: Departures,
}

/// What came of setting an option.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reception {
    Honoured,
    /// The value changes the meaning of terms, in a way that we lack.
    Unsupported,
    /// The value had to be true or false.
    NotBoolean,
    /// No answer or reply of ours depends on an option of this name.
    Unknown,
}

impl ForeignOptions {
    pub fn set(&mut self, name: &str, value: &str) -> Reception {
        let key = tuning::key(name);
        let value = value.to_ascii_lowercase();
        // A field, and the option's value that makes it true.
        let (field, raising) = match key.as_str() {
            "mbqi" => (&mut self.lacks_mbqi, false),
            "cbqi" | "quant-cf" => (&mut self.lacks_cbqi, false),
            "smtlib2-compliant" => (&mut self.is_compliant, true),
            "core-minimize" | "sat-core-minimize" | "minimal-unsat-cores" => (&mut self.minimises_cores, true),
            "model-v2" => (&mut self.prints_tables, true),
            "pp-bv-literals" => (&mut self.style.indexed_words, false),
            "bv-print-consts-as-indexed-symbols" => (&mut self.style.indexed_words, true),
            "user-pat" => {
                self.has_strict_patterns = value == "strict";
                return Reception::Honoured;
            }
            _ => {
                return match self.departures.set(&key, &value) {
                    Some(true) => Reception::Honoured,
                    Some(false) => Reception::Unsupported,
                    None => Reception::Unknown,
                };
            }
        };
        let Ok(truth) = value.parse::<bool>() else { return Reception::NotBoolean };
        *field = truth == raising;
        Reception::Honoured
    }

    /// Whether quantifiers are to get instances from their patterns alone.
    pub fn is_by_patterns(self) -> bool {
        self.lacks_mbqi || (self.has_strict_patterns && self.lacks_cbqi)
    }
}
