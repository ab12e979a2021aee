//! The engine's design choices, each beside its alternative.

use std::collections::BinaryHeap;
use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use partita_core::internal::coarsening::{Coarsening, Grouping, Hierarchy};

use partita_core::internal::graph::Graph;
use partita_core::internal::partition::State;
use partita_core::internal::random::Random;
use partita_core::internal::refinement::{GainBuckets, Refinement, Scratch, TieBreaking};
use partita_core::internal::samples::{on_threads, triangles};
use partita_core::{Config, Part, Weight};

const SIDE: usize = 400;
const STRIPES: usize = 4;

/// The pattern of a search: each move takes the top vertex and changes six gains.
fn queues(criterion: &mut Criterion) {
    let random = &mut Random::new(0);
    let changes: Vec<(u32, i32)> =
        (0..60_000).map(|_| (random.below(2_000) as u32, random.below(13) as i32 - 6)).collect();
    let mut group = criterion.benchmark_group("queue");
    let mut buckets = GainBuckets::default();
    group.bench_function("gain buckets", |bencher| {
        bencher.iter(|| {
            buckets.clear();
            for changes in changes.chunks(6) {
                changes.iter().for_each(|&(item, gain)| buckets.set(item, gain as f32));
                black_box(buckets.pop());
            }
        });
    });
    let (mut heap, mut stamps) = (BinaryHeap::new(), vec![0u32; 2_000]);
    group.bench_function("binary heap", |bencher| {
        bencher.iter(|| {
            heap.clear();
            let mut clock = 0;
            for changes in changes.chunks(6) {
                for &(item, gain) in changes {
                    clock += 1;
                    stamps[item as usize] = clock;
                    heap.push((gain, clock, item));
                }
                black_box(
                    std::iter::from_fn(|| heap.pop())
                        .find(|&(_, stamp, item)| stamps[item as usize] == stamp),
                );
            }
        });
    });
}

/// FM on tiles with ragged borders. Returns the cut.
fn smooth(
    graph: &Graph,
    labels: &[Part],
    tie_breaking: TieBreaking,
    eager: bool,
    seed: u64,
) -> Weight {
    let mut fm = Config::default().fm;
    (fm.rounds, fm.patience, fm.tie_breaking) = (8, 20, tie_breaking);
    let k = STRIPES * STRIPES;
    let limits = vec![graph.total_weight() * 103 / 100 / k as Weight; k];
    on_threads(1, |workers| {
        let mut state = State::new(graph, labels.to_vec(), limits, workers)?;
        if eager {
            state.cache_every_vertex();
        }
        fm.improve(&mut state, &mut Scratch::default(), &mut Random::new(seed), workers)?;
        Ok(state.score().cost)
    })
}

fn ragged_tiles(seed: u64) -> Vec<Part> {
    let random = &mut Random::new(seed);
    let mut stripe =
        |place: usize| (place + random.below(5)).saturating_sub(2).min(SIDE - 1) * STRIPES / SIDE;
    (0..SIDE * SIDE).map(|v| (stripe(v / SIDE) * STRIPES + stripe(v % SIDE)) as Part).collect()
}

fn ties(criterion: &mut Criterion) {
    let (graph, labels) = (triangles(SIDE as i32), ragged_tiles(0));
    let mut group = criterion.benchmark_group("ties");
    for (name, tie_breaking) in [("random", TieBreaking::Random), ("fixed", TieBreaking::Fixed)] {
        let cuts =
            (0..10).map(|seed| smooth(&graph, &ragged_tiles(seed), tie_breaking, false, seed));
        println!("ties/{name}: mean cut {:.1} over 10 starts", cuts.sum::<Weight>() as f64 / 10.0);
        group.bench_function(name, |bencher| {
            bencher.iter(|| smooth(&graph, &labels, tie_breaking, false, 0))
        });
    }
}

fn gains(criterion: &mut Criterion) {
    let (graph, labels) = (triangles(SIDE as i32), ragged_tiles(0));
    let mut group = criterion.benchmark_group("gains");
    for (name, eager) in [("lazy", false), ("eager", true)] {
        group.bench_function(name, |bencher| {
            bencher.iter(|| smooth(&graph, &labels, TieBreaking::Random, eager, 0))
        });
    }
}

fn coarsening(criterion: &mut Criterion) {
    let graph = triangles(SIDE as i32);
    let clustering = Grouping::Clusters(Config::default().coarsening);
    let mut group = criterion.benchmark_group("coarsening");
    for (name, grouping) in [("clustering", clustering), ("matching", Grouping::RandomMatching)] {
        let settings = Coarsening { grouping, coarse_size: 200, regions: None };
        let depth = || {
            on_threads(1, |workers| {
                Ok(Hierarchy::build(&graph, settings, &mut Random::new(0), workers, |_| Ok(()))?
                    .depth())
            })
        };
        println!("coarsening/{name}: {} levels", depth());
        group.bench_function(name, |bencher| bencher.iter(depth));
    }
}

criterion_group! {
    name = choices;
    config = Criterion::default().sample_size(20).warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(2));
    targets = queues, ties, gains, coarsening
}
criterion_main!(choices);
