//! Reads TOML that people write, and reports every mistake in one run with its line, key and what was expected.
//!
//! A reader asks a [`Table`] for each key that it knows. A wrong value is noted and comes back as `None`, so
//! reading goes on. Keys that nobody asked for are noted when the table is dropped.

mod node;
mod table;

use std::cell::{Cell, RefCell};
use std::fmt;

use node::Node;
pub use node::Origin;
pub use table::{Entry, Table, is_loopback};

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mistake {
    pub origin: Origin,
    pub key: String,
    pub problem: String,
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.origin {
            Origin::Line(line) => write!(f, "line {line}: ")?,
            Origin::Variable(name) => write!(f, "variable {name}: ")?,
            Origin::Nowhere => {}
        }
        if !self.key.is_empty() {
            write!(f, "{}: ", self.key)?;
        }
        f.write_str(&self.problem)
    }
}

#[derive(Debug, thiserror::Error)]
#[error("{}", .0.iter().map(|mistake| format!("  {mistake}")).collect::<Vec<_>>().join("\n"))]
pub struct Mistakes(pub Vec<Mistake>);

impl Mistakes {
    /// "1 mistake", "3 mistakes".
    pub fn count(&self) -> String {
        format!("{} mistake{}", self.0.len(), if self.0.len() == 1 { "" } else { "s" })
    }
}

/// How much more is read of a document that already has a mistake. It bounds the time that a huge one can take.
const ITEMS_AFTER_A_MISTAKE: usize = 1000;

/// The mistakes so far.
#[derive(Default)]
struct Notes {
    mistakes: RefCell<Vec<Mistake>>,
    items_since_first: Cell<usize>,
}

impl Notes {
    /// Whether one more item of a list, or one more unknown key, is worth a look.
    fn go_on(&self) -> bool {
        let mut mistakes = self.mistakes.borrow_mut();
        let items = self.items_since_first.get() + usize::from(!mistakes.is_empty());
        self.items_since_first.set(items);
        if items == ITEMS_AFTER_A_MISTAKE {
            let problem = "the rest was not checked; correct these first".to_owned();
            mistakes.push(Mistake { origin: Origin::Nowhere, key: String::new(), problem });
        }
        items < ITEMS_AFTER_A_MISTAKE
    }
}

pub struct Document {
    root: Node,
}

impl Document {
    pub fn parse(text: &str) -> Result<Self, Mistakes> {
        Node::parse(text).map(|root| Self { root }).map_err(Mistakes)
    }

    /// Sets the key at `path` from an environment variable, whose text is read as whatever type is asked for.
    pub fn set_from_variable(&mut self, name: &str, path: &[String], text: &str) {
        self.root.set(path, name, text);
    }

    /// Runs `reader`, which returns `None` only after a mistake was noted.
    pub fn read<T>(&self, reader: impl FnOnce(&Table<'_>) -> Option<T>) -> Result<T, Mistakes> {
        let notes = Notes::default();
        let value = Entry::root(&self.root, &notes).table().and_then(|table| reader(&table));
        let mut mistakes = notes.mistakes.into_inner();
        mistakes.sort();
        mistakes.dedup();
        value.filter(|_| mistakes.is_empty()).ok_or(Mistakes(mistakes))
    }
}
