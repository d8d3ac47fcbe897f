//! Rodin projects: the meaning of each operator, the forms in which a project comes, and files that are amiss.

use crate::{edited, run, saved, scratch_folder, verify};
use std::io::Write;
use std::path::{Path, PathBuf};

const MACHINE: &str = include_str!("../../benchmarks/library/Loans.bpo");
const NAMES: &str = "S ℙ(S), T ℙ(T), a S, b S, c S, t T, m ℤ, n ℤ, A ℙ(ℤ), B ℙ(ℤ), P ℙ(S), Q ℙ(S), f ℙ(ℤ×ℤ), g ℙ(ℤ×ℤ), \
    h ℙ(ℤ×ℤ), r ℙ(S×S), s ℙ(S×S), k ℙ(S×T), F ℙ(ℙ(ℤ))";

fn library() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benchmarks/library")
}

/// A `.bpo` with an obligation for each line of `hypothesis ⊢ ... ⊢ goal`, which is named by its position.
fn sequents(lines: &[&str]) -> PathBuf {
    let predicate = |text: &str| {
        let private =
            [("<<->>", "\u{E102}"), ("<<->", "\u{E100}"), ("<->>", "\u{E101}"), ("<+", "\u{E103}"), ("<", "&lt;")];
        let text = private.iter().fold(text.to_owned(), |text, (ascii, symbol)| text.replace(ascii, symbol));
        format!("<@poPredicate name='p' @predicate='{text}'/>\n")
    };
    let mut file = "<@poFile><@poPredicateSet name='ABSHYP'>".to_owned();
    for (name, written) in NAMES.split(", ").filter_map(|declaration| declaration.split_once(' ')) {
        file += &format!("<@poIdentifier name='{name}' @type='{written}'/>");
    }
    file += "</@poPredicateSet>\n";
    for (position, line) in lines.iter().enumerate() {
        let mut predicates: Vec<String> = line.split(" ⊢ ").map(predicate).collect();
        let goal = predicates.pop().unwrap();
        file += &format!("<@poSequent name='{position}'><@poPredicateSet name='SEQHYP' @parentSet='x#ABSHYP'>");
        file += &format!("{}</@poPredicateSet>{goal}</@poSequent>", predicates.concat());
    }
    saved("Sequents.bpo", (file + "</@poFile>").replace('@', "org.eventb.core."))
}

#[test]
fn every_operator_has_its_meaning() {
    let lines = include_str!("meanings.txt").lines().filter(|line| !line.starts_with('#'));
    let (signs, lines): (Vec<&str>, Vec<&str>) = lines.map(|line| line.split_at(2)).unzip();
    let outcome = verify(&sequents(&lines));
    assert_eq!(outcome.lines().len(), lines.len(), "{}", outcome.errors);
    for ((sign, line), finding) in signs.iter().zip(&lines).zip(outcome.lines()) {
        assert_eq!(finding["verdict"], if *sign == "+ " { "holds" } else { "fails" }, "{line}: {finding}");
        assert!(finding.get("vacuous").is_none() && finding.get("reason").is_none(), "{line}: {finding}");
    }
}

#[test]
fn a_counterexample_is_in_the_notation_and_has_the_names_that_matter() {
    let lines =
        ["m=−3 ⊢ n=7 ⊢ A=1‥100 ⊢ m∈A", "S={a,b} ⊢ a≠b ⊢ r={a↦b} ⊢ r=∅", "A=ℤ∖(1‥9) ⊢ finite(A)", "f=succ ⊢ f(9)=9"];
    let findings = verify(&sequents(&lines)).lines();
    let shown = Vec::from_iter(findings.iter().map(|finding| finding["counterexample"].to_string()));
    assert_eq!(shown[0], r#"{"A":"(1 ‥ 100)","m":"−3"}"#);
    assert_eq!(shown[1], r#"{"r":"{a ↦ b}"}"#);
    assert_eq!(shown[2], r#"{"A":"{x ∣ x ≤ 0} ∪ {x ∣ 10 ≤ x}"}"#);
    assert!(shown[3].contains("9 ↦ 10") && shown[3].ends_with("∪ …\"}"), "{}", shown[3]);
}

#[test]
fn contradictory_hypotheses_are_reported() {
    let findings = verify(&sequents(&["m∈ℕ ⊢ m<0 ⊢ n=7", "m∈ℕ ⊢ m≥0"])).lines();
    assert!(findings[0].get("vacuous").is_some() && findings[1].get("vacuous").is_none());
}

#[test]
fn the_seeded_bug_fails_alone_and_its_mend_holds() {
    let outcome = verify(&library());
    assert_eq!((outcome.code, outcome.with_verdict("fails")), (1, vec!["transfer/limit/INV".to_owned()]));
    assert!(outcome.with_verdict("open").is_empty());
    let mended = edited(MACHINE, "\"heir∈members\"", "\"heir∈members∧card(loans∼[{heir}])&lt;most\"");
    assert_eq!(verify(&saved("Loans.bpo", mended)).code, 0);
}

fn zipped(files: &[(&str, &[u8])]) -> PathBuf {
    let path = scratch_folder().join("export.zip");
    let mut archive = zip::ZipWriter::new(std::fs::File::create(&path).unwrap());
    for (name, bytes) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap();
    path
}

#[test]
fn a_zip_and_a_file_as_windows_saves_it_give_the_same_verdicts() {
    let holding = verify(&library()).with_verdict("holds");
    let archive = zipped(&[("Library/Loans.bpo", MACHINE.as_bytes()), ("__MACOSX/Library/._Loans.bpo", b"\0\x05")]);
    assert_eq!(verify(&archive).with_verdict("holds"), holding);
    let from_windows = saved("LOANS.BPO", format!("\u{feff}{}", MACHINE.replace('\n', "\r\n")));
    assert_eq!(verify(&from_windows).with_verdict("holds"), holding);
}

#[test]
fn a_file_that_is_amiss_is_named_and_the_others_go_on() {
    let good = saved("Good.bpo", MACHINE);
    let cut = &MACHINE.as_bytes()[..MACHINE.len() / 2];
    let (extended, mistyped) = (edited(MACHINE, "most∈ℕ1", "most∈ℕ ⊛ ℕ"), edited(MACHINE, "most∈ℕ1", "most⊆ℕ1"));
    let deep = "<a>".repeat(100_000);
    let files = [
        ("Cut.bpo", cut, "cut short"),
        ("Deep.bpo", deep.as_bytes(), "cut short"),
        ("Extended.bpo", extended.as_bytes(), "⊛ is no symbol of Event-B"),
        ("Mistyped.bpo", mistyped.as_bytes(), "most has the type ℤ, where ℙ(?) is expected"),
        ("Unbuilt.bum", b"", "its .bpo file is missing"),
    ];
    files.iter().for_each(|(name, bytes, _)| std::fs::write(good.with_file_name(name), bytes).unwrap());
    let outcome = verify(good.parent().unwrap());
    assert_eq!((outcome.code, outcome.with_verdict("fails").len()), (2, 1));
    assert_eq!(outcome.errors.lines().count(), files.len(), "{}", outcome.errors);
    for (line, (name, _, cause)) in outcome.errors.lines().zip(files) {
        assert!(line.contains(name) && line.contains(cause), "{line}");
    }
}

#[test]
fn a_formula_that_is_amiss_gets_its_cause() {
    let deep = format!("{}m{}=1", "(".repeat(100_000), ")".repeat(100_000));
    let long = format!("m{}=1", "−1".repeat(100_000));
    let formulas = [
        ("m=1 ∧ n=1 ∨ ⊤", "∨ after ∧ needs brackets"),
        ("m=", "the formula ends"),
        ("z=1", "z is not declared"),
        ("∅=∅", "is not clear"),
        ("∃x·x∈x", "more than 200 parts"),
        ("(m=1)=(n=1)", "has the type predicate"),
        ("(λx↦x·⊤ ∣ 1)=f", "different names"),
        (&deep, "nests deeper"),
        (&long, "nests deeper"),
    ];
    for (formula, cause) in formulas {
        let outcome = verify(&sequents(&[formula]));
        assert!(
            outcome.code == 2 && outcome.errors.contains("line 2") && outcome.errors.contains(cause),
            "{}",
            outcome.errors
        );
    }
}

#[test]
fn a_zip_past_the_limit_is_refused() {
    let path = zipped(&[("Large.bpo", MACHINE.as_bytes())]);
    let mut bytes = std::fs::read(&path).unwrap();
    // The unpacked size, in the directory at the end.
    let entry = bytes.windows(4).rposition(|mark| mark == b"PK\x01\x02").unwrap();
    bytes[entry + 24..entry + 28].copy_from_slice(&(1u32 << 30).to_le_bytes());
    let outcome = verify(&saved("large.zip", bytes));
    assert!(outcome.code == 2 && outcome.errors.contains("more than 256 MB"), "{}", outcome.errors);
}

#[test]
fn the_page_has_the_events_against_the_invariants_and_the_record() {
    let project = saved("Loans.bpo", MACHINE);
    let status = "<@psFile><@psStatus name='lend/limit/INV' @confidence='1000' @psManual='true'/></@psFile>";
    std::fs::write(project.with_extension("bps"), status.replace('@', "org.eventb.core.")).unwrap();
    let page = scratch_folder().join("page.html");
    run(&["verify", "--timeout", "120", "--html", page.to_str().unwrap()], &project);
    let page = std::fs::read_to_string(page).unwrap();
    for part in ["<th>transfer</th>", "<th>limit</th>", "<td>proved by hand</td>", "<code>loans∈BOOK ⇸ members</code>"]
    {
        assert!(page.contains(part), "{part}");
    }
}
