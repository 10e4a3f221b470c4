//! The step that is being edited, as a developer would see it, or the mistakes that keep it from being drawn.

use std::collections::BTreeMap;

use domain::console::editor::Place;
use domain::document::Mistakes;
use domain::flow::{Flow, StepKind};
use rules::Answers;

use super::heading::{Subject, parse};
use crate::site::pages::order::{review, step};
use crate::site::pages::prelude::*;

/// Its own form has no values, whatever the editor's holds.
pub(super) fn html(visit: &Visit, subject: &Subject, source: &str, place: Place) -> String {
    to_html(visit, FormState::default(), || match parse(visit, source) {
        Ok(flow) => wizard(subject, &flow, place),
        Err(mistakes) => mistake_list(subject, &mistakes),
    })
}

pub(super) fn mistake_list(subject: &Subject, mistakes: &Mistakes) -> AnyView {
    let item = |mistake: &domain::document::Mistake| {
        let place = Place::parse(&mistake.key).map_or(Place::Settings, Place::owner);
        view! { <li><a href=subject.href("/console/flow", &[("at", &place.to_string())])>{place_words(place)}</a> " " <code>{mistake.key.rsplit('.').next().map(str::to_owned)}</code> ": " <span lang="en">{mistake.problem.clone()}</span></li> }
    };
    view! { <div class="alert"><p>{t("preview-mistakes")}</p> <ul class="losses">{mistakes.0.iter().map(item).collect_view()}</ul></div> }.into_any()
}

fn place_words(place: Place) -> String {
    t(match place {
        Place::Settings => "flow-settings".into(),
        Place::Plan(plan) => Message::new("place-plan").count("plan", plan + 1),
        Place::Step(step) => Message::new("place-step").count("step", step + 1),
        Place::Field(step, field) | Place::Option(step, field, _) => {
            Message::new("place-field").count("step", step + 1).count("field", field + 1)
        }
    })
}

fn wizard(subject: &Subject, flow: &Flow, place: Place) -> AnyView {
    let visit = visit();
    let index = match place {
        Place::Settings => None,
        Place::Plan(_) => flow.steps.iter().position(|step| step.kind == StepKind::Plan),
        Place::Step(index) | Place::Field(index, _) | Place::Option(index, ..) => Some(index),
    };
    let titles = flow.steps.iter().map(|step| visit.owners_text(&step.title)).chain([t("step-review")]);
    let current = index.unwrap_or(flow.steps.len());
    let markers = titles
        .enumerate()
        .map(|(at, title)| step::Marker { title, done: at < current, current: at == current, href: None })
        .collect();
    let (heading, controls) = match index.and_then(|index| flow.steps.get(index)) {
        Some(open) => {
            // Answers that make each question appear which hangs on an earlier step.
            let conditions = open.questions.iter().filter_map(|question| question.field.when.as_ref());
            let from_earlier = conditions.filter(|when| {
                !when.negated && open.questions.iter().all(|question| question.field.id != when.field)
            });
            let earlier: Answers =
                from_earlier.map(|when| (when.field.clone(), when.values.clone())).collect();
            let body = step::body(flow, open, &earlier, &earlier, false);
            (
                Some(step::heading(open)),
                view! { {body} <step::Buttons label=t("continue") has_back={current > 0} /> }.into_any(),
            )
        }
        None => {
            let mut route = flow.route(&Answers::new(), &[]);
            route.stops.clear();
            (None, view! { {review::summary(flow, &route, &BTreeMap::new(), |_| None)} {review::closing(flow, &route, subject.product.as_ref())} }.into_any())
        }
    };
    // A dialog's form that is in no dialog submits to nowhere.
    view! { <step::Progress markers /> <div class="card stack">{heading} <form class="stack" method="dialog" novalidate>{controls}</form></div> }.into_any()
}
