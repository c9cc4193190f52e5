#include "runtime/large_array.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <new>

namespace fdipa {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20U;

}  // namespace

void advise_huge_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (std::align(kHugePage, kHugePage, block, bytes) != nullptr)
    madvise(block, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

void map_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes,
               [[maybe_unused]] ThreadPool& pool) {
#ifdef MADV_POPULATE_WRITE
  constexpr std::size_t kStretch = std::size_t{1} << 16U;  // A multiple of any size of page.
  constexpr double kBytesPerThread = 5e5;
  if (bytes < 2 * kStretch || std::align(kStretch, kStretch, block, bytes) == nullptr) return;
  pool.for_ranges(pool.parts_for(static_cast<double>(bytes), kBytesPerThread), bytes / kStretch,
                  [block](int, std::size_t begin, std::size_t end) {
                    // Where this fails, the pages come by faults.
                    madvise(static_cast<char*>(block) + begin * kStretch, (end - begin) * kStretch,
                            MADV_POPULATE_WRITE);
                  });
#endif
}

void* allocate_aligned(std::size_t bytes) {
  constexpr std::size_t kCacheLine = 64;
  const bool large = bytes >= 2 * kHugePage;
  void* block = nullptr;
  if (posix_memalign(&block, large ? kHugePage : kCacheLine, std::max(bytes, kCacheLine)) != 0)
    throw std::bad_alloc();
  if (large) advise_huge_pages(block, bytes);
  return block;
}

}  // namespace fdipa
