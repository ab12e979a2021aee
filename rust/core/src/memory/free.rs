//! The memory that Linux would give before it kills the process.

use std::path::Path;

/// A cgroup of version 1 spells "no limit" as a number above this.
const NO_LIMIT: f64 = (1u64 << 60) as f64;

/// Where one version of cgroups keeps its figures.
struct CgroupLayout {
    folder: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// The cached files, which count as used but are given up on demand.
    cache: [&'static str; 2],
}

const VERSION_1: CgroupLayout = CgroupLayout {
    folder: "sys/fs/cgroup/memory",
    limit: "memory.limit_in_bytes",
    usage: "memory.usage_in_bytes",
    cache: ["total_active_file", "total_inactive_file"],
};
const VERSION_2: CgroupLayout = CgroupLayout {
    folder: "sys/fs/cgroup",
    limit: "memory.max",
    usage: "memory.current",
    cache: ["active_file", "inactive_file"],
};

/// The least of the machine's and each cgroup's room, and the free swap. It is infinite on a system
/// that has no such files under `root`.
pub(super) fn bytes(root: &Path) -> f64 {
    let machine = text(&root.join("proc/meminfo"));
    let available = 1024.0 * figure(&machine, "MemAvailable:").unwrap_or(f64::INFINITY);
    let swap = 1024.0 * figure(&machine, "SwapFree:").unwrap_or(0.0);
    let memberships = text(&root.join("proc/self/cgroup"));
    memberships.lines().filter_map(|line| room_in_cgroup(root, line)).fold(available, f64::min)
        + swap
}

fn room_in_cgroup(root: &Path, membership: &str) -> Option<f64> {
    let (controllers, group) = membership.split_once(':')?.1.split_once(':')?;
    let layout = match controllers {
        "" => VERSION_2,
        _ if controllers.split(',').any(|name| name == "memory") => VERSION_1,
        _ => return None,
    };
    // A batch system sets the limit on a parent of the process's own group.
    let groups = Path::new(group.trim_matches('/')).ancestors();
    groups.filter_map(|group| layout.room(&root.join(layout.folder).join(group))).reduce(f64::min)
}

impl CgroupLayout {
    fn room(&self, folder: &Path) -> Option<f64> {
        let read = |name: &str| whole_number(text(&folder.join(name)).trim());
        let limit = read(self.limit).filter(|&limit| limit < NO_LIMIT)?;
        let statistics = text(&folder.join("memory.stat"));
        let cache: f64 = self.cache.iter().filter_map(|name| figure(&statistics, name)).sum();
        Some(limit - read(self.usage).unwrap_or(0.0) + cache)
    }
}

/// The number after `name`, on the line that begins with it.
fn figure(table: &str, name: &str) -> Option<f64> {
    table.lines().map(str::split_whitespace).find_map(|mut words| {
        if words.next()? == name { whole_number(words.next()?) } else { None }
    })
}

fn whole_number(text: &str) -> Option<f64> {
    text.parse::<u64>().ok().map(|number| number as f64)
}

fn text(path: &Path) -> String {
    String::from_utf8_lossy(&std::fs::read(path).unwrap_or_default()).into_owned()
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    fn free_with(name: &str, files: &[(&str, &str)]) -> f64 {
        let root = std::env::temp_dir().join(format!("partita-{}-{name}", std::process::id()));
        for (path, content) in files {
            let path = root.join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
        let free = bytes(&root);
        let _ = fs::remove_dir_all(root);
        free
    }

    #[test]
    fn a_containers_limit_counts_and_its_cache_does_not() {
        let machine = ("proc/meminfo", "MemAvailable: 999999 kB\n");
        let version_2 = [
            machine,
            ("proc/self/cgroup", "0::/job/step\n"),
            ("sys/fs/cgroup/job/memory.max", "300\n"),
            ("sys/fs/cgroup/job/memory.current", "250\n"),
            ("sys/fs/cgroup/job/memory.stat", "anon 210\ninactive_file 40\n"),
            ("sys/fs/cgroup/job/step/memory.max", "max\n"),
        ];
        let version_1 = [
            machine,
            ("proc/self/cgroup", "5:cpu:/other\n4:memory:/job\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "300\n"),
            ("sys/fs/cgroup/memory/job/memory.usage_in_bytes", "250\n"),
            ("sys/fs/cgroup/memory/job/memory.stat", "inactive_file 7\ntotal_inactive_file 40\n"),
        ];
        assert_eq!([free_with("v2", &version_2), free_with("v1", &version_1)], [90.0, 90.0]);
    }

    #[test]
    fn without_a_container_the_machine_decides() {
        let machine = ("proc/meminfo", "MemTotal: 9 kB\nMemAvailable: 3 kB\nSwapFree: 1 kB\n");
        assert_eq!(free_with("machine", &[machine]), 4096.0);
        assert_eq!(free_with("nothing", &[]), f64::INFINITY);
    }
}
