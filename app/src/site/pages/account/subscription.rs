//! One subscription's page, with its keys, and regenerating one of them.

use domain::apim::WhichKey;
use domain::billing;
use domain::delegation::Operation;
use domain::subscription::{self, Held, Progress};

use crate::site::pages::keys::{KeyList, StateBadge, payment_text, plan_text};
use crate::site::pages::prelude::*;

/// The subscription that the delegation link names or, without one, the query.
pub(super) async fn held(visit: &Visit) -> Result<Held, Halt> {
    let id = match visit.onward.link().map(|link| link.operation()) {
        Some(Operation::Unsubscribe { subscription_id } | Operation::Renew { subscription_id }) => {
            subscription_id
        }
        _ => visit.param("id"),
    };
    subscription::held(visit.services(), visit.person()?, id).await.map_err(|error| visit.halt(error))
}

pub(super) fn page_of(held: &Held) -> String {
    address("/account/subscription", &[("id", &held.id)])
}

/// Says which subscription a page is about.
pub(super) fn summary(held: &Held) -> AnyView {
    let fact =
        |label: &str, value: String| view! { <div><dt>{t(label)}</dt> <dd dir="auto">{value}</dd></div> };
    view! {
        <dl class="facts">
            {fact("subscription-name", held.name.clone())}
            {fact("product", held.product_name.clone())}
            {held.order.as_ref().and_then(plan_text).map(|plan| fact("plan", plan))}
            <div><dt>{t("state")}</dt> <dd><StateBadge progress=held.progress /></dd></div>
            {held.payment.as_ref().and_then(payment_text).map(|payment| fact("payment-state", payment))}
            {held.rejection_reason().map(|reason| fact("reason", reason.to_owned()))}
        </dl>
    }
    .into_any()
}

pub(super) async fn page(visit: Visit) -> Result<Reply, Halt> {
    let mut held = held(&visit).await?;
    // Back from Stripe's customer portal, where something may have been paid or cancelled.
    if !visit.param("from-stripe").is_empty() && billing::refresh(visit.services(), &held).await.is_ok() {
        held = self::held(&visit).await?;
    }
    let is_ending = held.paid_up().is_some_and(|payment| payment.ending().is_some());
    let keys = subscription::keys(visit.services(), &held).await?;
    let under_way = matches!(held.progress, Progress::SettingUp | Progress::Becoming(_));
    Ok(Page::titled(&visit, held.name.clone()).width(Width::Wizard).leaves_for_stripe(held.payment.is_some()).draw(|| {
        let link = |path: &str, label: &str| view! { <a class="button" href=address(path, &[("id", &held.id)])>{t(label)}</a> };
        view! {
            <a class="back" href="/account">{t("your-account")}</a>
            <section class="card">
                <h1 dir="auto">{held.name.clone()}</h1>
                {summary(&held)}
                {under_way.then(|| view! { <p class="help">{t("change-under-way")}</p> })}
                {keys.map(|keys| view! { <h2>{t("keys")}</h2> <KeyList keys subscription_id=held.id.clone() /> })}
                <div class="actions">
                    {held.can_renew().then(|| link("/account/subscription/renew", "renew-subscription"))}
                    {billing_button(&held, "button")}
                    {is_ending.then(|| view! { <Action to=address("/account/subscription/keep", &[("id", &held.id)]) label=t("undo-cancellation") class="button primary" /> })}
                    {(held.can_cancel() && !is_ending).then(|| link("/account/subscription/cancel", "cancel-subscription"))}
                </div>
            </section>
        }
    }))
}

/// Leads to the payment that is due, or else to Stripe's page for cards and invoices.
pub(super) fn billing_button(held: &Held, class: &'static str) -> Option<AnyView> {
    if held.progress == Progress::AwaitingPayment {
        return Some(
            view! { <a class=class href=address("/order", &[("id", &held.id)])>{t("pay-now")}</a> }
                .into_any(),
        );
    }
    let to = address("/account/subscription/billing", &[("id", &held.id)]);
    held.payment.as_ref()?.customer_id.as_ref().map(|_| {
        view! { <Action to label=t("cards-and-invoices") class about=held.name.clone() /> }.into_any()
    })
}

#[server(prefix = "", endpoint = "account/subscription/billing", protocol = PlainForm, input_derive = (Clone,))]
async fn open_customer_portal(form: Posted) -> Result<Reply, Halt> {
    let held = held(&form).await?;
    let portal =
        billing::customer_portal(form.services(), &held, &format!("{}&from-stripe=1", page_of(&held)))
            .await?;
    Ok(redirect(&portal.map_or_else(|| page_of(&held), String::from)))
}

fn which_key(visit: &Visit) -> Result<WhichKey, Halt> {
    match visit.param("key") {
        "primary" => Ok(WhichKey::Primary),
        "secondary" => Ok(WhichKey::Secondary),
        _ => Err(Problem::not_found().into()),
    }
}

pub(super) async fn regenerate_page(visit: Visit) -> Result<Reply, Halt> {
    which_key(&visit)?;
    Ok(draw_regenerate(&visit, &held(&visit).await?, FormState::default()))
}

#[server(prefix = "", endpoint = "account/subscription/regenerate", protocol = PlainForm, input_derive = (Clone,))]
async fn regenerate_key(form: Posted) -> Result<Reply, Halt> {
    let held = held(&form).await?;
    if let Err(error) =
        subscription::regenerate_key(form.services(), form.person()?, &held, which_key(&form)?).await
    {
        return Ok(draw_regenerate(&form, &held, FormState::failed(&form, error)?));
    }
    form.notify("key-regenerated");
    Ok(redirect(&page_of(&held)))
}

fn draw_regenerate(visit: &Visit, held: &Held, state: FormState) -> Reply {
    let (title, to, back) =
        (Message::new("regenerate-title").part(visit.param("key")), visit.here.clone(), page_of(held));
    Page::new(visit, title.clone()).form(state).draw(|| {
        view! {
            <section class="card">
                <h1>{t(title)}</h1>
                <p class="lead">{t("regenerate-lead")}</p>
                {summary(held)}
                <Form to>
                    <div class="actions"><Submit label=t("regenerate") danger=true /> <a class="button" href=back>{t("cancel")}</a></div>
                </Form>
            </section>
        }
    })
}
