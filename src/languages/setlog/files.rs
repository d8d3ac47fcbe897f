//! The input, and the files that it loads.
//!
//! Invariant: sentences come from the file that was opened last. No file is open twice, and a file keeps the name
//! under which it was first loaded.

use super::tokens::{Lexer, Sentence};
use super::{FileName, Mistake, Result};
use crate::base::collections::HashMap;
use crate::base::input::Source;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub struct Files<'a> {
    input: Lexer<'a>,
    open: Vec<(FileName, Lexer<'a>)>,
    /// By canonical path.
    names: HashMap<PathBuf, FileName>,
}

impl<'a> Files<'a> {
    pub fn new(bytes: impl Read + 'a) -> Files<'a> {
        Files { input: Lexer::new(Source::new(bytes)), open: Vec::new(), names: HashMap::default() }
    }

    /// The loaded file that the last sentence came from.
    pub fn current(&self) -> Option<FileName> {
        self.open.last().map(|file| file.0.clone())
    }

    pub fn sentence(&mut self) -> Option<Result<Sentence>> {
        while let Some((name, lexer)) = self.open.last_mut() {
            if let Some(sentence) = lexer.sentence() {
                return Some(sentence.map_err(|mistake| Mistake { file: Some(name.clone()), ..mistake }));
            }
            self.open.pop();
        }
        self.input.sentence()
    }

    /// Goes on in another file, and returns its name. A path in a loaded file starts at that file's folder.
    pub fn load(&mut self, path: &Path) -> Result<FileName, String> {
        let current = self.current();
        let folder = current.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        let path = folder.join(path);
        let unreadable = |error: io::Error| format!("cannot read {}: {error}", path.display());
        let canonical = fs::canonicalize(&path).map_err(unreadable)?;
        if !canonical.is_file() {
            return Err(format!("{} is not a regular file", path.display()));
        }
        let bytes = fs::read(&canonical).map_err(unreadable)?;
        let name = self.names.entry(canonical).or_insert_with(|| path.as_path().into()).clone();
        if self.open.iter().any(|file| file.0 == name) {
            return Err(format!("{} loads itself", name.display()));
        }
        self.open.push((name.clone(), Lexer::new(Source::new(io::Cursor::new(bytes)))));
        Ok(name)
    }

    /// The error that cut the input short, if one did.
    pub fn finish(self) -> io::Result<()> {
        self.input.source.finish()
    }
}
