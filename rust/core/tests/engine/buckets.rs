use crate::support::seeded;
use partita_core::internal::refinement::GainBuckets;
use proptest::collection::vec;
use proptest::prelude::*;

#[derive(Debug, Clone)]
enum Step {
    Set(u32, i32),
    Remove(u32),
    Pop,
    Clear,
}

fn steps() -> impl Strategy<Value = Step> {
    prop_oneof![
        20 => (0..40u32, -32..=32).prop_map(|(item, gain)| Step::Set(item, gain)),
        4 => (0..200u32).prop_map(Step::Remove),
        10 => Just(Step::Pop),
        1 => Just(Step::Clear),
    ]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn buckets_agree_with_a_list(steps in vec(steps(), 0..300)) {
        let (mut buckets, mut list) = (GainBuckets::default(), Vec::<(u32, i32)>::new());
        for step in steps {
            match step {
                Step::Set(item, gain) => {
                    buckets.set(item, gain as f32);
                    list.retain(|entry| entry.0 != item);
                    list.push((item, gain));
                }
                Step::Remove(item) => {
                    buckets.remove(item);
                    list.retain(|entry| entry.0 != item);
                }
                Step::Pop => {
                    // `max_by_key` takes the last of equals, as the buckets do.
                    let top = (0..list.len()).max_by_key(|&place| list[place].1);
                    prop_assert_eq!(buckets.pop(), top.map(|place| list.remove(place).0));
                }
                Step::Clear => {
                    buckets.clear();
                    list.clear();
                }
            }
        }
    }

    #[test]
    fn wide_gains_leave_in_order_to_a_sixteenth(gains in vec((any::<i64>(), 0..63), 1..100)) {
        let mut gains: Vec<Option<f64>> = gains.iter().map(|&(bits, shift)| Some((bits >> shift) as f64)).collect();
        let mut buckets = GainBuckets::default();
        (0..).zip(&gains).for_each(|(item, gain)| buckets.set(item, gain.unwrap() as f32));
        while let Some(item) = buckets.pop() {
            let gain = gains[item as usize].take().unwrap();
            prop_assert!(gains.iter().flatten().all(|&other| other - gain <= gain.abs() / 15.9));
        }
        prop_assert!(gains.iter().all(Option::is_none));
    }
}
