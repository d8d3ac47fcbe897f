//! `set-option`, `get-option` and `get-info`.
//!
//! Invariant: no option is needed to get a model, a core or an assignment. The options that ask
//! for them are kept only so that `get-option` can give them back.

use super::channel::Channel;
use super::objectives::Priority;
use super::{Reception, Reply, Session, tuning};
use crate::base::limits::Reason;
use crate::languages::smtlib::error::Result;
use crate::languages::smtlib::syntax::{Kind, TokenId, Tokens, string_literal};
use crate::languages::smtlib::{Statement, print};
use crate::solver::Answer;
use std::time::Duration;

const SWITCHES: [&str; 7] = [
    ":print-success",
    ":produce-assertions",
    ":interactive-mode",
    ":produce-models",
    ":produce-assignments",
    ":produce-unsat-cores",
    ":produce-unsat-assumptions",
];

#[derive(Default)]
pub struct Options {
    switches: [bool; SWITCHES.len()],
    pub regular: Channel,
    diagnostic: Option<String>,
    verbosity: u64,
    pub priority: Priority,
}

impl Options {
    pub fn new(prints_success: bool) -> Options {
        let mut options = Options::default();
        options.switches[0] = prints_success;
        options
    }

    pub fn prints_success(&self) -> bool {
        self.switches[0]
    }

    pub fn keeps_assertions(&self) -> bool {
        self.switches[1] || self.switches[2]
    }
}

fn numeral(tokens: &Tokens, keyword: TokenId) -> Result<u64> {
    let value = keyword.offset(1);
    match tokens.kind(value) {
        Kind::Numeral => Ok(tokens.text(value).parse().unwrap_or(u64::MAX)),
        _ => Err(tokens.error(keyword, format!("the value of {} is a numeral", tokens.text(keyword)))),
    }
}

fn string(tokens: &Tokens, keyword: TokenId) -> Result<&str> {
    match tokens.kind(keyword.offset(1)) {
        Kind::String => Ok(tokens.text(keyword.offset(1))),
        _ => Err(tokens.error(keyword, format!("the value of {} is a string", tokens.text(keyword)))),
    }
}

impl Session {
    pub(super) fn set_option(&mut self, tokens: &Tokens, keyword: TokenId) -> Result<Reply> {
        let name = format!(":{}", tuning::normal_name(tokens.text(keyword)));
        let solver = &mut self.stack.solver.options;
        match name.as_str() {
            ":global-declarations" | ":global-decls" => {}
            ":produce-proofs" | ":proof" if !tokens.truth(keyword)? => {}
            ":reproducible-resource-limit" | ":rlimit" | ":rlimit-per" => {
                solver.resource_limit = Some(numeral(tokens, keyword)?).filter(|&limit| limit > 0)
            }
            ":random-seed" | ":smt.random-seed" | ":sat.random-seed" | ":seed" => {
                solver.seed = numeral(tokens, keyword)?
            }
            ":opt.priority" => {
                let priority = Priority::named(tokens.text(keyword.offset(1)));
                self.options.priority =
                    priority.ok_or_else(|| tokens.error(keyword, "the priority is lex, box or pareto"))?;
                self.series = Default::default();
            }
            ":verbosity" => self.options.verbosity = numeral(tokens, keyword)?,
            ":timeout" | ":tlimit-per" | ":tlimit" | ":soft-timeout" => {
                // The limit that the session was started with stays an upper bound.
                let asked = Some(Duration::from_millis(numeral(tokens, keyword)?)).filter(|time| !time.is_zero());
                solver.limits.time = asked.into_iter().chain(self.settings.solver.limits.time).min();
            }
            ":diagnostic-output-channel" => self.options.diagnostic = Some(string(tokens, keyword)?.to_owned()),
            ":regular-output-channel" => {
                let path = string(tokens, keyword)?;
                let failure = |error| tokens.error(keyword, format!("cannot write to {path}: {error}"));
                self.options.regular = Channel::open(path).map_err(failure)?;
            }
            _ => match SWITCHES.iter().position(|switch| *switch == name) {
                Some(position) => self.options.switches[position] = tokens.truth(keyword)?,
                None => return self.set_foreign_option(tokens, keyword, &name[1..]),
            },
        }
        Ok(Reply::Success)
    }

    fn set_foreign_option(&mut self, tokens: &Tokens, keyword: TokenId, name: &str) -> Result<Reply> {
        let value = tokens.text(keyword.offset(1));
        match self.settings.foreign.set(name, value) {
            Reception::Honoured => {
                self.stack.solver.options.patterns_only = self.settings.foreign.is_by_patterns();
                self.stack.solver.options.shrinks_all_cores = self.settings.foreign.minimises_cores;
            }
            Reception::NotBoolean => _ = tokens.truth(keyword)?,
            Reception::Unknown if tuning::is_tuning(name) => {}
            Reception::Unknown | Reception::Unsupported => return Ok(Reply::Unsupported),
        }
        if name == "smtlib2-compliant" && self.settings.foreign.is_compliant {
            self.options.switches[0] = true;
        }
        Ok(Reply::Success)
    }

    pub(super) fn get_option(&self, name: &str) -> Reply {
        let solver = &self.stack.solver.options;
        Reply::Text(match name {
            ":global-declarations" => self.environment.has_global_declarations().to_string(),
            ":smt.mbqi" => (!solver.patterns_only).to_string(),
            ":produce-proofs" => "false".to_owned(),
            ":reproducible-resource-limit" | ":rlimit" => solver.resource_limit.unwrap_or(0).to_string(),
            ":random-seed" => solver.seed.to_string(),
            ":verbosity" => self.options.verbosity.to_string(),
            ":timeout" | ":tlimit-per" | ":tlimit" => solver.limits.time.unwrap_or_default().as_millis().to_string(),
            ":diagnostic-output-channel" => string_literal(self.options.diagnostic.as_deref().unwrap_or("stderr")),
            ":regular-output-channel" => string_literal(self.options.regular.name()),
            _ => match SWITCHES.iter().position(|switch| *switch == name) {
                Some(position) => self.options.switches[position].to_string(),
                None => return Reply::Unsupported,
            },
        })
    }

    pub(super) fn get_info(&self, statement: &Statement, name: &str) -> Result<Reply> {
        let value = match name {
            ":name" => string_literal(env!("CARGO_PKG_NAME")),
            ":version" => string_literal(env!("CARGO_PKG_VERSION")),
            ":authors" => string_literal("The qasolve project"),
            ":error-behavior" => "continued-execution".to_owned(),
            ":assertion-stack-levels" => self.environment.depth().to_string(),
            ":rlimit" => self.stack.solver.resources().to_string(),
            // Verus and Silicon need every value to be a number, so the profile of quantifiers is left out.
            ":all-statistics" => return Ok(Reply::Text(print::counters(self.counters()))),
            ":reason-unknown" => match self.answer() {
                // The clients that set these options look for Z3's words.
                Some(Answer::Unknown(Reason::Resources)) => string_literal("max. resource limit exceeded"),
                Some(Answer::Unknown(Reason::Incomplete)) if self.stack.solver.options.patterns_only => {
                    string_literal("(incomplete quantifiers)")
                }
                Some(Answer::Unknown(reason)) => reason.to_string(),
                Some(_) => string_literal(""),
                None => return Err(statement.error("there is no reason: the last answer is not unknown")),
            },
            _ => return Ok(Reply::Unsupported),
        };
        Ok(Reply::Text(format!("({name} {value})")))
    }

    /// The solver's counters and its busiest quantifiers, as a list of attributes.
    pub fn statistics(&self) -> String {
        print::profile(self.counters(), &self.stack.statistics())
    }

    fn counters(&self) -> Vec<(&'static str, u64)> {
        let mut counters = vec![("queries", self.query_count), ("rlimit-count", self.stack.solver.resources())];
        counters.extend(self.stack.statistics().counters());
        counters
    }
}
