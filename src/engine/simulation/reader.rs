//! Answers a read as Postgres would, or fails it as the weather says.

use std::{rc::Rc, sync::Arc};

use super::{
    catalog::{Hit, Query, inner_rows},
    changes,
    database::{IDS, Tables},
    deadlines, running,
    server::Server,
};
use crate::{
    engine::{Failure, Found, Job, Question, ReadOrder, Reading, Reply, ResultRow},
    error::Error,
    order::{Lsn, Snapshot, Timestamp},
    planner::{Goal, Inputs, Page, Statement, Survey},
    rule::HoldId,
    value::Text,
};

/// What a read sees at the moment in which it takes a snapshot.
pub struct Glimpse {
    tables: Rc<Tables>,
    snapshot: Option<Arc<Snapshot>>,
    lsn: Lsn,
    at: Timestamp,
}

pub fn glimpse(job: &Job, server: &mut Server) -> Glimpse {
    let log = &server.database.home;
    let caught_up = log.commits.partition_point(|commit| commit.end() < job.request.not_before);
    let may_use_standby = server.weather.has_standby && !job.request.needs_primary;
    let replayed = server.random.choice(&log.commits[caught_up..]).filter(|_| may_use_standby);
    let (tables, snapshot, lsn) = match replayed {
        Some(commit) => (commit.after.clone(), None, commit.end()),
        None => (server.database.visible().clone(), Some(Arc::new(log.snapshot())), log.end()),
    };
    Glimpse { tables, snapshot, lsn, at: server.clock.time() }
}

/// What a read across databases makes of its two snapshots.
pub fn combine(first: Glimpse, second: Glimpse, order: ReadOrder) -> Glimpse {
    let (home, remote) =
        if order == ReadOrder::HomeFirst { (first, second) } else { (second, first) };
    Glimpse { tables: home.tables.with_workers_of(&remote.tables).into(), ..home }
}

pub fn read(job: &Job, glimpse: Glimpse, server: &mut Server) -> Result<Reading, Failure> {
    if let Some(failure) = fault(job, server) {
        if let Failure::Error(Error::Refused(_)) = failure {
            server.refused_at.insert(job.rule.id, server.database.home.end());
        }
        return Err(failure);
    }
    let is_rewritten = matches!(
        job.request.question,
        Question::Complete { page: None, .. }
            | Question::ForInputs { statement: Statement::Holds { .. }, .. }
    );
    let as_written = is_rewritten && server.weather.is_flaky && server.one_in(20);

    let Glimpse { tables, snapshot, lsn, at } = glimpse;
    let mut reply = reply(job, &tables, as_written, server);
    if server.garbled == Some(job.rule.id) && server.weather.is_flaky && server.one_in(3) {
        reply = Reply::RefreshMatview;
    }
    Ok(Reading { snapshot, at, lsn, as_written, is_cut_short: false, reply })
}

fn fault(job: &Job, server: &mut Server) -> Option<Failure> {
    let refusal = |code| Failure::Error(Error::refused(code, "refused"));
    if let Some((rule, code)) = server.weather.failing
        && rule == job.rule.id
        && !matches!(job.request.question, Question::RefreshMatview)
    {
        return Some(refusal(code));
    }
    let is_whole = matches!(
        job.request.question,
        Question::Complete { page: None, .. } | Question::RefreshMatview
    );
    match server.random.u32(..16) {
        _ if !server.weather.is_flaky => None,
        0 | 1 => Some(Failure::Error(Error::busy("locked"))),
        2 => Some(Failure::Stale),
        3 if !is_whole => Some(refusal(if server.random.bool() { "22012" } else { "57014" })),
        _ => None,
    }
}

fn reply(job: &Job, tables: &Tables, as_written: bool, server: &mut Server) -> Reply {
    let query = server.rules[&job.rule.id].query;
    let axes = if as_written { 0 } else { job.plan.axes.len() };
    let is_inner = job.plan.last_step.is_some();
    let render = |hit: &Hit| {
        let values =
            hit.slices[..axes].iter().map(|value| Some(value.to_string().into())).collect();
        match job.plan.goal {
            _ if is_inner => {
                let data: Arc<str> = format!(r#"{{"digest": {}}}"#, digest(hit)).into();
                ResultRow { key: data.clone(), data, subject: None, values }
            }
            Goal::AtMost(_) => {
                ResultRow { key: hit.key().into(), data: hit.data().into(), subject: None, values }
            }
            Goal::AtLeast(_) => ResultRow::blank(values),
        }
    };
    match &job.request.question {
        Question::Survey(Survey::Size) => {
            let bytes = if server.weather.has_large_tables { u64::MAX } else { 0 };
            Reply::Survey([bytes, 4].map(|number| Some(number.to_string().into())).into())
        }
        Question::Survey(Survey::End { after, .. }) => {
            let end = bound(after).unwrap_or(-1) + server.random.i64(1..3);
            Reply::Survey(Vec::from_iter((end < IDS).then(|| Some(end.to_string().into()))))
        }
        Question::Complete { limit, page } => {
            let mut hits = if is_inner { inner_rows(tables) } else { query.run(tables, 0) };
            hits.retain(|hit| match page {
                Some(Page::Range(low, high)) => {
                    bound(low) < Some(hit.slices[0])
                        && bound(high).is_none_or(|high| hit.slices[0] <= high)
                }
                Some(Page::Nulls) => false,
                None => true,
            });
            let total = if let Goal::AtMost(_) = job.plan.goal { hits.len() as u64 } else { 0 };
            Reply::Complete { rows: hits.iter().take(*limit).map(render).collect(), total }
        }
        Question::ForInputs { statement: Statement::Arrangements, lists } => {
            Reply::ForInputs(running::read(&lists[0], &job.plan, tables))
        }
        Question::ForInputs { statement: Statement::NextKeys, lists } => {
            Reply::ForInputs(running::next_keys(&lists[0][0], &job.plan, tables))
        }
        Question::ForInputs { statement: Statement::LastStep(_), lists } => {
            Reply::ForInputs(last_step(&lists.concat(), tables))
        }
        Question::ForInputs { statement: Statement::Judge(_), lists } => {
            Reply::ForInputs(changes::judge(query, &lists[0], &job.plan))
        }
        Question::ForInputs { statement: Statement::Deadlines, lists } => {
            Reply::ForInputs(deadlines::look(&lists[0][0], tables, server.clock.time()))
        }
        Question::ForInputs { statement, lists } => {
            let mut found = Vec::new();
            for (list, all_inputs) in lists.iter().enumerate() {
                for (input, inputs) in all_inputs.iter().enumerate() {
                    for hit in hits_for(statement, list, inputs, job, tables, server) {
                        found.push(Found {
                            list,
                            input,
                            looked_up: None,
                            row: hit.as_ref().map(render),
                        });
                    }
                }
            }
            server.random.shuffle(&mut found);
            Reply::ForInputs(found)
        }
        Question::RefreshMatview => {
            server
                .matviews
                .insert(job.rule.id, query.run(tables, 0).iter().map(Hit::data).collect());
            Reply::RefreshMatview
        }
    }
}

fn digest(inner: &Hit) -> i64 {
    1 << inner.key
}

/// The first of the inner rows in these slices, and the sum of their digests.
fn last_step(slices: &[Inputs], tables: &Tables) -> Vec<Found> {
    let mut inner = inner_rows(tables);
    inner.retain(|hit| slices.iter().any(|key| bound(&key[0]) == Some(hit.key)));
    let row = inner.first().map(|hit| ResultRow {
        key: hit.key().into(),
        data: hit.data().into(),
        subject: None,
        values: Box::default(),
    });
    let digests = Some(inner.iter().map(digest).sum::<i64>().to_string().into());
    vec![
        Found { list: 0, input: 0, looked_up: None, row },
        Found { list: 1, input: 0, looked_up: Some(vec![digests]), row: None },
    ]
}

fn bound(text: &Text) -> Option<i64> {
    text.as_ref().map(|text| text.parse().unwrap())
}

/// A `None` says that a hold has no rows. One that has ended has no answer at all.
fn hits_for(
    statement: &Statement,
    list: usize,
    inputs: &Inputs,
    job: &Job,
    tables: &Tables,
    server: &Server,
) -> Vec<Option<Hit>> {
    let query = server.rules[&job.rule.id].query;
    let input = |position: usize| inputs[position].as_ref().unwrap().parse::<i64>().unwrap();
    match statement {
        Statement::Slices(parts) => {
            let is_in_slice = |hit: &Hit| hit.slices[parts[list].axis] == input(0);
            let all =
                if query == Query::Lowest { inner_rows(tables) } else { query.run(tables, 0) };
            all.into_iter().filter(is_in_slice).map(Some).collect()
        }
        Statement::Holds { .. } if server.holds[&HoldId(input(0))].ended_in.is_some() => Vec::new(),
        Statement::Holds { limit } => match query.run(tables, input(1)) {
            hits if hits.is_empty() => vec![None],
            hits => hits.into_iter().take(*limit as usize).map(Some).collect(),
        },
        Statement::Arrangements
        | Statement::NextKeys
        | Statement::Judge(_)
        | Statement::LastStep(_)
        | Statement::Deadlines => unreachable!(),
        Statement::Render if query != Query::Overdrawn => {
            vec![Some(running::render(query, inputs, &job.plan))]
        }
        Statement::Render => {
            vec![Some(Hit { key: input(0), value: input(1), slices: [input(0), 0] })]
        }
    }
}
