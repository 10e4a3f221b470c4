//! What this process has measured, in the text format that Prometheus reads.

use std::sync::LazyLock;
use std::time::Duration;

use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::Histogram;
use prometheus_client::registry::Registry;

/// Labels come from short fixed lists, so the number of series is bounded.
type Timings = Family<[(&'static str, String); 2], Histogram>;

fn timings() -> Timings {
    Family::new_with_constructor(|| Histogram::new([0.005, 0.025, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0, 10.0]))
}

static ARM_CALLS: LazyLock<Timings> = LazyLock::new(timings);
static REQUESTS: LazyLock<Timings> = LazyLock::new(timings);

pub(crate) fn arm_call(method: &str, status: Option<u16>, time: Duration) {
    let status = status.map_or("none".to_owned(), |status| status.to_string());
    ARM_CALLS.get_or_create(&[("method", method.to_owned()), ("status", status)]).observe(time.as_secs_f64());
}

pub fn request(route: &str, status: u16, time: Duration) {
    REQUESTS
        .get_or_create(&[("route", route.to_owned()), ("status", status.to_string())])
        .observe(time.as_secs_f64());
}

/// `queue` is each state of a job with its count, or empty if Postgres cannot be reached.
pub(crate) fn text(queue: &[(&'static str, i64)]) -> Result<String, std::fmt::Error> {
    let depth = Family::<[(&str, &str); 1], Gauge>::default();
    for (state, count) in queue {
        depth.get_or_create(&[("state", *state)]).set(*count);
    }
    let mut registry = Registry::with_prefix("vestibule");
    registry.register(
        "arm_request_duration_seconds",
        "Time until Azure Resource Manager answered",
        ARM_CALLS.clone(),
    );
    registry.register("http_request_duration_seconds", "Time until the site answered", REQUESTS.clone());
    registry.register("queue_depth", "Jobs in the queue, over all replicas", depth);
    let mut text = String::new();
    prometheus_client::encoding::text::encode(&mut text, &registry)?;
    Ok(text)
}
