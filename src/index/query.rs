//! The one interface of all indexes, built on the little that each has to provide.

use super::text::Records;
use super::{Error, Position};

/// The questions that every index answers. Overlapping matches all count.
///
/// Each fails if its query is empty, or has a length that a [`KmerTable`](super::KmerTable) was not
/// built for. Only this crate implements the trait.
pub trait TextIndex: Sealed + Send + Sync {
    /// Whether `query` occurs.
    fn contains(&self, query: &[u8]) -> Result<bool, Error>;

    /// How often it occurs.
    fn count(&self, query: &[u8]) -> Result<usize, Error>;

    /// Its earliest position.
    fn first(&self, query: &[u8]) -> Result<Option<Position>, Error>;

    /// Its latest position.
    fn last(&self, query: &[u8]) -> Result<Option<Position>, Error>;

    /// Any `k` of its positions, or all if there are fewer, in no particular order.
    fn any(&self, query: &[u8], k: usize) -> Result<Vec<Position>, Error>;

    /// All its positions, ascending.
    fn all(&self, query: &[u8]) -> Result<Vec<Position>, Error>;

    /// The count of each query. An FM-index answers a batch several times faster than one by one.
    fn count_many(&self, queries: &[&[u8]]) -> Result<Vec<usize>, Error>;

    /// Calls `found` with a query's index and a position, for all positions of all queries, in no
    /// particular order.
    fn locate_many(
        &self,
        queries: &[&[u8]],
        found: &mut dyn FnMut(usize, Position),
    ) -> Result<(), Error>;

    /// The number of records in the text.
    fn record_count(&self) -> usize;

    /// The name given to [`Text::push_record`](super::Text::push_record), if there is such a record.
    fn record_name(&self, record: usize) -> Option<&[u8]>;

    /// The bytes that this index holds, with the text if it keeps that.
    fn memory_bytes(&self) -> usize;
}

pub trait Sealed {
    #[doc(hidden)]
    fn records(&self) -> &Records;
}

/// An index of the joined text. Its queries are never empty.
pub(super) trait JoinedIndex: Sealed + Send + Sync {
    /// The only length of query that it takes.
    fn query_len(&self) -> Option<usize> {
        None
    }

    /// Appends up to `limit` offsets at which `query` stands, in any order.
    fn offsets(&self, query: &[u8], limit: usize, out: &mut Vec<u32>);

    fn occurrences(&self, query: &[u8]) -> usize;

    /// The least and the greatest offset.
    fn extremes(&self, query: &[u8]) -> Option<[u32; 2]> {
        let mut offsets = Vec::new();
        self.offsets(query, usize::MAX, &mut offsets);
        Some([*offsets.iter().min()?, *offsets.iter().max()?])
    }

    fn occurrences_of_many(&self, queries: &[&[u8]]) -> Vec<usize> {
        queries
            .iter()
            .map(|query| self.occurrences(query))
            .collect()
    }

    fn offsets_of_many(&self, queries: &[&[u8]], mut found: impl FnMut(usize, u32)) {
        let mut offsets = Vec::new();
        for (i, query) in queries.iter().enumerate() {
            self.offsets(query, usize::MAX, &mut offsets);
            offsets.drain(..).for_each(|offset| found(i, offset));
        }
    }

    fn heap_bytes(&self) -> usize;
}

fn check(index: &impl JoinedIndex, query: &[u8]) -> Result<(), Error> {
    match (query.len(), index.query_len()) {
        (0, _) => Err(Error::EmptyQuery),
        (len, Some(k)) if len != k => Err(Error::QueryLength { len, k }),
        _ => Ok(()),
    }
}

/// The first and the last position.
fn extremes(index: &impl JoinedIndex, query: &[u8]) -> Result<[Option<Position>; 2], Error> {
    check(index, query)?;
    if index.records().may_span(query) {
        let all = index.all(query)?;
        return Ok([all.first().copied(), all.as_slice().last().copied()]);
    }
    let position = |offset| index.records().position(offset, query.len());
    Ok(index
        .extremes(query)
        .map_or([None; 2], |offsets| offsets.map(position)))
}

// A query that has the separator byte gets its answer from all its offsets, each checked.
impl<T: JoinedIndex> TextIndex for T {
    fn contains(&self, query: &[u8]) -> Result<bool, Error> {
        Ok(self.count(query)? > 0)
    }

    fn count(&self, query: &[u8]) -> Result<usize, Error> {
        check(self, query)?;
        match self.records().may_span(query) {
            true => Ok(self.any(query, usize::MAX)?.len()),
            false => Ok(self.occurrences(query)),
        }
    }

    fn first(&self, query: &[u8]) -> Result<Option<Position>, Error> {
        Ok(extremes(self, query)?[0])
    }

    fn last(&self, query: &[u8]) -> Result<Option<Position>, Error> {
        Ok(extremes(self, query)?[1])
    }

    fn any(&self, query: &[u8], k: usize) -> Result<Vec<Position>, Error> {
        check(self, query)?;
        let (records, mut offsets) = (self.records(), Vec::new());
        self.offsets(
            query,
            if records.may_span(query) {
                usize::MAX
            } else {
                k
            },
            &mut offsets,
        );
        let positions = offsets
            .iter()
            .filter_map(|&offset| records.position(offset, query.len()));
        Ok(positions.take(k).collect())
    }

    fn all(&self, query: &[u8]) -> Result<Vec<Position>, Error> {
        let mut positions = self.any(query, usize::MAX)?;
        positions.sort_unstable();
        Ok(positions)
    }

    fn count_many(&self, queries: &[&[u8]]) -> Result<Vec<usize>, Error> {
        queries.iter().try_for_each(|query| check(self, query))?;
        let mut counts = self.occurrences_of_many(queries);
        for (count, query) in counts.iter_mut().zip(queries) {
            if self.records().may_span(query) {
                *count = self.count(query)?;
            }
        }
        Ok(counts)
    }

    fn locate_many(
        &self,
        queries: &[&[u8]],
        found: &mut dyn FnMut(usize, Position),
    ) -> Result<(), Error> {
        queries.iter().try_for_each(|query| check(self, query))?;
        self.offsets_of_many(queries, |i, offset| {
            if let Some(position) = self.records().position(offset, queries[i].len()) {
                found(i, position);
            }
        });
        Ok(())
    }

    fn record_count(&self) -> usize {
        self.records().count()
    }

    fn record_name(&self, record: usize) -> Option<&[u8]> {
        self.records().name(record)
    }

    fn memory_bytes(&self) -> usize {
        size_of::<Self>() + self.heap_bytes() + self.records().heap_bytes()
    }
}

/// Gives the field `records` of an index to its queries, and implements `Debug` by its sizes, and not
/// its contents.
macro_rules! index_type {
    ($name:ident) => {
        impl $crate::index::query::Sealed for $name {
            fn records(&self) -> &$crate::index::text::Records {
                &self.records
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct(stringify!($name))
                    .field("text_bytes", &self.records.len)
                    .field(
                        "memory_bytes",
                        &$crate::index::TextIndex::memory_bytes(self),
                    )
                    .finish_non_exhaustive()
            }
        }
    };
}
pub(super) use index_type;
