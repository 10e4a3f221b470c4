//! Draws a page to a response. Its data is loaded beforehand, so drawing is one synchronous pass.

use std::sync::Arc;

use axum::http::StatusCode;
use axum::http::header::{CONTENT_SECURITY_POLICY, CONTENT_TYPE};
use axum::response::IntoResponse;
use domain::brand::Asset;
use domain::wording::Message;
use hydration_context::SsrSharedContext;
use leptos::nonce::Nonce;
use leptos::prelude::*;

use super::form::FormState;
use super::shell::{Shell, Width};
use crate::site::web::{Reply, Visit};

pub(crate) struct Page<'a> {
    visit: &'a Visit,
    title: String,
    width: Width,
    form: FormState,
    leaves_for: Option<String>,
    reload_after: Option<u32>,
}

/// Draws part of a page, or all of it.
pub(crate) fn to_html(visit: &Visit, form: FormState, content: impl FnOnce() -> AnyView) -> String {
    let owner = Owner::new_root(Some(Arc::new(SsrSharedContext::new_islands())));
    let html = owner.with(|| {
        provide_context(visit.clone());
        provide_context(Arc::new(form));
        content().to_html()
    });
    owner.unset_with_forced_cleanup();
    html
}

impl<'a> Page<'a> {
    pub fn new(visit: &'a Visit, title: impl Into<Message>) -> Self {
        Self::titled(visit, visit.text(title))
    }

    pub fn titled(visit: &'a Visit, title: String) -> Self {
        Self {
            visit,
            title,
            width: Width::Narrow,
            form: FormState::default(),
            leaves_for: None,
            reload_after: None,
        }
    }

    pub fn width(self, width: Width) -> Self {
        Self { width, ..self }
    }

    /// The values and errors of the page's main form.
    pub fn form(self, form: FormState) -> Self {
        Self { form, ..self }
    }

    pub fn status(mut self, status: StatusCode) -> Self {
        self.form.status = status;
        self
    }

    /// The form redirects to another site. Browsers hold each further redirect to our policy too, and that site may
    /// have a sign-in of its own elsewhere, so any https address is allowed along with `origin`.
    pub fn leaves_for(self, origin: String) -> Self {
        Self { leaves_for: Some(origin), ..self }
    }

    pub fn leaves_for_stripe(self, applies: bool) -> Self {
        match self.visit.services().settings.stripe.as_ref().filter(|_| applies) {
            Some(stripe) => self.leaves_for(stripe.api_url.origin().ascii_serialization()),
            None => self,
        }
    }

    pub fn reload_after(self, seconds: Option<u32>) -> Self {
        Self { reload_after: seconds, ..self }
    }

    pub fn draw<V: IntoView + 'static>(self, content: impl FnOnce() -> V) -> Reply {
        let mut content = Some(content);
        self.draw_any(&mut || content.take().map(|content| content()).into_any())
    }

    fn draw_any(self, content: &mut dyn FnMut() -> AnyView) -> Reply {
        let nonce = Nonce::new();
        let policy = self.policy(&nonce);
        let Self { visit, title, width, form, reload_after, .. } = self;
        let status = form.status;
        let title = if form.has_errors() {
            visit.text(Message::new("title-with-error").with("title", title))
        } else {
            title
        };
        let html = to_html(visit, form, || {
            provide_context(nonce);
            let content = content();
            view! { <Shell title width content /> }.into_any()
        });
        let mut reply = (
            status,
            [(CONTENT_TYPE, "text/html; charset=utf-8".to_owned()), (CONTENT_SECURITY_POLICY, policy)],
            html,
        )
            .into_response();
        reply.headers_mut().extend(reload_after.map(|seconds| (axum::http::header::REFRESH, seconds.into())));
        reply
    }

    fn policy(&self, nonce: &Nonce) -> String {
        let settings = &self.visit.services().settings;
        let portal = settings.portal_url.origin().ascii_serialization();
        let elsewhere =
            self.leaves_for.as_ref().map(|origin| format!(" {origin} https:")).unwrap_or_default();
        let remote = |asset: &Asset| match asset {
            Asset::Remote(url) => Some(format!(" {}", url.origin().ascii_serialization())),
            Asset::File { .. } => None,
        };
        let brand: String = settings.brand.assets().filter_map(remote).collect();
        format!(
            "default-src 'none'; script-src 'self' 'nonce-{nonce}' 'wasm-unsafe-eval'; style-src 'self' 'nonce-{nonce}'{brand}; \
             img-src 'self' data:{brand}; font-src 'self' data:{brand}; connect-src 'self'; object-src 'none'; base-uri 'none'; \
             frame-ancestors 'none'; form-action 'self' {portal}{elsewhere}"
        )
    }
}
