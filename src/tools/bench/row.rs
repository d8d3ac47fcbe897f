//! The result of one solver on one file in one notation.
//!
//! Invariant: a row records what happened. Its verdict is always worked out from that, never stored.

/// Declares an enumeration with the words that stand for it in reports and in the CSV format.
macro_rules! worded {
    ($(#[$attribute:meta])* $name:ident { $($(#[$note:meta])* $variant:ident = $word:literal,)* }) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $name { $($(#[$note])* $variant,)* }

        impl $name {
            pub fn word(self) -> &'static str {
                match self { $($name::$variant => $word,)* }
            }

            pub fn parse(word: &str) -> Option<$name> {
                [$($name::$variant),*].into_iter().find(|variant| variant.word() == word)
            }
        }
    };
}

worded!(Answer {
    Sat = "sat",
    Unsat = "unsat",
    Unknown = "unknown",
});

worded!(Notation {
    /// The script's own, with symbols renamed or defined for a peer that needs it.
    Written = "written",
    Bradley = "bradley",
    Axioms = "axioms",
    DefineFun = "define-fun",
    Constants = "constants",
    Let = "let",
    Records = "records",
    Activation = "activation",
    Prelude = "prelude",
    Shuffled = "shuffled",
    AfterQuery = "after-query",
    Scoped = "scoped",
    Bounds = "bounds",
});

impl Notation {
    /// Those that `qasolve respell` writes, which knows them by the same words.
    pub const SPELLINGS: [Notation; 11] = {
        use Notation::*;
        [Axioms, DefineFun, Constants, Let, Records, Activation, Prelude, Shuffled, AfterQuery, Scoped, Bounds]
    };

    pub fn is_respelled(self) -> bool {
        Notation::SPELLINGS.contains(&self)
    }
}

worded!(
    /// How a run ended.
    Outcome {
        /// Every query got an answer, which may be `unknown`.
        Answered = "answered",
        Timeout = "timeout",
        Memout = "memout",
        /// A signal ended the solver.
        Crash = "crash",
        /// The solver rejected a command, or printed something other than its answers.
        Error = "error",
        /// The notation cannot say what the script says, so the solver was not run.
        Skipped = "skipped",
    }
);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Right,
    /// Solved, with no `:status` to check an answer against.
    Unchecked,
    Wrong,
    /// `unknown`, or a limit was reached.
    Unknown,
    Failed,
    Skipped,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub file: String,
    pub solver: String,
    pub notation: Notation,
    pub expected: Vec<Answer>,
    /// The answers that came before any error.
    pub answers: Vec<Answer>,
    pub outcome: Outcome,
    pub seconds: f64,
    pub limit_seconds: f64,
    pub peak_kilobytes: u64,
    /// The solver's message, where there is no answer.
    pub detail: String,
}

impl Row {
    pub fn verdict(&self) -> Verdict {
        match self.outcome {
            _ if conflict(&self.expected, &self.answers) => Verdict::Wrong,
            Outcome::Skipped => Verdict::Skipped,
            Outcome::Crash | Outcome::Error => Verdict::Failed,
            Outcome::Timeout | Outcome::Memout => Verdict::Unknown,
            Outcome::Answered if self.answers.contains(&Answer::Unknown) => Verdict::Unknown,
            Outcome::Answered if self.expected.contains(&Answer::Unknown) => Verdict::Unchecked,
            Outcome::Answered => Verdict::Right,
        }
    }

    pub fn is_solved(&self) -> bool {
        matches!(self.verdict(), Verdict::Right | Verdict::Unchecked)
    }

    /// The answers, or else how the run ended.
    pub fn result(&self) -> String {
        match self.outcome {
            Outcome::Answered => words(&self.answers),
            outcome if self.answers.is_empty() => outcome.word().to_owned(),
            outcome => format!("{}, then {}", words(&self.answers), outcome.word()),
        }
    }

    pub fn folder(&self) -> &str {
        self.file.rsplit_once('/').map_or(".", |(folder, _)| folder)
    }
}

/// Whether some query is `sat` in one list and `unsat` in the other.
pub fn conflict(left: &[Answer], right: &[Answer]) -> bool {
    left.iter().zip(right).any(|pair| matches!(pair, (Answer::Sat, Answer::Unsat) | (Answer::Unsat, Answer::Sat)))
}

pub fn words(answers: &[Answer]) -> String {
    answers.iter().map(|answer| answer.word()).collect::<Vec<_>>().join(" ")
}
