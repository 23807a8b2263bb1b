//! Users' matchers, right and wrong, through the library.

use needlemap::harness::{
    self, Contender, Event, Matcher, Mode, Options, Outcome, Sink, Status, Workload,
};

use crate::support::{CSV, Folder};

const SIZE: usize = 40_000;

/// Finds every match, and lets a function spoil the list. It is also given the text's length.
struct Spoiled(Vec<u8>, fn(&mut Vec<usize>, usize));

impl Matcher for Spoiled {
    fn search(&mut self, text: &[u8], sink: &mut impl Sink) {
        let mut starts = (0..text.len())
            .filter(|&start| text[start..].starts_with(&self.0))
            .collect();
        self.1(&mut starts, text.len());
        starts.into_iter().for_each(|start| sink.push(start));
    }
}

fn contender(name: &str, spoil: fn(&mut Vec<usize>, usize)) -> Contender {
    Contender::new(name, move |pattern| Some(Spoiled(pattern.to_vec(), spoil)))
}

fn options(folder: &Folder) -> Options {
    let mut options = Options::default();
    options.corpora = vec!["dna".parse().unwrap()];
    options.lengths = vec![3];
    options.algorithms = Some(vec!["kmp".into()]);
    options.size = Some(SIZE);
    options.patterns = Some(2);
    options.quick = true;
    options.out = folder.path("");
    options
}

fn run(options: &Options, own: Vec<Contender>) -> (Outcome, String) {
    let mut notes = String::new();
    let observe = |event: Event<'_>| {
        if let Event::Note(note) = event {
            notes += note;
        }
    };
    (harness::run(options, own, observe).unwrap(), notes)
}

fn statuses(outcome: &Outcome) -> Vec<Status> {
    outcome
        .results
        .records
        .iter()
        .map(|row| row.status)
        .collect()
}

#[test]
fn a_right_matcher_is_timed_under_its_name() {
    let folder = Folder::new();
    let declines = Contender::new("declines", |_| None::<Spoiled>);
    let (outcome, _) = run(
        &options(&folder),
        vec![contender("=1+1,\"<&", |_, _| {}), declines],
    );
    assert_eq!(
        statuses(&outcome),
        [Status::Ok, Status::Ok, Status::Unsupported]
    );
    assert_eq!(outcome.failures().count(), 0);
    assert_eq!(folder.rows(CSV), outcome.results.records);
    assert!(folder.read(CSV).contains("\"'=1+1,\"\"<&\""));
}

#[test]
fn every_kind_of_wrong_answer_is_caught() {
    // The last two show only in a whole text, so only the checksum of a timed search can see them.
    let faults: [fn(&mut Vec<usize>, usize); 5] = [
        |starts, _| starts.iter_mut().for_each(|start| *start += 1),
        |starts, _| starts.truncate(starts.len() - 1),
        |starts, _| starts.push(starts[0]),
        |starts, n| starts[9] += usize::from(n > SIZE / 2),
        |starts, n| starts.swap(9, 9 + usize::from(n > SIZE / 2)),
    ];
    for (i, fault) in faults.into_iter().enumerate() {
        let (outcome, notes) = run(&options(&Folder::new()), vec![contender("mine", fault)]);
        assert_eq!(statuses(&outcome), [Status::Ok, Status::Wrong], "fault {i}");
        assert_eq!(outcome.results.records[1].search_ns, None);
        assert!(
            notes.contains("mine is marked `wrong` at dna, m = 3"),
            "{notes}"
        );
    }
}

#[test]
fn a_matcher_that_is_wrong_only_at_an_edge_is_caught_and_its_input_shrunk() {
    let faults: [fn(&mut Vec<usize>, usize); 2] = [
        |starts, _| starts.retain(|&start| start > 0),
        |starts, n| starts.retain(|&start| start + 3 != n),
    ];
    for (fault, shortest) in faults.into_iter().zip([1, 3]) {
        let (outcome, _) = run(&options(&Folder::new()), vec![contender("mine", fault)]);
        assert_eq!(statuses(&outcome), [Status::Ok, Status::Wrong]);
        let finding = harness::check(&contender("mine", fault)).unwrap_err();
        assert_eq!(finding.status(), Status::Wrong);
        assert_eq!(
            (finding.pattern().len(), finding.text().len()),
            (1, shortest),
            "{finding}"
        );
    }
}

#[test]
fn a_check_passes_a_right_matcher_but_not_one_that_declines_everything() {
    let short = |pattern: &[u8]| (pattern.len() < 4).then(|| Spoiled(pattern.to_vec(), |_, _| {}));
    harness::check(&Contender::new("short", short)).unwrap();
    let finding = harness::check(&Contender::new("none", |_| None::<Spoiled>)).unwrap_err();
    assert_eq!(finding.status(), Status::Unsupported);
}

#[test]
fn a_wrong_count_and_a_panic_are_marked_and_the_run_goes_on() {
    let folder = Folder::new();
    let mut options = options(&folder);
    options.mode = Mode::Count;
    let miscounts = contender("miscounts", |starts, n| {
        starts.extend((n > SIZE / 2).then_some(0))
    });
    let (outcome, _) = run(
        &options,
        vec![contender("panics", |_, _| panic!("planted")), miscounts],
    );
    assert_eq!(
        statuses(&outcome),
        [Status::Ok, Status::Crashed, Status::Wrong]
    );
    assert_eq!(outcome.csv, folder.path(CSV));
}

#[test]
fn a_failed_run_is_set_aside_to_spare_the_earlier_one() {
    let folder = Folder::new();
    folder.store(CSV, |_| {});
    let before = (folder.read(CSV), folder.read("results/single.json"));
    let (outcome, _) = run(
        &options(&folder),
        vec![contender("mine", |starts, _| starts.clear())],
    );
    assert_eq!(
        (folder.read(CSV), folder.read("results/single.json")),
        before
    );
    assert_eq!(outcome.plots, None);
    assert_eq!(
        folder.rows("results/single.failed.csv")[1].status,
        Status::Wrong
    );
}

#[test]
fn a_taken_or_unprintable_name_is_refused() {
    for name in ["horspool", "", "two\nlines"] {
        let error = harness::run(
            &options(&Folder::new()),
            vec![contender(name, |_, _| {})],
            |_| {},
        )
        .unwrap_err();
        assert!(
            error.to_string().contains(&format!("name {name:?}")),
            "{error}"
        );
    }
}

/// Searches rightly, but its `find` reports the last match.
struct FindsLast(Spoiled);

impl Matcher for FindsLast {
    fn search(&mut self, text: &[u8], sink: &mut impl Sink) {
        self.0.search(text, sink);
    }

    fn find(&mut self, text: &[u8], m: usize) -> Option<usize> {
        text.windows(m).rposition(|window| window == self.0.0)
    }
}

#[test]
fn first_matches_are_checked_and_need_no_method_of_their_own() {
    let folder = Folder::new();
    let mut options = options(&folder);
    options.workloads = vec![Workload::Records, Workload::Restart, Workload::OneShot];
    options.record_size = 1000;
    options.lengths = vec![5];
    let finds_last = Contender::new("last", |it| {
        Some(FindsLast(Spoiled(it.to_vec(), |_, _| {})))
    });
    let blind_once = contender("blind", |_, _| {}).one_shot(|_, _| None);
    let (outcome, _) = run(
        &options,
        vec![contender("plain", |_, _| {}), finds_last, blind_once],
    );
    let wrong: Vec<_> = outcome
        .failures()
        .map(|row| format!("{} {}", row.algorithm, row.workload))
        .collect();
    assert_eq!(
        wrong,
        [
            "last records",
            "last restart",
            "last one-shot",
            "blind one-shot"
        ]
    );
}

/// A sleep lasts at least as long as asked, so these bounds hold on any machine.
#[test]
fn a_slow_set_up_is_timed_on_a_sample_and_scaled_up() {
    let folder = Folder::new();
    let mut options = options(&folder);
    options.workloads = vec![Workload::OneShot];
    let sleeper = Contender::new("sleeper", |pattern| {
        std::thread::sleep(std::time::Duration::from_millis(1));
        Some(Spoiled(pattern.to_vec(), |_, _| {}))
    });
    let (outcome, _) = run(&options, vec![sleeper]);
    let [kmp, sleeper] = &outcome.results.records[..] else {
        panic!("expected two rows")
    };
    assert!(sleeper.sampling >= Some(64), "{sleeper:?}");
    assert!(
        sleeper.search_ns >= Some(sleeper.records.unwrap() * 1_000_000),
        "{sleeper:?}"
    );
    assert_eq!(sleeper.matches, kmp.matches);
}
