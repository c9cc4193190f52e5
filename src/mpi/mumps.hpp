#pragma once

#include <array>
#include <memory>
#include <stdexcept>

#include "mpi/matrix_share.hpp"

namespace fdipa::mpi {

/// MUMPS failed. It tells every rank, so each can leave the step without waiting for the others.
class MumpsError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Plain data, so that it can be sent.
struct MumpsSettings {
  /// Where the factor goes; empty to keep it in memory. MUMPS takes no longer path.
  std::array<char, 256> out_of_core_folder{};
  /// Workspace beyond the analysis's estimate. It is enlarged when it proves too small.
  int spare_workspace_percent = 20;
  int blas_threads = 1;
};

/// What one rank has used, at most, in any factorization so far.
struct MumpsUsage {
  double factor_bytes = 0;
  double working_bytes = 0;  ///< With the factor, unless that is out of core.
  double workspace_retries = 0;
};

/// One MUMPS instance across all ranks, for a symmetric matrix that is already in pivot order.
/// Every call is collective.
class Mumps {
 public:
  /// Analyses the pattern, once and for all. The share must outlive the instance.
  Mumps(Index size, MatrixShare& share, bool definite, const MumpsSettings& settings);
  ~Mumps();
  Mumps(const Mumps&) = delete;
  Mumps& operator=(const Mumps&) = delete;

  /// Factors the share's current values. False if a pivot was zero or, in a definite matrix, negative.
  [[nodiscard]] bool factor();
  /// Only the first rank gives and gets x.
  void solve(MutableView x);

  const MumpsUsage& usage() const { return usage_; }

 private:
  struct Instance;
  std::unique_ptr<Instance> instance_;
  bool definite_;
  MumpsUsage usage_;
};

}  // namespace fdipa::mpi
