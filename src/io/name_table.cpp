#include "io/name_table.hpp"

#include <algorithm>
#include <limits>

#include "fdipa/error.hpp"

namespace fdipa::io {

std::uint32_t NameTable::hash(std::string_view name) {
  return static_cast<std::uint32_t>(std::hash<std::string_view>{}(name));
}

std::size_t NameTable::slot_of(std::string_view name, std::uint32_t name_hash) const {
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t s = name_hash & mask;; s = (s + 1) & mask) {
    const Slot& slot = slots_[s];
    if (slot.index == kAbsent || (slot.hash == name_hash && (*this)[slot.index] == name)) return s;
  }
}

Index NameTable::find_near(std::string_view name, Index& last) const {
  if (last + 1 < size() && (*this)[last + 1] == name) return ++last;
  if (last >= 0 && last < size() && (*this)[last] == name) return last;
  return last = find(name);
}

std::pair<Index, bool> NameTable::insert(std::string_view name) {
  const std::uint32_t name_hash = hash(name);
  Slot& slot = slots_[slot_of(name, name_hash)];
  if (slot.index != kAbsent) return {slot.index, false};
  const Index index = size();
  if (index == std::numeric_limits<Index>::max() - 1) throw InputError("there are too many rows or columns");
  text_ += name;
  start_.push_back(text_.size());
  slot = {name_hash, index};
  if (2 * start_.size() > slots_.size()) grow();
  return {index, true};
}

Index NameTable::insert_unique(std::string_view name) {
  const auto [taken, is_new] = insert(name);
  if (is_new) return taken;
  last_suffix_.resize(size(), 1);
  while (true) {
    const auto [index, is_free] = insert(std::string(name) + "_" + std::to_string(++last_suffix_[taken]));
    if (is_free) return index;
  }
}

void NameTable::grow() {
  const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(2 * slots_.size()));
  const std::size_t mask = slots_.size() - 1;
  for (const Slot& slot : old) {
    if (slot.index == kAbsent) continue;
    std::size_t s = slot.hash & mask;
    while (slots_[s].index != kAbsent) s = (s + 1) & mask;
    slots_[s] = slot;
  }
}

}  // namespace fdipa::io
