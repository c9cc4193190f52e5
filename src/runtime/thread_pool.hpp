#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>

namespace fdipa {

/// The calling thread and up to size() - 1 workers, which start when first needed and end with the pool.
class ThreadPool {
 public:
  /// 0 stands for available_cores().
  explicit ThreadPool(int threads);
  ~ThreadPool();
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;

  /// As asked for, even if the system gives fewer threads, so that results depend on nothing else.
  int size() const;

  /// Runs job(part) for each part below `parts`, at most size(), and waits for all. Part 0 runs on the
  /// caller. Parts may run one after another, so none may wait for one that has not begun. What a part
  /// throws is thrown here. A job must not call run() itself.
  template <class Job>
  void run(int parts, const Job& job) {
    if (parts <= 1) return job(0);
    dispatch(parts, &job, [](const void* erased, int part) { (*static_cast<const Job*>(erased))(part); });
  }

  /// How many parts `work` is worth, if each needs `grain` of it to repay its start.
  int parts_for(double work, double grain) const {
    return work < 2 * grain ? 1 : static_cast<int>(std::min<double>(work / grain, size()));
  }

  /// Cuts 0 to count - 1 into `parts` even ranges, and runs job(part, begin, end) on each.
  template <class Count, class Job>
  void for_ranges(int parts, Count count, const Job& job) {
    const auto cut = [=](int part) {
      return static_cast<Count>(static_cast<std::int64_t>(count) * part / parts);
    };
    run(parts, [&](int part) { job(part, cut(part), cut(part + 1)); });
  }

 private:
  class Workers;
  void dispatch(int parts, const void* job, void (*call)(const void*, int));

  mutable int size_;  ///< 0 until it is needed, as asking the system takes longer than a small solve.
  std::unique_ptr<Workers> workers_;
};

}  // namespace fdipa
