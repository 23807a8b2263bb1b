//! Which algorithm a user is told to use.

use needlemap::harness::internals::{Single, advice, advise};
use needlemap::harness::{Options, Results};

use crate::support::Folder;

/// One cell for each workload. An interval reaches 5% either way.
fn results(rows: &[(&str, &str, u64)]) -> Results {
    let mut csv = "corpus,text_bytes,m,workload,algorithm,peer,isa,status,search_ns,search_ns_low,search_ns_high\n".to_owned();
    for (workload, name, ns) in rows {
        let (peer, low, high) = (*name == "memchr", ns - ns / 20, ns + ns / 20);
        csv += &format!("dna,4096,8,{workload},{name},{peer},avx2,ok,{ns},{low},{high}\n");
    }
    let folder = Folder::new();
    folder.write("run.csv", csv);
    Results::read(folder.path("run.csv")).unwrap()
}

#[track_caller]
fn assert_says(advice: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| advice.contains(part)), "{advice}");
}

#[test]
fn only_a_clear_winner_is_advised_in_place_of_auto() {
    let advice = |ns| {
        advice(&results(&[
            ("scan", "auto", ns),
            ("scan", "kmp-simd", 100),
            ("scan", "memchr", 50),
        ]))
    };
    assert_says(
        &advice(150),
        &[
            "For scan in dna",
            "use kmp-simd: 1.50× as fast as auto.",
            "memchr is 2.00× as fast",
            "Algorithm::KMP_SIMD).build(pattern)",
        ],
    );
    assert_says(
        &advice(104),
        &[
            "use auto: 0.96× as fast as kmp-simd (a tie)",
            "Finder::new(pattern)",
        ],
    );
}

#[test]
fn a_winner_is_not_advised_if_it_slows_single_records() {
    let for_scan = |ns| {
        let rows = [
            ("scan", "auto", 150),
            ("scan", "bit-planes", 100),
            ("records", "auto", 100),
            ("records", "bit-planes", ns),
        ];
        let advice = advice(&results(&rows));
        advice[..advice.find("For records").unwrap()].to_owned()
    };
    assert_says(
        &for_scan(2500),
        &[
            "use auto: bit-planes is 1.50×",
            "25.00× in records",
            "Finder::new(pattern)",
        ],
    );
    assert_says(
        &for_scan(90),
        &[
            "use bit-planes",
            "0.90× in records",
            "Algorithm::BIT_PLANES",
        ],
    );
}

#[test]
fn without_auto_no_other_algorithm_is_advised() {
    assert_says(
        &advice(&results(&[("scan", "kmp", 100)])),
        &["auto was not measured", "Finder::new(pattern)"],
    );
}

#[test]
fn a_winner_is_first_timed_in_the_workloads_that_the_run_lacks() {
    let mut options = Options::default();
    (options.corpora, options.lengths) = (vec!["dna".parse().unwrap()], vec![8]);
    options.size = Some(4096);
    let results = results(&[("scan", "auto", 150), ("scan", "kmp", 100)]);
    let advice = advise(&mut Single, &options, &results);
    assert_says(
        &advice,
        &[
            "× in absent",
            "× in records",
            "× in restart",
            "× in one-shot",
        ],
    );
    assert_eq!(advice.matches("For ").count(), 1);

    // A folder stands for any file that cannot be read twice.
    let folder = Folder::new();
    options.pattern_file = Some(folder.path(""));
    let advice = advise(&mut Single, &options, &results);
    assert_says(
        &advice,
        &[
            "could not be timed on single records",
            "Finder::new(pattern)",
        ],
    );
}
