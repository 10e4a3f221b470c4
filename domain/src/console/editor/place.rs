//! The address of one part of a flow. It is written as a mistake's key is: `steps[2].fields[1]`.

use std::fmt;

use toml::{Table, Value};

/// Indexes count from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Settings,
    Plan(usize),
    Step(usize),
    Field(usize, usize),
    Option(usize, usize, usize),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path: Vec<String> =
            self.path().iter().map(|(list, index)| format!("{list}[{}]", index + 1)).collect();
        f.write_str(&path.join("."))
    }
}

impl Place {
    /// The part that a key lies in.
    pub fn parse(key: &str) -> Option<Self> {
        fn link(part: &str) -> Option<(&str, usize)> {
            let (list, number) = part.strip_suffix(']')?.split_once('[')?;
            Some((list, number.parse::<usize>().ok()?.checked_sub(1)?))
        }
        let path: Vec<(&str, usize)> =
            key.split('.').map_while(link).filter(|(list, _)| *list != "payment").collect();
        match path[..] {
            [] => Some(Self::Settings),
            [("plans", plan)] => Some(Self::Plan(plan)),
            [("steps", step)] => Some(Self::Step(step)),
            [("steps", step), ("fields", field)] => Some(Self::Field(step, field)),
            [("steps", step), ("fields", field), ("options", option)] => {
                Some(Self::Option(step, field, option))
            }
            _ => None,
        }
    }

    /// The part whose form edits this one.
    pub fn owner(self) -> Self {
        if let Self::Option(step, field, _) = self { Self::Field(step, field) } else { self }
    }

    fn path(self) -> Vec<(&'static str, usize)> {
        match self {
            Self::Settings => vec![],
            Self::Plan(plan) => vec![("plans", plan)],
            Self::Step(step) => vec![("steps", step)],
            Self::Field(step, field) => vec![("steps", step), ("fields", field)],
            Self::Option(step, field, option) => {
                vec![("steps", step), ("fields", field), ("options", option)]
            }
        }
    }

    fn index(self) -> Option<usize> {
        self.path().last().map(|(_, index)| *index)
    }

    fn sibling(self, index: usize) -> Self {
        match self {
            Self::Settings => self,
            Self::Plan(_) => Self::Plan(index),
            Self::Step(_) => Self::Step(index),
            Self::Field(step, _) => Self::Field(step, index),
            Self::Option(step, field, _) => Self::Option(step, field, index),
        }
    }

    fn parent(self) -> Self {
        match self {
            Self::Field(step, _) => Self::Step(step),
            Self::Option(..) => self.owner(),
            _ => Self::Settings,
        }
    }

    /// A lone table stands for a list of one, as it does when a flow is read.
    pub(super) fn get(self, root: &Table) -> Option<&Table> {
        self.path().into_iter().try_fold(root, |table, (list, index)| match table.get(list)? {
            Value::Table(only) => Some(only).filter(|_| index == 0),
            items => items.get(index)?.as_table(),
        })
    }

    pub(super) fn get_mut(self, root: &mut Table) -> Option<&mut Table> {
        self.path().into_iter().try_fold(root, |table, (list, index)| match table.get_mut(list)? {
            Value::Table(only) => Some(only).filter(|_| index == 0),
            items => items.get_mut(index)?.as_table_mut(),
        })
    }

    /// The list that this part is in, which is made if it is not there.
    pub(super) fn siblings(self, root: &mut Table) -> Option<&mut Vec<Value>> {
        let (name, _) = self.path().pop()?;
        let list = self.parent().get_mut(root)?.entry(name).or_insert(Value::Array(Vec::new()));
        if list.is_table() {
            *list = Value::Array(vec![list.clone()]);
        }
        list.as_array_mut()
    }

    pub(super) fn append(self, root: &mut Table, part: Table) -> Option<Self> {
        let list = self.siblings(root)?;
        list.push(part.into());
        Some(self.sibling(list.len() - 1))
    }

    pub(super) fn shift(self, root: &mut Table, by: isize) -> Option<Self> {
        let (from, list) = (self.index()?, self.siblings(root)?);
        let to = from.checked_add_signed(by).filter(|to| from.max(*to) < list.len())?;
        list.swap(from, to);
        Some(self.sibling(to))
    }

    pub(super) fn remove(self, root: &mut Table) -> Option<Self> {
        let (index, list) = (self.index()?, self.siblings(root)?);
        (index < list.len()).then(|| list.remove(index)).map(|_| self.parent())
    }
}
