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
        Ok(mirrored) => Ok(after_change(&form, person, mirrored, "subscription-cancelled", "/account").await),
        Err(error) => Ok(draw(&form, &held, FormState::failed(&form, error)?)),
    }
}

fn draw(visit: &Visit, held: &Held, state: FormState) -> Reply {
    let to = visit.href("/account/subscription/cancel", &[("id", &held.id)]);
    Page::new(visit, "cancel-title").form(state).draw(|| {
        view! {
            <section class="card">
                <h1>{t("cancel-title")}</h1>
                <p class="lead">{t("cancel-lead")}</p>
                {summary(held)}
                <Form to>
                    <div class="actions"><Submit label=t("cancel-subscription") danger=true /> <Cancel label="keep-subscription" /></div>
                </Form>
            </section>
        }
    })
}
