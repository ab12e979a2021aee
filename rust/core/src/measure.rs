//! The figures of a partition, recounted from its labels.
