//! Building a flow in the editor, and trying it.

use super::{owner, site};
use crate::harness::*;

const EDITOR: &str = "/console/flow?product=unlimited";

/// Types into the open part, and presses the button with this command.
async fn edit(page: &Page, typed: &[(&str, &str)], command: &str) -> Page {
    assert!(page.has(&format!("button[value='{command}']")), "no button for {command} in {page}");
    let names: Vec<String> = typed.iter().map(|(name, _)| format!("_edit.{name}")).collect();
    let typed: Vec<_> = names.iter().zip(typed).map(|(name, (_, value))| (name.as_str(), *value)).collect();
    page.form().fill(&typed).alter(&[("_do", command)]).send().await
}

async fn draft(owner: &Browser) -> Value {
    json!(owner.open("/console/flow.toml?product=unlimited").await.body.parse::<toml::Table>().unwrap())
}

fn each(list: &Value, key: &str) -> Value {
    list.as_array().unwrap().iter().map(|part| part[key].clone()).collect()
}

#[tokio::test]
async fn an_owner_builds_a_conditional_question_tries_it_and_publishes_it() {
    let app = site().await;
    let (olive, ada) = (owner(&app).await, app.sign_up(ADA).await);
    let list = olive.open("/console/flows").await;
    assert_eq!(list.texts_of("tbody tr").len(), app.list_in_azure("products").await.len() + 1);
    let page = edit(&olive.open(EDITOR).await, &[], "add-step questions").await;
    let page =
        edit(&page, &[("title.en", "Your use"), ("title.de", "Ihr Zweck")], "go steps[1].fields[1]").await;
    let choice = [
        ("id", "use"),
        ("kind", "choice"),
        ("label.en", "What for?"),
        ("required", "true"),
        ("options.0.label.en", "Work"),
        ("options.1.label.en", "Something else"),
    ];
    let page = edit(&page, &choice, "add-field 0").await;
    let conditional =
        [("id", "more"), ("required", "true"), ("when.field", "use"), ("when.values", "something_else")];
    let page = edit(&page, &conditional, "save").await;
    let unsaved = page.form().fill(&[("_edit.label.en", "Not saved")]);
    let preview = unsaved.to("/console/flow/preview?product=unlimited&at=steps[1].fields[2]").send().await;
    preview.shows("What for?").shows("Not saved");

    let trial = edit(&page, &[], "try").await;
    assert!(trial.lacks("Not saved").submit(&[("use", "something_else")]).await.has("#more-error"));
    let review = trial.submit(&[("use", "work")]).await;
    review.shows("Check your order").submit(&[]).await.shows("Nobody was subscribed");
    assert_eq!(app.count("orders").await + app.count("flow_versions").await, 0);
    assert!(app.subscriptions_of(&olive).await.is_empty());
    ada.begin_order("unlimited").await.lacks("What for?");

    edit(&olive.open(EDITOR).await, &[], "publish").await.shows("Version 1 is serving");
    ada.with_header("accept-language", "de").begin_order("unlimited").await.shows("Ihr Zweck");
    let step = ada.begin_order("unlimited").await;
    assert!(step.submit(&[("use", "something_else")]).await.has("#more-error"));
    step.submit(&[("use", "work")]).await.confirm().await.shows("You are subscribed");
    app.finish().await;
}

const FLOW: &str = r#"# Agreed with sales.
version = 1
product = "unlimited"

[[plans]]
id = "basic"   # the only one so far
name = { en = "Basic", fr = "Essentiel" }
price = "5.00"
currency = "EUR"
interval = "month"

[[steps]]
kind = "questions"

[[steps.fields]]
id = "size"
kind = "choice"
label = "Size"
options = [{ id = "s", label = "S" }, { id = "m", label = "M" }, { id = "l", label = "L" }]

[[steps.fields]]
id = "why"
kind = "text"
label = "Why?"
when = { field = "size", is = ["m", "l"] }

[[steps]]
kind = "billing"
"#;

#[tokio::test]
async fn parts_are_added_moved_and_removed_and_a_mere_look_changes_nothing() {
    let app = site().await;
    app.import_flow(FLOW).await;
    let olive = owner(&app).await;
    let mut page = olive.open(EDITOR).await;
    for part in ["plans[1]", "steps[1]", "steps[1].fields[1]", "steps[1].fields[2]", "steps[2]", ""] {
        page = edit(&page, &[], &format!("go {part}")).await;
    }
    page = edit(&page, &[], "publish").await;
    assert_eq!(app.run(&["flows", "export", "unlimited"]).await.success(), FLOW);

    page = edit(&page, &[], "go steps[1].fields[1]").await;
    page = edit(&page, &[("id", "scale")], "down steps[1].fields[1].options[1]").await;
    page = edit(&page, &[("options.3.label.en", "XL")], "remove steps[1].fields[1].options[2]").await;
    let fields = draft(&olive).await["steps"][0]["fields"].take();
    assert_eq!(each(&fields[0]["options"], "id"), json!(["m", "l", "xl"]));
    assert_eq!(fields[1]["when"], json!({ "field": "scale", "is": ["m", "l"] }));

    // A condition on a later field is a mistake, which a draft may hold and a version may not.
    page = edit(&page, &[], "up steps[1].fields[2]").await;
    page = edit(&page, &[], "publish").await;
    page.alerts("was not published");
    page = edit(&page, &[("when.field", "")], "remove steps[1].fields[2]").await;
    page = edit(&page, &[], "up steps[2]").await;
    page = edit(&page, &[], "add-plan").await;
    page = edit(&page, &[("id", "big"), ("name.fr", "Grand"), ("price", "50.00")], "up plans[2]").await;
    let flow = draft(&olive).await;
    assert_eq!(each(&flow["steps"], "kind"), json!(["plan", "billing", "questions"]));
    assert_eq!(flow["steps"][2]["fields"], json!([{ "id": "why", "kind": "text", "label": "Why?" }]));
    assert_eq!(each(&flow["plans"], "price"), json!(["50.00", "5.00"]));
    assert_eq!(flow["plans"][0]["name"], json!({ "en": "New plan", "fr": "Grand" }));

    page = edit(&page, &[], "remove plans[2]").await;
    page = edit(&page, &[], "remove steps[2]").await;
    edit(&page, &[], "publish").await.shows("Version 2 is serving");
    let flow = draft(&olive).await;
    assert_eq!(each(&flow["plans"], "id"), json!(["big"]));
    assert_eq!(each(&flow["steps"], "kind"), json!(["plan", "questions"]));
    app.finish().await;
}
