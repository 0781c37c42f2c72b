import os
import stat

import pytest

from npar.errors import NparError
from npar.output.files import replace_atomically

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


def write(path, words="new", error=None):
    with replace_atomically(path) as temporary:
        temporary.write_text(words)
        if error:
            raise error


@pytest.mark.parametrize(
    ("error", "seen"), [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(28, "No space left"), NparError)]
)
def test_a_failure_leaves_the_old_file_and_nothing_else(tmp_path, error, seen):
    target = tmp_path / "report.txt"
    target.write_text("old")
    with pytest.raises(seen):
        write(target, error=error)
    assert list(tmp_path.iterdir()) == [target]
    assert target.read_text() == "old"


@pytest.mark.parametrize(
    ("name", "error", "cause"),
    [
        ("absent/a.txt", None, "folder does not exist"),
        (".", None, "is a folder"),
        ("a.txt", OSError(28, "Full"), "Full"),
    ],
)
def test_an_error_names_the_file_and_the_cause(tmp_path, name, error, cause):
    with pytest.raises(NparError, match=cause) as caught:
        write(tmp_path / name, error=error)
    assert str(tmp_path / name) in str(caught.value)


@posix_only
def test_permissions_are_those_of_a_plain_write(tmp_path):
    plain, new, old = (tmp_path / name for name in ("plain", "new", "old"))
    plain.touch()
    old.touch()
    old.chmod(0o640)
    write(new)
    write(old)
    assert new.stat().st_mode == plain.stat().st_mode
    assert stat.S_IMODE(old.stat().st_mode) == 0o640


@posix_only
def test_a_symlink_is_followed(tmp_path):
    link = tmp_path / "link"
    link.symlink_to("real")
    write(link)
    assert link.is_symlink()
    assert (tmp_path / "real").read_text() == "new"


@posix_only
def test_a_pipe_stays_a_pipe(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write(pipe)
        assert reader.read() == b"new"
    assert pipe.is_fifo()
