//! An owner's questions as form controls: in the wizard, on the sign-up and profile pages, and in the console's preview.

mod control;
mod wording;

use domain::flow::Plan;
use domain::question::Question;
use leptos::prelude::*;
use rules::{Answers, Field, Kind, Verdict};
pub(crate) use wording::{answer_text, violation_message};

use super::form::form_state;
use super::text::{t, visit};
use crate::islands::LiveQuestion;

/// A question that depends on one of the same page is always drawn: without a script, a hint says when it applies.
#[component]
pub(crate) fn Questions(
    questions: Vec<Question>,
    /// The answers from earlier steps.
    #[prop(optional)]
    earlier: Answers,
    /// For the plan step, whose options are drawn with their prices.
    #[prop(optional)]
    plans: Vec<Plan>,
) -> impl IntoView {
    let state = form_state();
    let verdicts = rules::check_all(
        questions.iter().map(|question| &question.field),
        &state.values,
        &mut earlier.clone(),
    );
    let draw = |(question, verdict): (&Question, Verdict)| {
        let fields = chain(question, &questions);
        // The first in the chain depends on nothing that this page can change.
        if fields.first()?.when.as_ref().is_some_and(|condition| !condition.holds(&earlier))
            && verdict == Verdict::Hidden
            && !can_appear(&fields)
        {
            return None;
        }
        let needed = |id: &String| {
            fields.iter().any(|field| field.when.as_ref().is_some_and(|condition| condition.field == *id))
        };
        let earlier: Answers = earlier.clone().into_iter().filter(|(id, _)| needed(id)).collect();
        let messages = question
            .field
            .possible_violations()
            .map(|violation| (violation, t(violation_message(&visit(), &question.field, violation))));
        let shown = verdict != Verdict::Hidden;
        let control = control::draw(question, wording::condition_hint(question, &questions), &plans, &state);
        Some(view! {
            <LiveQuestion fields earlier messages=messages.collect() shown error=shown.then(|| state.error(&question.field.id)).flatten()>
                {control}
            </LiveQuestion>
        })
    };
    questions.iter().zip(verdicts).filter_map(draw).collect_view()
}

/// Whether a field whose first dependency stays hidden could still show, as one with `is_not` does.
fn can_appear(chain: &[Field]) -> bool {
    chain.iter().skip(1).any(|field| field.when.as_ref().is_some_and(|condition| condition.negated))
}

/// The fields of this page that decide about a question, in order, and then its own.
fn chain(question: &Question, all: &[Question]) -> Vec<Field> {
    let parent = |field: &&Field| {
        let condition = field.when.as_ref()?;
        all.iter().map(|question| &question.field).find(|other| other.id == condition.field)
    };
    let mut fields: Vec<Field> = std::iter::successors(Some(&question.field), parent).cloned().collect();
    if question.field.kind == Kind::VatId {
        fields.push(Field { id: "country".to_owned(), ..Field::default() });
    }
    fields.reverse();
    fields
}
