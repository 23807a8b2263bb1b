//! Users' names stay plain text, in files and as file names.

use needlemap::harness::{Metric, Results};
use needlemap::report;

use crate::{Plots, assert_contains, row};

#[test]
fn markup_in_names_is_escaped_in_every_format() {
    let name = r#"=<b>&"a",|_%\"#;
    let corpus = format!("file:{name}");
    let plots = Plots::of(vec![
        row(&corpus, 8, "</script>", 1000),
        row(&corpus, 8, "[x]\n\u{1}", 2000),
    ]);
    assert_eq!(
        plots.count("map-all.svg", r"=&lt;b&gt;&amp;&quot;a&quot;,|_%\"),
        1
    );
    assert_contains(
        &plots.read("tables.md"),
        r#"| =&lt;b&gt;&amp;"a",\|\_%\\ | &lt;/script&gt; |"#,
    );
    let latex = plots.read("tables.tex");
    assert_contains(
        &latex,
        r#"=\textless{}b\textgreater{}\&\texttt{"}a\texttt{"},\textbar{}\_\%\textbackslash{} &"#,
    );
    assert_contains(&latex, "\n{[}x{]}?? &");
    assert_eq!(plots.read("report.html").matches("</script>").count(), 2);
    for file in plots
        .files("")
        .iter()
        .filter(|file| !file.ends_with(".png"))
    {
        assert!(
            !plots.read(file).contains("<b>") && !plots.read(file).contains('\u{1}'),
            "{file}"
        );
    }
}

#[test]
fn names_cannot_drive_the_terminal() {
    let results = Results::new(vec![row("file:\u{1b}[2J", 8, "a\rb", 1000)], None);
    let table = report::winners_table(&results, Metric::Time);
    assert_contains(&table, "\u{FFFD}[2J  a\u{FFFD}b");
}

#[test]
fn every_text_gets_a_file_of_its_own_inside_the_folder() {
    let long = format!("file:{}", "n".repeat(300));
    let corpora = [
        "dna",
        "file:dna",
        "file:../a/x",
        "file:../b/x",
        "file:A X",
        "file:../..",
        "file:文",
        &long,
    ];
    let plots = Plots::of(
        corpora
            .map(|corpus| row(corpus, 8, "memchr", 1000))
            .to_vec(),
    );
    let title = |chart: &String| plots.labels(chart).swap_remove(0);
    let titles: std::collections::BTreeSet<String> =
        plots.files(".svg").iter().map(title).collect();
    assert_eq!(plots.files(".png").len(), corpora.len());
    assert_eq!(titles.len(), corpora.len(), "{titles:?}");
    assert!(titles.contains("Throughput on a/x") && titles.contains("Throughput on b/x"));
}
