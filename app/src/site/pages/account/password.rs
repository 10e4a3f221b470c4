//! Changing the password, or setting a first one.

use domain::account::{self, Account, Refusal};
use domain::error::Error;

use crate::site::pages::prelude::*;
use crate::site::pages::way_back::{Cancel, after_change};
use crate::site::web::Cookie;

pub(crate) async fn page(visit: Visit) -> Result<Reply, Halt> {
    let account = &visit.person()?.account;
    if !visit.services().settings.passwords {
        return Err(visit.halt(Error::Refused(Refusal::PasswordsOff)));
    }
    if !account.has_password() {
        visit.fresh()?;
    }
    Ok(draw(&visit, account, FormState::default()))
}

#[server(prefix = "", endpoint = "account/password", protocol = PlainForm, input_derive = (Clone,))]
async fn change_password(form: Posted) -> Result<Reply, Halt> {
    let person = form.person()?;
    match account::change_password(
        form.services(),
        &form.client,
        person,
        form.get("current_password"),
        form.get("password"),
    )
    .await
    {
        Ok(session) => {
            form.set_cookie(Cookie::Session, session.for_cookie());
            Ok(after_change(&form, person, true, "password-changed", "/account/security").await)
        }
        Err(error) => Ok(draw(&form, &person.account, FormState::failed(&form, error)?)),
    }
}

fn draw(visit: &Visit, account: &Account, state: FormState) -> Reply {
    let (to, email, has_password) =
        (visit.href("/account/password", &[]), account.email.clone(), account.has_password());
    let title = if has_password { "change-password" } else { "set-password" };
    Page::new(visit, title).form(state).draw(|| {
        view! {
            <section class="card">
                <h1>{t(title)}</h1>
                <p class="lead">{t("change-password-lead")}</p>
                <Form to>
                    <Username email />
                    {has_password.then(|| view! { <Password name="current_password" label=t("current-password") focus=true /> })}
                    <Password name="password" label=t("new-password") new=true focus=!has_password />
                    <div class="actions"><Submit label=t(title) /> <Cancel page="/account/security" /></div>
                </Form>
            </section>
        }
    })
}
