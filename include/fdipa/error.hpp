#pragma once

#include <stdexcept>

#include "fdipa/export.h"

namespace fdipa {

/// A model, option or file that cannot be used. what() names the cause, and for a file the line.
/// Lack of memory is std::bad_alloc.
class FDIPA_API InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace fdipa
