#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <numeric>
#include <stdexcept>

#include "runtime/context.hpp"
#include "runtime/large_array.hpp"
#include "runtime/machine.hpp"
#include "support/catch.hpp"

using namespace fdipa;

TEST_CASE("the pool covers each index once, job after job") {
  ThreadPool pool(GENERATE(1, 2, 5));
  std::vector<int> visits(1001, 0);
  for (int job = 0; job < 300; ++job) {
    pool.for_ranges(1 + job % pool.size(), 1001, [&](int, int begin, int end) {
      for (int k = begin; k < end; ++k) ++visits[k];
    });
  }
  CHECK(visits == std::vector<int>(1001, 300));
}

TEST_CASE("what a worker throws reaches the caller, and the pool goes on") {
  ThreadPool pool(3);
  const auto fail = [](int part) {
    if (part == 2) throw std::bad_alloc();
  };
  CHECK_THROWS_AS(pool.run(3, fail), std::bad_alloc);
  std::vector<int> ran(3, 0);
  pool.run(3, [&](int part) { ran[part] = 1; });
  CHECK(std::accumulate(ran.begin(), ran.end(), 0) == 3);
}

TEST_CASE("the default thread count keeps within a control group's quota") {
  namespace fs = std::filesystem;
  const fs::path root = fs::temp_directory_path() / ("fdipa-quota-" + std::to_string(getpid()));
  const auto write = [&](const std::string& path, const char* text) {
    fs::create_directories((root / path).parent_path());
    std::ofstream(root / path) << text;
  };
  const int unlimited = available_cores(root);
  write("proc/self/cgroup", "0::/job/step\n");
  write("sys/fs/cgroup/job/step/cpu.max", "max 100000\n");
  CHECK(available_cores(root) == unlimited);
  write("sys/fs/cgroup/job/cpu.max", "150000 100000\n");
  CHECK(available_cores(root) == 1);

  write("proc/self/cgroup", "3:cpuset:/\n2:cpu,cpuacct:/job\n");
  write("sys/fs/cgroup/cpu/job/cpu.cfs_period_us", "100000\n");
  write("sys/fs/cgroup/cpu/job/cpu.cfs_quota_us", "-1\n");
  CHECK(available_cores(root) == unlimited);
  write("sys/fs/cgroup/cpu/job/cpu.cfs_quota_us", "20000\n");
  CHECK(available_cores(root) == 1);
  fs::remove_all(root);
}

TEST_CASE("an allocation past the budget is refused by name") {
  const MemoryBudget budget(5e6);
  CHECK(budget.allows(4e6));
  CHECK_THROWS_WITH(budget.require(9e6, "the factor"),
                    "out of memory: the factor needs 9 MB, and 5 MB are left");
  CHECK_FALSE(MemoryBudget().allows(1e18));
}

TEST_CASE("mapping a block's pages changes neither it nor its neighbours") {
  ThreadPool pool(GENERATE(1, 3));
  std::vector<int> items(1'000'003, 7);
  map_pages(items.data() + 1, (items.size() - 2) * sizeof(int), pool);
  CHECK(std::ranges::count(items, 7) == std::ssize(items));
  CHECK(std::ranges::count(zeros(300'001, pool), 0.0) == 300'001);
}
