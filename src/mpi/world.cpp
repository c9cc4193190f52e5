#include "mpi/world.hpp"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <thread>

namespace fdipa::mpi {
namespace {

/// MPI counts in int.
constexpr std::size_t kLargestMessage = std::size_t{1} << 30;
/// A waiting rank polls this long, which covers the gap between two solves. Then it naps for a share of
/// the time that it has waited, so that waking late costs no more than that share.
constexpr std::chrono::milliseconds kSpinTime{2};
constexpr int kWaitPerNap = 20;
constexpr std::chrono::nanoseconds kLongestNap = std::chrono::milliseconds{5};

}  // namespace

World::World() {
  // Open MPI spins while it waits, unless it is told otherwise before it starts. The user's setting stands.
  ::setenv("OMPI_MCA_mpi_yield_when_idle", "1", 0);
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_MULTIPLE, &provided);
  allows_threads_ = provided == MPI_THREAD_MULTIPLE;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
}

World::~World() { MPI_Finalize(); }

void World::share_bytes(void* bytes, std::size_t count) const {
  for (std::size_t sent = 0; sent < count; sent += kLargestMessage) {
    const auto part = static_cast<int>(std::min(count - sent, kLargestMessage));
    MPI_Bcast(static_cast<char*>(bytes) + sent, part, MPI_BYTE, 0, MPI_COMM_WORLD);
  }
}

void World::share_patiently(void* bytes, int count) const {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibcast(bytes, count, MPI_BYTE, 0, MPI_COMM_WORLD, &request);
  const auto start = std::chrono::steady_clock::now();
  for (int arrived = 0; MPI_Test(&request, &arrived, MPI_STATUS_IGNORE), arrived == 0;) {
    const std::chrono::nanoseconds waited = std::chrono::steady_clock::now() - start;
    if (waited > kSpinTime) std::this_thread::sleep_for(std::min(waited / kWaitPerNap, kLongestNap));
  }
}

double World::largest(double value) const {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  return value;
}

void World::abort(std::string_view cause) const {
  std::fprintf(stderr, "fdipa-mpi: error: rank %d: %.*s\n", rank_, static_cast<int>(cause.size()),
               cause.data());
  MPI_Abort(MPI_COMM_WORLD, 1);
  std::_Exit(1);
}

}  // namespace fdipa::mpi
