// What needs a stand-in for the solver. test_command.py covers the built command.
#include "cli/command.hpp"

#include <unistd.h>

#include <cstdio>
#include <new>
#include <thread>

#include "fdipa/io.hpp"
#include "support/catch.hpp"

namespace fdipa::cli {
namespace {

constexpr const char* kSampleModel = FDIPA_SAMPLES "/bakery.mps";
constexpr const char* kSampleSolution = FDIPA_SAMPLES "/bakery.sol";

int run_on_sample(const Command& command, std::vector<const char*> flags = {}) {
  flags.insert(flags.begin(), {"fdipa", kSampleModel, "--quiet"});
  return run_command(static_cast<int>(flags.size()), flags.data(), command);
}

TEST_CASE("flags reach the solver, and a front end's own flags reach it") {
  Options seen;
  std::string grid;
  const Command command{.solve =
                            [&](const Model&, const Options& options) {
                              seen = options;
                              return Result{};
                            },
                        .extra_flags = {{"grid", "N", "", [&](const std::string& value) { grid = value; }}}};
  CHECK(run_on_sample(command, {"--method",
                                "rosen",
                                "--linear-solver=spcg-t",
                                "--multiplier-floor",
                                "printed",
                                "--scaling",
                                "7",
                                "--presolve",
                                "off",
                                "--keep",
                                "feasible",
                                "--tolerance",
                                "1e-3",
                                "--tolerance",
                                "1e-4",
                                "--time-limit",
                                "2.5",
                                "--iteration-limit",
                                "6",
                                "--threads",
                                "3",
                                "--grid",
                                "4",
                                "--basis",
                                "-",
                                "--start",
                                kSampleSolution}) == kExitStopped);
  CHECK(seen.method == Method::rosen);
  CHECK(seen.linear_solver == LinearSolver::spcg_t);
  CHECK(seen.multiplier_floor == MultiplierFloor::printed);
  CHECK(seen.scaling == Scaling::geometric);
  CHECK_FALSE(seen.presolve);
  CHECK(seen.keep == Keep::feasible);
  CHECK(seen.tolerance == 1e-4);
  CHECK(seen.time_limit == 2.5);
  CHECK(seen.iteration_limit == 6);
  CHECK(seen.threads == 3);
  CHECK(seen.crossover);
  CHECK(seen.start.value().columns.value == std::vector<double>{32, 12, 4, 8});
  CHECK(grid == "4");
}

TEST_CASE("a signal stops the solve, and the point is still written") {
  const int signal = GENERATE(SIGINT, SIGTERM);
  const std::string path = P_tmpdir "/fdipa-signal-" + std::to_string(getpid()) + ".json";
  const Command command{.solve = [&](const Model&, const Options& options) {
    CHECK_FALSE(options.should_stop());
    kill(getpid(), signal);
    while (!options.should_stop()) std::this_thread::yield();
    Result result;
    result.status = Status::interrupted;
    result.columns.value = {5, 6, 7, 8};
    return result;
  }};
  CHECK(run_on_sample(command, {"--json", path.c_str()}) == kExitStopped);
  CHECK(read_solution(read_model(kSampleModel), path).columns.value == std::vector<double>{5, 6, 7, 8});
  std::remove(path.c_str());
}

TEST_CASE("a lack of memory is a stop, not a crash") {
  CHECK(run_on_sample({.solve = [](const Model&, const Options&) -> Result { throw std::bad_alloc(); }}) ==
        kExitStopped);
}

}  // namespace
}  // namespace fdipa::cli
