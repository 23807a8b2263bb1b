//! Parsing and searching batches on several threads. Their output is collected in the order of the
//! batches, so it is that of one thread.

use std::collections::VecDeque;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread;

use super::collector::Collector;
use super::line::LineStyle;
use super::printer::{Chunk, EarlyEnd, Printer};
use super::search::FileSearch;
use crate::input::{Batch, Batches, Pool};

/// A worker waits when a batch has so many chunks that are not yet written.
const MOST_WAITING: usize = 16;

type Job = (Batch, Option<SyncSender<Chunk>>);

pub(super) fn search(
    search: &FileSearch<'_>,
    style: LineStyle<'_>,
    batches: &mut Batches<'_>,
    collector: &mut Collector<'_, '_>,
) -> Result<(), EarlyEnd> {
    let wanted = search.find.max_count.unwrap_or(u64::MAX);
    let work = |(batch, sender): &mut Job| {
        batch.parse();
        let sender = sender.take().expect("a job comes with one");
        let mut send = |chunk| sender.send(chunk).map_err(|_| EarlyEnd::Enough);
        let ended = Printer::run(style, wanted, &mut send, |it| {
            search.batch(batch, false, it)
        });
        if let Err(EarlyEnd::Read(error)) = ended {
            let _ = sender.send(Chunk {
                error: Some(error),
                ..Chunk::default()
            });
        }
    };
    thread::scope(|scope| {
        let spawn = |work| thread::Builder::new().spawn_scoped(scope, work).map(drop);
        let mut pool = Pool::new(search.find.threads, spawn, &work).map_err(EarlyEnd::Read)?;
        let (mut batch, mut outputs) = (Batch::default(), VecDeque::new());
        loop {
            while pool.has_room() && batches.fill(&mut batch) {
                let (sender, receiver) = sync_channel(MOST_WAITING);
                pool.send((std::mem::take(&mut batch), Some(sender)));
                outputs.push_back(receiver);
            }
            let (Some(chunks), is_void) = (outputs.pop_front(), batches.will_change_next()) else {
                return Ok(());
            };
            if !is_void {
                chunks.iter().try_for_each(|chunk| collector.take(chunk))?;
            }
            drop(chunks);
            batch = pool.receive().expect("it has been sent").0;
            batches.accept(&mut batch);
            if is_void {
                collector.search(&batch)?;
            }
            batches.check().map_err(EarlyEnd::Read)?;
        }
    })
}
