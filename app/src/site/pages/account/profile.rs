//! Editing the name, and the answers to the owner's own sign-up fields.

use domain::account;

use crate::site::pages::entry::sign_up::NameInputs;
use crate::site::pages::prelude::*;
use crate::site::pages::way_back::{Cancel, after_change};

pub(crate) async fn page(visit: Visit) -> Result<Reply, Halt> {
    let account = &visit.person()?.account;
    let mut state =
        FormState::with([("first_name", account.first_name.as_str()), ("last_name", &account.last_name)]);
    state.values.extend(account.profile.clone());
    Ok(draw(&visit, state))
}

#[server(prefix = "", endpoint = "account/profile", protocol = PlainForm, input_derive = (Clone,))]
async fn update_profile(form: Posted) -> Result<Reply, Halt> {
    let person = form.person()?;
    match account::update_profile(
        form.services(),
        person,
        form.get("first_name"),
        form.get("last_name"),
        &form.fields,
    )
    .await
    {
        Ok(mirrored) => Ok(after_change(&form, person, mirrored, "profile-saved", "/account").await),
        Err(error) => Ok(draw(&form, FormState::failed(&form, error)?)),
    }
}

fn draw(visit: &Visit, state: FormState) -> Reply {
    let (to, questions) =
        (visit.href("/account/profile", &[]), visit.services().settings.sign_up.questions.clone());
    Page::new(visit, "edit-profile").form(state).draw(|| {
        view! {
            <section class="card">
                <h1>{t("edit-profile")}</h1>
                <p class="lead">{t("profile-lead")}</p>
                <Form to>
                    <NameInputs />
                    <Questions questions />
                    <div class="actions"><Submit label=t("save") /> <Cancel /></div>
                </Form>
            </section>
        }
    })
}
