//! Flows in the console: the list, the editor with its preview, a trial run, and the versions.

mod editor;
mod heading;
mod list;
mod outline;
mod part;
mod preview;
mod trial;
mod versions;

use axum::routing::get;

pub(super) fn pages() -> crate::site::pages::Pages {
    vec![
        ("/console/flows", get(list::page)),
        ("/console/flow", get(editor::page)),
        ("/console/flow/try", get(trial::page)),
        ("/console/flow/versions", get(versions::page)),
        ("/console/flow/upload", get(versions::page)),
        ("/console/flow/change", get(versions::page)),
        ("/console/flow.toml", get(versions::download)),
    ]
}
