//! Times rounds of push, assert, check and pop over a pipe, on each solver that is named.
//!
//! It fails on a wrong answer, or if the first solver's memory grows. Times are only reported.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::time::Instant;

const ROUNDS: u32 = 10_000;
const BASE: &str = "(declare-const x Int) (declare-const y Int) (declare-fun f (Int) Int)
    (assert (<= 0 x y)) (assert (or (< (f x) y) (> (f y) x)))\n";

fn resident_kilobytes(process: u32) -> io::Result<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status"))?;
    let size = status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.split_whitespace().next()?.parse().ok());
    size.ok_or_else(|| io::Error::other("the system tells no resident size"))
}

/// Gives how many kilobytes the solver grew by after the first fifth of the rounds.
fn measure(program: &str) -> io::Result<u64> {
    let mut solver = Command::new(program).arg("-in").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (mut commands, replies) = solver.stdin.take().zip(solver.stdout.take()).expect("both are piped");
    let mut replies = BufReader::new(replies).lines();
    let (start, mut early) = (Instant::now(), 0);
    commands.write_all(BASE.as_bytes())?;
    for round in 0..ROUNDS {
        // x + y = round and x <= y, so x can pass a third of it, and never a half.
        let (bound, answer) = if round % 2 == 0 { (round / 3, "sat") } else { (round / 2 + 1, "unsat") };
        let text = format!(
            "(push 1) (declare-const z Int) (assert (= (+ x y) {round})) (assert (<= {bound} z x)) (check-sat) (pop 1)\n"
        );
        commands.write_all(text.as_bytes())?;
        assert_eq!(replies.next().transpose()?.as_deref(), Some(answer), "{program} in round {round}");
        if round == ROUNDS / 5 {
            early = resident_kilobytes(solver.id())?;
        }
    }
    let (time, late) = (start.elapsed(), resident_kilobytes(solver.id())?);
    println!("{program}: {ROUNDS} rounds in {time:.2?}; {early} kB after a fifth of them, {late} kB at the end");
    drop(commands);
    solver.wait()?;
    Ok(late.saturating_sub(early))
}

fn main() -> io::Result<()> {
    let growths = std::env::args().skip(1).map(|program| measure(&program)).collect::<io::Result<Vec<_>>>()?;
    assert!(growths.first().is_some_and(|&kilobytes| kilobytes < 2048), "memory is not flat");
    Ok(())
}
