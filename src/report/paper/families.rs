//! Variants of one algorithm, folded into a contender that is the best of them in each cell.

use std::collections::HashMap;

use crate::harness::results::{Cell, CellKey, Metric, Record, Results};
use crate::order::ascending;
use crate::report::error::Error;

pub struct Folded<'a> {
    pub original: &'a Results,
    pub results: Results,
    /// By a member's name: its family, and its parameter.
    members: HashMap<&'a str, (&'a str, &'a str)>,
    /// The parameter of the member that stands for a family in a cell.
    parameters: HashMap<(CellKey<'a>, &'a str), &'a str>,
}

impl<'a> Folded<'a> {
    /// A contender joins the first of the `families` that it fits.
    pub fn new(original: &'a Results, families: &'a [(String, String)]) -> Result<Self, Error> {
        let (names, mut members) = (names(original), HashMap::new());
        for (family, globs) in families {
            for glob in globs.split(',').map(str::trim) {
                let fitting = Vec::from_iter(names.iter().filter(|name| fits(name, glob)));
                fitting.first().ok_or_else(|| no_such(glob, &names))?;
                for &name in fitting {
                    members
                        .entry(name)
                        .or_insert((&family[..], parameter(name, glob, family)));
                }
            }
        }
        let is_taken =
            |name: &&String| names.contains(&&name[..]) && !members.contains_key(&name[..]);
        if let Some(name) = families.iter().map(|it| &it.0).find(is_taken) {
            return Err(Error::FamilyName(name.clone()));
        }
        let results = original.filtered(|row| !members.contains_key(&row.algorithm[..]));
        let mut folded = Self {
            original,
            results,
            members,
            parameters: HashMap::new(),
        };
        for cell in original.cells() {
            for family in ascending(families.iter().map(|it| &it.0[..])) {
                folded.fold(&cell, family);
            }
        }
        Ok(folded)
    }

    /// If no member has a time, one that failed says more than one that declined.
    fn fold(&mut self, cell: &Cell<'a>, family: &'a str) {
        let is_member = |row: &Record| {
            self.members
                .get(&row.algorithm[..])
                .is_some_and(|it| it.0 == family)
        };
        let rows = || cell.records.iter().copied().filter(|row| is_member(row));
        let best = cell
            .ranking(Metric::Time, is_member)
            .winner()
            .map(|it| it.record);
        if let Some(row) = best
            .or(rows().find(|it| it.status.is_failure()))
            .or(rows().next())
        {
            self.parameters
                .insert((cell.key, family), self.members[&row.algorithm[..]].1);
            let algorithm = family.to_owned();
            self.results.records.push(Record {
                algorithm,
                ..row.clone()
            });
        }
    }

    /// The family of this contender, or else itself.
    pub fn shown_as<'n>(&'n self, name: &'n str) -> &'n str {
        self.members.get(name).map_or(name, |it| it.0)
    }

    /// The same for a name that a user gave, which may also be a family's.
    pub fn row_of<'n>(&'n self, name: &'n str) -> Result<&'n str, Error> {
        let known = names(&self.results);
        let found = [name, self.shown_as(name)]
            .into_iter()
            .find(|it| known.contains(it));
        found.ok_or_else(|| no_such(name, &known))
    }

    /// Which member this row of a family is. Empty for other rows.
    pub fn parameter_of(&self, row: &Record) -> String {
        let key = (CellKey::of(row), &row.algorithm[..]);
        self.parameters
            .get(&key)
            .map(|it| it.to_string())
            .unwrap_or_default()
    }

    /// The members of the family with this `name`, if it is one.
    pub fn members_of(&self, name: &str) -> Vec<&'a str> {
        ascending(
            self.members
                .iter()
                .filter(|it| it.1.0 == name)
                .map(|it| *it.0),
        )
    }
}

fn names(results: &Results) -> Vec<&str> {
    ascending(results.records.iter().map(|row| &row.algorithm[..]))
}

fn no_such(name: &str, known: &[&str]) -> Error {
    let (name, known) = (name.to_owned(), known.join(", "));
    Error::NoSuchContender { name, known }
}

/// Whether `name` fits a pattern in which `*` stands for any characters, and `?` for one.
fn fits(name: &str, glob: &str) -> bool {
    let name = Vec::from_iter(name.chars());
    // Whether the glob so far fits the first so many characters.
    let mut reached = Vec::from_iter((0..=name.len()).map(|count| count == 0));
    for symbol in glob.chars() {
        let step = |count: usize| match symbol {
            '*' => reached[..=count].contains(&true),
            _ => count > 0 && reached[count - 1] && [name[count - 1], '?'].contains(&symbol),
        };
        reached = (0..=name.len()).map(step).collect();
    }
    reached[name.len()]
}

/// What tells a member from the others: its name without the parts that the `glob` or the `family` spell out.
fn parameter<'n>(name: &'n str, glob: &str, family: &str) -> &'n str {
    let wildcards = ['*', '?'];
    let rest = match glob.split_once(wildcards).zip(glob.rsplit_once(wildcards)) {
        Some(((head, _), (_, tail))) => &name[head.len()..name.len() - tail.len()],
        None => name.strip_prefix(family).unwrap_or(name),
    };
    rest.trim_matches(['-', '_', '.', ' '])
}

#[test]
fn a_parameter_is_what_the_wildcards_stand_for() {
    for (name, glob, expected) in [
        ("hc3", "hc*", Some("3")),
        ("hc", "hc*", Some("")),
        ("hc-12", "hc*", Some("12")),
        ("shc3", "hc*", None),
        ("hc12", "hc?", None),
        ("é4-q", "?4*q", Some("é4")),
        ("hc4", "hc4", Some("4")),
        ("tbm", "tbm", Some("tbm")),
    ] {
        assert_eq!(
            fits(name, glob).then(|| parameter(name, glob, "hc")),
            expected
        );
    }
}
