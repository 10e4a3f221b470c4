//! Keeps the flow editor's preview in step with what is being typed. The server draws it, with the wizard's own parts.

use std::time::Duration;

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Element, FormData, HtmlFormElement, RequestInit, Response};

const PAUSE: Duration = Duration::from_millis(250);

#[wasm_bindgen]
extern "C" {
    /// From Leptos's script, for islands that arrive after the page.
    #[wasm_bindgen(js_namespace = window, js_name = __hydrateIsland)]
    fn hydrate_island(element: &Element, name: &str);
}

/// `form` and `target` are ids; `source` is the server function that draws.
#[island]
pub fn LivePreview(form: String, target: String, source: String) -> impl IntoView {
    let ids = StoredValue::new((form, target, source));
    // Counts the edits, so that neither a pause nor a reply that was overtaken has any effect.
    let edits = StoredValue::new(0_u32);
    Effect::new(move || {
        window_event_listener(ev::input, move |event| {
            let (form, target, source) = ids.get_value();
            let Ok(Some(form)) = event_target::<Element>(&event).closest(&format!("#{form}")) else { return };
            edits.update_value(|count| *count += 1);
            let this = edits.get_value();
            let refresh = async move {
                if edits.get_value() == this
                    && let Some(html) = fetch(&form.unchecked_into(), &source).await
                    && edits.get_value() == this
                {
                    show(&target, &html);
                }
            };
            set_timeout(move || spawn_local(refresh), PAUSE);
        });
    });
}

async fn fetch(form: &HtmlFormElement, source: &str) -> Option<String> {
    let request = RequestInit::new();
    request.set_method("POST");
    request.set_body(FormData::new_with_form(form).ok()?.as_ref());
    let response: Response =
        JsFuture::from(window().fetch_with_str_and_init(source, &request)).await.ok()?.unchecked_into();
    JsFuture::from(response.text().ok().filter(|_| response.status() == 200 && !response.redirected())?)
        .await
        .ok()?
        .as_string()
}

fn show(target: &str, html: &str) -> Option<()> {
    let target = document().get_element_by_id(target)?;
    target.set_inner_html(html);
    let islands = target.get_elements_by_tag_name("leptos-island");
    for island in (0..islands.length()).filter_map(|at| islands.item(at)) {
        hydrate_island(&island, &island.get_attribute("data-component")?);
    }
    Some(())
}
