"""A save changes a file's contents and nothing else about it."""

import errno
import os
import resource
import stat
from pathlib import Path

import pytest
from rftiles.core import InputError
from rftiles.core.formats.textfile import write_text
from support import written


@pytest.fixture
def file():
    Path("folder").mkdir()
    return written("folder/file", "the old text")


def failing(number):
    def fail(*_, **__):
        raise OSError(number, os.strerror(number))

    return fail


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


@pytest.mark.parametrize("text", ["short", "a good deal longer than before"])
def test_links_stay_linked(file, text):
    os.link(file, "hard")
    os.symlink(file, "soft")
    write_text(Path("soft"), text)
    assert Path("hard").read_text() == file.read_text() == text
    assert Path("soft").is_symlink() and os.listdir("folder") == ["file"]


@pytest.mark.parametrize("may_chown", [True, False])
def test_the_owner_and_the_group_stay(file, may_chown, monkeypatch):
    if os.getuid() != 0:
        pytest.skip("only root can give a file away")
    os.chown(file, 1234, 5678)
    if not may_chown:
        monkeypatch.setattr(os, "chown", failing(errno.EPERM))
    write_text(file, "new")
    assert (file.stat().st_uid, file.stat().st_gid, file.read_text()) == (1234, 5678, "new")


@pytest.mark.parametrize(
    ("call", "number"),
    [
        ("chmod", errno.EPERM),
        ("chmod", errno.ENOTSUP),
        ("fsync", errno.EINVAL),
        ("fsync", errno.ENOTSUP),
        ("replace", errno.EBUSY),
        ("open", errno.EACCES),
    ],
)
def test_it_saves_where_the_file_system_cannot_do_everything(file, call, number, monkeypatch):
    file.chmod(0o640)
    with monkeypatch.context() as patch:
        patch.setattr(os, call, failing(number))
        write_text(file, "new")
    assert (file.read_text(), mode(file), os.listdir("folder")) == ("new", 0o640, ["file"])


def test_a_disk_error_keeps_the_old_text(file, monkeypatch):
    monkeypatch.setattr(os, "fsync", failing(errno.EIO))
    with pytest.raises(InputError, match="nothing was changed"):
        write_text(file, "new")
    assert (file.read_text(), os.listdir("folder")) == ("the old text", ["file"])


@pytest.mark.parametrize("size", [8, 1000])
def test_a_failure_while_writing_in_place_keeps_the_old_text(file, size, monkeypatch):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    with monkeypatch.context() as patch, pytest.raises(InputError, match="cannot write it"):
        patch.setattr(os, "open", failing(errno.EACCES))
        if size < file.stat().st_size:
            patch.setattr(os, "fsync", failing(errno.EIO))
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
        try:
            write_text(file, "x" * size)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert file.read_text() == "the old text"


def test_the_file_is_synced_and_then_its_folder(file, monkeypatch):
    synced = []
    monkeypatch.setattr(os, "fsync", lambda descriptor: synced.append(os.fstat(descriptor).st_ino))
    write_text(file, "new")
    assert synced == [file.stat().st_ino, file.parent.stat().st_ino]


def test_a_private_file_is_private_whatever_it_was(file):
    file.chmod(0o644)
    write_text(file, "new", private=True)
    assert mode(file) == 0o600
