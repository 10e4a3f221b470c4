//! Cancelling a subscription.

use domain::apim::SubscriptionState;
use domain::error::Error;
use domain::subscription::{self, Held, HoldingRefusal, Progress};

use super::subscription::{held, page_of, summary};
use crate::site::pages::prelude::*;
use crate::site::pages::way_back::{Cancel, after_change};

pub(crate) async fn page(visit: Visit) -> Result<Reply, Halt> {
    let held = held(&visit).await?;
    match held.progress {
        _ if held.paid_up().is_some_and(|payment| payment.ending().is_some()) => {
            Ok(redirect(&page_of(&held)))
        }
        _ if held.can_cancel() => Ok(draw(&visit, &held, FormState::default())),
        Progress::In(SubscriptionState::Cancelled) | Progress::Becoming(SubscriptionState::Cancelled) => {
            Ok(redirect(&page_of(&held)))
        }
        _ => Err(visit.halt(Error::Refused(HoldingRefusal::WrongState))),
    }
}

#[server(prefix = "", endpoint = "account/subscription/cancel", protocol = PlainForm, input_derive = (Clone,))]
async fn cancel_subscription(form: Posted) -> Result<Reply, Halt> {
    let (held, person) = (held(&form).await?, form.person()?);
    match subscription::cancel(form.services(), person, &held).await {
        // The portal would show it as active still, and could not say why.
        Ok(_) if held.paid_up().is_some() => {
            form.notify("subscription-ending");
            Ok(redirect(&page_of(&held)))
        }
        Ok(mirrored) => Ok(after_change(&form, person, mirrored, "subscription-cancelled", "/account").await),
        Err(error) => Ok(draw(&form, &held, FormState::failed(&form, error)?)),
    }
}

#[server(prefix = "", endpoint = "account/subscription/keep", protocol = PlainForm, input_derive = (Clone,))]
async fn keep_subscription(form: Posted) -> Result<Reply, Halt> {
    let held = held(&form).await?;
    subscription::keep(form.services(), form.person()?, &held).await.map_err(|error| form.halt(error))?;
    form.notify("subscription-kept");
    Ok(redirect(&page_of(&held)))
}

fn draw(visit: &Visit, held: &Held, state: FormState) -> Reply {
    let to = visit.href("/account/subscription/cancel", &[("id", &held.id)]);
    Page::new(visit, "cancel-title").form(state).draw(|| {
        let lead = match held.paid_up().and_then(|payment| payment.period_end) {
            Some(end) => Message::new("cancel-lead-paid").with("date", date(end)),
            None if held.progress == Progress::AwaitingPayment => "cancel-lead-unpaid".into(),
            None => "cancel-lead".into(),
        };
        view! {
            <section class="card">
                <h1>{t("cancel-title")}</h1>
                <p class="lead">{t(lead)}</p>
                {summary(held)}
                <Form to>
                    <div class="actions"><Submit label=t("cancel-subscription") danger=true /> <Cancel label="keep-subscription" /></div>
                </Form>
            </section>
        }
    })
}
