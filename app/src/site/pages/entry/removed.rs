//! For somebody who has signed in, and whose APIM user was deleted in Azure.

use domain::{account, closing};

use crate::site::pages::prelude::*;

pub(super) async fn page(visit: Visit) -> Result<Reply, Halt> {
    account::ticket_stage(visit.services(), &visit.client, visit.id()?)
        .await
        .map_err(|error| visit.halt(error))?;
    let to = visit.here.clone();
    let portal = visit.services().settings.portal_link("/");
    Ok(Page::new(&visit, "removed-title").draw(|| {
        view! {
            <section class="card">
                <div class="emblem warning" aria-hidden="true"></div>
                <div role="alert">
                    <h1>{t("removed-title")}</h1>
                    <p class="lead">{t("removed-lead")}</p>
                </div>
                <Form to>
                    <p>{t("removed-choice")}</p>
                    <div class="actions">
                        <Submit label=t("removed-erase") danger=true />
                        <a class="button" href=portal>{t("back-to-portal")}</a>
                    </div>
                </Form>
            </section>
        }
    }))
}

#[server(prefix = "", endpoint = "sign-in/removed", protocol = PlainForm, input_derive = (Clone,))]
async fn remove_remains(form: Posted) -> Result<Reply, Halt> {
    closing::remove_remains(form.services(), &form.client, form.id()?)
        .await
        .map_err(|error| form.halt(error))?;
    Ok(redirect("/account/closed"))
}
