//! A [`Network`] of threads and channels, which checks that the ranks keep to its rules.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use partita_core::Error;
use partita_core::internal::runtime::Silent;

use crate::{Network, Parcel, Team, Word};

/// A rank that waits this long is taken to be in a deadlock.
const WATCHDOG: Duration = Duration::from_secs(120);

/// The name of the operation, and the words if there are any for this rank.
type Message = (&'static str, Option<Vec<Word>>);

/// A channel to each rank and one from each. When a rank fails, its channels close.
#[derive(Default)]
struct ChannelNetwork {
    rank: usize,
    senders: Vec<Sender<Message>>,
    receivers: Vec<Receiver<Message>>,
}

/// Runs `work` on `size` ranks, and returns each one's result.
pub fn on_ranks<T: Send>(size: usize, work: impl Fn(Team) -> Result<T, Error> + Sync) -> Vec<T> {
    let mut networks: Vec<_> =
        (0..size).map(|rank| ChannelNetwork { rank, ..ChannelNetwork::default() }).collect();
    for (from, to) in (0..size).flat_map(|from| (0..size).map(move |to| (from, to))) {
        let (sender, receiver) = channel();
        networks[from].senders.push(sender);
        networks[to].receivers.push(receiver);
    }
    let run = |network: ChannelNetwork| work(Team { network: &network, threads: 1, host: &Silent });
    std::thread::scope(|scope| {
        let ranks: Vec<_> = networks.into_iter().map(|each| scope.spawn(|| run(each))).collect();
        ranks.into_iter().map(|rank| rank.join().unwrap().unwrap()).collect()
    })
}

impl ChannelNetwork {
    fn all_to_all(
        &self,
        operation: &'static str,
        words_for: impl Fn(usize) -> Option<Vec<Word>>,
    ) -> Vec<Option<Vec<Word>>> {
        for (rank, sender) in self.senders.iter().enumerate() {
            sender.send((operation, words_for(rank))).expect("every rank takes part");
        }
        let receive = |receiver: &Receiver<Message>| {
            let (theirs, words) = receiver.recv_timeout(WATCHDOG).expect("every rank takes part");
            assert_eq!(theirs, operation, "the ranks are out of step");
            words
        };
        self.receivers.iter().map(receive).collect()
    }

    /// The sums over the first `ranks` ranks.
    fn add(&self, operation: &'static str, words: Vec<Word>, ranks: usize) -> Vec<Word> {
        let mut sums = vec![0; words.len()];
        let all = self.all_to_all(operation, |_| Some(words.clone()));
        for theirs in all.into_iter().flatten().take(ranks) {
            assert_eq!(theirs.len(), sums.len());
            sums.iter_mut().zip(theirs).for_each(|(sum, word)| *sum += word);
        }
        sums
    }
}

impl Network for ChannelNetwork {
    fn rank(&self) -> usize {
        self.rank
    }

    fn size(&self) -> usize {
        self.senders.len()
    }

    fn exchange(&self, parcels: Vec<Parcel>, mutual: bool) -> Result<Vec<Parcel>, Error> {
        let mut by_rank = vec![None; self.size()];
        for (rank, words) in parcels {
            assert!(rank != self.rank && by_rank[rank].replace(words).is_none());
        }
        let operation = if mutual { "mutual exchange" } else { "exchange" };
        let arrived = self.all_to_all(operation, |rank| by_rank[rank].clone());
        if mutual {
            assert!(arrived.iter().map(Option::is_some).eq(by_rank.iter().map(Option::is_some)));
        }
        Ok((0..).zip(arrived).filter_map(|(rank, words)| Some((rank, words?))).collect())
    }

    fn sum(&self, words: Vec<Word>) -> Result<Vec<Word>, Error> {
        Ok(self.add("sum", words, self.size()))
    }

    fn sum_before(&self, words: Vec<Word>) -> Result<Vec<Word>, Error> {
        Ok(self.add("sum before", words, self.rank))
    }

    fn gather(&self, words: Vec<Word>) -> Result<Vec<Vec<Word>>, Error> {
        Ok(self.all_to_all("gather", |_| Some(words.clone())).into_iter().flatten().collect())
    }
}
