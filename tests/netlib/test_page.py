"""The report as a browser and a spreadsheet see it."""

import html
import json
import re
import shutil
import subprocess

import pytest

MARKUP = "<img src=x onerror=document.title='run'>"
FORMULA = "=HYPERLINK(A1,1+1)"
BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)

# Appended to the report: it uses the page as a reader would, and leaves what it saw for --dump-dom.
READER = """<script>addEventListener("load", () => {
  const figure = document.getElementById("results");
  const headers = [...figure.querySelectorAll("th")];
  const index = (title) => headers.findIndex((header) => header.textContent === title);
  const column = (title) => [...figure.querySelectorAll("tbody tr")].filter((row) => row.offsetHeight)
    .map((row) => row.cells[index(title)].textContent);
  const sorted = (title) => (headers[index(title)].querySelector("button").click(), column(title));
  const seen = {title: document.title, models: column("model")};
  [seen.up, seen.down] = [sorted("objective"), sorted("objective")];
  seen.images = [...document.images].map((image) => image.naturalWidth > 0);
  seen.links = [...document.querySelectorAll("[src], [href]")]
    .map((node) => (node.getAttribute("src") || node.getAttribute("href")).slice(0, 5));
  const filter = figure.querySelector("input");
  filter.value = "hyperlink slow";
  filter.dispatchEvent(new Event("input"));
  seen.filtered = column("model");
  document.body.textContent = JSON.stringify(seen);
});</script>"""


def test_a_formula_stays_text_in_every_csv(command, fake, models, tmp_path, read_csv):
    command(
        "bench",
        models({FORMULA: "fine"}, "@set"),
        "--binary",
        fake,
        "--out",
        tmp_path / "out",
        "--versus=--slow",
    )
    for name in ("results", "times"):
        row = read_csv(tmp_path / "out" / f"{name}.csv")[0]
        assert (row["set"], row["model"]) == ("'@set", "'" + FORMULA)


@pytest.mark.skipif(BROWSER is None, reason="needs Chromium")
def test_the_page_stands_alone_sorts_filters_and_keeps_names_as_text(tmp_path):
    from fdipa_bench.records import Record, Rules
    from fdipa_bench.report.benchmark import write_report
    from fdipa_bench.storage import Run

    objectives = {MARKUP: 10.0, FORMULA: -2.0, "none": None} | {f"m{number}": 9.0 for number in range(11)}
    records = [
        Record(f"{MARKUP} $\\x$", model, solver, "optimal" if value else "crash", MARKUP, value, seconds=1.0)
        for model, value in objectives.items()
        for solver in (f"fdipa {MARKUP}", "fdipa --slow")
    ]
    report = write_report(Run(Rules(), {MARKUP: "</table></script>"}, records), tmp_path)
    alone = tmp_path / "elsewhere" / "report.html"
    alone.parent.mkdir()
    alone.write_text(report.read_text() + READER)

    flags = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
    flags += ["--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={tmp_path / 'profile'}"]
    dom = subprocess.run(
        [BROWSER, *flags, "--dump-dom", alone.as_uri()], capture_output=True, text=True, check=True
    )
    seen = json.loads(html.unescape(re.search(r"<body>(.*)</body>", dom.stdout, re.DOTALL)[1]))

    assert seen["title"] == "fdipa benchmark"
    assert seen["models"][::2] == list(objectives)
    assert seen["up"][::2] == ["-2", *["9"] * 11, "10", ""]
    assert seen["down"][::2] == ["10", *["9"] * 11, "-2", ""]
    assert seen["filtered"] == [FORMULA]
    assert seen["images"] == [True]
    assert set(seen["links"]) == {"#sect", "data:"}
