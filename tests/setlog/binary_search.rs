//! The paper's binary search, run on the cases that its test specifications generate.

use crate::{answers, goals};
use serde_json::Value;
use std::collections::BTreeSet;

/// The paper's program: an index of `sought` in `array`, counted from 1.
fn binary_search(array: &[i64], sought: i64) -> Option<usize> {
    search_from(1, array, sought)
}

fn search_from(mut left: usize, array: &[i64], sought: i64) -> Option<usize> {
    let mut right = array.len();
    while left < right {
        let middle = (left + right) / 2;
        if array[middle - 1] < sought { left = middle + 1 } else { right = middle }
    }
    (array[right - 1] == sought).then_some(right)
}

fn is_right(result: Option<usize>, array: &[i64], sought: i64) -> bool {
    result.map_or(!array.contains(&sought), |index| array[index - 1] == sought)
}

/// For each specification, `count` different solutions, each as its array and its sought number.
fn cases(count: usize) -> Vec<Vec<(Vec<i64>, i64)>> {
    let solve = |goal: &String| {
        let lines = answers(&["--models", &count.to_string(), "--format", "json"], &format!("{goal}."));
        assert_eq!(lines.iter().collect::<BTreeSet<_>>().len(), count, "{goal}");
        let case = |case: Value| (serde_json::from_value(case["A"].clone()).unwrap(), case["X"].as_i64().unwrap());
        lines.iter().map(|line| case(serde_json::from_str(line).unwrap())).collect()
    };
    goals(include_str!("binary-search-cases.slog")).iter().map(solve).collect()
}

#[test]
fn a_thousand_cases_meet_each_specification_and_the_program_passes_them() {
    let specifications: [fn(&[i64], i64) -> bool; 4] = [
        |array, sought| array[4] < sought && array.iter().collect::<BTreeSet<_>>().len() >= 3,
        |array, sought| array[0] < sought && sought < array[4] && !array.contains(&sought),
        |array, sought| sought == array[1] || sought == array[3],
        |array, sought| sought == array[0],
    ];
    for (number, cases) in cases(1000).into_iter().enumerate() {
        for (array, sought) in cases {
            let is_ordered = array.is_sorted_by(|left, right| left < right || (number == 0 && left == right));
            assert!(array.len() == 5 && is_ordered && specifications[number](&array, sought), "{array:?} {sought}");
            assert!(is_right(binary_search(&array, sought), &array, sought), "{array:?} {sought}");
        }
    }
}

#[test]
fn the_cases_catch_a_search_that_skips_the_first_cell() {
    let fails = |(array, sought): &(Vec<i64>, i64)| !is_right(search_from(2, array, *sought), array, *sought);
    let caught: Vec<bool> = cases(5).iter().map(|cases| cases.iter().any(fails)).collect();
    assert_eq!(caught, [false, false, false, true]);
}
