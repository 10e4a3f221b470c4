//! Changing the e-mail address.

use domain::account;

use crate::site::pages::prelude::*;
use crate::site::pages::way_back::{Cancel, after_step};

pub(super) async fn page(visit: Visit) -> Result<Reply, Halt> {
    visit.fresh()?;
    let account = &visit.person()?.account;
    // An imported address is proven by "changing" it to itself.
    let unproven = Some(("email", account.email.as_str())).filter(|_| !account.email_proven);
    Ok(draw(&visit, &account.email, FormState::with(unproven)))
}

#[server(prefix = "", endpoint = "account/email", protocol = PlainForm, input_derive = (Clone,))]
async fn request_email_change(form: Posted) -> Result<Reply, Halt> {
    let current = &form.person()?.account.email;
    let step =
        account::request_email_change(form.services(), &form.client, form.fresh()?, form.get("email")).await;
    after_step(&form, step, |state| draw(&form, current, state))
}

fn draw(visit: &Visit, current: &str, state: FormState) -> Reply {
    let to = visit.href("/account/email", &[]);
    Page::new(visit, "change-email").form(state).draw(|| {
        view! {
            <section class="card">
                <h1>{t("change-email")}</h1>
                <p class="lead">{t(Message::new("change-email-lead").with("email", current))}</p>
                <Form to>
                    <Input name="email" label=t("new-email") kind="email" autocomplete="email" focus=true />
                    <div class="actions"><Submit label=t("send-code") /> <Cancel page="/account/security" /></div>
                </Form>
            </section>
        }
    })
}
