"""Label files, and what all files share: encodings, compression and safe writing."""

import bz2
import gzip
import lzma
import os

import numpy as np
import pytest

import partita
from partita.io._writing import write_whole

every_compression = pytest.mark.parametrize(
    ("suffix", "library"), [(".gz", gzip), (".bz2", bz2), (".xz", lzma)]
)
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs links and pipes")


@pytest.fixture
def file(tmp_path):
    return tmp_path / "data"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["cp1252", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_any_encoding_and_line_ending(file, encoding, ending):
    file.write_bytes("% café\n3 1\n3\n\n1\n".replace("\n", ending).encode(encoding))
    assert partita.read_graph(file).to_scipy().indptr.tolist() == [0, 1, 1, 2]
    file.write_bytes("1\n0\n".replace("\n", ending).encode(encoding))
    assert partita.read_labels(file).tolist() == [1, 0]


def test_labels_are_one_a_line(file):
    labels = [0, 12, -1, 2**31 - 1]
    partita.write_labels(file, labels)
    assert file.read_bytes() == b"0\n12\n-1\n2147483647\n"
    np.savetxt(file, labels, header="as floats, under a comment")
    assert partita.read_labels(file).tolist() == labels


@pytest.mark.parametrize(
    ("text", "line"),
    [("", 1), ("0\n\n1\n", 2), ("0\n1 2\n", 2), ("0.5", 1), ("0\n-2", 2), ("2147483648", 1)],
)
def test_a_bad_label_file_is_refused_with_its_line(file, text, line):
    file.write_text(text)
    with pytest.raises(partita.FormatError, match=f"data, line {line}: "):
        partita.read_labels(file)


@every_compression
def test_compression(file, suffix, library):
    packed = file.with_suffix(suffix)
    partita.write_labels(packed, [3, 1])
    assert library.decompress(packed.read_bytes()) == b"3\n1\n"
    file.write_bytes(library.compress("3\r\n1\r\n".encode("utf-16")))
    assert partita.read_labels(file).tolist() == [3, 1]


@every_compression
def test_damaged_compression_is_a_format_error(file, suffix, library):
    data = library.compress(b"".join(b"%d\n" % label for label in range(999)))
    for damaged in (data[:-9], data[:12] + b"\xff" * 40 + data[52:]):
        file.write_bytes(damaged)
        with pytest.raises(partita.FormatError, match=f"data: the {suffix} data is damaged"):
            partita.read_labels(file)


def test_an_interrupted_write_leaves_the_old_file(file):
    def blocks():
        yield b"new"
        raise KeyboardInterrupt

    file.write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write_whole(file, blocks())
    assert [(path, path.read_text()) for path in file.parent.iterdir()] == [(file, "old")]


def test_a_failed_write_names_the_callers_path(file):
    with pytest.raises(FileNotFoundError) as caught:
        partita.write_labels(file / "labels", [0])
    assert caught.value.filename == str(file / "labels")


@posix_only
def test_links_and_permissions_are_kept(file):
    file.touch(mode=0o600)
    link = file.with_name("link")
    link.symlink_to(file)
    partita.write_labels(link, [4])
    assert (link.is_symlink(), file.read_text(), file.stat().st_mode & 0o777) == (
        True,
        "4\n",
        0o600,
    )


@posix_only
def test_pipes():
    source, sink = os.pipe()
    partita.write_labels(f"/dev/fd/{sink}", [4, 2])
    os.close(sink)
    assert partita.read_labels(f"/dev/fd/{source}").tolist() == [4, 2]
    os.close(source)


def test_an_unknown_format_is_refused(file):
    with pytest.raises(ValueError, match=r"metis.*'dot'"):
        partita.write_graph(file, np.zeros((1, 1)), "dot")
    assert not file.exists()
