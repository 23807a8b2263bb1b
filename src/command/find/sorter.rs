//! Sorts any number of matches in bounded memory: sorted runs go to temporary files, and are merged.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, Write};
use std::ops::Range;

use super::printer::EarlyEnd;

/// The bytes of the matches that are sorted in memory.
const RUN_SIZE: usize = 8 << 20;
/// So many runs of one length are merged into one, which bounds the open files and their buffers.
const FAN_IN: usize = 32;

/// The fields are in the order by which a scan sorts its matches.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key {
    pub record: u32,
    pub end: u64,
    pub start: u64,
    pub needle: u64,
}

/// Takes a match and what was pushed with it.
type OnSorted<'a> = dyn FnMut(Key, &[u8]) -> Result<(), EarlyEnd> + 'a;

pub(super) struct Sorter<const SIZE: usize = RUN_SIZE> {
    /// Each with the place of its label.
    matches: Vec<(Key, Range<usize>)>,
    labels: Vec<u8>,
    /// Each after the number of merges that made it. The numbers descend.
    runs: Vec<(u32, File)>,
    failure: Option<EarlyEnd>,
    /// Only so many of the first matches are needed.
    wanted: u64,
}

impl<const SIZE: usize> Sorter<SIZE> {
    pub(super) fn new(wanted: u64) -> Self {
        Self {
            matches: Vec::new(),
            labels: Vec::new(),
            runs: Vec::new(),
            failure: None,
            wanted,
        }
    }

    pub(super) fn push(&mut self, key: Key, label: &[u8]) {
        if self.failure.is_none() {
            self.matches
                .push((key, self.labels.len()..self.labels.len() + label.len()));
            self.labels.extend_from_slice(label);
            if self.matches.len() as u64 / 2 > self.wanted.max(64) {
                self.drop_unwanted();
            }
            if size_of_val(&self.matches[..]) + self.labels.len() >= SIZE {
                self.failure = self.spill().err();
            }
        }
    }

    fn drop_unwanted(&mut self) {
        self.matches
            .select_nth_unstable_by_key(self.wanted as usize, |it| it.0);
        self.matches.truncate(self.wanted as usize);
        let labels = std::mem::take(&mut self.labels);
        for (_, label) in &mut self.matches {
            self.labels.extend_from_slice(&labels[label.clone()]);
            *label = self.labels.len() - label.len()..self.labels.len();
        }
    }

    /// Hands over the matches in ascending order.
    pub(super) fn for_each(mut self, on_match: &mut OnSorted<'_>) -> Result<(), EarlyEnd> {
        if let Some(failure) = self.failure {
            return Err(failure);
        } else if self.runs.is_empty() {
            return self.drain(on_match);
        }
        self.spill()?;
        merge(self.runs, on_match)
    }

    fn drain(&mut self, on_match: &mut OnSorted<'_>) -> Result<(), EarlyEnd> {
        self.matches.sort_unstable_by_key(|it| it.0);
        (self.matches.drain(..)).try_for_each(|(key, label)| on_match(key, &self.labels[label]))?;
        self.labels.clear();
        Ok(())
    }

    fn spill(&mut self) -> Result<(), EarlyEnd> {
        let mut run = (0, write_run(|on_match| self.drain(on_match))?);
        while let Some(first) = self
            .runs
            .len()
            .checked_sub(FAN_IN - 1)
            .filter(|&it| self.runs[it].0 == run.0)
        {
            let (merges, mut parts) = (run.0 + 1, self.runs.split_off(first));
            parts.push(run);
            run = (merges, write_run(|on_match| merge(parts, on_match))?);
        }
        self.runs.push(run);
        Ok(())
    }
}

fn write_run(
    fill: impl FnOnce(&mut OnSorted<'_>) -> Result<(), EarlyEnd>,
) -> Result<File, EarlyEnd> {
    let mut file = BufWriter::new(tempfile::tempfile().map_err(EarlyEnd::of_temporary_file)?);
    fill(&mut |key, label| {
        let both = u64::from(key.record) << 32 | label.len() as u64;
        let numbers = [both, key.end, key.start, key.needle].map(u64::to_le_bytes);
        let parts = [numbers.as_flattened(), label];
        parts
            .iter()
            .try_for_each(|part| file.write_all(part))
            .map_err(EarlyEnd::of_temporary_file)
    })?;
    file.rewind().map_err(EarlyEnd::of_temporary_file)?;
    Ok(file.into_parts().0)
}

fn read_match(run: &mut BufReader<File>, label: &mut Vec<u8>) -> io::Result<Option<Key>> {
    if run.fill_buf()?.is_empty() {
        return Ok(None);
    }
    let mut numbers = [[0; 8]; 4];
    run.read_exact(numbers.as_flattened_mut())?;
    let [both, end, start, needle] = numbers.map(u64::from_le_bytes);
    let (record, len) = ((both >> 32) as u32, both as u32);
    label.resize(len as usize, 0);
    run.read_exact(label)?;
    Ok(Some(Key {
        record,
        end,
        start,
        needle,
    }))
}

fn merge(runs: Vec<(u32, File)>, on_match: &mut OnSorted<'_>) -> Result<(), EarlyEnd> {
    let mut runs: Vec<_> = runs
        .into_iter()
        .map(|run| (BufReader::new(run.1), Vec::new()))
        .collect();
    let next = |i: usize, (run, label): &mut (_, _)| {
        Ok(read_match(run, label)
            .map_err(EarlyEnd::of_temporary_file)?
            .map(|key| Reverse((key, i))))
    };
    let mut heads = BinaryHeap::new();
    for (i, run) in runs.iter_mut().enumerate() {
        heads.extend(next(i, run)?);
    }
    while let Some(Reverse((key, i))) = heads.pop() {
        on_match(key, &runs[i].1)?;
        heads.extend(next(i, &mut runs[i])?);
    }
    Ok(())
}

#[test]
fn runs_of_several_lengths_merge_in_order() {
    const COUNT: u64 = 5003;
    let mut sorter = Sorter::<130>::new(u64::MAX);
    for end in (0..COUNT).map(|i| i * 77 % COUNT) {
        sorter.push(
            Key {
                record: 0,
                end,
                start: 0,
                needle: 0,
            },
            end.to_string().as_bytes(),
        );
    }
    assert!(sorter.runs[0].0 == 2 && sorter.runs.len() < 3 * FAN_IN);
    let mut labels = Vec::new();
    let ended = sorter.for_each(&mut |_, label| {
        labels.push(str::from_utf8(label).unwrap().parse::<u64>().unwrap());
        Ok(())
    });
    assert!(ended.is_ok() && labels.into_iter().eq(0..COUNT));
}
