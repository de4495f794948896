//! Whether to read a rule's tables in pages, and where each page ends.

use std::time::Duration;

use crate::{
    engine::reads::Question,
    planner::{Page, Plan, Survey},
    value::Text,
};

/// Tables with fewer bytes than this are read whole in about the time of a few pages.
const LARGE: u64 = 4 << 20;
/// A routine refresh that took longer than this is paged whatever the size of its tables.
const SLOW: Duration = Duration::from_millis(250);
/// A refresh for a change that named no slice is in a hurry, and is paged past this.
const VERY_SLOW: Duration = Duration::from_secs(2);
/// A change may have to wait this long for its own read.
const PAGE_TIME: Duration = Duration::from_millis(15);
/// A refresh that so many new plans in a row have cut short is paged, and goes on where it was.
const INTERRUPTIONS: u32 = 2;
const MAX_PAGE_ROWS: u64 = 1 << 20;

/// What a rule has learned of which way to read its tables.
#[derive(Default)]
pub struct Experience {
    whole_has_timed_out: bool,
    /// A page has failed, or has found more rows than a view may hold.
    pub pages_have_failed: bool,
    /// Once it has been asked for, and until the refresh begins.
    pub size: Option<Size>,
    /// The size of the tables at the last refresh that asked for it.
    last_bytes: u64,
    interruptions: u32,
    /// The pager that was interrupted, with the SQL that tells what it was paging by.
    bookmark: Option<(String, Pager)>,
}

#[derive(Clone, Copy, Default)]
pub struct Size {
    bytes: u64,
    rows: u64,
}

pub enum Way {
    Whole,
    AskSize,
    Pages(Pager),
}

#[derive(Clone)]
pub struct Pager {
    stage: Stage,
    rows_a_page: u64,
    /// How long it took to find the end of this page, and to read the last.
    survey_took: Duration,
    last_took: Duration,
    /// The time of the quickest page, which stands for what every page costs whatever its size.
    overhead: Duration,
    pages_took: Duration,
    pages: u32,
    rows_passed: u64,
    rows_in_all: u64,
    /// The sweep has begun in the middle of the keys, and so starts over once it has reached the end.
    is_resumed: bool,
}

#[derive(Clone)]
enum Stage {
    FindEnd { after: Text },
    Read(Page),
}

fn paged_by(plan: &Plan) -> Option<String> {
    Some(plan.pages.as_ref()?.survey(&Survey::End { after: None, rows: 1 }))
}

impl Experience {
    /// For the next plan, which has come before the first refresh under this one had ended.
    pub fn interrupted(self, plan: &Plan, pager: Option<Pager>) -> Self {
        Self {
            interruptions: self.interruptions + 1,
            bookmark: paged_by(plan).zip(pager).or(self.bookmark),
            ..Self::default()
        }
    }

    /// Whether pages are left to try, should the whole query time out.
    pub fn may_try_pages(&self) -> bool {
        !self.pages_have_failed && !self.whole_has_timed_out
    }

    pub fn note_timeout(&mut self) {
        self.whole_has_timed_out = true;
        self.pages_have_failed = false;
    }

    pub fn note_refresh(&mut self) {
        self.interruptions = 0;
        self.bookmark = None;
    }

    /// A first evaluation and an audit are `routine`. `took` is the time of the last complete
    /// refresh.
    pub fn choose(&mut self, plan: &Plan, is_routine: bool, took: Duration) -> Way {
        let is_pressed = self.interruptions >= INTERRUPTIONS;
        let is_slow = is_pressed
            || self.whole_has_timed_out
            || took > if is_routine { SLOW } else { VERY_SLOW };
        // Without its indexes, each page would read a whole table.
        let size_decides = is_routine && plan.missing_indexes.is_empty();
        let may_page = plan.pages.is_some() && !self.pages_have_failed;
        let Some(size) = self.size.take().filter(|_| may_page) else {
            return if may_page && (is_slow || size_decides) { Way::AskSize } else { Way::Whole };
        };
        // With the right index, a query is quick however large its tables are.
        let last_bytes = std::mem::replace(&mut self.last_bytes, size.bytes);
        let is_quick = !took.is_zero() && took <= 2 * PAGE_TIME && size.bytes / 2 <= last_bytes;
        if is_slow || (size_decides && size.bytes > LARGE && !is_quick) {
            let fits =
                |(by, _): &(String, Pager)| is_pressed && Some(by) == paged_by(plan).as_ref();
            let bookmark = self.bookmark.take().filter(fits);
            Way::Pages(bookmark.map_or_else(|| Pager::new(size), |(_, pager)| pager.resumed()))
        } else {
            Way::Whole
        }
    }
}

impl Size {
    pub fn of(survey: &[Text]) -> Self {
        let number = |at: usize| survey.get(at)?.as_ref()?.parse().ok();
        Self { bytes: number(0).unwrap_or(0), rows: number(1).unwrap_or(0) }
    }
}

impl Pager {
    fn new(size: Size) -> Self {
        Self {
            stage: Stage::FindEnd { after: None },
            rows_a_page: 1,
            survey_took: Duration::ZERO,
            last_took: Duration::ZERO,
            overhead: Duration::MAX,
            pages_took: Duration::ZERO,
            pages: 0,
            rows_passed: 0,
            rows_in_all: size.rows,
            is_resumed: false,
        }
    }

    fn resumed(self) -> Self {
        let after = match self.stage {
            Stage::FindEnd { after } | Stage::Read(Page::Range(after, _)) => after,
            Stage::Read(Page::Nulls) => None,
        };
        Self { is_resumed: after.is_some(), stage: Stage::FindEnd { after }, ..self }
    }

    pub fn question(&self, limit: usize) -> Question {
        match &self.stage {
            Stage::FindEnd { after } => {
                Question::Survey(Survey::End { after: after.clone(), rows: self.rows_a_page })
            }
            Stage::Read(page) => Question::Complete { limit, page: Some(page.clone()) },
        }
    }

    pub fn expected_time(&self) -> Duration {
        if let Stage::Read(_) = self.stage { self.last_took } else { Duration::ZERO }
    }

    pub fn is_at_last_page(&self) -> bool {
        matches!(self.stage, Stage::Read(Page::Nulls))
    }

    /// It stays below 1, since the number of rows is only an estimate.
    pub fn progress(&self) -> f32 {
        (self.rows_passed as f32 / self.rows_in_all.max(1) as f32).min(0.99)
    }

    /// About how long the pages so far would take as one statement.
    pub fn whole_takes(&self) -> Duration {
        self.pages_took.saturating_sub(self.overhead.saturating_mul(self.pages.saturating_sub(1)))
    }

    pub fn take_end(&mut self, survey: Vec<Text>, took: Duration) {
        self.survey_took = took;
        let Stage::FindEnd { after } = &mut self.stage else { unreachable!("it has not asked") };
        self.stage = Stage::Read(Page::Range(after.take(), survey.into_iter().flatten().next()));
    }

    pub fn turn_page(&mut self, took: Duration) {
        self.stage = match &mut self.stage {
            Stage::Read(Page::Range(_, end @ Some(_))) => Stage::FindEnd { after: end.take() },
            _ if std::mem::take(&mut self.is_resumed) => Stage::FindEnd { after: None },
            _ => Stage::Read(Page::Nulls),
        };
        self.rows_passed += self.rows_a_page;
        self.pages += 1;
        self.pages_took += took;
        self.last_took = took;
        self.overhead = self.overhead.min(took);

        // Where much of a page's time does not depend on its size, small pages are only waste.
        let aim = PAGE_TIME.max(3 * self.overhead);
        let factor = aim.div_duration_f64(took.max(self.survey_took)).clamp(0.125, 4.0);
        let rows = (self.rows_a_page as f64 * factor).ceil() as u64;
        self.rows_a_page = rows.clamp(1, MAX_PAGE_ROWS);
    }

    /// After a page has timed out. Says whether there is a smaller one to try.
    pub fn cut_page(&mut self) -> bool {
        let Stage::Read(Page::Range(after, _)) = &mut self.stage else { return false };
        self.stage = Stage::FindEnd { after: after.take() };
        std::mem::replace(&mut self.rows_a_page, 1) > 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Pages through a million rows, and gives the longest page too.
    fn sweep(overhead: Duration, a_row: Duration) -> (Pager, Duration) {
        let mut pager = Pager::new(Size::default());
        let mut longest = Duration::ZERO;
        while pager.rows_passed < 1_000_000 {
            let took = overhead + a_row * pager.rows_a_page as u32;
            pager.take_end(vec![Some("end".into())], Duration::ZERO);
            pager.turn_page(took);
            longest = longest.max(took);
        }
        (pager, longest)
    }

    #[test]
    fn pages_are_short_and_not_mostly_overhead() {
        for overhead in [1, 5, 14, 16, 29, 200].map(Duration::from_millis) {
            let (pager, longest) = sweep(overhead, Duration::from_micros(10));
            assert!(longest < PAGE_TIME.max(3 * overhead).mul_f32(1.1), "{overhead:?}");
            assert!(pager.pages_took < Duration::from_secs(18), "{overhead:?}");
            assert!((9..=10).contains(&pager.whole_takes().as_secs()), "{overhead:?}");
        }
    }
}
