//! Typing a mailed code. The page is the same whether or not the mail holds one.

use domain::account::{self, AskedAt, PendingCode};

use crate::site::pages::prelude::*;
use crate::site::pages::way_back::after_step;

async fn pending(visit: &Visit) -> Result<PendingCode, Halt> {
    account::pending_code(visit.services(), &visit.client, visit.id()?)
        .await
        .map_err(|error| visit.halt(error))
}

fn href(visit: &Visit, path: &str) -> String {
    visit.href(path, &[("id", visit.param("id"))])
}

pub(super) async fn page(visit: Visit) -> Result<Reply, Halt> {
    Ok(draw(&visit, &pending(&visit).await?, FormState::default()))
}

#[server(prefix = "", endpoint = "code", protocol = PlainForm, input_derive = (Clone,))]
async fn confirm_code(form: Posted) -> Result<Reply, Halt> {
    let pending = pending(&form).await?;
    let step = account::confirm_code(form.services(), &form.client, form.id()?, form.get("code")).await;
    after_step(&form, step, |state| draw(&form, &pending, state))
}

#[server(prefix = "", endpoint = "code/resend", protocol = PlainForm, input_derive = (Clone,))]
async fn resend_code(form: Posted) -> Result<Reply, Halt> {
    if let Err(error) = account::resend_code(form.services(), &form.client, form.id()?).await {
        return Ok(draw(&form, &pending(&form).await?, FormState::failed(&form, error)?));
    }
    form.notify("code-sent-again");
    Ok(redirect(&href(&form, "/code")))
}

fn draw(visit: &Visit, pending: &PendingCode, state: FormState) -> Reply {
    let lead = pending
        .shown_email()
        .map_or("code-lead-hidden".into(), |email| Message::new("code-lead").with("email", email));
    let other_address = pending.asked_at().map(|form| match form {
        AskedAt::SignUp => visit.href("/sign-up", &[]),
        AskedAt::Reset => visit.href("/forgot-password", &[]),
        AskedAt::ChangeEmail => visit.href("/account/email", &[]),
    });
    let to = href(visit, "/code");
    Page::new(visit, "code-title").form(state).draw(|| {
        view! {
            <section class="card">
                <div class="emblem mail" aria-hidden="true"></div>
                <h1>{t("code-title")}</h1>
                <p class="lead">{t(lead)}</p>
                <Form to>
                    <Input name="code" label=t("code") autocomplete="one-time-code" numeric=true focus=true help=t("code-help") />
                    <Submit label=t("continue") />
                </Form>
            </section>
            <div class="beneath">{t("no-mail")} " " <Action to=href(visit, "/code/resend") label=t("send-new-code") class="link" /></div>
            {other_address.map(|target| view! { <p class="beneath close"><a href=target>{t("wrong-address")}</a></p> })}
        }
    })
}
