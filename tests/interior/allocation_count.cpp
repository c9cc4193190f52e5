#include "interior/allocation_count.hpp"

#include <cstdlib>
#include <new>

namespace {

thread_local std::int64_t allocation_count = 0;

}  // namespace

std::int64_t fdipa::testing::allocations() { return allocation_count; }

// Not inlined, or the compiler would see free() take what `new` returned.
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  ++allocation_count;
  return std::malloc(size > 0 ? size : 1);
}

[[gnu::noinline]] void* operator new(std::size_t size) {
  if (void* memory = operator new(size, std::nothrow)) return memory;
  throw std::bad_alloc();
}

[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
