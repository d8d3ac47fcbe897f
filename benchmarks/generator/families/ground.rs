//! Families without quantifiers or sets, which any SMT solver reads.

use super::Script;

const LONGEST_TASK: usize = 99;

/// For each job, the machine and the duration of each of its tasks, in order.
fn jobs(count: usize) -> Vec<Vec<(usize, usize)>> {
    let mut random = fastrand::Rng::with_seed(0);
    let job = |_| {
        let mut tasks: Vec<_> = (0..count).map(|machine| (machine, random.usize(1..=LONGEST_TASK))).collect();
        random.shuffle(&mut tasks);
        tasks
    };
    (0..count).map(job).collect()
}

/// The end of the schedule that always starts a task which can start soonest.
fn greedy_makespan(jobs: &[Vec<(usize, usize)>]) -> usize {
    let [mut done, mut job_ends, mut machine_ends] = [(); 3].map(|()| vec![0; jobs.len()]);
    loop {
        let next =
            |job: usize| jobs[job].get(done[job]).map(|&task| (job_ends[job].max(machine_ends[task.0]), job, task));
        let Some((start, job, (machine, duration))) = (0..jobs.len()).filter_map(next).min() else {
            return job_ends.into_iter().max().unwrap_or(0);
        };
        (job_ends[job], machine_ends[machine]) = (start + duration, start + duration);
        done[job] += 1;
    }
}

pub fn job_shop(script: &mut Script, count: usize) {
    script.describe(
        &format!("{count} jobs that each visit {count} machines in an order of their own, before a deadline."),
        "A greedy schedule meets it.",
        "One machine has more work than that.",
    );
    let (jobs, mut queues) = (jobs(count), vec![Vec::new(); count]);
    let load = |machine| jobs.iter().flatten().filter(|task| task.0 == machine).map(|task| task.1).sum::<usize>();
    let deadline = script.either(greedy_makespan(&jobs), (0..count).map(load).max().unwrap_or(1) - 1);
    for (job, tasks) in jobs.iter().enumerate() {
        let mut ready = "0".to_owned();
        for &(machine, duration) in tasks {
            let start = format!("start{job}_{machine}");
            script.declare(&start, "Int");
            script.assert(format!("(<= {ready} {start})"));
            ready = format!("(+ {start} {duration})");
            for (other_start, other_end) in &queues[machine] {
                script.assert(format!("(or (<= {other_end} {start}) (<= {ready} {other_start}))"));
            }
            queues[machine].push((start, ready.clone()));
        }
        script.assert(format!("(<= {ready} {deadline})"));
    }
}

pub fn store_swaps(script: &mut Script, count: usize) {
    script.describe(
        &format!("Two copies of an array after {count} swaps, for which they write the two cells in opposite orders."),
        "The last swap of one copy takes another cell, so they can differ.",
        "They cannot differ.",
    );
    script.declare("A0 B0", "(Array Int Int)");
    script.declare("k", "Int");
    script.assert("(= A0 B0)");
    for step in 1..=count {
        let (one, other) = (format!("i{step}"), format!("j{step}"));
        script.declare(&format!("{one} {other}"), "Int");
        let stray = if script.is_sat && step == count { "k" } else { &other };
        for (copy, first, second) in [("A", &*one, &*other), ("B", stray, &*one)] {
            let (old, new) = (format!("{copy}{}", step - 1), format!("{copy}{step}"));
            script.declare(&new, "(Array Int Int)");
            let half = format!("(store {old} {first} (select {old} {second}))");
            script.assert(format!("(= {new} (store {half} {second} (select {old} {first})))"));
        }
    }
    script.assert(format!("(distinct A{count} B{count})"));
}
