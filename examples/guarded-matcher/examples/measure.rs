//! `measure OUT` times the matcher, checks its answers, and writes `OUT/results/single.csv`.

use guarded_matcher::Raita;
use needlemap::corpus::Corpus;
use needlemap::harness::{self, Contender, Event, Matcher, Options, Sink};

struct Measured(Raita);

impl Matcher for Measured {
    fn search(&mut self, text: &[u8], sink: &mut impl Sink) {
        self.0.search(text, |start| sink.push(start));
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut options = Options::default();
    options.out = std::env::args_os().nth(1).ok_or("name a folder")?.into();
    // Choose texts and lengths like those of your users.
    options.corpora = vec![Corpus::Dna, Corpus::English];
    options.lengths = vec![8, 16, 64];
    options.size = Some(256 << 10);
    options.patterns = Some(16);
    // Code that your change does not touch shows how noisy the machine is.
    options.algorithms = Some(vec!["horspool".into(), "memchr".into()]);

    let raita = Contender::new("raita", |pattern| Raita::new(pattern).map(Measured));
    // A wrong answer is stored with the results, and fails the comparison.
    let outcome = harness::run(&options, vec![raita], |event| {
        if let Event::Note(note) = event {
            eprintln!("{note}");
        }
    })?;
    // But it never replaces an earlier run, which must not then be compared in its place.
    outcome.plots.ok_or("the matcher failed")?;
    Ok(())
}
