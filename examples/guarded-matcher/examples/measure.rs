//! Puts the matcher on needlemap's harness. `map versus` times two builds of this program in turns,
//! and `map check` looks for wrong answers. Run by itself, it writes `results/single.csv`.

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
    options.out = std::env::args_os().nth(1).unwrap_or(".".into()).into();
    // Choose texts and lengths like those of your users.
    options.corpora = vec![Corpus::Dna, Corpus::English];
    options.lengths = vec![8, 16, 64];
    options.size = Some(256 << 10);
    options.patterns = Some(16);
    // Its rivals in `results/single.csv`. `map versus` times only your own matchers.
    options.algorithms = Some(vec!["horspool".into(), "memchr".into()]);

    let raita = Contender::new("raita", |pattern| Raita::new(pattern).map(Measured));
    let outcome = harness::run(&options, vec![raita], |event| {
        if let Event::Note(note) = event {
            eprintln!("{note}");
        }
    })?;
    match outcome.failures().next() {
        None => Ok(()),
        Some(row) => Err(format!("{} is marked `{}`", row.algorithm, row.status).into()),
    }
}
