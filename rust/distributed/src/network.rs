//! How ranks talk to each other.

use partita_core::Error;
use partita_core::internal::runtime::{self, Host, Workers};

/// Everything travels as 64-bit integers.
pub type Word = i64;
/// The other rank, and the words for it or from it.
pub type Parcel = (usize, Vec<Word>);

/// What the messages that follow are for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TrafficStage {
    Coarsen,
    Gather,
    Refine,
    Move,
}

/// Collective operations, which every rank calls in the same order on its calling thread.
pub trait Network {
    fn rank(&self) -> usize;

    fn size(&self) -> usize;

    /// Sends the parcels, at most one to each other rank, and returns those that arrive, by rank.
    /// If `mutual`, one comes from exactly the ranks to which one goes.
    fn exchange(&self, parcels: Vec<Parcel>, mutual: bool) -> Result<Vec<Parcel>, Error>;

    /// The sums over all ranks, entry by entry.
    fn sum(&self, words: Vec<Word>) -> Result<Vec<Word>, Error>;

    /// The sums over the lower ranks.
    fn sum_before(&self, words: Vec<Word>) -> Result<Vec<Word>, Error>;

    /// Every rank's words.
    fn gather(&self, words: Vec<Word>) -> Result<Vec<Vec<Word>>, Error>;

    /// A stage begins on a graph of this many vertices. The network may count its traffic by stage.
    fn begin(&self, _stage: TrafficStage, _vertices: Word) {}
}

/// The ranks, and the threads of this one.
#[derive(Clone, Copy)]
pub struct Team<'a> {
    pub network: &'a dyn Network,
    pub threads: usize,
    /// It must not stop one rank of several: the others would wait for it.
    pub host: &'a dyn Host,
}

impl Team<'_> {
    /// Runs local work, which sends no message, on this rank's threads.
    pub(super) fn work<T: Send>(
        self,
        size: usize,
        work: impl FnOnce(Workers) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        runtime::run(self.threads, size, self.host, work)
    }

    pub(super) fn totals<const N: usize>(self, own: [Word; N]) -> Result<[Word; N], Error> {
        let sums = self.network.sum(own.to_vec())?;
        Ok(std::array::from_fn(|index| sums[index]))
    }

    /// The sum over all ranks. It is added in their order, so that all get the same bits.
    pub(super) fn real_total(self, own: f64) -> Result<f64, Error> {
        let all = self.network.gather(vec![own.to_bits() as Word])?;
        Ok(all.iter().map(|words| f64::from_bits(words[0] as u64)).sum())
    }

    /// Delivers `by_rank[r]` to rank r, which may be this one. Returns what arrives, by rank.
    pub(super) fn deliver(self, mut by_rank: Vec<Vec<Word>>) -> Result<Vec<Vec<Word>>, Error> {
        let rank = self.network.rank();
        let mut arrived = vec![Vec::new(); by_rank.len()];
        arrived[rank] = std::mem::take(&mut by_rank[rank]);
        let parcels = by_rank.into_iter().enumerate().filter(|(_, words)| !words.is_empty());
        for (source, words) in self.network.exchange(parcels.collect(), false)? {
            arrived[source] = words;
        }
        Ok(arrived)
    }

    pub(super) fn empty_mail(self) -> Vec<Vec<Word>> {
        vec![Vec::new(); self.network.size()]
    }

    /// If any rank failed, all fail alike: with the earliest line, or else the lowest rank.
    pub(super) fn agree<T>(self, outcome: Result<T, Error>) -> Result<T, Error> {
        if self.totals([outcome.is_err().into()])? == [0] {
            return outcome;
        }
        let all = self.network.gather(outcome.err().map_or(Vec::new(), encode))?;
        let first = all.iter().filter(|words| !words.is_empty()).min_by_key(|words| words[0]);
        Err(decode(first.expect("some rank failed")))
    }
}

const GRAPH: Word = -2;
const REQUEST: Word = -1;

/// The kind or the line, and then the text.
fn encode(error: Error) -> Vec<Word> {
    let (key, text) = match error {
        Error::Graph(cause) => (GRAPH, cause),
        Error::Format { line, cause } => (line as Word, cause),
        other => (REQUEST, other.to_string()),
    };
    std::iter::once(key).chain(text.bytes().map(Word::from)).collect()
}

fn decode(words: &[Word]) -> Error {
    let bytes: Vec<u8> = words[1..].iter().map(|&word| word as u8).collect();
    let cause = String::from_utf8_lossy(&bytes).into_owned();
    match words[0] {
        GRAPH => Error::Graph(cause),
        REQUEST => Error::Request(cause),
        line => Error::Format { line: line as usize, cause },
    }
}
