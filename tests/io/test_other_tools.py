"""Files made by other tools mean what they intend, and other tools read ours.

Every tool states the same model, in which each bound and row decides the optimum:

    maximise   3 inflow - free - 2 below - fixed + whole + 4 pick + 7
    subject to inflow + whole <= 9.5,  -2.5 <= free - below <= 4,  inflow - whole = 1.5
               free is free, -6 <= below <= -1, fixed = 2, whole is an integer, pick is binary

Relaxed, its optimum is 16.5 + 8.5 + 12 - 2 + 4 + 4 + 7 = 50.
"""

import shutil
import subprocess

import pytest

OPTIMUM = 50
CONSTANT = 7
FORMATS = pytest.mark.parametrize("suffix", ["mps", "lp"])
MATHPROG = """
var inflow >= 0; var free; var below >= -6, <= -1; var fixed = 2; var whole integer >= 0; var pick binary;
var unused >= 0; var indexed{i in -1..0} >= 0;
maximize gain: 3*inflow - free - 2*below - fixed + whole + 4*pick + 0*unused - sum{i in -1..0} indexed[i];
s.t. cap: inflow + whole <= 9.5;
s.t. band: -2.5 <= free - below <= 4;
s.t. link: inflow - whole = 1.5;
end;
"""


def gain(inflow, free, below, fixed, whole, pick):
    return 3 * inflow - free - 2 * below - fixed + whole + 4 * pick


def objective(command, path, *flags):
    assert command.run(path, *flags).returncode == 2, "the integers must be noticed"
    return command.solve(path, "--relax", *flags)["objective"]


def run_tool(*words):
    if not shutil.which(words[0]):
        pytest.skip(f"{words[0]} is not installed")
    return subprocess.run(words, check=True, capture_output=True, text=True, errors="replace").stdout


def highs(path=None):
    solver = pytest.importorskip("highspy").Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    if path:
        assert solver.readModel(str(path)).name != "kError"
    return solver


@FORMATS
def test_pulp(command, tmp_path, suffix):
    pulp = pytest.importorskip("pulp")
    model = pulp.LpProblem("sample", pulp.LpMaximize)
    variable = getattr(model, "add_variable", pulp.LpVariable)
    inflow, free, below = variable("inflow", 0), variable("free"), variable("below", -6, -1)
    fixed, whole, pick = (
        variable("e1", 2, 2),
        variable("bin", 0, cat="Integer"),
        variable("gen", cat="Binary"),
    )
    model += gain(inflow, free, below, fixed, whole, pick)
    model += inflow + whole <= 9.5, "end"
    model += free - below >= -2.5
    model += free - below <= 4
    model += inflow - whole == 1.5
    path = tmp_path / f"pulp.{suffix}"
    (model.writeMPS if suffix == "mps" else model.writeLP)(str(path))
    assert objective(command, path, *["--maximize"] * (suffix == "mps")) == pytest.approx(OPTIMUM - CONSTANT)
    if suffix == "mps":
        assert "--maximize" in command.run(path, "--relax").stderr
        model.writeMPS(str(path), with_objsense=True)
        assert objective(command, path) == pytest.approx(OPTIMUM - CONSTANT)


@FORMATS
@pytest.mark.parametrize("labels", [False, True])
def test_pyomo(command, tmp_path, suffix, labels):
    pyo = pytest.importorskip("pyomo.environ")
    m = pyo.ConcreteModel()
    m.inflow = pyo.Var([(-1, "a b")], bounds=(0, None))
    m.free, m.below, m.fixed = pyo.Var(), pyo.Var(bounds=(-6, -1)), pyo.Var(bounds=(2, 2))
    m.whole, m.pick = pyo.Var(within=pyo.NonNegativeIntegers), pyo.Var(within=pyo.Binary)
    inflow = m.inflow[-1, "a b"]
    linear = gain(inflow, m.free, m.below, m.fixed, m.whole, m.pick) + CONSTANT
    m.gain = pyo.Objective(expr=linear, sense=pyo.maximize)
    m.cap = pyo.Constraint(expr=inflow + m.whole <= 9.5)
    m.band = pyo.Constraint(expr=(-2.5, m.free - m.below, 4))
    m.link = pyo.Constraint(expr=inflow - m.whole == 1.5)
    path = tmp_path / f"pyomo.{suffix}"
    m.write(str(path), io_options={"symbolic_solver_labels": labels})
    assert objective(command, path) == pytest.approx(OPTIMUM)

    # At the optimum above, this penalty and its gradient are zero.
    m.gain.expr = linear - (inflow + m.whole - 9.5) ** 2
    m.write(str(path), io_options={"symbolic_solver_labels": labels})
    assert objective(command, path) == pytest.approx(OPTIMUM)


@FORMATS
@pytest.mark.parametrize("labels", [False, True])
def test_linopy(command, tmp_path, suffix, labels):
    m = pytest.importorskip("linopy").Model()
    inflow, free = m.add_variables(0, coords={"hour": [-1]}, name="inflow"), m.add_variables(name="free")
    below, fixed = m.add_variables(-6, -1, name="below"), m.add_variables(2, 2, name="fixed")
    whole, pick = m.add_variables(0, name="whole", integer=True), m.add_variables(name="pick", binary=True)
    m.add_objective(gain(inflow, free, below, fixed, whole, pick).sum(), sense="max")
    m.add_constraints(inflow + whole <= 9.5)
    m.add_constraints(free - below >= -2.5)
    m.add_constraints(free - below <= 4)
    m.add_constraints(inflow - whole == 1.5)
    path = tmp_path / f"linopy.{suffix}"
    m.to_file(path, explicit_coordinate_names=labels)
    assert objective(command, path) == pytest.approx(OPTIMUM - CONSTANT)


@pytest.mark.parametrize("writer", ["--wmps", "--wfreemps", "--wlp"])
def test_glpsol(command, tmp_path, writer):
    source, path = tmp_path / "model.mod", tmp_path / "written"
    source.write_text(MATHPROG)
    run_tool("glpsol", "--math", source, "--check", writer, path)
    flags = [] if writer == "--wlp" else ["--maximize"]  # Its MPS files do not hold the sense.
    assert objective(command, path, *flags) == pytest.approx(OPTIMUM - CONSTANT)


@FORMATS
def test_highs(command, tmp_path, suffix):
    h = highs()
    inflow, free, below = h.addVariable(), h.addVariable(-h.inf), h.addVariable(-6, -1)
    fixed, whole, pick = h.addVariable(2, 2), h.addIntegral(), h.addBinary()
    h.addConstrs(inflow + whole <= 9.5, free - below == [-2.5, 4], inflow - whole == 1.5)
    h.maximize(gain(inflow, free, below, fixed, whole, pick) + CONSTANT)
    path = tmp_path / f"highs.{suffix}"
    h.writeModel(str(path))
    assert objective(command, path) == pytest.approx(OPTIMUM)


@pytest.fixture
def bakery(command, tmp_path):
    """The sample, as we write it, with names that every tool takes."""
    text = (command.samples / "bakery.lp").read_text("utf-8").replace("â", "a").replace("é", "e")
    assert command.run("-", "--write-model", "bakery.mps", "--no-solve", input=text).returncode == 0
    return tmp_path / "bakery.mps"


@FORMATS
def test_highs_reads_our_models(command, tmp_path, bakery, suffix):
    path = tmp_path / f"ours.{suffix}"
    for sense in ("--maximize", "--minimize"):
        expected = command.solve(bakery, sense, "--write-model", path)["objective"]
        solver = highs(path)
        solver.run()
        assert solver.getObjectiveValue() == pytest.approx(expected)


def test_highs_reads_our_solution(command, tmp_path, bakery):
    result = command.solve(bakery, "--crossover", "on", "--solution", "ours.sol")
    solver = highs(bakery)
    assert solver.readSolution(str(tmp_path / "ours.sol"), 0).name == "kOk"
    assert solver.getSolution().col_value == result["columns"]["value"]
    assert solver.getSolution().row_dual == result["rows"]["dual"]
    solver.run()
    assert solver.getInfo().simplex_iteration_count == 0


@pytest.mark.parametrize("style", [0, 4], ids=["raw", "sparse"])
def test_we_start_from_a_highs_solution(command, tmp_path, bakery, style):
    solver = highs(bakery)
    solver.run()
    solver.writeSolution(str(tmp_path / "theirs.sol"), style)
    done = command.run(bakery, "--start", "theirs.sol", "--quiet")
    assert (done.returncode, done.stderr) == (0, "")


def test_our_basis_is_optimal_for_highs(command, tmp_path, bakery):
    command.solve(bakery, "--basis", "ours.bas")
    solver = highs(bakery)
    highspy = pytest.importorskip("highspy")
    status, lp = highspy.HighsBasisStatus, solver.getLp()
    columns, rows = dict.fromkeys(lp.col_names_, status.kLower), dict.fromkeys(lp.row_names_, status.kBasic)
    for kind, column, *row in map(str.split, (tmp_path / "ours.bas").read_text().splitlines()[1:-1]):
        columns[column] = status.kUpper if kind == "UL" else status.kBasic
        if kind != "UL":
            rows[row[0]] = status.kUpper if kind == "XU" else status.kLower
    basis = highspy.HighsBasis()
    basis.col_status, basis.row_status = list(columns.values()), list(rows.values())
    assert solver.setBasis(basis).name == "kOk"
    solver.run()
    assert solver.getInfo().simplex_iteration_count == 0
    assert solver.getObjectiveValue() == pytest.approx(132)


def test_our_basis_is_optimal_for_clp(command, tmp_path, bakery):
    command.solve(bakery, "--minimize", "--write-model", "least.mps")
    least = command.solve("least.mps", "--basis", "ours.bas")["objective"]
    log = run_tool(
        "clp", tmp_path / "least.mps", "-presolve", "off", "-basisIn", tmp_path / "ours.bas", "-primalS"
    )
    assert f"Optimal objective {least:g} - 0 iterations" in log
