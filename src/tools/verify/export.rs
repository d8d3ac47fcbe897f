//! Obligations as SMT-LIB scripts, each in a file `DIR/COMPONENT/OBLIGATION.smt2`.

use crate::base::collections::HashSet;
use crate::languages::obligations::{Component, lineage};
use crate::languages::smtlib::print;
use crate::tools::reports::{check_replaceable, file_error, printable};
use std::path::Path;
use std::{fs, io};

const OPENING: &str = "; An obligation of qasolve verify";

pub fn write(folder: &Path, components: &[Component], tasks: &[(usize, usize)]) -> io::Result<()> {
    let mut taken = HashSet::default();
    for tasks in tasks.chunk_by(|left, right| left.0 == right.0) {
        let component = &components[tasks[0].0];
        let mut terms = component.terms.copy();
        print::name_everything(&mut terms);
        let folder = folder.join(file_name(&component.name));
        fs::create_dir_all(&folder).map_err(|error| file_error("write", &folder, error))?;
        for obligation in tasks.iter().map(|task| &component.obligations[task.1]) {
            let contexts = lineage(&component.contexts, obligation.context);
            let hypotheses = contexts.iter().flat_map(|&context| &component.contexts[context].hypotheses);
            let mut formulas: Vec<_> = hypotheses.flat_map(|it| [it.formula, it.provision]).collect();
            formulas.extend(obligation.goal.as_ref().map(|goal| goal.provision));
            formulas.retain(|formula| formula.as_bool() != Some(true));
            formulas.extend(obligation.goal.as_ref().map(|goal| terms.signed(goal.formula, false)));
            let answer = if obligation.goal.is_some() { "unsat" } else { "sat" };
            let title = printable(&format!("{}: {}", component.name, obligation.name));
            let script = format!(
                "{OPENING}, {title}. It holds if the answer is {answer}.\n{}",
                print::script(&terms, &formulas)
            );
            let mut name = file_name(&obligation.name);
            // Some file systems do not tell the cases of letters apart.
            while !taken.insert((folder.clone(), name.to_lowercase())) {
                name.push('_');
            }
            let path = folder.join(name + ".smt2");
            check_replaceable(Some(&path), "SMT-LIB", |opening| opening.starts_with(OPENING))?;
            fs::write(&path, script + "(check-sat)\n").map_err(|error| file_error("write", &path, error))?;
        }
    }
    Ok(())
}

/// A name that any file system takes, and that leads nowhere else.
fn file_name(name: &str) -> String {
    let safe = |character: char| if character.is_alphanumeric() || character == '_' { character } else { '-' };
    name.chars()
        .map(safe)
        .scan(0, |bytes, it| {
            *bytes += it.len_utf8();
            (*bytes <= 200).then_some(it)
        })
        .collect()
}
