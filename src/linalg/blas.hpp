#pragma once

#include "fdipa/model.hpp"

namespace fdipa {

/// C = alpha A B' + beta C, by columns, for an m by k A and an n by k B.
void multiply_abt(Index m, Index n, Index k, double alpha, const double* a, Index lda, const double* b,
                  Index ldb, double beta, double* c, Index ldc);

/// While one of these lives, OpenBLAS and CHOLMOD's OpenMP loops run on the calling thread alone. The
/// solver spreads work over its own threads, and theirs would only fight those. The host's settings
/// come back with the last one's end.
class SerialLibraries {
 public:
  SerialLibraries();
  ~SerialLibraries();
  SerialLibraries(const SerialLibraries&) = delete;
  SerialLibraries& operator=(const SerialLibraries&) = delete;

 private:
  int host_active_levels_ = 0;
};

}  // namespace fdipa
