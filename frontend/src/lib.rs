//! The WebAssembly entry point. It starts the islands; pages never run in the browser.

// Linking the crate is what exports its islands.
use app as _;

#[wasm_bindgen::prelude::wasm_bindgen]
pub fn hydrate() {
    leptos::mount::hydrate_islands();
}
