//! Mixed journeys on two replicas while everything around them fails in turn, and the reckoning afterwards.
//!
//! `FAULT_JOURNEYS` sets their number. `FAULT_SEED` fixes the choice of journeys and faults, but not their timing.

use std::cell::Cell;
use std::net::SocketAddr;
use std::rc::Rc;
use std::time::{Duration, Instant};

use rand::rngs::StdRng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use tokio::task::{JoinSet, LocalSet};
use tokio::time::sleep;

use super::cluster::Cluster;
use super::developer::{Developer, Told};
use super::fleet::Fleet;
use crate::harness::*;

const AT_ONCE: u64 = 6;
const JOURNEYS_PER_FAULT: u64 = 6;
const FAULTS: [&str; 8] =
    ["error", "throttle", "drop", "lose-reply", "lose-reply", "smtp", "postgres", "kill"];

#[derive(Default)]
struct Progress {
    /// Journeys wait for this to rise, so that a fast machine meets as many faults as a slow one.
    allowed: Cell<u64>,
    begun: Cell<u64>,
    confirmed: Cell<u64>,
}

async fn travel(
    app: Rc<App>,
    site: SocketAddr,
    progress: Rc<Progress>,
    total: u64,
    seed: u64,
) -> Vec<Developer> {
    let (mut dice, mut people) = (StdRng::seed_from_u64(seed), Vec::<Developer>::new());
    while progress.begun.get() < total {
        let number = progress.begun.get();
        if number >= progress.allowed.get() {
            sleep(Duration::from_millis(20)).await;
            continue;
        }
        progress.begun.set(number + 1);
        let browser = app.browser().through(site);
        let outcome = match people.last_mut().filter(|person| person.can_go_on()) {
            Some(person) => match (dice.random_range(0..10), person.live_order()) {
                (0, _) => person.close().await,
                (1, _) => person.sign_in(browser).await,
                (2 | 3, _) => person.rename(format!("Name {number}")).await,
                (4..=6, Some(order)) => person.cancel(order).await,
                _ => person.subscribe(format!("Order {number}")).await,
            },
            None => {
                people.push(Developer::new(browser, format!("person{number}@example.com")));
                people.last_mut().unwrap().sign_up().await
            }
        };
        progress.confirmed.set(progress.confirmed.get() + u64::from(outcome.is_some()));
    }
    people
}

/// Gives the number of faults.
async fn disrupt(
    app: &App,
    fleet: &mut Fleet,
    cluster: &Cluster,
    progress: &Progress,
    total: u64,
    seed: u64,
) -> u64 {
    let (mut dice, mut deck) = (StdRng::seed_from_u64(seed), FAULTS);
    let rounds = total.div_ceil(JOURNEYS_PER_FAULT);
    for round in 0..rounds {
        let place = round as usize % deck.len();
        if place == 0 {
            deck.shuffle(&mut dice);
        }
        let (kind, times) = (deck[place], dice.random_range(2..8));
        let methods = match kind {
            "smtp" | "postgres" | "kill" => &[][..],
            "lose-reply" => &["PUT", "PATCH", "DELETE"],
            _ => &["PUT", "PATCH", "DELETE", "GET", "POST"],
        };
        let faults = methods.iter().map(|method| json!({ "method": method, "kind": kind, "times": times }));
        let faults = Vec::from_iter(faults);
        app.switches(
            json!({ "throttle": true, "delay_ms": 30, "smtp_down": kind == "smtp", "faults": faults }),
        )
        .await;
        progress.allowed.set(total.min((round + 1) * JOURNEYS_PER_FAULT));
        sleep(Duration::from_millis(dice.random_range(50..400))).await;
        match kind {
            "kill" => fleet.replace_one(app).await,
            "postgres" => {
                cluster.crash().await;
                cluster.resume().await;
            }
            _ => sleep(Duration::from_millis(700)).await,
        }
        // Everybody may be waiting for a mail.
        if kind == "smtp" {
            app.switches(json!({ "throttle": true })).await;
        }
        while progress.begun.get() < progress.allowed.get() {
            sleep(Duration::from_millis(20)).await;
        }
    }
    rounds
}

fn those<'a>(rows: &'a [Value], key: &str, value: &str) -> Vec<&'a Value> {
    rows.iter().filter(|row| row[key] == value).collect()
}

/// Postgres and APIM agree with each other on everything, and with each person on what was confirmed.
async fn reckon(app: &App, people: &[Developer]) {
    let sorted = |rows: Vec<Value>, keys: &[&str]| {
        let cut =
            |row: &Value| Value::Object(keys.iter().map(|key| ((*key).into(), row[key].clone())).collect());
        let mut rows = Vec::from_iter(rows.iter().map(cut));
        rows.sort_by_key(Value::to_string);
        rows
    };
    let mut users = app.list_in_azure("users").await;
    users.retain(|user| user["id"] != "1" && user["id"] != "early-adopter");
    let accounts =
        app.rows("SELECT apim_user_id AS id, email, first_name AS \"firstName\" FROM accounts").await;
    let [users, accounts] = [users, accounts].map(|rows| sorted(rows, &["id", "email", "firstName"]));
    assert_eq!(users, accounts);
    let mut held = app.list_in_azure("subscriptions").await;
    held.retain(|held| held["displayName"].as_str().is_some_and(|name| name.starts_with("Order ")));
    let recorded = app.rows("SELECT id, name AS \"displayName\", state FROM subscriptions").await;
    let [held, recorded] = [held, recorded].map(|rows| sorted(rows, &["id", "displayName", "state"]));
    assert_eq!(held, recorded);

    for Developer { email, signed_up, closed, names, orders, .. } in people {
        let found = those(&users, "email", email);
        let expected = match (signed_up, closed) {
            (_, Told::Confirmed) => 0..=0,
            (Told::Confirmed, Told::NeverAsked) => 1..=1,
            _ => 0..=1,
        };
        assert!(expected.contains(&found.len()), "{email}: {found:?}");
        assert!(found.iter().all(|user| names.iter().any(|name| user["firstName"] == *name)), "{found:?}");
        for order in orders {
            let made = those(&held, "displayName", &order.name);
            assert!(
                made.len() == found.len() || (made.is_empty() && order.id.is_none()),
                "{order:?}: {made:?}"
            );
            let states = match order.cancelled {
                Told::NeverAsked => &["active"][..],
                Told::Unsure => &["active", "cancelled"],
                Told::Confirmed => &["cancelled"],
            };
            assert!(
                made.iter().all(|made| states.contains(&made["state"].as_str().unwrap())),
                "{order:?}: {made:?}"
            );
        }
    }
}

#[tokio::test]
async fn every_confirmed_change_is_kept_exactly_once_through_a_storm_of_faults() {
    let variable = |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let (total, seed): (u64, u64) = (variable("FAULT_JOURNEYS", 48), variable("FAULT_SEED", 1));
    let (mut app, started) = (App::stopped().await, Instant::now());
    app.saves_calls = false;
    app.configure("limits.mails_per_client = 1000000");
    let cluster = Cluster::start_for(&mut app).await;
    let mut fleet = Fleet::start(&app).await;
    let (app, progress, tasks) = (Rc::new(app), Rc::new(Progress::default()), LocalSet::new());
    let mut lanes = JoinSet::new();
    for lane in 1..=AT_ONCE {
        lanes.spawn_local_on(
            travel(app.clone(), fleet.address, progress.clone(), total, seed ^ (lane << 32)),
            &tasks,
        );
    }
    let storm =
        async { tokio::join!(disrupt(&app, &mut fleet, &cluster, &progress, total, seed), lanes.join_all()) };
    let (faults, people) = tasks.run_until(storm).await;
    let people = Vec::from_iter(people.into_iter().flatten());

    app.switches(json!({})).await;
    app.drain().await;
    reckon(&app, &people).await;
    let confirmed = progress.confirmed.get();
    assert!(confirmed * 2 > total, "only {confirmed} of {total} journeys got through");
    fleet.stop(&app).await;
    Rc::into_inner(app).unwrap().finish().await;
    println!(
        "Seed {seed}: {total} journeys by {} people under {faults} faults in {} s; {confirmed} confirmed, \
         none lost or doubled, no job left.",
        people.len(),
        started.elapsed().as_secs()
    );
}
