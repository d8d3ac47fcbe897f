//! Formulas as a script of their own, with the declarations that they need.

use super::{sort, symbol, term};
use crate::base::collections::HashSet;
use crate::logic::term::{SortId, SortKind, SymbolId, TermId, Terms};

/// The declarations of the sorts and the symbols of `formulas`, and an assertion for each.
pub fn script(terms: &Terms, formulas: &[TermId]) -> String {
    let direct: HashSet<SortId> = terms.subterms(formulas, |_| true).into_iter().map(|it| terms.sort(it)).collect();
    let mut sorts: Vec<SortId> = direct.into_iter().flat_map(|sort| terms.sorts.reachable(sort)).collect();
    sorts.sort_unstable();
    sorts.dedup();
    let of_kind = |kind| sorts.iter().copied().filter(move |&id| terms.sorts[id].kind == kind);
    let mut text: String =
        of_kind(SortKind::Declared).map(|id| format!("(declare-sort {} 0)\n", sort(terms, id))).collect();
    let heads: Vec<String> = of_kind(SortKind::Datatype).map(|id| format!("({} 0)", sort(terms, id))).collect();
    if !heads.is_empty() {
        let bodies: Vec<String> = of_kind(SortKind::Datatype).map(|id| constructors(terms, id)).collect();
        text += &format!("(declare-datatypes ({}) ({}))\n", heads.join(" "), bodies.join(" "));
    }
    text.extend(terms.symbols_in(formulas).into_iter().map(|symbol| declaration(terms, symbol)));
    text + &formulas.iter().map(|&formula| format!("(assert {})\n", term(terms, formula))).collect::<String>()
}

fn constructors(terms: &Terms, datatype: SortId) -> String {
    let field = |(name, id): &(String, SortId)| format!(" ({} {})", symbol(name), sort(terms, *id));
    let all = terms.sorts[datatype].constructors.iter();
    let all = all.map(|it| format!("({}{})", symbol(&it.name), it.fields.iter().map(field).collect::<String>()));
    format!("({})", all.collect::<Vec<_>>().join(" "))
}

/// The command that declares a symbol, with a line end.
pub fn declaration(terms: &Terms, id: SymbolId) -> String {
    let declared = terms.symbol(id);
    let parameters: Vec<String> = declared.parameters.iter().map(|&id| sort(terms, id)).collect();
    let (name, result) = (symbol(&declared.name), sort(terms, declared.result));
    match parameters.is_empty() {
        true => format!("(declare-const {name} {result})\n"),
        false => format!("(declare-fun {name} ({}) {result})\n", parameters.join(" ")),
    }
}

/// Gives the sorts, constructors and selectors of another language names that a script can have. Each name gets a mark,
/// so that it hides no symbol of SMT-LIB. The symbols of one script must have different names already.
pub fn name_everything(terms: &mut Terms) {
    let marked = |name: &str| format!("${}", name.replace(['|', '\\'], "_"));
    terms.rename_symbols(marked);
    let mut taken = HashSet::default();
    terms.sorts.rename(|name| {
        let mut name = format!("%{}", &marked(name)[1..]);
        let repeats = taken.len();
        if !taken.insert(name.clone()) {
            name = format!("{name}%{repeats}");
            taken.insert(name.clone());
        }
        name
    });
}
