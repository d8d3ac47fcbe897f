//! The `qasolve` command as a process: arguments, pipes, signals and limits.

use crate::common::{replies, run, start};
use rustix::process::{Pid, Signal, kill_process};
use std::io::{BufRead, BufReader, Lines, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, ChildStdout};

const EASY: &str = "(declare-const x Int) (assert (< 1 x 3)) (check-sat)";

/// Thirty pigeons in twenty-nine holes, in a scope: no search by resolution will finish it.
fn hard() -> String {
    let row = |pigeon| (0..29).map(|hole| format!(" p{pigeon}.{hole}")).collect::<String>();
    let mut script = "(push)".to_owned();
    for pigeon in 0..30 {
        script.extend(row(pigeon).split_whitespace().map(|name| format!("(declare-const {name} Bool)")));
        script += &format!("(assert (or{}))", row(pigeon));
        for (other, hole) in (0..pigeon).flat_map(|other| (0..29).map(move |hole| (other, hole))) {
            script += &format!("(assert (not (and p{pigeon}.{hole} p{other}.{hole})))");
        }
    }
    script
}

struct Dialogue(Child, Lines<BufReader<ChildStdout>>);

impl Dialogue {
    fn new(arguments: &[&str]) -> Dialogue {
        let mut child = start(arguments);
        let lines = BufReader::new(child.stdout.take().unwrap()).lines();
        Dialogue(child, lines)
    }

    fn ask(&mut self, commands: &str) -> String {
        self.0.stdin.as_mut().unwrap().write_all(commands.as_bytes()).unwrap();
        self.1.next().unwrap().unwrap()
    }

    fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.0), signal).unwrap();
    }
}

#[test]
fn each_command_is_answered_as_it_closes() {
    let mut dialogue = Dialogue::new(&["--print-success"]);
    assert_eq!(dialogue.ask("(declare-const p Bool)"), "success");
    assert_eq!(dialogue.ask("(check-sat-assuming (p (not p)))"), "unsat");
    assert_eq!(dialogue.ask("(exit)"), "success");
    assert!(dialogue.0.wait().unwrap().success());
}

#[test]
fn the_flags_of_other_solvers_are_accepted() {
    for call in ["-smt2 -in -v:0 -T:60 AUTO_CONFIG=false", "-q --no-interactive --lang smt2 --tlimit-per=60000 -"] {
        let arguments: Vec<&str> = call.split(' ').collect();
        assert_eq!(replies(&arguments, format!("{EASY} (get-option :timeout)")), "sat\n60000\n");
    }
}

#[test]
fn a_flag_that_is_not_known_to_be_harmless_is_a_wrong_call() {
    for flag in ["rewriter.hi_div0=false", "encoding=ascii", "smt.unheard_of=1", "mbqi=maybe", "--strings-alpha-card=2"]
    {
        let output = run(&[flag], "");
        assert_eq!(output.status.code(), Some(2), "{flag}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(flag.split('=').next().unwrap()), "{output:?}");
    }
    let harmless = ["rewriter.hi_div0=true", "nlsat.randomize=false", "--quant-dsplit=none", "--no-strict-parsing"];
    assert_eq!(replies(&harmless, EASY), "sat\n");
}

#[test]
fn flags_choose_the_form_of_models() {
    let script = "(declare-const w (_ BitVec 8)) (assert (= w #x05)) (check-sat) (get-model)";
    assert_eq!(replies(&["-in", "model.v2=true"], script), "sat\n\"w -> (_ bv5 8)\"\n");
    for flag in ["pp.bv_literals=false", "--bv-print-consts-as-indexed-symbols"] {
        assert!(replies(&[flag], script).contains("(_ BitVec 8) (_ bv5 8))"), "{flag}");
    }
}

#[test]
fn every_spelling_of_patterns_only_is_honoured() {
    let script = "(declare-fun f (Int) Int) (assert (forall ((x Int)) (! (< x 0) :pattern ((f x))))) (check-sat)";
    let spellings = [
        "smt.mbqi=false",
        "SMT.MBQI=false",
        "mbqi=FALSE",
        "--user-pat=strict --no-cbqi",
        "--no-cbqi --user-pat strict",
        "--patterns-only",
    ];
    for flags in spellings {
        assert_eq!(replies(&flags.split(' ').collect::<Vec<_>>(), script), "unknown\n", "{flags}");
    }
    for flags in
        ["--no-cbqi", "--user-pat=strict", "smt.mbqi=true", "--nl-cov", "smt.random-seed=1", "--decision=justification"]
    {
        assert_eq!(replies(&[flags], script), "unsat\n", "{flags}");
    }
}

#[test]
fn the_tighter_of_two_limits_holds() {
    for flags in [["-T:5", "-t:50"], ["-t:50", "-T:5"], ["--timeout=0.05", "--timeout=0"]] {
        assert_eq!(replies(&flags, "(get-option :timeout)"), "50\n", "{flags:?}");
    }
}

#[test]
fn the_time_limit_covers_the_expansion_of_definitions() {
    let doubled = |level| format!("(define-fun f{} ((x Int)) Int (f{level} (f{level} x)))", level + 1);
    let script = format!("(declare-fun f0 (Int) Int) {} (check-sat)", (0..40).map(doubled).collect::<String>());
    let output = replies(&["--timeout=0.001", "--reason-unknown"], script);
    assert!(output.contains("past the time limit") && output.ends_with("(:reason-unknown timeout)\n"), "{output}");
}

#[test]
fn a_wrong_call_exits_with_two_and_names_the_cause() {
    for (argument, cause) in [("--timeout=soon", "seconds"), ("no such.smt2", "no such.smt2"), ("src", "folder")] {
        let output = run(&[argument], "");
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause));
    }
}

#[test]
fn counters_and_logs_go_to_standard_error() {
    let output = run(&["--stats", "-v"], EASY);
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(errors.contains("INFO") && errors.contains("(:queries 1"), "{errors}");
    assert_eq!(output.stdout, b"sat\n");
}

#[test]
fn help_version_and_completions_are_printed() {
    assert!(replies(&["--help"], "").contains("Examples:"));
    assert_eq!(replies(&["-version"], ""), concat!("qasolve ", env!("CARGO_PKG_VERSION"), "\n"));
    assert!(replies(&["completions", "bash"], "").contains("--timeout"));
}

#[test]
fn models_are_listed_until_there_are_no_more() {
    assert_eq!(replies(&["--models=5"], EASY), "sat\n(\n  (define-fun x () Int 2)\n)\n; no more models\n");
    assert_eq!(replies(&["--models=5", "--format=json"], EASY), "{\"x\":2}\n\"no more models\"\n");
    assert_eq!(replies(&["--format=json"], "(assert false) (check-sat)"), "\"unsat\"\n");
    assert!(replies(&["--models=5"], format!("{EASY} (get-value (x))")).ends_with("((x 2))\n"));
}

#[test]
fn replies_can_go_to_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("replies");
    assert_eq!(replies(&[], format!("(set-option :regular-output-channel \"{}\") {EASY}", path.display())), "");
    assert_eq!(std::fs::read_to_string(path).unwrap(), "sat\n");
}

#[test]
fn why3_config_renews_its_own_entry_and_spares_any_other() {
    let folder = tempfile::tempdir().unwrap();
    let (call, entry) = (["why3-config", folder.path().to_str().unwrap()], folder.path().join("why3.conf"));
    assert_eq!(replies(&call, ""), replies(&call, ""));
    assert!(std::fs::read_to_string(&entry).unwrap().contains(&format!("{}/qasolve.drv", call[1])));
    std::fs::write(&entry, "[main]\n").unwrap();
    assert_eq!(run(&call, "").status.code(), Some(2));
    assert_eq!(std::fs::read_to_string(&entry).unwrap(), "[main]\n");
}

#[test]
fn why3_config_adds_the_second_prover_to_an_entry_with_one() {
    let folder = tempfile::tempdir().unwrap();
    let entry = folder.path().join("why3.conf");
    std::fs::write(&entry, "[prover]\nname = \"qasolve\"\nversion = \"0.1.0\"\n").unwrap();
    let call = ["why3-config", folder.path().to_str().unwrap()];
    assert_eq!(run(&call, "").status.code(), Some(0));
    let entries = std::fs::read_to_string(&entry).unwrap();
    assert!(entries.contains("name = \"qasolve-ce\""), "{entries}");
    std::fs::write(&entry, entries + "[prover]\nname = \"Z3\"\n").unwrap();
    assert_eq!(run(&call, "").status.code(), Some(2));
}

#[test]
fn the_drivers_name_the_transformations_that_why3_has() {
    let (newer, older) = ("counterexamples_dependent_intros", "prepare_for_counterexmp");
    for (listed, expected) in [(&[newer][..], &[newer][..]), (&[newer, older], &[newer, older]), (&[], &[older])] {
        let folder = tempfile::tempdir().unwrap();
        // The mock is a link to the shell, which takes the first argument, `show`, for its script.
        std::os::unix::fs::symlink("/bin/sh", folder.path().join("why3")).unwrap();
        let script: String = listed.iter().map(|name| format!("echo '  {name}'\n")).collect();
        std::fs::write(folder.path().join("show"), script).unwrap();
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_qasolve"));
        command.args(["why3-config", "."]).current_dir(folder.path()).env("PATH", folder.path());
        let reply = String::from_utf8(command.output().unwrap().stdout).unwrap();
        assert_eq!(reply.contains("No usable why3"), listed.is_empty());
        for driver in ["qasolve.drv", "qasolve-ce.drv"] {
            let driver = std::fs::read_to_string(folder.path().join(driver)).unwrap();
            assert_eq!([newer, older].into_iter().filter(|name| driver.contains(name)).collect::<Vec<_>>(), expected);
        }
    }
}

#[test]
fn why3_gets_arrays_and_sets_in_its_own_words() {
    let goal = "(declare-sort array 1)\n;; elts\n(declare-fun elts1 ((array Int)) (Array Int Int))
        ;; length\n(declare-fun length1 ((array Int)) Int) (declare-fun a () (array Int))
        (declare-fun s () (Set Int)) (declare-fun t () (Set Int)) (assert (set.is_empty t))
        (assert (and (= (length1 a) 1) (= (select (elts1 a) 0) 7) (= s (set.range 1 2)))) (check-sat) (get-model)";
    let model = "sat\n(
  (define-fun a () (array Int) (array 1 (store ((as const (Array Int Int)) (any)) 0 7)))
  (define-fun s () (Set Int) (add 1 (singleton 2)))
  (define-fun t () (Set Int) (empty))\n)\n";
    assert_eq!(replies(&["--why3"], goal), model);
    assert_eq!(replies(&["--why3"], "(assert false) (check-sat) (get-model)"), "unsat\n");
}

#[test]
fn why3s_axioms_of_products_prove_goals_and_hide_no_model() {
    let goal = |name: &str, claim: &str| {
        let axiom = "(forall ((x Int) (y Int) (z Int)) (=> (<= x y) (=> (<= 0 z) (<= (* x z) (* y z)))))";
        let constants = "(declare-fun a () Int) (declare-fun b () Int) (declare-fun c () Int)";
        replies(&["--why3"], format!(";; {name}\n(assert {axiom}) {constants} (assert (not {claim})) (check-sat)"))
    };
    assert_eq!(goal("CompatOrderMult", "(=> (<= a b) (<= 0 c) (<= (* a c) (* b c)))"), "unsat\n");
    assert_eq!(goal("CompatOrderMult", "(< (* 2 a) b)"), "sat\n");
    assert_eq!(goal("CompatOrderMult", "(< (* a c) b)"), "sat\n");
    let users = "(declare-fun a () Int)\n;; Div_mod\n(assert (< a 0)) (assert (< 0 a)) (check-sat)";
    assert_eq!(replies(&["--why3"], users), "unsat\n");
}

#[test]
fn echo_has_no_quotation_marks_under_the_flags_of_z3() {
    let script = "(echo \"say \"\"Done!\"\"\") (get-info :name)";
    assert_eq!(replies(&["-smt2", "-in"], script), "say \"Done!\"\n(:name \"qasolve\")\n");
    assert_eq!(replies(&["-in", "smtlib2_compliant=true"], "(push) (echo \"a\")"), "success\n\"a\"\n");
    assert_eq!(replies(&[], script), "\"say \"\"Done!\"\"\"\n(:name \"qasolve\")\n");
}

#[test]
fn a_limit_on_work_stops_at_the_same_point_each_time() {
    let script =
        format!("{} (set-option :rlimit 5000) (check-sat) (get-info :reason-unknown) (get-info :rlimit)", hard());
    let first = replies(&[], &script);
    assert!(first.starts_with("unknown\n(:reason-unknown \"max. resource limit exceeded\")\n(:rlimit "), "{first}");
    assert_eq!(replies(&[], &script), first);
}

#[test]
fn labels_name_the_check_that_fails() {
    let script = "(declare-const x Int) (assert (> x 0))
        (assert (not (and (! (>= x 1) :lblneg first) (! (> x 5) :lblneg second)))) (check-sat) (labels)";
    assert_eq!(replies(&[], script), "sat\n(labels second)\n");
}

#[test]
fn statistics_name_busy_quantifiers_and_matching_loops() {
    let script = "(declare-fun f (Int) Int) (declare-fun g (Int) Int) (assert (> (f 0) (g 0)))
(assert (forall ((x Int)) (! (> (f x) (f (+ x 1))) :qid climb :pattern ((f x)))))
(assert (forall ((x Int)) (! (> (g x) 0) :pattern ((g x))))) (check-sat)";
    let statistics = String::from_utf8(run(&["--patterns-only", "--stats"], script).stderr).unwrap();
    for part in [":most-instances ((climb ", "(|line 3 column ", ":matching-loops (climb)"] {
        assert!(statistics.contains(part), "{statistics}");
    }
    // Verus and Silicon read the reply to `get-info`, which must have a keyword and a number on each line.
    let reply = replies(&["--patterns-only"], format!("{script} (get-info :all-statistics)"));
    let list = reply.strip_prefix("unknown\n(").and_then(|rest| rest.strip_suffix(")\n")).unwrap();
    for (keyword, value) in list.lines().map(|line| line.trim().split_once(' ').unwrap()) {
        let is_plain = keyword[1..].bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'-');
        assert!(keyword.starts_with(':') && is_plain && value.parse::<u64>().is_ok(), "{reply}");
    }
    assert!(list.contains(":rlimit-count "), "{reply}");
}

#[test]
fn a_limit_gives_unknown_and_leaves_the_solver_usable() {
    for (limit, reason) in [("--timeout=1", "timeout"), ("--memory=1", "memout")] {
        let script = format!("{} (check-sat) (pop) (assert false) (check-sat)", hard());
        let expected = format!("unknown\n(:reason-unknown {reason})\nunsat\n");
        assert_eq!(replies(&[limit, "--reason-unknown"], script), expected);
    }
}

#[test]
fn an_interrupt_stops_the_query_and_not_the_process() {
    let mut dialogue = Dialogue::new(&["-v"]);
    let mut logs = BufReader::new(dialogue.0.stderr.take().unwrap()).lines();
    write!(dialogue.0.stdin.as_mut().unwrap(), "{} (check-sat)", hard()).unwrap();
    assert!(logs.any(|line| line.unwrap().contains("solving")));
    dialogue.signal(Signal::INT);
    std::thread::spawn(move || logs.count());
    assert_eq!(dialogue.ask(""), "unknown");
    assert_eq!(dialogue.ask("(get-info :reason-unknown)"), "(:reason-unknown interrupted)");
    assert_eq!(dialogue.ask(&format!("(pop) {EASY}")), "sat");
}

#[test]
fn a_signal_ends_an_idle_process_quietly() {
    for signal in [Signal::INT, Signal::TERM] {
        let mut dialogue = Dialogue::new(&[]);
        assert_eq!(dialogue.ask(EASY), "sat");
        let _open_input = dialogue.0.stdin.take();
        dialogue.signal(signal);
        let output = dialogue.0.wait_with_output().unwrap();
        assert_eq!((output.status.signal(), output.stderr.len()), (Some(signal.as_raw()), 0));
    }
}

#[test]
fn a_closed_pipe_ends_the_process_quietly() {
    let mut child = start(&[]);
    drop(child.stdout.take());
    child.stdin.as_mut().unwrap().write_all(EASY.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn deep_nesting_is_read_up_to_the_limit() {
    let lets = format!("{}(< x 20000){}", "(let ((x (+ x 1))) ".repeat(20_000), ")".repeat(20_000));
    assert_eq!(replies(&[], format!("(declare-const x Int) (assert (>= x 0)) (assert {lets}) (check-sat)")), "unsat\n");
    let deep = format!("(assert {}true{}) (echo \"next\")", "(not ".repeat(1_000_000), ")".repeat(1_000_000));
    assert!(replies(&[], deep).ends_with("deeper than the limit of 200000\")\n\"next\"\n"));
}

#[test]
fn the_limit_on_numerals_holds_wherever_one_stands() {
    let digits = "9".repeat(100_001);
    for form in ["N", "-N", "0.N", "(_ bvN 8)", "@U_N", "((_ divisible |N|) 1)", "((_ at-most |N|) true)"] {
        let script = format!("(declare-sort U 0) (assert (distinct {}))", form.replace('N', &digits));
        assert!(replies(&[], script).contains("limit of 100000 digits"), "{form}");
    }
    assert_eq!(replies(&[], format!("(assert (> -{} 0)) (check-sat)", &digits[1..])), "unsat\n");
}

#[test]
fn blanks_and_comments_count_towards_the_length_of_a_command() {
    let half = " ".repeat(50_000_000);
    let script = format!("(assert{half};{half}\nfalse) (check-sat)");
    let error = "(error \"line 1 column 1: this command is longer than the limit of 100000000 bytes\")";
    assert_eq!(replies(&[], script), format!("{error}\nunknown\n"));
}

#[test]
fn shared_subterms_stay_shared_in_solving_and_printing() {
    let doubled = format!("{}x{}", "(let ((x (f x x))) ".repeat(100), ")".repeat(100));
    let declarations = "(declare-fun f (Int Int) Int) (declare-const x Int)";
    let text = replies(&[], format!("{declarations} (assert (< {doubled} 0)) (check-sat) (get-assertions)"));
    let printed = text.strip_prefix("sat\n(").and_then(|rest| rest.strip_suffix(")\n")).unwrap();
    assert!(printed.len() < 10_000);
    let script = format!("{declarations} (assert (distinct {printed} (< {doubled} 0))) (check-sat)");
    assert_eq!(replies(&[], script), "unsat\n");
}

#[test]
fn a_value_with_shared_parts_is_printed_short_and_reads_back() {
    let tree = format!("{}t{}", "(let ((t (fork t t))) ".repeat(100), ")".repeat(100));
    let declarations = "(declare-datatype T ((t) (fork (left T) (right T)))) (declare-const big T)";
    let text = replies(&[], format!("{declarations} (assert (= big {tree})) (check-sat) (get-value (big))"));
    let value = text.strip_prefix("sat\n((big ").and_then(|rest| rest.strip_suffix("))\n")).unwrap();
    assert!(value.len() < 10_000);
    assert_eq!(replies(&[], format!("{declarations} (assert (distinct {value} {tree})) (check-sat)")), "unsat\n");
}
