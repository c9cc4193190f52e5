#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <vector>

#include "runtime/thread_pool.hpp"

namespace fdipa {

/// Aligned for any vector instruction, and on huge pages if it is large and the system gives them.
/// Throws std::bad_alloc.
void* allocate_aligned(std::size_t bytes);

/// Asks for huge pages within a block, which speeds up both its first use and scattered reads.
void advise_huge_pages(void* block, std::size_t bytes);

/// Has the system map the pages of a block that is about to be filled. That takes half as long as a fault for
/// each page, and threads can share it.
void map_pages(void* block, std::size_t bytes, ThreadPool& pool);

/// resize() of an empty vector, on pages that are mapped in that way.
template <class Items>
void resize_mapped(Items& items, std::size_t count, ThreadPool& pool) {
  items.reserve(count);
  map_pages(items.data(), count * sizeof(typename Items::value_type), pool);
  items.resize(count);
}

inline std::vector<double> zeros(std::size_t count, ThreadPool& pool) {
  std::vector<double> items;
  resize_mapped(items, count, pool);
  return items;
}

/// reserve(), on huge pages if the vector is large.
template <class Item>
void reserve_large(std::vector<Item>& items, std::size_t count) {
  items.reserve(count);
  advise_huge_pages(items.data(), count * sizeof(Item));
}

template <class Item>
std::vector<Item> large_vector(std::size_t count, const Item& value = {}) {
  std::vector<Item> items;
  reserve_large(items, count);
  items.assign(count, value);
  return items;
}

template <class Item>
std::vector<Item> large_vector(std::size_t count, ThreadPool& pool) {
  std::vector<Item> items;
  reserve_large(items, count);
  resize_mapped(items, count, pool);
  return items;
}

struct FreeAligned {
  void operator()(void* block) const { std::free(block); }
};

/// Not initialised, so that each page is first touched by the thread that fills it.
template <class Number>
using LargeArray = std::unique_ptr<Number[], FreeAligned>;

template <class Number>
LargeArray<Number> large_array(std::size_t count) {
  return LargeArray<Number>(static_cast<Number*>(allocate_aligned(count * sizeof(Number))));
}

}  // namespace fdipa
