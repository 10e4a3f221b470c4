//! The record of calls to ARM, for tests to inspect and to check against the specification.

use std::{
    collections::VecDeque,
    sync::{Mutex, MutexGuard, PoisonError},
};

use axum::http::{header::IF_MATCH, request::Parts};
use chrono::Utc;
use serde::Serialize;
use serde_json::Value;

use crate::switches::FaultKind;

const CAPACITY: usize = 10_000;

#[derive(Clone, Serialize)]
pub struct Record {
    pub method: String,
    pub path: String,
    pub query: String,
    pub if_match: Option<String>,
    pub request: Option<Value>,
    /// Absent when the call was dropped or left hanging.
    pub status: Option<u16>,
    pub response: Option<Value>,
    pub fault: Option<FaultKind>,
    pub started_ms: i64,
    pub finished_ms: i64,
}

impl Record {
    pub fn begin(request: &Parts, body: &[u8]) -> Self {
        let now = Utc::now().timestamp_millis();
        Self {
            method: request.method.to_string(),
            path: request.uri.path().to_owned(),
            query: request.uri.query().unwrap_or_default().to_owned(),
            if_match: request
                .headers
                .get(IF_MATCH)
                .map(|value| String::from_utf8_lossy(value.as_bytes()).into()),
            request: serde_json::from_slice(body).ok(),
            status: None,
            response: None,
            fault: None,
            started_ms: now,
            finished_ms: now,
        }
    }
}

#[derive(Default)]
pub struct CallLog(Mutex<VecDeque<Record>>);

impl CallLog {
    pub fn finish(&self, mut record: Record) {
        record.finished_ms = Utc::now().timestamp_millis();
        let mut records = self.lock();
        if records.len() == CAPACITY {
            records.pop_front();
        }
        let position = records.partition_point(|earlier| earlier.started_ms <= record.started_ms);
        records.insert(position, record);
    }

    pub fn all(&self) -> VecDeque<Record> {
        self.lock().clone()
    }

    pub fn clear(&self) {
        self.lock().clear();
    }

    fn lock(&self) -> MutexGuard<'_, VecDeque<Record>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
