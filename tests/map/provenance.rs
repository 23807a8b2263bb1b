//! Texts and plug-ins that change between runs, or only their names.

use crate::support::Folder;

/// Measures `corpus` into the folder `out`, and gives the path of the results.
fn measure(folder: &Folder, corpus: &str, lengths: &str, out: &str) -> String {
    let run = format!("--quick --algos kmp --corpus {corpus} --lengths {lengths} --out {out}");
    folder.measure(&run).exits(0);
    format!("{out}/results/single.csv")
}

#[test]
fn a_text_that_has_changed_is_named() {
    let folder = Folder::new();
    folder.write("c.txt", "one text ".repeat(500));
    let old = measure(&folder, "file:c.txt", "4", "old");
    folder.write("c.txt", "two words".repeat(500));
    let [same_cell, other_cell] = ["4", "8"].map(|m| measure(&folder, "file:c.txt", m, m));
    for command in [
        format!("compare {old} {same_cell}"),
        format!("plot {old} {other_cell}"),
    ] {
        folder
            .map(&command)
            .says(&["warning", "file:c.txt has other contents"]);
    }
}

#[test]
fn two_spellings_of_one_path_are_one_text() {
    let folder = Folder::new();
    folder.write("t.txt", "one text ".repeat(500));
    let old = measure(&folder, "file:t.txt", "4", "old");
    let new = measure(&folder, "file:./t.txt", "4", "new");
    let json = folder
        .map(&format!("compare {old} {new} --format json"))
        .json();
    assert_eq!(json["algorithms"][0]["cells"].as_array().unwrap().len(), 1);

    let other = measure(&folder, "dna --size 4KiB", "4", "other");
    folder
        .map(&format!("compare {old} {other}"))
        .refuses(&["file:t.txt", "dna"]);
}

#[cfg(unix)]
#[test]
fn a_plug_in_is_recorded_and_a_changed_one_not_resumed() {
    let folder = Folder::new();
    let run = "--quick --size 4KiB --corpus dna --lengths 4 --algos kmp --plugin mine=mine.so";
    folder.plugin("mine", "");
    folder.measure(run).exits(0);
    let json: serde_json::Value =
        serde_json::from_str(&folder.read("results/single.json")).unwrap();
    let field = |name: &str| json["plugins"]["mine"][name].as_str().unwrap();
    assert!(
        field("checksum").contains("CRC-32") && field("flags").contains("-O3"),
        "{json}"
    );
    assert!(
        field("compiler").contains(|c: char| c.is_ascii_digit()),
        "{json}"
    );

    folder.measure(&format!("{run} --resume")).exits(0);
    folder.plugin("mine", "if (m > 99) return -1");
    folder
        .measure(&format!("{run} --resume"))
        .refuses(&["the plug-in mine has changed"]);
}
