//! Each kind of field, with its limits and conditions, on pages without scripts.

use super::{orders, with_flow};
use crate::harness::*;

const FLOW: &str = r#"
version = 1
product = "insights"
[[steps]]
kind = "questions"
title = "Your project"
fields = [
    { id = "name", kind = "text", label = "Name", help = "As in the wiki.", required = true, min_length = 3, max_length = 8 },
    { id = "tag", kind = "text", label = "Tag", pattern = 'S-\d{3}' },
    { id = "notes", kind = "long-text", label = "Notes", max_length = 60 },
    { id = "calls", kind = "number", label = "Calls", min = 0.5, max = 5000 },
    { id = "contact", kind = "email", label = "Contact" },
    { id = "site", kind = "url", label = "Site" },
    { id = "launch", kind = "date", label = "Launch", min = "2030-01-01" },
    { id = "stage", kind = "choice", label = "Stage", required = true, options = [{ id = "idea", label = "An idea" }, { id = "live", label = "In production" }] },
    { id = "data", kind = "multi-choice", label = "Data", max = 2, options = [{ id = "a", label = "Sales" }, { id = "b", label = "Stock" }, { id = "c", label = "Staff" }] },
    { id = "agree", kind = "checkbox", label = "I will behave", required = true },
    { id = "since", kind = "text", label = "Live since", required = true, when = { field = "stage", is = "live" } },
]
[[steps]]
kind = "questions"
title = "Operations"
when = { field = "stage", is = "live" }
fields = [{ id = "pager", kind = "text", label = "Pager", required = true }]
"#;
const LEAST: [(&str, &str); 3] = [("name", "Engine"), ("stage", "idea"), ("agree", "true")];

#[tokio::test]
async fn each_kind_of_answer_is_reviewed_and_recorded() {
    let (app, ada) = with_flow(FLOW).await;
    let step = ada.begin_order("insights").await;
    step.shows("As in the wiki.");
    let notes = "</textarea><b>bold</b> &amp;\r\nsecond line";
    let form = step.form().fill(&LEAST).fill(&[
        ("tag", "S-123"),
        ("notes", notes),
        ("calls", "1234.5"),
        ("contact", "o'neil+api@example.com"),
        ("site", "https://example.com/a?b=c"),
        ("launch", "2032-02-29"),
        ("data", "a"),
        ("data", "c"),
    ]);
    let review = form.send().await;
    review.shows("</textarea><b>bold</b> &amp;").shows("1,234.5").shows("29 Feb 2032").shows("Sales, Staff");
    let again = review.click("Edit Your project").await;
    assert!(!review.has("main b") && !again.has("main b"));
    assert_eq!(again.form().value("notes"), notes.replace('\r', ""));

    again.submit(&[]).await.confirm().await.shows("You are subscribed");
    let expected = json!({
        "name": "Engine", "tag": "S-123", "notes": notes.replace('\r', ""), "calls": "1234.5",
        "contact": "o'neil+api@example.com", "site": "https://example.com/a?b=c", "launch": "2032-02-29",
        "stage": "idea", "data": ["a", "c"], "agree": true,
    });
    assert_eq!(orders(&ada).await[0]["answers"], expected);
    app.finish().await;
}

#[tokio::test]
async fn a_wrong_answer_is_named_at_its_field_and_the_rest_is_kept() {
    let (app, ada) = with_flow(FLOW).await;
    let step = ada.begin_order("insights").await;
    let empty = step.submit(&[]).await;
    empty.faults("name", "Fill this in").faults("stage", "Choose one").faults("agree", "Tick this box");
    assert_eq!(empty.texts_of(".error[role=alert]").len(), 3);
    for (field, value, error) in [
        ("name", "   ", "Fill this in"),
        ("name", "ab", "at least 3"),
        ("name", "123456789", "no more than 8"),
        ("name", "a\0bc", "invisible"),
        ("tag", "xS-1234", "expected form"),
        ("notes", &"x".repeat(61), "no more than 60"),
        ("calls", "0.49", "0.5 or more"),
        ("calls", "5000.01", "5,000 or less"),
        ("calls", "NaN", "Enter a number"),
        ("contact", "nobody@", "e-mail address"),
        ("site", "javascript:alert(1)", "web address"),
        ("launch", "2031-02-29", "Enter a date"),
        ("launch", "2029-12-31", "later date"),
        ("stage", "retired", "options shown"),
        ("data", "z", "options shown"),
        ("agree", "false", ""),
    ] {
        let page = step.form().fill(&LEAST).alter(&[(field, value)]).send().await;
        assert_eq!(page.faults(field, error).texts_of(".error[role=alert]").len(), 1, "{field}: {page}");
        assert!(field == "stage" || page.form().value("stage") == "idea");
    }
    let many = step.form().fill(&LEAST).fill(&[("data", "a"), ("data", "b"), ("data", "c")]).send().await;
    assert_eq!(many.faults("data", "no more than 2").form().value("data"), "a,b,c");
    many.submit(&[("data", "b"), ("name", "äöüäöüäö"), ("calls", "5000")]).await.shows("Check your order");
    app.finish().await;
}

#[tokio::test]
async fn a_condition_brings_a_field_and_a_step_and_takes_their_answers_away_again() {
    let (app, ada) = with_flow(FLOW).await;
    let step = ada.begin_order("insights").await;
    step.shows("Step 1 of 2").shows("Only if your answer to “Stage” is: In production");
    let page = step.form().fill(&LEAST).fill(&[("stage", "live")]).send().await;
    let operations = page.faults("since", "Fill this in").submit(&[("since", "Last winter")]).await;
    let review = operations.shows("Step 2 of 3").submit(&[("pager", "Call Charles")]).await;
    review.shows("Last winter").shows("Call Charles");

    let review = review.click("Edit Your project").await.submit(&[("stage", "idea")]).await;
    review.lacks("Last winter").lacks("Call Charles").confirm().await.shows("You are subscribed");
    let dump = app.dump().await;
    assert!(!dump.contains("Last winter") && !dump.contains("Call Charles"));
    app.finish().await;
}

#[tokio::test]
async fn an_answer_to_a_hidden_or_unknown_field_gets_nowhere() {
    let (app, ada) = with_flow(FLOW).await;
    let form = ada.begin_order("insights").await.form().fill(&LEAST);
    let smuggled = [("since", "smuggled"), ("pager", "smuggled"), ("extra", "smuggled")];
    let hidden_step = form.action.replace("step=1", "step=2");
    let review = form.clone().alter(&smuggled).send().await;
    form.alter(&smuggled).to(&hidden_step).send().await.shows("Check your order");
    review.form().alter(&smuggled).send().await.shows("You are subscribed");
    assert!(!app.dump().await.contains("smuggled"));
    app.finish().await;
}
