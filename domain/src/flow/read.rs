//! Reads a flow file. Stored versions are read by this same code, so it must go on accepting all it ever did.

use rules::{Field, Kind};

use super::{Flow, Interval, PLAN, Payment, Plan, Step, StepKind, billing};
use crate::document::{Document, Entry, Mistakes, Table};
use crate::money::{self, Money};
use crate::question::{Question, Scope, Text, read_condition, read_id, read_question};

use crate::stripe;

const MAX_STEPS: usize = 30;
const MAX_PLANS: usize = 20;

/// What the installation must have for a flow to be accepted.
#[derive(Clone, Copy)]
pub struct Needs {
    pub has_stripe: bool,
}

impl Needs {
    pub fn of(settings: &crate::settings::Settings) -> Self {
        Self { has_stripe: settings.stripe.is_some() }
    }
}

impl Flow {
    pub fn parse(source: &str, needs: Needs) -> Result<Self, Mistakes> {
        Document::parse(source)?.read(|table| read_flow(table, needs))
    }
}

fn read_flow(table: &Table<'_>, needs: Needs) -> Option<Flow> {
    table.required("version", |entry| {
        entry.parse_literal("1, the only version of the format", |text| (text == "1").then_some(()))
    });
    let product = table.required("product", |entry| {
        entry.parse("the product's id in API Management, or \"*\"", |id| {
            let plain = !id.contains(|c: char| c.is_control() || "*#&+:<>?/".contains(c));
            (id == "*" || (plain && (1..=256).contains(&id.len()))).then(|| id.to_lowercase())
        })
    });
    let owner_approves =
        table.optional("approval", |entry| entry.one_of(&[("auto", false), ("owner", true)]));
    let silent = table.optional("silent", |entry| entry.flag()).unwrap_or(false);

    let mut plan_ids = Vec::new();
    let plans = table
        .get("plans")
        .map_or(Some(Vec::new()), |entry| entry.list(|plan| read_plan(plan, needs, &mut plan_ids)));
    let mut steps = Steps {
        scope: Scope::reserving(&[PLAN, "payment", "subscription_name", "accept_terms"]),
        plans: plans.as_deref(),
        count: 0,
        has_plan_step: false,
    };
    let read = table.get("steps").map_or(Some(Vec::new()), |entry| entry.list(|step| steps.read(step)));

    if plan_ids.len() > MAX_PLANS {
        table.reject::<()>("plans", format!("expected at most {MAX_PLANS} plans"));
    } else if plan_ids.len() > 1 && !steps.has_plan_step {
        table.reject::<()>("plans", "with several plans, expected a step with kind = \"plan\" to choose in");
    }
    if silent && (steps.count > 0 || !plan_ids.is_empty()) {
        table.reject::<()>("silent", "a silent flow shows no page; expected false, or no steps and no plans");
    }
    Some(Flow {
        product: product?,
        owner_approves: owner_approves.unwrap_or(false),
        silent,
        steps: read?,
        plans: plans?,
    })
}

fn read_plan(entry: Entry<'_>, needs: Needs, ids: &mut Vec<String>) -> Option<Plan> {
    let table = entry.table()?;
    let id = table.required("id", read_id);
    if let Some(id) = id.as_ref().filter(|id| ids.contains(id)) {
        table.reject::<()>("id", format!("\"{id}\" is used by an earlier plan; expected an id of its own"));
    }
    ids.push(id.clone().unwrap_or_default());
    let name = table.required("name", Text::read);
    let description = table.optional("description", Text::read);
    let currency = table.required("currency", |entry| {
        entry.parse("an ISO 4217 code such as \"EUR\"", |code| {
            Some(code.to_uppercase()).filter(|code| money::decimals(code).is_some())
        })
    });
    let price = table.required("price", |entry| {
        // Without a currency, one with many decimals still finds the other mistakes.
        let currency = currency.as_deref().unwrap_or("CLF");
        let expected = match money::decimals(currency) {
            Some(0) => format!("a whole amount such as \"4900\", since {currency} has no decimals"),
            Some(places @ 1..=3) => {
                format!("an amount such as \"49.00\", with a point and at most {places} decimals")
            }
            _ => "an amount such as \"49.00\"".to_owned(),
        };
        entry.parse_literal(&expected, |amount| Money::parse(amount, currency))
    });
    let interval = table
        .required("interval", |entry| entry.one_of(&[("month", Interval::Month), ("year", Interval::Year)]));
    let trial_days = table.optional("trial_days", |entry| entry.number(0..=730)).unwrap_or(0);
    let payment = table.optional("payment", |entry| {
        let mut ways = entry.list(|way| {
            match way.one_of(&[("invoice", Payment::Invoice), ("card", Payment::Card)])? {
                Payment::Card if !needs.has_stripe => {
                    way.reject("\"card\" needs Stripe, and the configuration has no [stripe] section")
                }
                way => Some(way),
            }
        })?;
        ways.dedup();
        if ways.is_empty() && price.as_ref().is_some_and(|price| !price.is_zero()) {
            return entry.reject("expected \"invoice\", \"card\" or both");
        }
        Some(ways)
    });
    let price = price.filter(|_| currency.is_some())?;
    let by_card = payment.as_ref().is_some_and(|ways| ways.contains(&Payment::Card));
    if by_card && !stripe::counts_like_iso(price.currency(), money::decimals(price.currency())?) {
        table.reject::<()>(
            "payment",
            format!(
                "Stripe counts {} in other units than ISO 4217; expected \"invoice\" only",
                price.currency()
            ),
        );
    }
    let payment = if price.is_zero() { Vec::new() } else { payment.unwrap_or(vec![Payment::Invoice]) };
    Some(Plan { id: id?, name: name?, description, price, interval: interval?, trial_days, payment })
}

struct Steps<'a> {
    scope: Scope,
    /// `None` where a plan had a mistake.
    plans: Option<&'a [Plan]>,
    count: usize,
    has_plan_step: bool,
}

impl Steps<'_> {
    fn read(&mut self, entry: Entry<'_>) -> Option<Step> {
        self.count += 1;
        if self.count == MAX_STEPS + 1 {
            entry.reject::<()>(format!("expected at most {MAX_STEPS} steps"));
        }
        let table = entry.table()?;
        let kinds = ["plan", "questions", "billing", "external"].map(|name| (name, name));
        let name = table.required("kind", |entry| entry.one_of(&kinds));
        let title = table.optional("title", Text::read);
        let description = table.optional("description", Text::read);
        let when = table.optional("when", |entry| match name {
            Some("plan") => entry.reject("the plan step is always shown; expected no condition on it"),
            _ => read_condition(entry, &self.scope),
        });
        let mut fields = |entry: Entry<'_>| match entry.list(|field| read_question(field, &mut self.scope))? {
            questions if questions.is_empty() => entry.reject("expected at least one field"),
            questions => Some(questions),
        };
        let (kind, questions) = match name {
            Some("plan") => (StepKind::Plan, vec![self.plan_question(&table)?]),
            Some("questions") => (StepKind::Questions, table.required("fields", fields)?),
            Some("billing") => (StepKind::Billing, self.billing_questions(&table)?),
            Some(_) => (StepKind::External(table.required("url", |entry| entry.url())?), Vec::new()),
            None => {
                // The kind is the mistake here. The rest is still read, for its own mistakes.
                table.optional("fields", &mut fields);
                table.optional("url", |entry| entry.url());
                return None;
            }
        };
        let title = title.unwrap_or(Text::Ours(crate::wording::Message::new(format!("step-{}", name?))));
        Some(Step { kind, title, description, when, questions })
    }

    fn plan_question(&mut self, table: &Table<'_>) -> Option<Question> {
        self.has_plan_step = true;
        let question = self.plans.map(|plans| Question {
            field: Field {
                id: PLAN.to_owned(),
                kind: Kind::Choice,
                required: true,
                options: plans.iter().map(|plan| plan.id.clone()).collect(),
                ..Field::default()
            },
            label: Text::Ours("plan".into()),
            help: None,
            option_labels: plans.iter().map(|plan| plan.name.clone()).collect(),
            autocomplete: None,
        });
        if !self.scope.declare(PLAN, question.as_ref().map(|question| question.field.clone())) {
            return table.reject("kind", "expected only one plan step");
        }
        if self.plans.is_some_and(<[Plan]>::is_empty) {
            return table
                .reject("kind", "a plan step needs something to choose; expected at least one [[plans]]");
        }
        question
    }

    fn billing_questions(&mut self, table: &Table<'_>) -> Option<Vec<Question>> {
        let questions = billing::questions();
        let ids = questions
            .iter()
            .filter(|question| !self.scope.declare(&question.field.id, Some(question.field.clone())));
        match ids.map(|question| question.field.id.as_str()).collect::<Vec<_>>()[..] {
            [] => Some(questions),
            [_, _, _, _, _, _] => table.reject("kind", "expected only one billing step"),
            ref taken => table.reject(
                "kind",
                format!("billing has its own {}; expected other ids on the earlier fields", taken.join(", ")),
            ),
        }
    }
}
