//! Reads TOML that people write, and reports every mistake in one run with its line, key and what was expected.
//!
//! A reader asks a [`Table`] for each key that it knows. A wrong value is noted and comes back as `None`, so
//! reading goes on. Keys that nobody asked for are noted when the table is dropped.

mod node;
mod table;

use std::cell::RefCell;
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
        let mistakes = RefCell::new(Vec::new());
        let value = Entry::root(&self.root, &mistakes).table().and_then(|table| reader(&table));
        let mut mistakes = mistakes.into_inner();
        mistakes.sort();
        mistakes.dedup();
        value.filter(|_| mistakes.is_empty()).ok_or(Mistakes(mistakes))
    }
}
