//! Works the queue: whatever a request left unfinished, and everything that nobody waits for.

use std::time::Duration;

use tokio::sync::watch;
use tokio::task::JoinSet;

use crate::account::{self, MirrorGroups, MirrorUser, SendCode};
use crate::billing;
use crate::error::Fault;
use crate::hooks::SendWebhook;
use crate::mail::SendMail;
use crate::payment::SyncPayment;
use crate::queue::{self, Claim, Failure, Job};
use crate::services::Services;
use crate::subscription::{self, MirrorSubscription};
use crate::sweep::sweep;

const AT_ONCE: usize = 8;
const LOOK_EVERY: Duration = Duration::from_millis(500);

const SWEEP_EVERY: Duration = Duration::from_secs(15 * 60);

/// Runs until `stop` changes, then lets the running jobs finish.
pub async fn work(services: Services, stop: watch::Receiver<()>) {
    let reconcile_every = services
        .settings
        .stripe
        .as_ref()
        .map_or(SWEEP_EVERY, |stripe| stripe.reconcile.min(Duration::from_secs(5)));
    let chores = async {
        tokio::join!(
            reseal(&services),
            every(SWEEP_EVERY, "sweep", || sweep(&services)),
            every(services.settings.apim_poll, "watch APIM", || subscription::watch(&services)),
            every(reconcile_every, "reconcile with Stripe", || billing::reconcile(&services)),
        )
    };
    tokio::select! {
        () = run_jobs(&services, stop) => {}
        _ = chores => {}
    }
}

async fn every<F: Future<Output = Result<(), Fault>>>(period: Duration, chore: &str, run: impl Fn() -> F) {
    loop {
        if let Err(fault) = run().await {
            tracing::warn!(chore, %fault, "a chore failed, and will be tried again");
        }
        tokio::time::sleep(period).await;
    }
}

async fn reseal(services: &Services) {
    if services.settings.secret_key.previous.is_empty() {
        return;
    }
    match account::reseal_second_factors(services).await {
        Ok(0) => tracing::info!("every second factor is sealed with the current secret_key"),
        Ok(unreadable) => tracing::error!(unreadable, "second factors that no configured key opens"),
        Err(fault) => tracing::error!(%fault, "cannot seal second factors anew"),
    }
}

async fn run_jobs(services: &Services, mut stop: watch::Receiver<()>) {
    let mut running = JoinSet::new();
    loop {
        let mut pause = LOOK_EVERY;
        while running.len() < AT_ONCE {
            match queue::claim(services, None).await {
                Ok(Some(claim)) => drop(running.spawn(dispatch(services.clone(), claim))),
                Ok(None) => break,
                Err(fault) => {
                    tracing::error!(%fault, "cannot read the job queue");
                    pause *= 4;
                    break;
                }
            }
        }
        tokio::select! {
            biased;
            _ = stop.changed() => break,
            Some(_) = running.join_next() => {}
            () = services.job_due.notified() => {}
            () = tokio::time::sleep(pause) => {}
        }
    }
    while running.join_next().await.is_some() {}
}

async fn dispatch(services: Services, claim: Claim) {
    // The queue logs and reschedules a job that fails.
    async fn run<J: Job>(services: Services, claim: Claim) {
        let _ = queue::perform::<J>(services, claim).await;
    }
    match claim.kind.as_str() {
        SendMail::KIND => run::<SendMail>(services, claim).await,
        MirrorUser::KIND => run::<MirrorUser>(services, claim).await,
        MirrorGroups::KIND => run::<MirrorGroups>(services, claim).await,
        MirrorSubscription::KIND => run::<MirrorSubscription>(services, claim).await,
        SyncPayment::KIND => run::<SyncPayment>(services, claim).await,
        SendCode::KIND => run::<SendCode>(services, claim).await,
        SendWebhook::KIND => run::<SendWebhook>(services, claim).await,
        // During an upgrade, a newer replica may know it.
        _ => drop(queue::postpone(&services, &claim, Failure::Retry(Fault::internal("unknown kind"))).await),
    }
}
