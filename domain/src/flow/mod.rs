//! A product's subscribe flow: its plans and steps, as an owner wrote them in TOML.

mod billing;
mod read;
mod route;
mod store;

use serde::{Deserialize, Serialize};
use url::Url;

pub use read::Needs;
pub use route::{Route, Stop};
pub use store::{Imported, Version, export, import};
pub(crate) use store::{current, publish, version};

use crate::money::Money;
use crate::question::{Question, Text};

/// The id of the plan step's one field.
pub const PLAN: &str = "plan";

/// The default is what a product without a flow gets: only the review page.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Flow {
    pub product: String,
    pub owner_approves: bool,
    pub silent: bool,
    pub plans: Vec<Plan>,
    pub steps: Vec<Step>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Plan {
    pub id: String,
    pub name: Text,
    pub description: Option<Text>,
    pub price: Money,
    pub interval: Interval,
    pub trial_days: u32,
    /// May be empty for a free plan.
    pub payment: Vec<Payment>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Interval {
    Month,
    Year,
}

impl Interval {
    pub fn name(self) -> &'static str {
        match self {
            Self::Month => "month",
            Self::Year => "year",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Payment {
    Invoice,
    Card,
}

impl Payment {
    pub fn name(self) -> &'static str {
        match self {
            Self::Invoice => "invoice",
            Self::Card => "card",
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Step {
    pub kind: StepKind,
    pub title: Text,
    pub description: Option<Text>,
    pub when: Option<rules::Condition>,
    /// The plan and billing steps have questions too: ours.
    pub questions: Vec<Question>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum StepKind {
    Plan,
    Questions,
    Billing,
    External(Url),
}

impl Flow {
    /// The plan that `answers` choose. A lone plan needs no step to be chosen.
    pub fn plan(&self, answers: &rules::Answers) -> Option<&Plan> {
        let chosen = answers.get(PLAN).and_then(|values| values.first());
        self.plans.iter().find(|plan| self.plans.len() == 1 || Some(&plan.id) == chosen)
    }

    pub(crate) fn questions<'a>(&'a self, kind: &'a StepKind) -> impl Iterator<Item = &'a Question> {
        self.steps.iter().filter(move |step| step.kind == *kind).flat_map(|step| &step.questions)
    }
}
