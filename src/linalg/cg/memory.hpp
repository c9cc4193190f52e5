#pragma once

#include <string>

namespace fdipa {

/// The bytes that this process may still take: the least of what the machine has available, what its
/// control groups allow, and what its resource limits leave. `root` is put before /proc and /sys.
double memory_at_hand(const std::string& root = "");

}  // namespace fdipa
