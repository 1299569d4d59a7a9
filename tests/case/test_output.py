import errno
import os

import pytest

from flowsheet import InputError
from flowsheet.output import write_whole
from tests.plants import case


def test_a_full_disk_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "a.toml"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        case("air_loop").save(path)
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_text() == "old"


@pytest.mark.parametrize("link", [None, os.link, os.symlink])
def test_an_input_is_never_replaced_under_any_name(tmp_path, link):
    source = target = tmp_path / "in.csv"
    source.write_text("data")
    if link:
        link(source, target := tmp_path / "out.csv")
    with pytest.raises(InputError, match="is an input"):
        write_whole(target, "result", inputs=[source])
    assert source.read_text() == "data"


@pytest.mark.parametrize(("name", "words"), [("absent/a.toml", "no folder"), (".", "a folder")])
def test_a_place_that_takes_no_file(tmp_path, name, words):
    with pytest.raises(InputError, match=words):
        case("air_loop").save(tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_a_replaced_file_keeps_its_permissions(tmp_path):
    path = tmp_path / "a.txt"
    path.touch(mode=0o600)
    mode = path.stat().st_mode
    write_whole(path, "15 °C")
    assert (path.read_bytes(), path.stat().st_mode) == ("15 °C".encode(), mode)
