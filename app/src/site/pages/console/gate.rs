//! Who gets into the console.

use axum::http::StatusCode;
use domain::console::{NotAnOwner, Staff};

use crate::site::pages::prelude::*;
use crate::site::web::Onward;

/// A page leads an owner to what they lack. A server function answers 403 to everybody who is not ready.
pub(super) fn staff(visit: &Visit) -> Result<Staff, Halt> {
    let forbidden = || Problem::new(StatusCode::FORBIDDEN, "console-forbidden");
    let person = match visit.person() {
        Err(_) if !visit.is_get => return Err(forbidden().action("sign-in", "/console").into()),
        person => person?,
    };
    Staff::owner(visit.services(), person).map_err(|reason| {
        let and_back = |path: &str| {
            address(path, &[("via", &Onward::Page(visit.here.clone()).encode().unwrap_or_default())])
        };
        match reason {
            NotAnOwner::NoSecondFactor if visit.is_get => Halt::Redirect(and_back("/account/second-factor")),
            NotAnOwner::Unproven => Problem::new(StatusCode::FORBIDDEN, "console-unproven")
                .action("send-code", and_back("/account/email"))
                .into(),
            _ => forbidden().because(format!("not an owner: {reason:?}")).into(),
        }
    })
}
