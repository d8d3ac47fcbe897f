//! Marks by which a structure follows the levels of the search, though it is not told of each.
//!
//! Invariant: the marks ascend by level. Each describes the structure as it was before its first
//! change at that level.

pub struct Levels<Mark> {
    marks: Vec<(usize, Mark)>,
}

impl<Mark> Default for Levels<Mark> {
    fn default() -> Self {
        Levels { marks: Vec::new() }
    }
}

impl<Mark> Levels<Mark> {
    /// To be called before a change at `level`, with the state before it.
    #[inline]
    pub fn open(&mut self, level: usize, mark: Mark) {
        if level > self.marks.last().map_or(0, |top| top.0) {
            self.marks.push((level, mark));
        }
    }

    /// The state to go back to when the levels above `level` are undone, if anything changed in them.
    #[inline]
    pub fn undo(&mut self, level: usize) -> Option<Mark> {
        std::iter::from_fn(|| self.marks.pop_if(|top| top.0 > level)).last().map(|undone| undone.1)
    }
}

#[test]
fn undoing_gives_the_state_before_the_first_change_above_the_level() {
    let mut levels = Levels::default();
    [(0, 'a'), (2, 'b'), (2, 'c'), (5, 'd'), (6, 'e')].into_iter().for_each(|(level, state)| levels.open(level, state));
    assert_eq!([6, 3, 2, 0, 0].map(|level| levels.undo(level)), [None, Some('d'), None, Some('b'), None]);
}
