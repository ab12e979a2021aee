use partita_core::internal::input::Values;
use proptest::prelude::*;

use super::*;
use crate::testing::{assert_refused, read_both_ways, seeded};

/// Reads rows of a key and a number.
fn read(text: &str, separator: Option<u8>, decimal: Option<u8>) -> Result<Table, String> {
    read_both_ways(text, |blocks| {
        let columns = vec![(0, ColumnKind::Key), (1, ColumnKind::Number)];
        let layout = TableLayout {
            separator,
            decimal,
            first_line: 1,
            width: 2,
            columns,
            has_tags: false,
            has_gaps: false,
        };
        let mut reader = TableReader::new(layout);
        blocks.into_iter().try_for_each(|block| reader.feed(block))?;
        reader.finish()
    })
}

#[test]
fn whole_keys_stay_numbers_and_rows_know_their_lines() {
    let table = read("7 1\n3.0 2\n# comment\n\n-4 3\n", None, None).unwrap();
    assert_eq!((table.keys, table.names), (vec![7, 3, -4], None));
    assert_eq!((table.values, table.runs), (Values::Integers(vec![1, 2, 3]), vec![(0, 1), (2, 5)]));
}

#[test]
fn one_name_makes_names_of_all_keys() {
    let table = read("7,1\n007,1\n\"a,\n\"\"b\",1\n7,1\n", Some(b','), None).unwrap();
    assert_eq!(table.keys, [0, 1, 2, 0]);
    assert_eq!(table.names.unwrap(), [&b"7"[..], b"007", b"a,\n\"b"]);
}

#[test]
fn numbers_may_have_a_decimal_comma_and_grouped_thousands() {
    let table = read("a;1.234,5\nb;\u{2212}0,25\nc;1 000\n", Some(b';'), Some(b',')).unwrap();
    assert_eq!(table.values, Values::Reals(vec![1234.5, -0.25, 1000.0]));
    let open = read("a;1,234\nb;0,5\n", Some(b';'), None).unwrap();
    assert_eq!(open.marks, [[None, None], [Some((2, "0,5".into())), Some((1, "1,234".into()))]]);
}

#[test]
fn a_sample_leaves_out_comments_and_blank_rows() {
    let rows = first_rows(b"% comment\na b\n\n\"c d\"\ne\n", None, 2);
    assert_eq!(rows, [(2, vec![b"a".to_vec(), b"b".to_vec()]), (4, vec![b"c d".to_vec()])]);
}

#[test]
fn a_fault_is_named_with_its_line() {
    assert_refused(
        |text| read(text, Some(b','), Some(b'.')),
        &[
            ("a,1\nb,1,2\n", "line 2: expected 2 columns, but found 3"),
            ("a,1\n,1\n", "line 2: expected a vertex, but column 1 is empty"),
            ("a,inf\n", "line 1: expected a number"),
            ("a,1\n\"b,1\nc,1\n", "line 2: a quote is opened and never closed"),
            ("a,1\n#N/A,1\n", "line 2: the row starts with the spreadsheet error"),
        ],
    );
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn a_written_name_is_read_back(name in "[a=#%'\",; \t\né]{1,6}", separator in "[,;\t ]") {
        let separator = separator.as_bytes()[0];
        let columns = [Column::Names(vec![name.clone()]), Column::Numbers(Values::Ones)];
        let text = String::from_utf8(write_rows(&columns, 1, separator)).unwrap();
        let table = read(&text, (separator != b' ').then_some(separator), None).unwrap();
        prop_assert_eq!(table.names, Some(vec![name.into_bytes()]));
    }
}
