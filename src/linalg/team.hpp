#pragma once

#include <condition_variable>
#include <cstdint>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace fdipa {

/// The cores that this process may run on.
int available_cores();

/// The calling thread and up to size - 1 others, which sleep between jobs.
class Team {
 public:
  explicit Team(int size);
  ~Team();
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;

  /// Smaller than asked for if the system had no more threads to give.
  int size() const { return static_cast<int>(workers_.size()) + 1; }

  /// Runs job(member) on every member and waits for all. The caller is member 0, and only it may throw.
  void run(const std::function<void(int)>& job);

 private:
  void serve(int member);
  void wait_for_workers();

  std::mutex mutex_;
  std::condition_variable changed_;
  const std::function<void(int)>* job_ = nullptr;
  std::uint64_t round_ = 0;
  int busy_ = 0;
  bool closing_ = false;
  std::vector<std::thread> workers_;
};

}  // namespace fdipa
