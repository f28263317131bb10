import os
import subprocess
import sys

import pytest

from flexgrid_gui.files.atomic import write_atomically

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links and limits")


@posix_only
def test_links_and_permissions_are_kept(tmp_path):
    real, link = tmp_path / "real.json", tmp_path / "link.json"
    real.write_bytes(b"old")
    real.chmod(0o640)
    link.symlink_to(real)
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert (real.read_bytes(), real.stat().st_mode & 0o777) == (b"new", 0o640)
    assert len(list(tmp_path.iterdir())) == 2


@posix_only
def test_a_write_that_fails_halfway_leaves_the_old_file_whole(tmp_path):
    path = tmp_path / "d.json"
    path.write_bytes(b"old")
    script = (
        "import resource, sys\n"
        "from flexgrid_gui.files.atomic import write_atomically\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))\n"
        "write_atomically(sys.argv[1], bytes(100_000))"
    )
    done = subprocess.run([sys.executable, "-c", script, path], capture_output=True, text=True)
    assert f"File too large: '{path}'" in done.stderr
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"old", [path])


@pytest.mark.parametrize("name", ["missing/d.json", "."])
def test_the_error_names_the_users_file(tmp_path, name):
    with pytest.raises(OSError) as caught:
        write_atomically(tmp_path / name, b"new")
    assert caught.value.filename == str(tmp_path / name)


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows refuses")
def test_a_file_that_is_held_open_is_left_whole_and_the_remedy_is_named(tmp_path):
    path = tmp_path / "d.xlsx"
    path.write_bytes(b"old")
    with path.open("rb"), pytest.raises(OSError, match="such as Excel, has the file open"):
        write_atomically(path, b"new")
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"old", [path])
