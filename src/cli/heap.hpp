// For the file that holds main(): a library must leave its host's allocator alone.
#pragma once

#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace fdipa::cli {

/// Each stage frees what the next one allocates. Memory that went back to the system in between would be
/// faulted in again page by page, and by one thread.
inline void keep_freed_memory() {
#ifdef __GLIBC__
  constexpr int kMegabyte = 1 << 20;
  mallopt(M_MMAP_THRESHOLD, 32 * kMegabyte);  // The most that glibc allows.
  mallopt(M_TRIM_THRESHOLD, 256 * kMegabyte);
#endif
}

}  // namespace fdipa::cli
