//! One person's way through a flow. It is worked out from their answers each time, so nothing can be skipped.

use rules::{Answers, Verdict};

use super::{Flow, Step};

/// A step that the answers so far lead through.
pub struct Stop<'a> {
    /// Its place among all the flow's steps, from 0.
    pub index: usize,
    pub step: &'a Step,
    /// One for each of the step's questions.
    pub verdicts: Vec<Verdict>,
    /// The answers that count before this step.
    pub earlier: Answers,
    pub done: bool,
}

pub struct Route<'a> {
    pub stops: Vec<Stop<'a>>,
    /// Only what counts: valid answers to fields that are shown.
    pub answers: Answers,
}

impl Flow {
    /// `submitted` lists the steps that the person has gone forward from.
    pub fn route(&self, given: &Answers, submitted: &[i32]) -> Route<'_> {
        let mut route = Route { stops: Vec::new(), answers: Answers::new() };
        for (index, step) in self.steps.iter().enumerate() {
            if step.when.as_ref().is_some_and(|condition| !condition.holds(&route.answers)) {
                continue;
            }
            let earlier = route.answers.clone();
            let verdicts = rules::check_all(
                step.questions.iter().map(|question| &question.field),
                given,
                &mut route.answers,
            );
            let valid = !verdicts.iter().any(|verdict| matches!(verdict, Verdict::Refused(_)));
            route.stops.push(Stop {
                index,
                step,
                verdicts,
                earlier,
                done: valid && submitted.contains(&(index as i32)),
            });
        }
        route
    }
}

impl<'a> Route<'a> {
    /// The first step that is not done, or `None` when only the review is left.
    pub fn next_open(&self) -> Option<usize> {
        self.stops.iter().find(|stop| !stop.done).map(|stop| stop.index)
    }

    /// A step that may be opened: every one before it is done.
    pub fn reachable(&self, index: usize) -> Option<&Stop<'a>> {
        self.stops
            .iter()
            .find(|stop| stop.index == index && self.next_open().is_none_or(|open| index <= open))
    }

    pub fn after(&self, index: usize) -> Option<usize> {
        self.stops.iter().map(|stop| stop.index).find(|other| *other > index)
    }

    /// `None` stands for the review.
    pub fn before(&self, index: Option<usize>) -> Option<usize> {
        self.stops.iter().map(|stop| stop.index).rfind(|other| index.is_none_or(|index| *other < index))
    }
}
