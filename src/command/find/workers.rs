//! Parsing and searching batches on several threads. Their output is collected in the order of the
//! batches, so it is that of one thread.

use std::thread;

use super::output::{Buffered, EarlyEnd, Printer};
use super::search::FileSearch;
use crate::input::{Batch, Batches, Pool};

pub(super) fn search(
    search: &FileSearch<'_>,
    batches: &mut Batches<'_>,
    output: &mut Printer<'_>,
) -> Result<(), EarlyEnd> {
    let style = output.style();
    let work = |(batch, found): &mut (Batch, Buffered)| {
        batch.parse();
        Printer::in_memory(style, found, |output| search.batch(batch, output));
    };
    thread::scope(|scope| {
        let spawn = |work| thread::Builder::new().spawn_scoped(scope, work).map(drop);
        let mut pool = Pool::new(search.find.threads, spawn, &work).map_err(EarlyEnd::Read)?;
        let mut job = <(Batch, Buffered)>::default();
        loop {
            while pool.has_room() && batches.fill(&mut job.0) {
                pool.send(std::mem::take(&mut job));
            }
            let Some(done) = pool.receive() else {
                return Ok(());
            };
            job = done;
            if !batches.accept(&mut job.0) {
                work(&mut job);
            }
            output.append(&job.1)?;
            batches.check().map_err(EarlyEnd::Read)?;
        }
    })
}
