//! Which of a rule's waiting events a person still needs.
//!
//! Never an `invariant.changed` that is already out of date. And once there are too many, only that
//! it broke, and how it is now. Before those comes the end of an alert that the sink has open
//! already, since that one may have had another identity. The same goes for errors and recoveries.

use crate::event::EventType;

/// With more events of one rule waiting than this, they are merged.
const MAX_WAITING: usize = 10;

/// Takes ids and types, in order. Gives each event that need not be sent, with the one that stands
/// for it.
pub fn left_out(events: &[(i64, EventType)]) -> Vec<(i64, i64)> {
    if events.len() > MAX_WAITING { all_but_a_summary(events) } else { outdated_changes(events) }
}

fn outdated_changes(events: &[(i64, EventType)]) -> Vec<(i64, i64)> {
    let story = events.iter().filter(|(_, kind)| kind.opened_by() == EventType::Violated);
    let story: Vec<_> = story.copied().collect();
    let runs = story.split_inclusive(|(_, kind)| *kind != EventType::Changed);
    let runs = runs.filter_map(<[_]>::split_last);
    runs.flat_map(|((last, _), earlier)| earlier.iter().map(|(id, _)| (*id, *last))).collect()
}

fn all_but_a_summary(events: &[(i64, EventType)]) -> Vec<(i64, i64)> {
    let mut carried = Vec::new();
    for opening in [EventType::Violated, EventType::Error] {
        let story = || events.iter().filter(|(_, kind)| kind.opened_by() == opening);
        let Some(&(latest, _)) = story().next_back() else { continue };
        let first_turn = story().find(|(_, kind)| *kind == opening || kind.ends_alert());
        let leading_end = first_turn.filter(|(_, kind)| kind.ends_alert()).map(|(id, _)| *id);
        let carrier = story().rfind(|(_, kind)| *kind == opening).map_or(latest, |(id, _)| *id);
        let is_kept = |id: i64| id == latest || id == carrier || Some(id) == leading_end;
        carried.extend(story().filter(|(id, _)| !is_kept(*id)).map(|(id, _)| (*id, carrier)));
    }
    carried
}

#[cfg(test)]
mod tests {
    use super::EventType;

    type Merge = fn(&[(i64, EventType)]) -> Vec<(i64, i64)>;

    /// Each letter is an event: violated, changed, resolved, error, or recovered (o).
    fn sent(waiting: &str, merge: Merge) -> String {
        let kind = |letter| match letter {
            'v' => EventType::Violated,
            'c' => EventType::Changed,
            'r' => EventType::Resolved,
            'e' => EventType::Error,
            _ => EventType::Recovered,
        };
        let events: Vec<_> = (0..).zip(waiting.chars().map(kind)).collect();
        let left_out = merge(&events);
        assert!(left_out.iter().all(|(_, carrier)| left_out.iter().all(|(id, _)| id != carrier)));
        (0..)
            .zip(waiting.chars())
            .filter(|(id, _)| left_out.iter().all(|(out, _)| out != id))
            .map(|(_, letter)| letter)
            .collect()
    }

    #[test]
    fn of_a_few_events_only_outdated_changes_are_left_out() {
        for (waiting, expected) in [("vrvr", "vrvr"), ("vccc", "vc"), ("ccrvcec", "rvec")] {
            assert_eq!(sent(waiting, super::left_out), expected, "{waiting}");
        }
    }

    #[test]
    fn a_break_and_the_latest_state_are_sent_and_an_open_alert_is_ended_first() {
        for (waiting, expected) in [
            ("vrvrvr", "vr"),
            ("vrvcrv", "v"),
            ("vccc", "vc"),
            ("ccc", "c"),
            ("ccr", "r"),
            ("crvrvr", "rvr"),
            ("veoreove", "ve"),
        ] {
            assert_eq!(sent(waiting, super::all_but_a_summary), expected, "{waiting}");
        }
    }
}
