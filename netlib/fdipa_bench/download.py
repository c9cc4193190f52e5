"""Fetches the Netlib problems into a cache. They state no licence, so the repository does not hold them."""

import hashlib
import http.client
import io
import os
import shutil
import sys
import tarfile
import tempfile
import urllib.request
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from . import UsageError

TIMEOUT_SECONDS = 30
CHECKSUMS = "SHA256SUMS"


@dataclass(frozen=True)
class Archive:
    url: str
    sha256: str


# COIN-OR's copy as gzipped MPS; netlib.org has only its own packed format. The address and the checksum
# are those of COIN-OR's Homebrew formula for this release.
NETLIB = Archive(
    "https://github.com/coin-or-tools/Data-Netlib/archive/refs/tags/releases/1.2.10.tar.gz",
    "a1526411fe0bd9e83e1f9df5b68f17f45e7138b0327c7786d3cc2b578a738074",
)


def netlib_folder() -> Path:
    """The cached problems, downloaded first if need be. $FDIPA_NETLIB_URL names a mirror of the archive."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return fetch(
        Archive(os.environ.get("FDIPA_NETLIB_URL") or NETLIB.url, NETLIB.sha256), cache / "fdipa" / "netlib"
    )


def fetch(archive: Archive, folder: Path) -> Path:
    """The archive's models in the folder. It appears whole or not at all, and is replaced if damaged."""
    if _intact(folder):
        return folder
    content = _download(archive)
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        staged = Path(scratch, folder.name)
        _unpack(content, staged)
        shutil.rmtree(folder, ignore_errors=True)
        staged.rename(folder)
    return folder


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _checksums(folder: Path) -> str:
    return "".join(f"{_digest(path.read_bytes())}  {path.name}\n" for path in sorted(folder.glob("*.mps.gz")))


def _intact(folder: Path) -> bool:
    listed = folder / CHECKSUMS
    return listed.is_file() and listed.read_bytes() == _checksums(folder).encode()


def _download(archive: Archive) -> bytes:
    advice = f"Fetch {NETLIB.url} on another machine, unpack it, and name its folder on the command line."
    print(f"Downloading {archive.url}", file=sys.stderr)
    try:
        with urllib.request.urlopen(archive.url, timeout=TIMEOUT_SECONDS) as response:
            content: bytes = response.read()
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise UsageError(f"cannot download Netlib: {error}. {advice}") from None
    if _digest(content) != archive.sha256:
        raise UsageError(f"the download's checksum is {_digest(content)}, not {archive.sha256}. {advice}")
    return content


def _unpack(content: bytes, folder: Path) -> None:
    folder.mkdir()
    with tarfile.open(fileobj=io.BytesIO(content)) as tar:
        for member in tar:
            if member.isfile() and member.name.endswith(".mps.gz") and (stream := tar.extractfile(member)):
                (folder / PurePosixPath(member.name).name).write_bytes(stream.read())
    (folder / CHECKSUMS).write_text(_checksums(folder), encoding="utf-8")
