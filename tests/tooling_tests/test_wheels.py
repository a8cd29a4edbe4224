import hashlib
import zipfile

import pytest

from tooling.serve import serving
from tooling.wheels import LockedWheel, optional_wheel
from tooling.workspace import BuildError

NAME = "tiny-1.0-py3-none-any.whl"


@pytest.fixture
def cdn(tmp_path):
    """A small wheel on a local server, and the path of the served file."""
    (tmp_path / "cdn").mkdir()
    served = tmp_path / "cdn" / NAME
    with zipfile.ZipFile(served, "w") as archive:
        archive.writestr("tiny.py", "")
    with serving(served.parent) as url:
        yield LockedWheel(url + NAME, hashlib.sha256(served.read_bytes()).hexdigest(), tmp_path / "cache"), served


def test_a_wheel_is_downloaded_once_and_again_if_the_cache_is_damaged(cdn):
    wheel, served = cdn
    data = served.read_bytes()
    wheel.obtain().write_bytes(b"damaged")
    assert wheel.obtain().read_bytes() == data
    served.unlink()
    assert wheel.obtain().read_bytes() == data


def test_a_wheel_with_another_hash_is_never_kept(cdn):
    wheel, served = cdn
    served.write_bytes(b"something else")
    for local_copy in (None, served):
        with pytest.raises(BuildError, match="does not have the hash"):
            wheel.obtain(local_copy)
    assert not wheel.path.exists()


def test_a_local_copy_serves_without_a_download(cdn):
    wheel, served = cdn
    with pytest.raises(BuildError, match="downloads none"):
        wheel.obtain(download=False)
    assert wheel.obtain(served, download=False).name == NAME


def test_the_build_goes_on_without_the_wheel_unless_it_is_required(cdn, capsys):
    wheel, served = cdn
    served.unlink()
    assert optional_wheel(wheel, None, download=True, required=False) is None
    (line,) = capsys.readouterr().out.splitlines()
    assert "without NumPy" in line
    with pytest.raises(BuildError, match="required.*404"):
        optional_wheel(wheel, None, download=True, required=True)
