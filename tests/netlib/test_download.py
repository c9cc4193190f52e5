"""The download, against a server on the loopback interface."""

import gzip
import hashlib
import io
import tarfile
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from fdipa_bench import UsageError, download
from fdipa_bench.download import Archive, fetch

MODEL = gzip.compress(b"NAME m\nROWS\n N cost\n G row\nCOLUMNS\n x cost 1 row 1\nRHS\n rhs row 1\nENDATA\n")


def packed():
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:gz") as tar:
        for name in ("release/one.mps.gz", "release/../../two.mps.gz", "release/configure"):
            member = tarfile.TarInfo(name)
            member.size = len(MODEL)
            tar.addfile(member, io.BytesIO(MODEL))
    return buffer.getvalue()


ARCHIVE = packed()
SHA256 = hashlib.sha256(ARCHIVE).hexdigest()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests += 1
        self.send_response(404 if self.path == "/missing" else 200)
        self.send_header("Content-Length", str(len(ARCHIVE)))
        self.end_headers()
        self.wfile.write({"/cut": ARCHIVE[:20], "/altered": ARCHIVE[::-1]}.get(self.path, ARCHIVE))

    def log_message(self, *_):
        pass


@pytest.fixture
def server():
    with HTTPServer(("127.0.0.1", 0), Handler) as http:
        http.requests, http.url = 0, f"http://127.0.0.1:{http.server_port}"
        threading.Thread(target=http.serve_forever, args=(0.01,), daemon=True).start()
        yield http
        http.shutdown()


def test_the_cache_is_filled_once_and_again_when_damaged(server, tmp_path):
    archive, folder = Archive(server.url + "/netlib", SHA256), tmp_path / "deep" / "netlib"
    for _ in range(2):
        fetch(archive, folder)
    files = sorted(path for path in tmp_path.rglob("*") if path.is_file())
    assert files == [folder / name for name in ("SHA256SUMS", "one.mps.gz", "two.mps.gz")]
    assert server.requests == 1
    (folder / "one.mps.gz").write_bytes(b"damaged")
    assert (fetch(archive, folder) / "one.mps.gz").read_bytes() == MODEL


@pytest.mark.parametrize(
    ("path", "cause"), [("/missing", "404"), ("/cut", "IncompleteRead"), ("/altered", "checksum")]
)
def test_a_bad_download_leaves_nothing_and_says_what_to_do(server, tmp_path, path, cause):
    with pytest.raises(UsageError, match=f"{cause}.*name its folder on the command line"):
        fetch(Archive(server.url + path, SHA256), tmp_path / "netlib")
    assert not list(tmp_path.iterdir())


def test_bench_without_a_folder_runs_the_download(server, command, fake, tmp_path, monkeypatch, read_csv):
    monkeypatch.setenv("FDIPA_NETLIB_URL", server.url + "/netlib")
    monkeypatch.setattr(download, "NETLIB", Archive(server.url + "/missing", SHA256))
    assert command("bench", "--binary", fake, "--out", tmp_path / "out") == 0
    assert [row["model"] for row in read_csv(tmp_path / "out/results.csv")] == ["one", "two"]
    assert (tmp_path / "cache/fdipa/netlib/one.mps.gz").exists()
