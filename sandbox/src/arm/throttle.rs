//! ARM's published token buckets, for one principal in one region.

use std::{
    collections::BTreeMap,
    sync::{Mutex, PoisonError},
    time::Instant,
};

pub struct Budget {
    pub header: &'static str,
    /// Absent when the call is over the limit.
    pub remaining: Option<u32>,
}

/// Tokens left and when they were counted, by the header that reports them.
#[derive(Default)]
pub struct Buckets(Mutex<BTreeMap<&'static str, (f64, Instant)>>);

impl Buckets {
    pub fn take(&self, method: &str) -> Budget {
        let (header, size, per_second) = match method {
            "GET" | "HEAD" => ("x-ms-ratelimit-remaining-subscription-reads", 250.0, 25.0),
            "DELETE" => ("x-ms-ratelimit-remaining-subscription-deletes", 200.0, 10.0),
            _ => ("x-ms-ratelimit-remaining-subscription-writes", 200.0, 10.0),
        };
        let mut buckets = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let now = Instant::now();
        let (tokens, counted) = buckets.entry(header).or_insert((size, now));
        *tokens = f64::min(size, *tokens + (now - *counted).as_secs_f64() * per_second);
        *counted = now;
        let remaining = (*tokens >= 1.0).then(|| {
            *tokens -= 1.0;
            *tokens as u32
        });
        Budget { header, remaining }
    }
}
