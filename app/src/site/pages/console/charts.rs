//! Charts, as SVG without a script. Each has its numbers in text as well.

use chrono::NaiveDate;

use crate::site::pages::prelude::*;

pub(super) fn count(number: i64) -> String {
    let visit = visit();
    visit.services().wording.number(&visit.client.language, &number.to_string())
}

/// Columns over time.
pub(super) fn columns(title: String, points: Vec<(NaiveDate, i64)>) -> AnyView {
    const HEIGHT: f64 = 100.0;
    let visit = visit();
    let day = |date: NaiveDate| visit.services().wording.date(&visit.client.language, date);
    let (total, highest) = (
        points.iter().map(|(_, value)| value).sum(),
        points.iter().map(|(_, value)| *value).max().unwrap_or(0).max(1),
    );
    let column = |(at, (date, value)): (usize, &(NaiveDate, i64))| {
        // Nothing still shows as a sliver, so that the axis can be seen.
        let height = (*value as f64 / highest as f64 * HEIGHT).max(1.0);
        view! {
            <rect class=(*value == 0).then_some("none") x={at * 10 + 1} y=format!("{:.1}", HEIGHT - height) width="8" height=format!("{height:.1}")>
                <title>{format!("{}: {}", day(*date), count(*value))}</title>
            </rect>
        }
    };
    let numbers = points
        .iter()
        .filter(|(_, value)| *value > 0)
        .map(|(date, value)| view! { <div><dt>{day(*date)}</dt> <dd>{count(*value)}</dd></div> });
    view! {
        <section class="card chart">
            <div class="heading"><h2>{title}</h2> <strong class="figure">{count(total)}</strong></div>
            <div>
                <p class="axis top">{count(highest)}</p>
                <svg viewBox=format!("0 0 {} {HEIGHT}", points.len() * 10) preserveAspectRatio="none" aria-hidden="true">
                    {points.iter().enumerate().map(column).collect_view()}
                </svg>
                <p class="axis">{[points.first(), points.last()].into_iter().flatten().map(|(date, _)| view! { <span>{day(*date)}</span> }).collect_view()}</p>
            </div>
            {(total > 0).then(|| view! { <details><summary>{t("chart-numbers")}</summary> <dl class="facts">{numbers.collect_view()}</dl></details> })}
        </section>
    }
    .into_any()
}

/// A step that only some people see. How many did is not recorded, so it shows only those who stopped at it.
pub(super) fn funnel_branch(title: String, stopped: i64) -> AnyView {
    view! {
        <li>
            <span dir="auto">{title} " " <span class="badge plain">{t("conditional")}</span></span>
            <span class="help">{t(Message::new("funnel-stopped").with("count", count(stopped)))}</span>
        </li>
    }
    .into_any()
}

/// One bar of a funnel: the part that went on, and after it the part that stopped here.
pub(super) fn funnel_bar(title: String, reached: i64, stopped: i64, started: i64) -> AnyView {
    let percent = |part: i64| format!("{:.1}%", part as f64 * 100.0 / started.max(1) as f64);
    view! {
        <li>
            <span dir="auto">{title}</span>
            <span>
                {(stopped > 0).then(|| view! { <span class="help">{t(Message::new("funnel-stopped").with("count", count(stopped)))} " "</span> })}
                <strong>{count(reached)}</strong>
            </span>
            <svg aria-hidden="true">
                <rect class="stopped" width=percent(reached) height="100%" />
                <rect width=percent(reached - stopped) height="100%" />
            </svg>
        </li>
    }
    .into_any()
}
