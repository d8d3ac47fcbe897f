//! An assertion `F` with the constants `c...` as `(p c...)`, where `p` is defined by `F`.
//!
//! Invariant: the parameters of `p` have the names of the constants, so `F` keeps its text.

use super::draft::{Formula, Names, Rewritten};
use crate::base::collections::{HashMap, HashSet};
use crate::languages::smtlib::print;
use crate::logic::term::{Origin, Terms};
use crate::tools::export::words;

/// The parts of a definition, each a list without its parentheses.
struct Predicate {
    name: String,
    sorts: String,
    parameters: String,
    call: String,
}

impl Predicate {
    fn new(terms: &Terms, names: &mut Names, formula: &Formula) -> Predicate {
        let name = names.fresh("hypothesis");
        let constants = constants(terms, formula);
        let list = |part: fn(&Constant) -> String| constants.iter().map(part).collect::<Vec<_>>().join(" ");
        Predicate {
            sorts: list(|constant| constant.sort.clone()),
            parameters: list(|constant| format!("({} {})", constant.name, constant.sort)),
            call: match constants.is_empty() {
                true => name.clone(),
                false => format!("({name} {})", list(|constant| constant.name.clone())),
            },
            name,
        }
    }
}

struct Constant {
    name: String,
    sort: String,
}

/// The declared constants that the text names. An overloaded name is left out, since a parameter would hide
/// its other meanings.
fn constants(terms: &Terms, formula: &Formula) -> Vec<Constant> {
    let written: HashSet<&str> = words::nested(formula.text).map(|(_, word)| word).collect();
    let symbols = terms.symbols_in(&[formula.term]);
    let mut meanings: HashMap<&str, usize> = HashMap::default();
    symbols.iter().for_each(|&symbol| *meanings.entry(&terms.symbol(symbol).name).or_default() += 1);
    (symbols.into_iter().map(|symbol| terms.symbol(symbol)))
        .filter(|symbol| symbol.origin == Origin::Declared && symbol.parameters.is_empty())
        .filter(|symbol| written.contains(symbol.name.as_str()) && meanings[symbol.name.as_str()] == 1)
        .map(|symbol| Constant { name: print::symbol(&symbol.name).into(), sort: print::sort(terms, symbol.result) })
        .collect()
}

pub fn by_axiom(terms: &mut Terms, names: &mut Names, formula: Formula) -> Option<Rewritten> {
    let Predicate { name, sorts, parameters, call } = Predicate::new(terms, names, &formula);
    let equation = format!("(= {call} {})", formula.text);
    let axiom = if parameters.is_empty() { equation } else { format!("(forall ({parameters}) {equation})") };
    Some(Rewritten { preparation: format!("(declare-fun {name} ({sorts}) Bool)\n(assert {axiom})\n"), formula: call })
}

pub fn by_define_fun(terms: &mut Terms, names: &mut Names, formula: Formula) -> Option<Rewritten> {
    let Predicate { name, parameters, call, .. } = Predicate::new(terms, names, &formula);
    let preparation = format!("(define-fun {name} ({parameters}) Bool {})\n", formula.text);
    Some(Rewritten { preparation, formula: call })
}
