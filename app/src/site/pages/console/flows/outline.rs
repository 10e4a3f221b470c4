//! The editor's outline: each plan, step and field, and the buttons that open, add, move and remove them.

use domain::console::editor::{Command, Part, Place};

use crate::site::pages::prelude::*;

pub(super) fn button(command: Command, class: &'static str, label: String) -> AnyView {
    view! { <button type="submit" class=class name="_do" value=command.to_string()>{label}</button> }
        .into_any()
}

/// Up, down and remove, for the thing called `name`.
pub(super) fn movers(place: Place, name: &str) -> AnyView {
    let button = |(command, sign, label): (Command, &'static str, &str)| {
        let label = t(Message::new(label).with("name", name));
        view! { <button type="submit" name="_do" value=command.to_string() aria-label=label.clone() title=label>{sign}</button> }
    };
    let moves = [(Command::Up(place), "↑", "move-up"), (Command::Down(place), "↓", "move-down")].map(button);
    let remove = t(Message::new("remove").with("name", name));
    // Removing takes a second click, since it lies beside moving and cannot be undone.
    view! {
        <div class="movers">
            {moves.collect_view()}
            <details name="remove">
                <summary aria-label=format!("{remove}…") title=remove.clone()>"×"</summary>
                {self::button(Command::Remove(place), "button small danger", remove.clone())}
            </details>
        </div>
    }
    .into_any()
}

pub(super) fn name(part: &Part) -> String {
    match (&part.title, part.place) {
        (Some(title), _) => title.clone(),
        (None, Place::Step(_))
            if ["plan", "questions", "billing", "external"].contains(&part.kind.as_str()) =>
        {
            t(Message::new("step").part(&part.kind))
        }
        (None, _) if part.id.is_empty() => t("unnamed"),
        (None, _) => part.id.clone(),
    }
}

pub(super) fn draw(parts: &[Part], open: Place) -> AnyView {
    let line = |place: Place, name: String, is_conditional: bool| {
        view! {
            <li class=matches!(place, Place::Field(..)).then_some("nested")>
                <button type="submit" class="part" name="_do" value=Command::Go(place).to_string() aria-current=(place == open).then_some("true")>
                    <span dir="auto">{name.clone()}</span>
                    {is_conditional.then(|| view! { " " <span class="badge plain">{t("conditional")}</span> })}
                </button>
                {(place != Place::Settings).then(|| movers(place, &name))}
            </li>
        }
        .into_any()
    };
    let (plans, rest): (Vec<&Part>, Vec<&Part>) =
        parts.iter().partition(|part| matches!(part.place, Place::Plan(_)));
    let mut steps = Vec::new();
    for step in rest.chunk_by(|_, next| matches!(next.place, Place::Field(..))) {
        steps.extend(step.iter().map(|part| line(part.place, name(part), part.is_conditional)));
        if let (Place::Step(index), "questions") = (step[0].place, step[0].kind.as_str()) {
            steps.push(
                view! { <li class="nested">{button(Command::AddField(index), "add", t("add-field"))}</li> }
                    .into_any(),
            );
        }
    }
    let once =
        |kind: &&str| matches!(*kind, "questions" | "external") || rest.iter().all(|part| part.kind != *kind);
    let addable = ["questions", "plan", "billing", "external"]
        .into_iter()
        .filter(once)
        .filter(|kind| *kind != "plan" || !plans.is_empty());
    let add_step = |kind: &str| view! { <li>{button(Command::AddStep(kind.to_owned()), "add", t(Message::new("add-step").part(kind)))}</li> };
    view! {
        <section class="card outline" aria-label=t("outline")>
            <ul>{line(Place::Settings, t("flow-settings"), false)}</ul>
            <h2>{t("plans")}</h2>
            <ul>{plans.iter().map(|part| line(part.place, name(part), false)).collect_view()} <li>{button(Command::AddPlan, "add", t("add-plan"))}</li></ul>
            <h2>{t("steps")}</h2>
            <ul>{steps} {addable.map(add_step).collect_view()}</ul>
        </section>
    }
    .into_any()
}
