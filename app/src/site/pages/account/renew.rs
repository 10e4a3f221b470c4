//! Renewing a subscription that has expired, or that its holder cancelled.

use domain::subscription::{self, Held};

use super::subscription::{held, page_of, summary};
use crate::site::pages::prelude::*;
use crate::site::pages::way_back::Cancel;

pub(crate) async fn page(visit: Visit) -> Result<Reply, Halt> {
    let held = held(&visit).await?;
    if held.can_cancel() {
        return Ok(redirect(&page_of(&held)));
    }
    draw(&visit, &held, FormState::default()).await
}

#[server(prefix = "", endpoint = "account/subscription/renew", protocol = PlainForm, input_derive = (Clone,))]
async fn renew_subscription(form: Posted) -> Result<Reply, Halt> {
    let held = held(&form).await?;
    // One that is live already was renewed by an earlier click.
    if !held.can_cancel()
        && let Err(error) =
            subscription::renew(form.services(), form.person()?, &held, form.is_ticked("accept_terms")).await
    {
        return draw(&form, &held, FormState::failed(&form, error)?).await;
    }
    if held.order.as_ref().is_some_and(|order| order.is_paid_by_card()) {
        return Ok(redirect(&address("/order", &[("id", &held.id)])));
    }
    form.notify("subscription-renewed");
    Ok(redirect(&page_of(&held)))
}

async fn draw(visit: &Visit, held: &Held, state: FormState) -> Result<Reply, Halt> {
    let (product, waits) = subscription::renewal(visit.services(), visit.person()?, held)
        .await
        .map_err(|error| visit.halt(error))?;
    let to = visit.href("/account/subscription/renew", &[("id", &held.id)]);
    Ok(Page::new(visit, "renew-title").form(state).draw(|| {
        view! {
            <section class="card">
                <h1>{t("renew-title")}</h1>
                <p class="lead">{t(if waits { "renew-lead-approval" } else { "renew-lead" })}</p>
                {summary(held)}
                <Form to>
                    <Terms text=product.terms />
                    <div class="actions"><Submit label=t("renew-subscription") /> <Cancel /></div>
                </Form>
            </section>
        }
    }))
}
