use std::collections::HashMap;
use std::sync::LazyLock;
pub static T: LazyLock<HashMap<String, f64>> = LazyLock::new(|| {
    std::env::var("T")
        .unwrap_or_default()
        .split([',', ' '])
        .filter_map(|s| s.split_once('='))
        .map(|(a, b)| (a.to_string(), b.parse().unwrap()))
        .collect()
});
#[macro_export]
macro_rules! t {
    ($n:literal, $d:expr) => {{
        static V: std::sync::LazyLock<Option<f64>> =
            std::sync::LazyLock::new(|| $crate::tune::T.get($n).copied());
        match *V {
            Some(v) => v as _,
            None => $d,
        }
    }};
}
