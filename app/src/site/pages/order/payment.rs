//! An order that waits for its card payment.

use domain::billing;
use domain::payment::PaymentStatus;
use domain::subscription::{self, Held, Order};

use super::load;
use crate::site::pages::keys::plan_text;
use crate::site::pages::prelude::*;

/// On to Checkout. If there is nothing to pay, the order's page says what there is instead.
pub(super) async fn to_checkout(form: &Posted, order: &Order, just_checked: bool) -> Result<Reply, Halt> {
    let (services, person) = (form.services(), form.person()?);
    let held = subscription::held(services, person, &order.subscription_id())
        .await
        .map_err(|error| form.halt(error))?;
    match billing::pay(services, person, &held, just_checked).await {
        Ok(page) => Ok(redirect(&page.map_or_else(|| address("/order", &[("id", &held.id)]), String::from))),
        Err(error) => Ok(draw(form, order, &held, FormState::default().explaining(form, error)?)),
    }
}

#[server(prefix = "", endpoint = "order/pay", protocol = PlainForm, input_derive = (Clone,))]
async fn pay(form: Posted) -> Result<Reply, Halt> {
    to_checkout(&form, &load(&form).await?, false).await
}

pub(super) fn draw(visit: &Visit, order: &Order, held: &Held, state: FormState) -> Reply {
    let processing = held.payment.as_ref().is_some_and(|payment| payment.status == PaymentStatus::Processing);
    let message = Message::new(if processing { "result-processing" } else { "result-unpaid" })
        .with("product", &order.product_name);
    let (to, cancel) = (
        address("/order/pay", &[("id", &held.id)]),
        address("/account/subscription/cancel", &[("id", &held.id)]),
    );
    Page::new(visit, message.part("title")).width(Width::Wizard).form(state).leaves_for_stripe(true).draw(|| {
        let next = if processing {
            view! { <div class="actions"><a class="button" href="/account">{t("your-subscriptions")}</a></div> }.into_any()
        } else {
            view! { <Form to><div class="actions"><Submit label=t("pay-now") /> <a class="button" href=cancel>{t("cancel-order")}</a></div></Form> }.into_any()
        };
        view! {
            <section class="card">
                <div class="emblem clock" aria-hidden="true"></div>
                <h1>{t(message.part("title"))}</h1>
                <p class="lead">{t(message.part("body"))}</p>
                <p class="total"><span>{t("plan")}</span> <strong>{plan_text(order)}</strong></p>
                {next}
            </section>
        }
    })
}
