//! The wizard's last page: what was answered, the subscription's name, the terms, and the button that orders.

use std::collections::BTreeMap;

use domain::apim::Product;
use domain::error::Error;
use domain::flow::{Flow, Plan, Route, StepKind};
use domain::hooks::Objection;
use domain::question::{Question, Text};
use domain::subscription::{self, Confirmation, Ineligible, Order, PlaceRefusal, name_question};
use rules::{Field, Kind};

use super::step::{self, Buttons};
use super::{frame, href, load, payment, to_result};
use crate::site::pages::prelude::*;

pub(super) fn prefilled(order: &Order) -> FormState {
    let mut state = FormState::with([("subscription_name", order.suggested_name().as_str())]);
    state.values.extend(order.review_draft());
    state
}

#[server(prefix = "", endpoint = "order/confirm", protocol = PlainForm, input_derive = (Clone,))]
async fn confirm_order(form: Posted) -> Result<Reply, Halt> {
    let (services, person, order) = (form.services(), form.person()?, load(&form).await?);
    if form.get("_go") == "back" {
        subscription::save_review(services, &order, &form.fields).await?;
        return Ok(redirect(&href(&form, &order, order.route().before(None))));
    }
    let confirmation = Confirmation {
        name: form.get("subscription_name"),
        accepts_terms: form.is_ticked("accept_terms"),
        payment: form.get("payment"),
        seen: form.get("_seen"),
    };
    // A review page can be sent again long after its order was placed and checked.
    let is_new = order.placed_at.is_none();
    match subscription::place(services, person, order, confirmation).await {
        Ok(placed) => match load(&form).await? {
            order if order.is_paid_by_card() => payment::to_checkout(&form, &order, is_new).await,
            _ => Ok(to_result(&form, placed)),
        },
        Err(error) => refused(&form, error).await,
    }
}

/// An objection to an answer is shown at its field, on the step that asks for it.
async fn refused(form: &Posted, error: Error<PlaceRefusal>) -> Result<Reply, Halt> {
    let order = load(form).await?;
    subscription::save_review(form.services(), &order, &form.fields).await?;
    let mut state = FormState::as_sent(form);
    match &error {
        Error::Refused(PlaceRefusal::Objection(Objection { field: Some(field), .. })) => {
            let route = order.route();
            let asks = |stop: &&domain::flow::Stop<'_>| {
                stop.step.questions.iter().any(|question| question.field.id == *field)
            };
            if let Some(stop) = route.stops.iter().find(asks) {
                return Ok(step::draw(
                    form,
                    &order,
                    stop.index,
                    step::saved(&order).explaining(form, error)?,
                ));
            }
        }
        // New terms need a new tick.
        Error::Refused(PlaceRefusal::Changed) => drop(state.values.remove("accept_terms")),
        _ => {}
    }
    draw(form, &order, state.explaining(form, error)?).await
}

pub(super) async fn draw(visit: &Visit, order: &Order, state: FormState) -> Result<Reply, Halt> {
    let product = subscription::product(visit.services(), &order.product_id).await?;
    let product = product.ok_or_else(|| visit.halt(Error::Refused(Ineligible::NotOffered)))?;
    let route = order.route();
    let (to, seen) =
        (visit.href("/order/confirm", &[("id", &order.id.to_string())]), order.fingerprint(&product));
    Ok(Page::new(visit, Message::new("subscribe-to").with("product", &product.name))
        .width(Width::Wizard)
        .form(state)
        .leaves_for_stripe(
            order.plan().is_some_and(|plan| plan.payment.contains(&domain::flow::Payment::Card)),
        )
        .draw(|| {
            let edit = |index: usize| Some(href(visit, order, Some(index)) + "&edit=1");
            let summary = summary(&order.flow, &route, &order.external_results, edit);
            let closing = closing(&order.flow, &route, Some(&product));
            let content = view! {
                {(!route.stops.is_empty()).then(|| view! { <h2>{t("review-title")}</h2> })}
                <div class="prose lead" inner_html=product.description_html()></div>
                {summary}
                <Form to><input type="hidden" name="_seen" value=seen /> {closing}</Form>
            };
            frame(visit, order, None, content.into_any())
        }))
}

/// Each step's answers, with a link to edit them where `edit` gives one.
pub(crate) fn summary(
    flow: &Flow,
    route: &Route<'_>,
    references: &BTreeMap<usize, String>,
    edit: impl Fn(usize) -> Option<String>,
) -> AnyView {
    let visit = visit();
    let fact =
        |label: String, value: String| view! { <div><dt>{label}</dt> <dd dir="auto">{value}</dd></div> };
    let section = |stop: &domain::flow::Stop<'_>| {
        let title = visit.owners_text(&stop.step.title);
        let answered = stop
            .step
            .questions
            .iter()
            .filter_map(|question| Some((question, route.answers.get(&question.field.id)?)));
        let mut facts: Vec<_> = answered
            .map(|(question, values)| fact(visit.owners_text(&question.label), answer_text(question, values)))
            .collect();
        if matches!(stop.step.kind, StepKind::External(_)) {
            let reference = references.get(&stop.index).filter(|reference| !reference.is_empty());
            facts.push(fact(
                t("external-reference"),
                reference.cloned().unwrap_or_else(|| t("external-confirmed")),
            ));
        }
        let link = edit(stop.index).map(
            |target| view! { <a href=target>{t("edit")} <span class="unseen">" " {title.clone()}</span></a> },
        );
        view! { <section class="summary"><div class="heading"><h3>{title.clone()}</h3> {link}</div> <dl class="facts">{facts}</dl></section> }
    };
    let total = flow.plan(&route.answers).map(|plan| {
        let trial = (plan.trial_days > 0).then(|| t(Message::new("trial").count("days", plan.trial_days as usize)));
        let way = match plan.payment[..] {
            [way] => Some(t(Message::new("pay-by").part(way.name()))),
            _ => None,
        };
        let notes: Vec<String> = [Some(visit.owners_text(&plan.name)), trial, way].into_iter().flatten().collect();
        view! { <p class="total"><span>{t("total")} <span class="help">{notes.join(" · ")}</span></span> <strong>{price(&plan.price, plan.interval)}</strong></p> }
    });
    view! { {route.stops.iter().map(section).collect_view()} {total} }.into_any()
}

fn payment_question(plan: &Plan) -> Question {
    let options = plan.payment.iter().map(|way| way.name().to_owned()).collect();
    Question {
        field: Field {
            id: "payment".to_owned(),
            kind: Kind::Choice,
            required: true,
            options,
            ..Field::default()
        },
        label: Text::Ours("payment".into()),
        help: None,
        option_labels: plan
            .payment
            .iter()
            .map(|way| Text::Ours(Message::new("pay-by").part(way.name())))
            .collect(),
        autocomplete: None,
    }
}

/// The review's own controls.
pub(crate) fn closing(flow: &Flow, route: &Route<'_>, product: Option<&Product>) -> AnyView {
    let plan = flow.plan(&route.answers);
    let questions = [Some(name_question()), plan.filter(|plan| plan.payment.len() > 1).map(payment_question)];
    let waits = product.is_some_and(|product| product.needs_approval) || flow.owner_approves;
    let label = match plan {
        _ if waits => "request-subscription",
        Some(plan) if !plan.price.is_zero() => "subscribe-and-pay",
        _ => "subscribe",
    };
    view! {
        <Questions questions=questions.into_iter().flatten().collect() />
        <Terms text=product.and_then(|product| product.terms.clone()) />
        {waits.then(|| view! { <p class="note">{t("needs-approval")}</p> })}
        <Buttons label=t(label) has_back=!route.stops.is_empty() />
    }
    .into_any()
}
