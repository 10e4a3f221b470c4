//! The two forms that are on every page: signing out, and the language.

use domain::account;

use super::prelude::*;
use crate::site::web::{Cookie, is_local};

#[server(prefix = "", endpoint = "sign-out", protocol = PlainForm, input_derive = (Clone,))]
async fn sign_out(form: Posted) -> Result<Reply, Halt> {
    if let Some(person) = &form.signed_in {
        account::sign_out(form.services(), person).await?;
    }
    form.set_cookie(Cookie::Session, "");
    if form.onward.link().is_some() {
        return Ok(redirect(&form.onward.path()));
    }
    form.notify("signed-out");
    Ok(redirect("/sign-in"))
}

#[server(prefix = "", endpoint = "language", protocol = PlainForm, input_derive = (Clone,))]
async fn choose_language(form: Posted) -> Result<Reply, Halt> {
    if let Some(language) = form.services().wording.negotiate(form.get("language")) {
        form.set_cookie(Cookie::Language, &language);
        if let Some(person) = &form.signed_in {
            account::set_language(form.services(), person, &language).await?;
        }
    }
    Ok(redirect(Some(form.get("back")).filter(|back| is_local(back)).unwrap_or("/account")))
}
