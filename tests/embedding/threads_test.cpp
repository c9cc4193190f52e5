// What a host program may rely on. scripts/stages/threads runs this under ThreadSanitizer.
#include <dlfcn.h>

#include <atomic>
#include <future>

#include "fdipa/fdipa.hpp"
#include "support/catch.hpp"
#include "support/models.hpp"

namespace fdipa {
namespace {

struct Job {
  Model model;
  Options options;
};

Model planted(std::uint64_t seed, Index rows, double density) {
  return testing::planted_model(seed, {.rows = rows, .columns = rows * 3 / 2, .density = density}).model;
}

/// Between them these reach presolve, sparse and dense factors, crossover and the projection methods.
std::vector<Job> assorted_jobs() {
  return {{planted(1, 60, 0.05), {.threads = 1}},
          {planted(2, 200, 0.2), {.presolve = false, .threads = 1}},
          {planted(3, 40, 0.1), {.crossover = true, .threads = 1}},
          {planted(4, 15, 0.3), {.method = Method::fdc, .threads = 1}}};
}

/// A thread setting of a library that fdipa links, as the host would reach it.
struct HostSetting {
  HostSetting(const char* getter, const char* setter)
      : get(reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, getter))),
        set(reinterpret_cast<void (*)(int)>(dlsym(RTLD_DEFAULT, setter))) {}
  int (*get)();
  void (*set)(int);
};

std::vector<Result> solve_at_once(const std::vector<Job>& jobs, int copies) {
  std::vector<std::future<Result>> running;
  for (int copy = 0; copy < copies; ++copy) {
    for (const Job& job : jobs) {
      running.push_back(std::async(std::launch::async, [&job] { return solve(job.model, job.options); }));
    }
  }
  std::vector<Result> results;
  results.reserve(running.size());
  for (auto& result : running) results.push_back(result.get());
  return results;
}

TEST_CASE("concurrent solves give the serial results, bit for bit") {
  const std::vector<Job> jobs = assorted_jobs();
  const std::vector<Result> concurrent = solve_at_once(jobs, 2);
  for (std::size_t k = 0; k < jobs.size(); ++k) {
    CAPTURE(k);
    const Result serial = solve(jobs[k].model, jobs[k].options);
    REQUIRE(serial.status == Status::optimal);
    for (const Result& result : {concurrent[k], concurrent[k + jobs.size()]}) {
      CHECK(result.iterations == serial.iterations);
      CHECK(result.columns.value == serial.columns.value);
      CHECK(result.rows.dual == serial.rows.dual);
    }
  }
}

TEST_CASE("another thread cancels a solve") {
  std::atomic<bool> cancelled = false;
  std::promise<void> under_way;
  Options options{.presolve = false, .threads = 1};
  options.should_stop = [&] { return cancelled.load(); };
  options.on_iterate = [&](const Iterate& iterate) {
    if (iterate.iteration == 1) {
      under_way.set_value();
      cancelled.wait(false);
    }
    return Action::proceed;
  };
  auto running = std::async(std::launch::async, [&] { return solve(planted(5, 60, 0.1), options); });
  under_way.get_future().wait();
  cancelled = true;
  cancelled.notify_one();

  const Result result = running.get();
  CHECK(result.status == Status::interrupted);
  CHECK(result.iterations <= 2);
}

TEST_CASE("the host's thread settings are left as they were") {
  const HostSetting setting = GENERATE(HostSetting("openblas_get_num_threads", "openblas_set_num_threads"),
                                       HostSetting("omp_get_max_threads", "omp_set_num_threads"),
                                       HostSetting("omp_get_max_active_levels", "omp_set_max_active_levels"));
  if (setting.get == nullptr) return;  // SuiteSparse may be built without OpenMP.
  const int original = setting.get();
  setting.set(3);
  const int chosen = setting.get();
  const std::vector<Job> jobs(1, {planted(6, 60, 0.3), {.presolve = false, .threads = 1}});

  solve(jobs[0].model, jobs[0].options);
  CHECK(setting.get() == chosen);

  solve_at_once(jobs, 4);
  CHECK(setting.get() == chosen);

  Options throwing = jobs[0].options;
  throwing.on_iterate = [](const Iterate&) -> Action { throw std::logic_error("from the host"); };
  CHECK_THROWS_WITH(solve(jobs[0].model, throwing), "from the host");
  CHECK(setting.get() == chosen);
  setting.set(original);
}

}  // namespace
}  // namespace fdipa
