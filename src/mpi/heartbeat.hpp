#pragma once

#include <atomic>
#include <thread>

#include "mpi/world.hpp"

namespace fdipa::mpi {

/// Ends the job when a rank falls silent. The launcher notices a rank that dies, but not one that
/// freezes or is cut off, for which the others would wait for ever. So a thread of each rank sends beats
/// to the next rank and listens for those of the one before, however long a factorization takes.
/// Construction and destruction are collective. It does nothing if MPI allows no second thread.
class Heartbeat {
 public:
  static constexpr double kDefaultTimeout = 300;

  explicit Heartbeat(const World& world);
  ~Heartbeat();
  Heartbeat(const Heartbeat&) = delete;
  Heartbeat& operator=(const Heartbeat&) = delete;

  /// In seconds. The first rank's value travels around the ring with the beats.
  void set_timeout(double seconds) { timeout_ = seconds; }

 private:
  void beat();

  const World& world_;
  MPI_Comm ring_ = MPI_COMM_NULL;
  std::atomic<double> timeout_ = kDefaultTimeout;
  std::atomic<bool> closing_ = false;
  std::thread thread_;
};

}  // namespace fdipa::mpi
