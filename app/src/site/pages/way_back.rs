//! Where a browser goes once a step is done: to the next step, back to the portal, or on to one of our pages.

use axum::http::StatusCode;
use domain::account::{self, Admission, Refusal, SignedIn, Step};
use domain::delegation::PortalPath;
use domain::error::Error;

use super::prelude::*;
use crate::site::web::Cookie;

/// After one step of signing in. If it was refused, `again` draws its form with the reason.
pub(super) fn after_step(
    form: &Posted,
    step: Result<Step, Error<Refusal>>,
    again: impl FnOnce(FormState) -> Reply,
) -> Result<Reply, Halt> {
    match step {
        Ok(step) => follow(form, step),
        Err(error) => FormState::failed(form, error).map(again),
    }
}

pub(super) fn follow(visit: &Visit, step: Step) -> Result<Reply, Halt> {
    let (path, id) = match step {
        Step::In(admission) => return admit(visit, admission),
        Step::EmailChanged => {
            visit.notify("email-changed");
            return Ok(redirect(&visit.onward.path()));
        }
        Step::Code(id) => ("/code", id),
        Step::SecondFactor(id) => ("/sign-in/second-factor", id),
        Step::NewPassword(id) => ("/new-password", id),
        Step::Register(id) => ("/sign-up/finish", id),
        Step::Join(id) => ("/sign-in/join", id),
        Step::Gone(id) => ("/sign-in/removed", id),
    };
    Ok(redirect(&visit.href(path, &[("id", &id.to_string())])))
}

fn admit(visit: &Visit, Admission { session, pass }: Admission) -> Result<Reply, Halt> {
    visit.set_cookie(Cookie::Session, session.for_cookie());
    match (visit.onward.portal_page(&visit.services().settings), pass) {
        (Some(page), Ok(Some(pass))) => Ok(redirect(&pass.address(visit.services(), &page))),
        (Some(_), Err(Error::Fault(fault))) => {
            let problem =
                Problem::new(StatusCode::SERVICE_UNAVAILABLE, "problem-portal-later").because(fault);
            Err(problem.action("try-again", visit.onward.path()).into())
        }
        // The next page says what keeps the person out of the portal, if anything does.
        _ => Ok(redirect(&visit.onward.path())),
    }
}

/// For somebody who is signed in already.
pub(super) async fn carry_on(visit: &Visit, person: &SignedIn) -> Result<Reply, Halt> {
    let Some(page) = visit.onward.portal_page(&visit.services().settings) else {
        return Ok(redirect(&visit.onward.path()));
    };
    let pass = account::portal_pass(visit.services(), person).await.map_err(|error| visit.halt(error))?;
    Ok(redirect(&pass.address(visit.services(), &page)))
}

/// After a change. Somebody who came from the portal goes back there, if the portal can show the change already.
pub(super) async fn after_change(
    visit: &Visit,
    person: &SignedIn,
    mirrored: bool,
    notice: &str,
    page: &str,
) -> Reply {
    if mirrored
        && visit.onward.link().is_some()
        && let Ok(pass) = account::portal_pass(visit.services(), person).await
    {
        return redirect(&pass.address(visit.services(), &PortalPath::profile()));
    }
    visit.notify(if mirrored { notice } else { "saved-portal-later" });
    redirect(page)
}

/// Leaves a form without changing anything.
#[component]
pub(super) fn Cancel(
    #[prop(default = "/account")] page: &'static str,
    #[prop(default = "cancel")] label: &'static str,
) -> impl IntoView {
    let visit = visit();
    let target = match visit.onward.link() {
        Some(_) => visit.services().settings.portal_link(PortalPath::profile().as_str()),
        None => page.to_owned(),
    };
    view! { <a class="button" href=target>{t(label)}</a> }
}
