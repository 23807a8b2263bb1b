//! `map export`.

use needlemap::harness::Status;
use serde_json::Value;

use crate::support::{Folder, sample};

fn export(folder: &Folder, args: &str) -> Value {
    folder.map(&format!("export {args}")).exits(0).json()
}

#[test]
fn each_service_gets_the_throughput_and_its_interval() {
    let folder = Folder::new();
    folder.store("run.csv", |_| {});
    let name = "horspool: random:64, m = 4, 1048576 bytes";
    let is_near = |value: &Value, expected: f64| (value.as_f64().unwrap() - expected).abs() < 1e-4;

    let list = export(&folder, "run.csv --format github-action-benchmark");
    assert_eq!(list.as_array().unwrap().len(), 28);
    assert!(list[0]["name"] == name && list[0]["unit"] == "GB/s");
    assert!(is_near(&list[0]["value"], 1.0767));
    assert!(list[0]["range"].as_str().unwrap().starts_with("± 0.137"));

    let measures = &export(&folder, "run.csv --format bencher")[name];
    let metric = &measures["gigabytes-per-second"];
    assert_eq!(&measures["throughput"], metric);
    assert!(is_near(&metric["value"], 1.0767));
    assert!(is_near(&metric["lower_value"], 0.94784) && is_near(&metric["upper_value"], 1.2231));
}

#[test]
fn no_two_rows_share_a_name() {
    let folder = Folder::new();
    for name in ["v2.csv", "v2-multi.csv", "v1-index.csv"] {
        std::fs::copy(sample(name), folder.path(name)).unwrap();
        let timed = folder
            .rows(name)
            .into_iter()
            .filter(|row| row.gb_per_s().is_some());
        let names = export(&folder, &format!("{name} --format bencher"));
        assert_eq!(names.as_object().unwrap().len(), timed.count());
    }
}

#[test]
fn rows_without_a_time_are_left_out_with_a_word() {
    let folder = Folder::new();
    folder.store("some.csv", |row| {
        if row.algorithm == "bom" {
            row.status = Status::Wrong;
        }
    });
    let ran = folder.map("export some.csv --format bencher").exits(0);
    assert!(ran.stderr.contains("bom (wrong)") && !ran.stdout.contains("bom"));
    folder.store("none.csv", |row| row.status = Status::Unsupported);
    folder
        .map("export none.csv --format bencher")
        .refuses(&["no row has a time"]);
}
