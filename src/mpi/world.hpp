#pragma once

#include <mpi.h>

#include <cstddef>
#include <string_view>
#include <type_traits>
#include <vector>

namespace fdipa::mpi {

/// MPI for the life of the process, and the few collective steps that the solver needs. Every rank
/// must take each step, in the same order. An error of MPI's own ends the job.
class World {
 public:
  World();
  ~World();
  World(const World&) = delete;
  World& operator=(const World&) = delete;

  int rank() const { return rank_; }
  int size() const { return size_; }
  bool is_first() const { return rank_ == 0; }
  /// Whether a second thread may call MPI.
  bool allows_threads() const { return allows_threads_; }

  /// Gives every rank the first rank's value.
  template <class T>
  void share(T& value) const {
    static_assert(std::is_trivially_copyable_v<T>);
    share_bytes(&value, sizeof value);
  }

  template <class T>
  void share(std::vector<T>& values) const {
    static_assert(std::is_trivially_copyable_v<T>);
    std::size_t count = values.size();
    share(count);
    values.resize(count);
    share_bytes(values.data(), count * sizeof(T));
  }

  /// As share(), for a value that may be long in coming: the ranks sleep rather than spin.
  void share_patiently(void* bytes, int count) const;

  double largest(double value) const;

  /// Ends all ranks with the exit code of a solve that stopped.
  [[noreturn]] void abort(std::string_view cause) const;

 private:
  void share_bytes(void* bytes, std::size_t count) const;

  int rank_ = 0;
  int size_ = 1;
  bool allows_threads_ = false;
};

}  // namespace fdipa::mpi
