//! Whether a published name means the published loop: ours against the book's, as C plug-ins.

use std::path::Path;
use std::time::Duration;

use needlemap::corpus::Corpus;
use needlemap::harness::internals::compile_plugin;
use needlemap::harness::{self, Contender, Mode, Options};

const ALGORITHMS: [&str; 2] = ["shift-or", "horspool"];

pub fn run() {
    let mut options = Options::default();
    options.corpora = [2, 4, 16, 256]
        .map(Corpus::Random)
        .into_iter()
        .chain([Corpus::English])
        .collect();
    options.lengths = vec![2, 8, 32, 64];
    options.algorithms = Some(ALGORITHMS.map(str::to_owned).into());
    options.mode = Mode::Count;
    options.out = Path::new(env!("CARGO_TARGET_TMPDIR")).join("book");
    std::fs::create_dir_all(&options.out).unwrap();
    let plugins = ALGORITHMS.map(|name| {
        let source = format!(
            "{}/benches/targets/book/{name}.c",
            env!("CARGO_MANIFEST_DIR")
        );
        let library = options.out.join(format!("{name}.so"));
        compile_plugin(source.as_ref(), &library, true, &[]).unwrap();
        Contender::plugin(&format!("{name} in C"), &library, Duration::from_secs(10)).unwrap()
    });
    let rows = harness::run(&options, plugins.into(), |_| {})
        .unwrap()
        .results
        .records;

    println!(
        "Each figure is our speed ÷ that of the book's loop in C, over m = 2 to 64 in English and in random \
         text with σ = 2 to 256.\n\n| algorithm | mean | lowest cell | highest cell |\n|---|--:|--:|--:|"
    );
    for name in ALGORITHMS {
        let [ours, theirs] = [name, &format!("{name} in C")].map(|name| {
            let own = rows.iter().filter(|row| row.algorithm == name);
            Vec::from_iter(own.map(|row| row.gb_per_s().expect("it has found every match")))
        });
        let mut ratios =
            Vec::from_iter(ours.iter().zip(theirs).map(|(ours, theirs)| ours / theirs));
        ratios.sort_by(f64::total_cmp);
        let mean = (ratios.iter().map(|it| it.ln()).sum::<f64>() / ratios.len() as f64).exp();
        println!(
            "| {name} | {mean:.2} | {:.2} | {:.2} |",
            ratios[0],
            ratios[ratios.len() - 1]
        );
    }
}
