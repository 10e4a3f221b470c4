//! The second step of signing in: a code from the authenticator app, or a recovery code.

use domain::account;

use crate::site::pages::prelude::*;
use crate::site::pages::way_back::after_step;

pub(super) async fn page(visit: Visit) -> Result<Reply, Halt> {
    account::ticket_stage(visit.services(), &visit.client, visit.id()?)
        .await
        .map_err(|error| visit.halt(error))?;
    Ok(draw(&visit, FormState::default()))
}

#[server(prefix = "", endpoint = "sign-in/second-factor", protocol = PlainForm, input_derive = (Clone,))]
async fn confirm_second_factor(form: Posted) -> Result<Reply, Halt> {
    let step =
        account::confirm_second_factor(form.services(), &form.client, form.id()?, form.get("code")).await;
    after_step(&form, step, |state| draw(&form, state))
}

/// Either kind of code is taken on either page. They differ in their words, and in a phone's keyboard.
fn draw(visit: &Visit, state: FormState) -> Reply {
    let recovery = !visit.param("recovery").is_empty();
    let query = [("id", visit.param("id")), ("recovery", "1")];
    let (to, other) =
        (visit.here.clone(), visit.href("/sign-in/second-factor", &query[..if recovery { 1 } else { 2 }]));
    Page::new(visit, "second-factor-title").form(state).draw(|| {
        view! {
            <section class="card">
                <div class="emblem lock" aria-hidden="true"></div>
                <h1>{t("second-factor-title")}</h1>
                <p class="lead">{t(if recovery { "recovery-lead" } else { "second-factor-lead" })}</p>
                <Form to>
                    <Input name="code" label=t(if recovery { "recovery-code" } else { "code" }) autocomplete="one-time-code" numeric=!recovery focus=true />
                    <Submit label=t("continue") />
                </Form>
            </section>
            <p class="beneath"><a href=other>{t(if recovery { "use-app" } else { "use-recovery-code" })}</a></p>
        }
    })
}
