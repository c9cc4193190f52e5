#include "linalg/team.hpp"

#include <sched.h>

#include <algorithm>
#include <system_error>

namespace fdipa {

int available_cores() {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

Team::Team(int size) {
  workers_.reserve(size - 1);
  for (int member = 1; member < size; ++member) {
    try {
      workers_.emplace_back([this, member] { serve(member); });
    } catch (const std::system_error&) {
      break;
    }
  }
}

Team::~Team() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  changed_.notify_all();
  for (std::thread& worker : workers_) worker.join();
}

void Team::run(const std::function<void(int)>& job) {
  if (workers_.empty()) return job(0);
  {
    const std::lock_guard lock(mutex_);
    job_ = &job;
    busy_ = size() - 1;
    ++round_;
  }
  changed_.notify_all();
  try {
    job(0);
  } catch (...) {
    wait_for_workers();
    throw;
  }
  wait_for_workers();
}

void Team::wait_for_workers() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [this] { return busy_ == 0; });
}

void Team::serve(int member) {
  std::unique_lock lock(mutex_);
  for (std::uint64_t served = 0;; ++served) {
    changed_.wait(lock, [&] { return closing_ || round_ > served; });
    if (closing_) return;
    lock.unlock();
    (*job_)(member);
    lock.lock();
    if (--busy_ == 0) changed_.notify_all();
  }
}

}  // namespace fdipa
