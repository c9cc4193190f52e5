import pickle
import queue
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import scipy.sparse
from numpy.testing import assert_allclose, assert_array_equal

import fdipa


@pytest.fixture
def workshop():
    return fdipa.Model(
        [50, 20], [[4, 1], [2, 1]], row_upper=[140, 100], column_upper=[np.inf, 80], sense="maximize"
    )


def packing(seed, rows=40, density=0.2):
    rng = np.random.default_rng(seed)
    matrix = rng.random((rows, 2 * rows)) * (rng.random((rows, 2 * rows)) < density)
    return fdipa.Model(-rng.random(2 * rows), matrix, row_upper=1, column_upper=1)


def test_the_result_is_in_the_models_sense(workshop, capfd):
    result = workshop.solve(ranging=True)
    assert (result.status, result.feasible, result.warnings) == ("optimal", True, [])
    assert_allclose([result.objective, result.bound], 2200)
    assert_allclose(result.x, [20, 60])
    assert_allclose(result.rows.dual, [5, 15])
    assert result.rows.basis == ["upper", "upper"]
    assert_allclose(result.ranging.cost, [[40, 80], [12.5, 25]])
    assert capfd.readouterr() == ("", "")


def test_a_model_is_changed_and_solved_from_the_last_result(workshop):
    first = workshop.solve()
    workshop.add_rows([[0, 1]], upper=40, names=["shop"])
    workshop.add_columns(30, scipy.sparse.csc_array([[1], [2], [0]]), upper=5)
    workshop.cost[0] = 60
    workshop.offset = -100
    second = workshop.solve(start=first)
    assert_allclose(second.x, [23.75, 40, 5], rtol=1e-6)
    assert second.objective == pytest.approx(2275)
    assert workshop.row_names == ["r0", "r1", "shop"]
    assert workshop.result is second


def test_the_callers_arrays_are_copied():
    cost, matrix, upper = np.ones(2), scipy.sparse.csc_array(np.eye(2)), np.ones(2)
    model = fdipa.Model(cost, matrix, row_upper=upper)
    model.cost[:] = model.matrix.data[:] = model.row_upper[:] = 7
    assert cost.max() == matrix.max() == upper.max() == 1


def test_a_quadratic_objective_survives_rounding_and_growth():
    model = fdipa.Model([-3, -3], hessian=[[2, 1], [1 + 1e-15, 2]])
    model.add_columns([1], lower=4)
    assert_allclose(model.solve().x, [1, 1, 4], atol=1e-5)


def test_rays_prove_the_status():
    infeasible = fdipa.Model([1, 1], [[1, 1], [1, 1]], [2, -np.inf], [np.inf, 1]).solve()
    assert (infeasible.status, infeasible.objective, infeasible.x.size) == ("infeasible", None, 0)
    assert infeasible.rows.ray[0] > 0 > infeasible.rows.ray[1]
    unbounded = fdipa.Model([-1, 0], [[1, -1]], 0, 0, column_upper=1e30).solve()
    assert unbounded.status == "unbounded"
    assert unbounded.columns.ray[0] == pytest.approx(unbounded.columns.ray[1])


@pytest.mark.parametrize("name", ["möbel.mps", "model.lp.gz"])
def test_a_model_survives_a_file(workshop, tmp_path, name):
    workshop.column_names = ["tables", "chairs"]
    workshop.hessian = -np.eye(2)
    workshop.integer_columns = [1]
    workshop.write(tmp_path / name)
    again = fdipa.read(tmp_path / name)
    assert again.column_names == ["tables", "chairs"]
    with pytest.raises(fdipa.InputError, match="relax"):
        again.solve()
    assert again.solve(relax=True).objective == pytest.approx(workshop.solve(relax=True).objective)


def test_the_readers_errors_and_warnings_reach_python(tmp_path):
    with pytest.raises(fdipa.InputError, match="missing.mps"):
        fdipa.read(tmp_path / "missing.mps")
    (tmp_path / "tail.mps").write_text("NAME\nROWS\n N c\nCOLUMNS\n x c 1\nENDATA\nmore\n")
    with pytest.warns(UserWarning, match="ENDATA"):
        fdipa.read(tmp_path / "tail.mps")


def test_models_and_results_can_be_pickled(workshop):
    workshop.solve()
    again = pickle.loads(pickle.dumps(workshop))
    assert_array_equal(again.solve().x, workshop.result.x)


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ({"matrix": [[1, 2, 3]]}, "matrix has 3 columns for 2 variables"),
        ({"matrix": [1, 2]}, "two dimensions"),
        ({"matrix": [[1, np.nan]]}, r"entry \(0, 1\) is nan"),
        ({"row_upper": [1, 2]}, "row_upper has 2 entries for 1 rows"),
        ({"column_lower": np.nan}, "unusable bounds"),
        ({"hessian": [[1, 1], [0, 1]]}, "not symmetric"),
        ({"hessian": [[1, 1]]}, "hessian is 1 by 2"),
        ({"sense": "max"}, "'minimize' or 'maximize'"),
        ({"column_names": ["x"]}, "column_names has 1 entries"),
    ],
)
def test_a_bad_model_names_its_cause(bad, cause):
    with pytest.raises(fdipa.InputError, match=cause):
        fdipa.Model(**{"cost": [1, 1], "matrix": [[1, 1]], **bad})


def test_bad_changes_and_options_are_refused(workshop):
    with pytest.raises(fdipa.InputError, match="1 rows, but the model has 2"):
        workshop.add_columns([1], [[1]])
    with pytest.raises(fdipa.InputError, match="colour"):
        workshop.solve(colour="red")
    assert workshop.solve(iteration_limit=1e3).status == "optimal"
    workshop.cost = [1, 2, 3]
    with pytest.raises(fdipa.InputError, match="cost has 3 entries"):
        workshop.solve()


def test_callbacks_see_the_solve_and_can_end_it():
    lines, iterates = [], []

    def watch(iterate):
        iterates.append(iterate)
        return iterate.iteration == 2

    model = packing(0)
    result = model.solve(log=lines.append, callback=watch)
    assert (result.status, result.iterations) == ("interrupted", 2)
    assert iterates[-1].objective == pytest.approx(model.cost @ iterates[-1].value)
    assert len(lines) > 2
    assert model.solve(should_stop=lambda: True).status == "interrupted"


@pytest.mark.parametrize("hook", ["log", "callback", "should_stop"])
def test_what_a_callback_raises_leaves_solve(hook):
    def fail(*_):
        raise LookupError("mine")

    with pytest.raises(LookupError, match="mine") as raised:
        packing(0).solve(**{hook: fail})
    assert raised.traceback[-1].name == "fail"


def test_ctrl_c_ends_a_solve_and_keeps_its_result():
    """The log goes to a queue, so no Python code runs that could notice the signal for the solver."""
    lines = queue.SimpleQueue()
    model = packing(0, rows=1000)  # Rosen's method needs many seconds for it.
    sender = threading.Thread(target=lambda: (lines.get(), signal.raise_signal(signal.SIGINT)))
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    sender.start()
    with pytest.raises(KeyboardInterrupt):
        try:
            model.solve(method="rosen", log=lines.put)
        finally:
            lines.put("over")
            sender.join()
    signal.signal(signal.SIGINT, inherited)
    assert model.result.status == "interrupted"


def test_another_thread_cancels_a_solve():
    lines = queue.SimpleQueue()
    cancel = threading.Event()
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(
            packing(0, rows=1000).solve, method="rosen", log=lines.put, should_stop=cancel.is_set
        )
        lines.get(timeout=600)
        cancel.set()
    assert running.result().status == "interrupted"


def test_threads_give_the_serial_results():
    models = [packing(seed) for seed in range(8)]
    with ThreadPoolExecutor(4) as pool:
        concurrent = list(pool.map(lambda model: model.solve(threads=1), models))
    for model, result in zip(models, concurrent, strict=True):
        assert_array_equal(result.x, model.solve(threads=1).x)
