//! Queries in {log}'s notation.
//!
//! Invariant: the goal has a solution just when the query has a model. {log} has predicates where
//! SMT-LIB has operators, so each result gets a variable, defined next to the atom that uses it.

use crate::expression::{Expression, joined};
use crate::script::{Signature, Sort};

const PREDICATES: &str = "set.subset subset set.disjoint disj rel.pfun pfun rel.ipfun ipfun arr.is_array arr \
    arr.get get arr.upd upd arr.sorted sorted";
const OPERATORS: &str = "set.union un set.inter inters set.minus diff set.card size rel.dom dom rel.ran ran \
    rel.dres dres rel.dares dares rel.rres rres rel.rares rares rel.override oplus map.put put map.remove remove";
const RELATIONS: &str = "= = distinct neq < < <= =< > > >= >= set.member in";

fn look_up(table: &'static str, symbol: &str) -> Option<&'static str> {
    table.split_whitespace().collect::<Vec<_>>().chunks(2).find(|row| row[0] == symbol).map(|row| row[1])
}

/// {log} would take any other sort for an endless one.
fn is_expressible(sort: &Sort) -> bool {
    match sort {
        Sort::Set(element) => is_expressible(element),
        Sort::Tuple(fields) => fields.iter().all(is_expressible),
        _ => *sort == Sort::Int,
    }
}

/// None if the formulas use something that {log} lacks.
pub fn goal(signature: &Signature, formulas: &[Expression]) -> Option<String> {
    signature.constants.values().all(is_expressible).then_some(())?;
    let mut writer = Writer::default();
    let mut parts: Vec<String> = formulas.iter().map(|formula| writer.formula(formula)).collect::<Option<_>>()?;
    for (name, sort) in &signature.constants {
        parts.extend(writer.relations_within(&name.to_uppercase(), sort));
    }
    Some(format!("{}.\n", joined(parts.iter().chain([&"true".to_owned()]), " & ")))
}

#[derive(Default)]
struct Writer {
    count: usize,
    /// The variables that the current atom needs, and their definitions.
    pending: Vec<(String, String)>,
}

impl Writer {
    /// Says that each set of pairs within `term` is one. Otherwise {log} may put anything in it to satisfy `npfun`.
    fn relations_within(&mut self, term: &str, sort: &Sort) -> Option<String> {
        match sort {
            Sort::Set(element) => {
                let member = self.fresh_name("Member");
                let is_relation = matches!(&**element, Sort::Tuple(fields) if fields.len() == 2);
                let own = is_relation.then(|| format!("rel({term})"));
                let inner = self.relations_within(&member, element);
                let inner = inner.map(|inner| format!("foreach({member} in {term}, {inner})"));
                conjunction(own.into_iter().chain(inner).collect())
            }
            Sort::Tuple(sorts) => {
                let fields: Vec<String> = sorts.iter().map(|_| self.fresh_name("Field")).collect();
                let inner = fields.iter().zip(sorts).filter_map(|(field, sort)| self.relations_within(field, sort));
                let inner = conjunction(inner.collect())?;
                Some(format!("foreach([{}] in {{{term}}}, {inner})", fields.join(",")))
            }
            _ => None,
        }
    }

    fn fresh_name(&mut self, stem: &str) -> String {
        self.count += 1;
        format!("{stem}{}", self.count)
    }

    fn formula(&mut self, formula: &Expression) -> Option<String> {
        let (head, arguments) = formula.split();
        let text = match (head, arguments) {
            ("true" | "false", _) => head.to_owned(),
            ("not", [inner]) => format!("neg({})", self.formula(inner)?),
            ("and" | "or" | "=>", _) => {
                let parts: Vec<String> = arguments.iter().map(|part| self.formula(part)).collect::<Option<_>>()?;
                parts.join(&format!(" {} ", look_up("and & or or => implies", head)?))
            }
            ("forall" | "exists", [variables, body]) => self.quantifier(head, variables, body)?,
            _ => {
                let terms = self.terms(arguments)?;
                let atom = match look_up(RELATIONS, head).filter(|_| terms.len() == 2) {
                    Some(relation) => terms.join(&format!(" {relation} ")),
                    None => format!("{}({})", look_up(PREDICATES, head)?, terms.join(",")),
                };
                defined(std::mem::take(&mut self.pending), atom)
            }
        };
        Some(format!("({text})"))
    }

    fn quantifier(&mut self, head: &str, variables: &Expression, body: &Expression) -> Option<String> {
        let (name, connective) = if head == "forall" { ("foreach", "=>") } else { ("exists", "and") };
        let (found, [guard, body]) = body.split() else { return None };
        let ("set.member", [pattern, set]) = guard.split() else { return None };
        let binds_all = variables.items().iter().map(|variable| &variable.items()[0]).eq(match pattern.split() {
            ("tuple", fields) => fields,
            _ => std::slice::from_ref(pattern),
        });
        let is_dependent = variables.items().iter().any(|variable| set.mentions(variable.split().0));
        (found == connective && binds_all && !is_dependent).then_some(())?;
        let range = format!("{} in {}", self.term(pattern)?, self.term(set)?);
        let pending = std::mem::take(&mut self.pending);
        Some(defined(pending, format!("{name}({range}, {})", self.formula(body)?)))
    }

    fn terms(&mut self, terms: &[Expression]) -> Option<Vec<String>> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    fn term(&mut self, term: &Expression) -> Option<String> {
        let (head, arguments) = term.split();
        if head == "as" {
            return term.mentions("set.empty").then(|| "{}".to_owned());
        }
        Some(match (head, &self.terms(arguments)?[..]) {
            ("true" | "false", _) => return None,
            (_, []) => head.to_uppercase(),
            ("-", [operand]) => format!("(-{operand})"),
            ("+" | "-" | "*", operands) => format!("({})", operands.join(&format!(" {head} "))),
            ("tuple", fields) => format!("[{}]", fields.join(",")),
            ("set.range", ends) => format!("int({})", ends.join(",")),
            ("set.singleton", [element]) => format!("{{{element}}}"),
            ("set.insert", [elements @ .., rest]) => format!("{{{}/{rest}}}", elements.join(",")),
            ("set.union" | "set.inter", [_, _, _, ..]) => return None,
            (_, operands) => {
                let result = self.fresh_name("Result");
                self.pending
                    .push((result.clone(), format!("{}({},{result})", look_up(OPERATORS, head)?, operands.join(","))));
                result
            }
        })
    }
}

fn conjunction(parts: Vec<String>) -> Option<String> {
    (!parts.is_empty()).then(|| parts.join(" & "))
}

fn defined(pending: Vec<(String, String)>, formula: String) -> String {
    let (variables, definitions): (Vec<String>, Vec<String>) = pending.into_iter().unzip();
    if variables.is_empty() {
        formula
    } else {
        format!("let([{}], {}, {formula})", variables.join(","), definitions.join(" & "))
    }
}
