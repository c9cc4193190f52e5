// Owners of CHOLMOD objects. Include it in linalg's source files only, never in their headers.
// The 64-bit interface (cholmod_l_*) is used throughout: factors may pass 2^31 entries, and SPQR needs it.
#pragma once

#include <cholmod.h>

#include <memory>
#include <string_view>

#include "fdipa/model.hpp"

namespace fdipa {

using CholmodIndex = SuiteSparse_long;

struct CholmodDeleter {
  cholmod_common* common = nullptr;
  void operator()(cholmod_sparse* matrix) const { cholmod_l_free_sparse(&matrix, common); }
  void operator()(cholmod_dense* matrix) const { cholmod_l_free_dense(&matrix, common); }
  void operator()(cholmod_factor* factor) const { cholmod_l_free_factor(&factor, common); }
};

template <class T>
using CholmodPtr = std::unique_ptr<T, CholmodDeleter>;

/// A silent cholmod_common. It serves one thread, and must outlive what it owns.
class CholmodContext {
 public:
  CholmodContext();
  ~CholmodContext();
  CholmodContext(const CholmodContext&) = delete;
  CholmodContext& operator=(const CholmodContext&) = delete;

  cholmod_common* get() { return &common_; }
  cholmod_common* operator->() { return &common_; }

  /// Throws for the error of the last call: std::bad_alloc for lack of memory or an integer overflow,
  /// std::logic_error otherwise. Warnings, such as a matrix that is not positive definite, pass.
  void check(std::string_view call) const;

  /// Takes over what a call returned, after check().
  template <class T>
  CholmodPtr<T> own(T* object, std::string_view call) {
    CholmodPtr<T> owner(object, CholmodDeleter{&common_});
    check(call);
    return owner;
  }

  /// `stype` is CHOLMOD's: 0 unsymmetric, 1 upper triangle, -1 lower. Empty values give a pattern.
  CholmodPtr<cholmod_sparse> copy(const SparseMatrix& matrix, int stype);

 private:
  cholmod_common common_{};
};

}  // namespace fdipa
