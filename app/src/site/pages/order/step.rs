//! One step of the wizard. The console's preview draws the same components.

use domain::flow::{Flow, PLAN, Step, StepKind};
use domain::subscription::{self, Order};
use rules::{Answers, Verdict};

use super::{asked_step, frame, href};
use crate::islands::RunningTotal;
use crate::site::pages::prelude::*;

pub(super) fn saved(order: &Order) -> FormState {
    FormState { values: order.answers.clone(), ..FormState::default() }
}

#[server(prefix = "", endpoint = "order", protocol = PlainForm, input_derive = (Clone,))]
async fn save_step(form: Posted) -> Result<Reply, Halt> {
    let (services, person) = (form.services(), form.person()?);
    let (index, forward) = (asked_step(&form).ok_or_else(Problem::not_found)?, form.get("_go") != "back");
    let order = subscription::save_step(services, person, form.id()?, index, &form.fields, forward)
        .await?
        .ok_or_else(Problem::not_found)?;
    let route = order.route();
    let next = match route.reachable(index).filter(|_| order.placed_at.is_none()) {
        None => route.next_open(),
        Some(_) if !forward => route.before(Some(index)).or(Some(index)),
        // Somebody who came from the review to change one thing goes back there.
        Some(stop) if stop.done && !form.param("edit").is_empty() => route.next_open(),
        Some(stop) if stop.done => route.after(index),
        Some(stop) => {
            let back = address("/order/return", &[("id", &order.id.to_string())]);
            return Ok(match subscription::external_address(services, person, &order, &back)? {
                Some(page) => redirect(page.as_str()),
                None => {
                    draw(&form, &order, index, with_errors(&form, stop.step, &stop.verdicts, saved(&order)))
                }
            });
        }
    };
    Ok(redirect(&href(&form, &order, next)))
}

pub(crate) fn with_errors(
    visit: &Visit,
    step: &Step,
    verdicts: &[Verdict],
    mut state: FormState,
) -> FormState {
    for (question, verdict) in step.questions.iter().zip(verdicts) {
        if let Verdict::Refused(violation) = verdict {
            state.errors.push((
                question.field.id.clone(),
                visit.text(violation_message(visit, &question.field, *violation)),
            ));
        }
    }
    state
}

pub(super) fn draw(visit: &Visit, order: &Order, index: usize, state: FormState) -> Reply {
    let route = order.route();
    let Some(stop) = route.reachable(index) else { return redirect(&href(visit, order, route.next_open())) };
    let to = href(visit, order, Some(index)) + if visit.param("edit").is_empty() { "" } else { "&edit=1" };
    let mut page =
        Page::titled(visit, format!("{} · {}", visit.owners_text(&stop.step.title), order.product_name))
            .width(Width::Wizard)
            .form(state);
    if let StepKind::External(url) = &stop.step.kind {
        page = page.leaves_for(url.origin().ascii_serialization());
    }
    page.draw(|| {
        let body = body(&order.flow, stop.step, &stop.earlier, &route.answers, stop.done);
        let has_back = route.before(Some(index)).is_some();
        let form =
            view! { {heading(stop.step)} <Form to>{body} <Buttons label=t("continue") has_back /></Form> };
        frame(visit, order, Some(index), form.into_any())
    })
}

pub(crate) fn heading(step: &Step) -> AnyView {
    let visit = visit();
    view! {
        <h2>{visit.owners_text(&step.title)}</h2>
        {step.description.as_ref().map(|text| view! { <p class="lead">{visit.owners_text(text)}</p> })}
    }
    .into_any()
}

/// A step's controls, and the total so far.
pub(crate) fn body(flow: &Flow, step: &Step, earlier: &Answers, answers: &Answers, done: bool) -> AnyView {
    let controls = match &step.kind {
        StepKind::External(url) => {
            let message = Message::new(if done { "external-done" } else { "external-lead" }).with("host", url.host_str().unwrap_or_default());
            view! { <p>{t(message)}</p> }.into_any()
        }
        _ => view! { <Questions questions=step.questions.clone() earlier=earlier.clone() plans=flow.plans.clone() /> }.into_any(),
    };
    let total = (!flow.plans.is_empty()).then(|| {
        let totals = flow.plans.iter().map(|plan| (plan.id.clone(), price(&plan.price, plan.interval))).collect();
        view! { <RunningTotal field=PLAN.to_owned() totals label=t("total") chosen=flow.plan(answers).map(|plan| plan.id.clone()) /> }
    });
    view! { {controls} {total} }.into_any()
}

/// Forward comes first in the page, since Enter presses the first button. Back submits too, so nothing typed is lost.
#[component]
pub(crate) fn Buttons(label: String, has_back: bool) -> impl IntoView {
    view! {
        <div class="actions steer">
            <Submit label />
            {has_back.then(|| view! { <button type="submit" class="button" name="_go" value="back">{t("back")}</button> })}
        </div>
    }
}

pub(crate) struct Marker {
    pub title: String,
    pub done: bool,
    pub current: bool,
    pub href: Option<String>,
}

#[component]
pub(crate) fn Progress(markers: Vec<Marker>) -> impl IntoView {
    let count = markers.len();
    let place = markers.iter().position(|marker| marker.current).unwrap_or(0) + 1;
    let marker = |Marker { title, done, current, href }| {
        let title = view! { <span>{title}</span> {done.then(|| view! { <span class="unseen">" " {t("step-done")}</span> })} };
        let title = match href {
            Some(href) => view! { <a href=href>{title}</a> }.into_any(),
            None => view! { <span>{title}</span> }.into_any(),
        };
        view! { <li class=done.then_some("done") aria-current=current.then_some("step")>{title}</li> }
    };
    (count > 1).then(|| {
        view! {
            <nav class="progress" aria-label=t("progress")>
                <p>{t(Message::new("step-of").count("step", place).count("count", count))}</p>
                <ol>{markers.into_iter().map(marker).collect_view()}</ol>
            </nav>
        }
    })
}
