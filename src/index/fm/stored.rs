//! The FM-index in a file. The checkpoints are not stored: they are counted again on reading.

use std::io;
use std::path::Path;

use super::FmIndex;
use super::blocks::Blocks;
use super::build::{GROUPS, SAMPLE_RATES};
use super::layout::AnyLayout;
use super::rare::{END, RareRun};
use super::samples::{PAGE, SampledSuffixes};
use crate::index::Error;
use crate::index::file::{self, Reader, StoredKind, damaged, ensure};
use crate::index::packed::Packed;
use crate::index::text::Records;

impl FmIndex {
    /// Writes a file for [`load`](crate::index::load). An earlier file is replaced whole or not at all.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let Self {
            records,
            blocks,
            samples,
            ..
        } = self;
        file::save(path.as_ref(), StoredKind::FmIndex, |file| {
            records.write(file)?;
            let runs = blocks
                .rare
                .runs()
                .flat_map(|run| [run.start, run.len, run.symbol]);
            file.numbers(&[blocks.layout.groups as u64, samples.rate.into()])?;
            file.list(&blocks.alphabet)?;
            file.list(&blocks.planes())?;
            file.list(&Vec::from_iter(runs))?;
            file.list(&samples.before_page)?;
            file.list(&samples.places)?;
            file.list(&samples.starts.bytes)
        })
    }

    pub(in crate::index) fn read(mut file: Reader, records: Records) -> io::Result<Self> {
        let [groups, rate] = file
            .numbers()?
            .map(|it| usize::try_from(it).unwrap_or(usize::MAX));
        let (alphabet, planes, runs) =
            (file.list::<u8>()?, file.list::<u64>()?, file.list::<u32>()?);
        let (before_page, places, starts) = (file.list()?, file.list()?, file.list()?);
        file.finish()?;
        ensure(GROUPS.contains(&groups) && SAMPLE_RATES.contains(&rate))?;
        let rows = records.len + 1;

        let (count, largest) = SampledSuffixes::measure(records.len, rate as u32);
        let starts = Packed::from_bytes(starts, count, largest).ok_or_else(damaged)?;
        let samples = SampledSuffixes {
            rate: rate as u32,
            before_page,
            places,
            starts,
        };
        ensure(
            samples.before_page.len() == rows.div_ceil(PAGE) + 1 && samples.before_page.is_sorted(),
        )?;
        ensure(
            samples.places.len() == count && samples.before_page.last() == Some(&(count as u32)),
        )?;
        ensure(samples.rows().all(|row| row < rows))?;

        let mut has_code = [false; END as usize + 1];
        ensure(
            alphabet
                .iter()
                .all(|&byte| !std::mem::replace(&mut has_code[usize::from(byte)], true)),
        )?;
        ensure(alphabet.len() >= 4 && alphabet.len().is_power_of_two())?;
        let bits = alphabet.len().ilog2() as usize;
        ensure(planes.len() == rows.div_ceil(64) * bits)?;

        let runs = runs
            .as_chunks()
            .0
            .iter()
            .map(|&[start, len, symbol]| RareRun { start, len, symbol });
        let (runs, mut free) = (Vec::from_iter(runs), 0);
        for run in &runs {
            ensure(run.start >= free && u64::from(run.start) + u64::from(run.len) <= rows as u64)?;
            ensure(run.len > 0 && has_code.get(run.symbol as usize) == Some(&false))?;
            let is_code_0 = |row: u32| {
                planes[row as usize / 64 * bits..][..bits]
                    .iter()
                    .all(|it| it >> (row % 64) & 1 == 0)
            };
            ensure(run.rows().all(is_code_0))?;
            free = run.rows().end;
        }

        let layout = AnyLayout { bits, groups };
        let blocks = Blocks::new(
            layout,
            rows as u32,
            alphabet,
            &planes,
            &runs,
            samples.rows(),
        );
        Ok(Self::assemble(
            records,
            blocks.map_err(io::Error::other)?,
            samples,
        ))
    }
}
