//! Edits a flow's TOML one part at a time. It works on the file's own keys, not on a checked flow, so a draft may
//! pass through states with mistakes.

mod form;
mod place;
mod write;

pub use form::{PREFIX, input_name};
pub use place::Place;
use rules::Answers;
use toml::{Table, Value, toml};

use crate::error::Fault;
use crate::flow::PLAN;
use crate::wording::Wording;

pub struct Editor {
    root: Table,
    /// The site's default first, then its others, then any more that the file uses.
    pub languages: Vec<String>,
    original: (Table, String),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Command {
    Go(Place),
    AddPlan,
    /// With the step's kind.
    AddStep(String),
    AddField(usize),
    Up(Place),
    Down(Place),
    Remove(Place),
}

/// One line of the outline.
pub struct Part {
    pub place: Place,
    pub id: String,
    pub kind: String,
    pub title: Option<String>,
    pub is_conditional: bool,
    pub options: Vec<String>,
}

impl Editor {
    pub fn open(source: &str, wording: &Wording) -> Result<Self, Fault> {
        let root: Table = source.parse().map_err(Fault::internal)?;
        let mut languages = vec![wording.default_language().to_owned()];
        for language in wording.languages().map(str::to_owned).chain(form::languages_in(&root)) {
            if !languages.contains(&language) {
                languages.push(language);
            }
        }
        Ok(Self { original: (root.clone(), source.to_owned()), root, languages })
    }

    /// A flow that was not changed keeps its text, and with that its comments.
    pub fn source(&self) -> String {
        if self.root == self.original.0 { self.original.1.clone() } else { write::to_toml(&self.root) }
    }

    pub fn has(&self, place: Place) -> bool {
        place.get(&self.root).is_some()
    }

    /// The plans, then each step followed by its fields.
    pub fn outline(&self, language: &str) -> Vec<Part> {
        let part = |place: Place| {
            let table = place.get(&self.root)?;
            let text = |key: &str| table.get(key).and_then(Value::as_str).unwrap_or_default().to_owned();
            let title = ["name", "title", "label"].iter().find_map(|key| match table.get(*key)? {
                Value::Table(texts) => texts.get(language).or(texts.values().next())?.as_str(),
                text => text.as_str(),
            });
            let options = table.get("options").and_then(Value::as_array).into_iter().flatten();
            let options = options.filter_map(|option| Some(option.get("id")?.as_str()?.to_owned())).collect();
            Some(Part {
                place,
                id: text("id"),
                kind: text("kind"),
                title: title.map(str::to_owned),
                is_conditional: table.contains_key("when"),
                options,
            })
        };
        let mut parts: Vec<Part> = (0..).map_while(|plan| part(Place::Plan(plan))).collect();
        for (step, heading) in (0..).map_while(|step| part(Place::Step(step))).enumerate() {
            parts.push(heading);
            parts.extend((0..).map_while(|field| part(Place::Field(step, field))));
        }
        parts
    }

    /// What the form for a part shows.
    pub fn values(&self, place: Place) -> Answers {
        place.get(&self.root).map(|table| form::values(table, place, &self.languages)).unwrap_or_default()
    }

    /// Takes a submitted form. Conditions follow a field that gets another id.
    pub fn apply(&mut self, place: Place, typed: &Answers) {
        let Some(table) = place.get_mut(&mut self.root) else { return };
        let old_id = table.get("id").cloned();
        form::apply(table, place, typed, &self.languages);
        let (Place::Field(..), Some(old_id), Some(new_id)) = (place, old_id, table.get("id").cloned()) else {
            return;
        };
        let parts = self.outline("");
        if parts
            .iter()
            .any(|part| matches!(part.place, Place::Field(..)) && Some(part.id.as_str()) == old_id.as_str())
        {
            return;
        }
        for part in parts {
            let named =
                part.place.get_mut(&mut self.root).and_then(|table| table.get_mut("when")?.get_mut("field"));
            if let Some(named) = named.filter(|named| **named == old_id) {
                *named = new_id.clone();
            }
        }
    }

    /// Returns the part to show next. `name` gives a new part's text in a language, by the id of its message.
    pub fn run(&mut self, command: Command, current: Place, name: impl Fn(&str, &str) -> String) -> Place {
        let text = |id: &str| name(&self.languages[0], id);
        let field = toml! { id = (self.free_id("field")) kind = "text" label = (text("editor-new-field")) };
        let next = match command {
            Command::Go(place) => Some(place),
            Command::AddPlan => {
                let like_first =
                    |key: &str| Place::Plan(0).get(&self.root).and_then(|plan| plan.get(key).cloned());
                let currency = like_first("currency").unwrap_or("EUR".into());
                let plan = toml! { id = (self.free_id("plan")) name = (text("editor-new-plan")) price = "0" currency = currency interval = "month" };
                if self.has(Place::Plan(0)) && !self.outline("").iter().any(|part| part.kind == PLAN) {
                    Place::Step(0)
                        .siblings(&mut self.root)
                        .into_iter()
                        .for_each(|steps| steps.insert(0, toml! { kind = PLAN }.into()));
                }
                Place::Plan(0).append(&mut self.root, plan)
            }
            Command::AddStep(kind) => {
                let mut step = toml! { kind = (kind.as_str()) };
                step.extend(
                    (kind == "questions").then(|| ("fields".to_owned(), vec![Value::from(field)].into())),
                );
                step.extend((kind == "external").then(|| ("url".to_owned(), "https://example.com/".into())));
                Place::Step(0).append(&mut self.root, step)
            }
            Command::AddField(step) => Place::Field(step, 0).append(&mut self.root, field),
            Command::Up(place) => place.shift(&mut self.root, -1),
            Command::Down(place) => place.shift(&mut self.root, 1),
            Command::Remove(place) => place.remove(&mut self.root),
        };
        next.filter(|place| self.has(*place))
            .unwrap_or(if self.has(current) { current } else { Place::Settings })
            .owner()
    }

    fn free_id(&self, stem: &str) -> String {
        let parts = self.outline("");
        (1..)
            .map(|number| format!("{stem}_{number}"))
            .find(|id| parts.iter().all(|part| part.id != *id))
            .unwrap_or_default()
    }
}

impl Command {
    /// Reads what [`ToString`] wrote into a button.
    pub fn parse(text: &str) -> Option<Self> {
        let (verb, object) = text.split_once(' ').unwrap_or((text, ""));
        Some(match verb {
            "go" => Self::Go(Place::parse(object)?),
            "add-plan" => Self::AddPlan,
            "add-step" => Self::AddStep(object.to_owned()),
            "add-field" => Self::AddField(object.parse().ok()?),
            "up" => Self::Up(Place::parse(object)?),
            "down" => Self::Down(Place::parse(object)?),
            "remove" => Self::Remove(Place::parse(object)?),
            _ => return None,
        })
    }
}

impl std::fmt::Display for Command {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Go(place) => write!(f, "go {place}"),
            Self::AddPlan => write!(f, "add-plan"),
            Self::AddStep(kind) => write!(f, "add-step {kind}"),
            Self::AddField(step) => write!(f, "add-field {step}"),
            Self::Up(place) => write!(f, "up {place}"),
            Self::Down(place) => write!(f, "down {place}"),
            Self::Remove(place) => write!(f, "remove {place}"),
        }
    }
}
