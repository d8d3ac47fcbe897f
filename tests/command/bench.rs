//! `qasolve bench`, with small shell scripts as peers.

use std::fs;
use std::process::{Command, Stdio};
use std::time::Duration;
use tempfile::TempDir;

const STORED: &str = include_str!("../fixtures/results-format-1.csv");
const SAT: &str = "(set-info :status sat)\n(check-sat)\n";

/// A scratch folder in which the runner is called.
struct Folder(TempDir);

struct Reply {
    code: Option<i32>,
    /// Standard output, with single spaces between the columns.
    lines: Vec<String>,
    log: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        for (name, text) in files {
            let path = folder.0.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        folder
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_qasolve"));
        command.current_dir(self.0.path()).arg("bench").args(arguments);
        command
    }

    fn bench(&self, arguments: &[&str]) -> Reply {
        let output = self.command(arguments).output().unwrap();
        let squeeze = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
        let lines = String::from_utf8(output.stdout).unwrap().lines().map(squeeze).collect();
        Reply { code: output.status.code(), lines, log: String::from_utf8(output.stderr).unwrap() }
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap_or_default()
    }

    /// The row of a peer that runs this shell script on one satisfiable file.
    fn peer_row(script: &str, options: &[&str]) -> String {
        let folder = Folder::with(&[("a.smt2", SAT), ("peer", script)]);
        folder.bench(&[&["a.smt2", "--peer", "mock=sh peer", "--csv", "out.csv"], options].concat());
        let rows = folder.read("out.csv");
        assert_eq!(rows.lines().count(), 3, "{rows}");
        rows.lines().last().unwrap().to_owned()
    }

    /// Waits for a peer to write its process id to a file.
    fn process_id(&self, name: &str) -> String {
        wait_until(|| self.read(name).ends_with('\n'));
        self.read(name).trim().to_owned()
    }
}

impl Reply {
    #[track_caller]
    fn has(&self, start: &str) {
        assert!(self.lines.iter().any(|line| line.starts_with(start)), "no {start:?} in {:#?}", self.lines);
    }
}

#[track_caller]
fn wait_until(condition: impl Fn() -> bool) {
    assert!((0..3000).any(|_| condition() || (std::thread::sleep(Duration::from_millis(20)), false).1));
}

fn signal(name: &str, process: &str) -> bool {
    Command::new("sh")
        .args(["-c", &format!("kill -{name} {process}")])
        .stderr(Stdio::null())
        .status()
        .unwrap()
        .success()
}

fn has_ended(process: &str) -> bool {
    !signal("0", process) || fs::read_to_string(format!("/proc/{process}/stat")).is_ok_and(|stat| stat.contains(") Z"))
}

#[test]
fn format_1_is_read_and_written_back() {
    let folder = Folder::with(&[("old.csv", STORED)]);
    let reply = folder.bench(&["old.csv", "--csv", "new.csv", "--unsolved", "--slower-than", "0.5"]);
    assert_eq!(folder.read("new.csv"), STORED);
    reply.has("folder solver files right unchecked wrong unknown failed skipped time (s) slowest (s) peak (MB)");
    reply.has("suite qasolve 2 1 1 0 0 0 0 1.000 0.990 8.0");
    reply.has("all z3 4 0 0 1 1 2 0 6.050 5.000 100.0");
    reply.has("unsolved =odd, \"name\".smt2: qasolve unknown");
    reply.has("slow suite/hard.smt2: qasolve unsat sat in 0.990 s");
    reply.has("WRONG suite/easy.smt2: z3 unsat");
    reply.has("DISAGREEMENT suite/easy.smt2: qasolve sat, qasolve (bradley) sat, z3 unsat");
    assert_eq!(reply.code, Some(0), "the :status sides with us");
}

#[test]
fn ratios_follow_their_legend() {
    let reply = Folder::with(&[("old.csv", STORED)]).bench(&["old.csv"]);
    // In total 1 / 5.03. The mean is the root of 0.02 / 10.01 * 1 / 10.01, and the hard file is the second.
    reply.has("suite qasolve z3 2 0.199 0.014 1 0.100 0 -");
    reply.has("suite qasolve qasolve (bradley) 1 0.333 0.500 0 - 1 0.333");
}

#[test]
fn results_that_were_joined_or_saved_again_are_read() {
    let plain: String = STORED.lines().take(7).map(|line| format!("{line}\n")).collect();
    let expected = Folder::with(&[("a.csv", &plain)]).bench(&["a.csv"]).lines;
    let saved = format!("\u{feff}{};;;\n", plain.replace(',', ";").replace("0.", "0,")).replace('\n', "\r\n");
    let wide: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let edited = plain.replace(',', ", ").replace("format", "Format");
    for bytes in [wide, saved.into_bytes(), edited.into_bytes(), plain.repeat(2).into_bytes()] {
        let folder = Folder::with(&[]);
        fs::write(folder.0.path().join("a.csv"), bytes).unwrap();
        assert_eq!(folder.bench(&["a.csv"]).lines, expected);
    }
}

#[test]
fn an_answer_of_ours_in_doubt_fails_the_run() {
    for (old, new) in
        [("qasolve,bradley,sat,sat", "qasolve,bradley,sat,unsat"), ("unsat,timeout", "unsat unsat,answered")]
    {
        assert_eq!(Folder::with(&[("a.csv", &STORED.replace(old, new))]).bench(&["a.csv"]).code, Some(1));
    }
}

#[test]
fn wrong_calls_name_their_cause() {
    let (newer, damaged) = (STORED.replace("\n1,", "\n2,"), STORED.replace("0.990000", "soon"));
    let folder =
        Folder::with(&[("a.smt2", SAT), ("empty/notes", ""), ("newer.csv", &newer), ("damaged.csv", &damaged)]);
    for (arguments, cause) in [
        (&["missing.smt2"][..], "cannot read missing.smt2"),
        (&["empty"], "no .smt2 file is in empty"),
        (&["newer.csv"], "line 2: the row has format 2"),
        (&["damaged.csv"], "line 5: \"soon\" is no value for seconds"),
        (&["a.smt2", "--shard", "0/2"], "K from 1 to N"),
        (&["a.smt2", "--peer", "twin=sh", "--peer", "twin=sh"], "two peers are named twin"),
        (&["a.smt2", "--html", "missing/page.html"], "cannot write missing/page.html"),
    ] {
        let reply = folder.bench(arguments);
        assert!(reply.code == Some(2) && reply.log.contains(cause), "{arguments:?}: {}", reply.log);
    }
}

#[test]
fn a_missing_peer_is_named_and_skipped() {
    let folder = Folder::with(&[("a.smt2", SAT)]);
    let output = folder.command(&["a.smt2", "--peers"]).env("PATH", folder.0.path()).output().unwrap();
    let log = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success());
    assert!(["z3", "cvc5", "yices-smt2"].iter().all(|name| log.contains(&format!("{name} is skipped"))), "{log}");
}

#[test]
fn whatever_a_peer_does_is_one_row() {
    for (script, options, expected) in [
        ("echo success; echo sat; echo '(error \"no model\")'", &[][..], ",sat,sat,answered,"),
        ("echo '(error \"no such sort\")'; echo unsat", &[], ",sat,,error,"),
        ("printf '=1+1\\377\\0\\n'", &[], ",'=1+1\u{fffd}"),
        ("exit 3", &[], "no answer, exit status: 3"),
        ("kill -KILL $$", &[], ",sat,,crash,"),
        ("exec sleep 600", &["--timeout", "0.2"], ",sat,,timeout,"),
        ("echo sat", &["--memory", "1"], ",memout,"),
        ("exec cat /dev/zero", &["--timeout", "60"], ",too much output"),
    ] {
        let row = Folder::peer_row(script, options);
        assert!(row.contains(expected), "{script}: {row}");
    }
}

#[test]
fn the_status_is_hidden() {
    let row = Folder::peer_row("grep -q check-sat \"$1\" && ! grep -q status \"$1\" && echo sat", &[]);
    assert!(row.contains(",sat,sat,answered,"), "{row}");
}

#[test]
fn what_a_peer_leaves_running_is_ended() {
    let folder = Folder::with(&[("a.smt2", SAT), ("peer", "sleep 600 & echo $! > id; echo sat")]);
    folder.bench(&["a.smt2", "--peer", "mock=sh peer {}"]).has(". mock 1 1 0 0");
    let process = folder.process_id("id");
    wait_until(|| has_ended(&process));
}

#[test]
fn an_interrupted_run_keeps_its_rows_and_ends_its_peer() {
    let folder = Folder::with(&[("a.smt2", SAT), ("b.smt2", SAT), ("peer", "echo $$ > id; exec sleep 600")]);
    let mut command = folder.command(&[".", "--peer", "mock=sh peer", "--timeout", "600", "--csv", "out.csv"]);
    let mut runner = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let peer = folder.process_id("id");
    let rows = folder.read("out.csv");
    assert!(signal("TERM", &runner.id().to_string()));
    assert_eq!(runner.wait().unwrap().code(), Some(130));
    assert!(rows.contains("a.smt2,qasolve,") && rows == folder.read("out.csv") && has_ended(&peer), "{rows}");
}

#[test]
fn a_killed_runner_leaves_nothing_running() {
    for name in ["INT", "KILL"] {
        let folder = Folder::with(&[("a.smt2", SAT), ("peer", "sleep 600 & echo $! > child; echo $$ > id; wait")]);
        let mut command = folder.command(&["a.smt2", "--peer", "mock=sh peer", "--timeout", "600"]);
        let mut runner =
            command.env("TMPDIR", folder.0.path()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        let processes = [folder.process_id("id"), folder.process_id("child")];
        assert!(signal(name, &runner.id().to_string()));
        runner.wait().unwrap();
        wait_until(|| processes.iter().all(|process| has_ended(process)));
    }
}

#[test]
fn an_output_replaces_only_a_report_of_its_kind() {
    let folder = Folder::with(&[("a.smt2", SAT), ("b.smt2", SAT), ("old.csv", STORED), ("own.csv", "x,y\n")]);
    let outputs = ["--csv", "out.csv", "--html", "page.html", "--svg", "plot.svg"];
    for _ in 0..2 {
        assert_eq!(folder.bench(&[&["old.csv"][..], &outputs].concat()).code, Some(0));
    }
    for (option, file) in
        [("--csv", "a.smt2"), ("--html", "a.smt2"), ("--svg", "a.smt2"), ("--csv", "own.csv"), ("--svg", "page.html")]
    {
        let before = folder.read(file);
        let reply = folder.bench(&[option, file, "b.smt2"]);
        assert!(reply.code == Some(2) && reply.log.contains(&format!("cannot write {file}")), "{}", reply.log);
        assert_eq!(folder.read(file), before);
    }
    assert_eq!(folder.bench(&["b.smt2", "--html", "page.html", "--csv", "a.smt2"]).code, Some(2));
    assert_ne!(folder.read("page.html"), "", "a refused call changes no file");
}

#[test]
fn the_whole_rows_of_a_cut_file_are_kept() {
    let whole: String = STORED.split_inclusive('\n').take(3).collect();
    let next = STORED.lines().nth(3).unwrap();
    for length in [1, 5, next.rfind(',').unwrap() - 1] {
        let folder = Folder::with(&[("cut.csv", &format!("{whole}{}", &next[..length]))]);
        let reply = folder.bench(&["cut.csv", "--csv", "new.csv"]);
        assert!(reply.log.contains("line 4 of cut.csv is cut short"), "{}", reply.log);
        assert_eq!(folder.read("new.csv"), whole);
    }
    let damaged = format!("{whole}{}\n{next}\n", &next[..5]);
    assert_eq!(Folder::with(&[("a.csv", &damaged)]).bench(&["a.csv"]).code, Some(2));
}

#[test]
fn shards_merge_into_the_whole() {
    let folder =
        Folder::with(&["s/a.smt2", "s/b.smt2", "s/t/c.smt2", "s/t/d.smt2", "s/t/e.smt2"].map(|name| (name, SAT)));
    for (shard, csv, files) in [("1/2", "1.csv", 3), ("2/2", "2.csv", 2)] {
        folder.bench(&["s", "s/t", "--peer", "mock=sh -c 'echo sat'", "--jobs", "2", "--shard", shard, "--csv", csv]);
        assert_eq!(folder.read(csv).matches(",mock,").count(), files);
    }
    let reply = folder.bench(&["1.csv", "2.csv"]);
    reply.has("s/t mock 3 3 0 0");
    reply.has("all mock 5 5 0 0");
}

#[test]
fn the_page_has_both_plots_and_keeps_names_as_text() {
    let folder = Folder::with(&[("a.csv", &STORED.replace("easy", "<b>&").replace("no such", "<i>"))]);
    folder.bench(&["a.csv", "--html", "page.html", "--svg", "plot.svg"]);
    let (page, plot) = (folder.read("page.html"), folder.read("plot.svg"));
    assert!(plot.contains(">qasolve: 2<") && page.contains(&plot) && page.contains("Scatter plot"));
    assert!(page.contains("suite/&lt;b&gt;&amp;.smt2") && page.contains("(error &quot;&lt;i&gt; sort&quot;)"));
    assert!(!page.contains("<b>") && !page.contains("<i>"));
}

const SPELLINGS: [&str; 11] = [
    "axioms",
    "define-fun",
    "constants",
    "let",
    "records",
    "activation",
    "prelude",
    "shuffled",
    "after-query",
    "scoped",
    "bounds",
];

/// Scopes, names, assumptions and tuples, with the answers unsat, unsat, sat and unsat.
const SCOPED: &str = "(set-logic QF_LIA) (declare-const x Int) (declare-const p (Tuple Int Bool))
    (assert (! (> (+ x 1) 3) :named large)) (assert (= p (tuple (* 2 x) true)))
    (push) (declare-const S (Relation Int Bool)) (assert (set.member p S)) (assert (= (set.card S) 0)) (check-sat) (pop)
    (check-sat-assuming ((< ((_ tuple.select 0) p) 5))) (check-sat-assuming (large))
    (reset) (declare-const x Bool) (assert (and (! x :named inner) true)) (assert (not inner)) (check-sat)";

fn respell(folder: &Folder, spelling: &str, file: &str) -> std::process::Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_qasolve"));
    command.current_dir(folder.0.path()).args(["respell", "--to", spelling, file]).output().unwrap()
}

#[test]
fn every_spelling_changes_the_text_and_no_answer() {
    let folder = Folder::with(&[("a.smt2", SCOPED)]);
    let reply = folder.bench(&["a.smt2", "--respell", "--csv", "out.csv"]);
    assert_eq!(reply.code, Some(0));
    let marks = [
        "(forall (",
        "(define-fun ",
        "(declare-const term",
        "(let (",
        "(par (",
        "(=> active",
        "alive",
        "inner",
        "stderr",
        ":named named",
        "(not (distinct",
    ];
    for (spelling, mark) in SPELLINGS.into_iter().zip(marks) {
        reply.has(&format!("qasolve {spelling} 1 "));
        let text = respell(&folder, spelling, "a.smt2").stdout;
        assert!(String::from_utf8_lossy(&text).contains(mark), "{spelling}");
        assert_eq!(respell(&folder, spelling, "a.smt2").stdout, text);
        let rows = folder.read("out.csv");
        let row = rows.lines().find(|row| row.contains(&format!(",{spelling},"))).unwrap();
        assert!(row.contains(",unsat unsat sat unsat,"), "{row}");
    }
    assert_eq!(folder.bench(&["out.csv"]).lines, reply.lines);
}

#[test]
fn a_spelling_that_could_change_an_answer_is_refused() {
    let universe =
        "(declare-const S (Set Int)) (assert (not (set.subset (set.insert 1 S) (as set.universe (Set Int)))))";
    for (spelling, script, cause) in [
        ("constants", universe, "universe"),
        ("records", "(declare-const R (Relation Int Int)) (assert (rel.pfun R))", "no such spelling"),
        ("records", "(declare-fun tuple (Int) Int) (assert (= (tuple 1) (tuple 2)))", "changes nothing"),
        ("prelude", "(check-sat) (block-model :values)", "depends on a model"),
        ("let", "(assert (", "line 1"),
    ] {
        let output = respell(&Folder::with(&[("a.smt2", script)]), spelling, "a.smt2");
        assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0), "{script}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{output:?}");
    }
}

fn spelled_rows(rows: &[(&str, &str, &str, &str, f64)]) -> String {
    let row = |(file, notation, answer, outcome, seconds): &(_, _, _, _, _)| {
        format!("1,{file},qasolve,{notation},unknown,{answer},{outcome},{seconds},2,1000,\n")
    };
    format!("{}\n{}", STORED.lines().next().unwrap(), rows.iter().map(row).collect::<String>())
}

#[test]
fn the_report_gives_losses_and_each_folders_worst_spelling() {
    let rows = spelled_rows(&[
        ("f/a", "written", "sat", "answered", 0.09),
        ("f/a", "axioms", "", "timeout", 2.0),
        ("f/a", "let", "sat", "answered", 0.04),
        ("f/b", "written", "unsat", "answered", 0.39),
        ("f/b", "axioms", "unsat", "answered", 0.78),
        ("f/b", "let", "", "skipped", 0.0),
    ]);
    let folder = Folder::with(&[("rows.csv", &rows)]);
    let reply = folder.bench(&["rows.csv", "--html", "page.html"]);
    assert_eq!(reply.code, Some(0));
    reply.has("lost f/a: qasolve (axioms) timeout");
    reply.has("qasolve axioms 2 1 1 0 8.899 2.000");
    reply.has("qasolve let 1 1 0 0 0.500 0.444");
    reply.has("f qasolve 2 2 1 let 2 0.430 axioms 1 2.780");
    assert!(folder.read("page.html").contains("<h2>Spellings</h2>"));
}

#[test]
fn an_answer_that_changes_with_the_spelling_fails_the_run() {
    let rows = spelled_rows(&[("a", "written", "sat", "answered", 0.1), ("a", "shuffled", "unsat", "answered", 0.1)]);
    let reply = Folder::with(&[("rows.csv", &rows)]).bench(&["rows.csv"]);
    assert_eq!(reply.code, Some(1));
    reply.has("DISAGREEMENT a: qasolve sat, qasolve (shuffled) unsat");
}
