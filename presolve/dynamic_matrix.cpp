#include "presolve/dynamic_matrix.hpp"

#include <algorithm>
#include <cmath>

namespace fdipa::presolving {
namespace {

/// An entry that an addition shrinks by this factor has cancelled.
constexpr double kEntryCancelled = 1e-12;
/// An entry found this deep in a line moves to its front: where a dense row crosses a dense column,
/// the same entry is sought again and again.
constexpr Index kDeepPlace = 32;

}  // namespace

double largest_magnitude(Line line) {
  double largest = 0;
  for (const Entry& entry : line) largest = std::max(largest, std::abs(entry.value));
  return largest;
}

DynamicMatrix::DynamicMatrix(const SparseMatrix& a, ThreadPool& pool) {
  resize_mapped(rows_.rooms, a.rows, pool);
  resize_mapped(columns_.rooms, a.columns, pool);
  for (Lines* lines : {&rows_, &columns_}) {
    lines->pool.reserve(2 * a.index.size());
    resize_mapped(lines->pool, a.index.size(), pool);
  }
  for (const Index i : a.index) ++rows_.rooms[i].capacity;
  for (Index i = 1; i < a.rows; ++i)
    rows_.rooms[i].start = rows_.rooms[i - 1].start + rows_.rooms[i - 1].capacity;
  for (Index j = 0; j < a.columns; ++j) {
    Index size = 0;
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      if (a.value[p] == 0) continue;
      const Index i = a.index[p];
      const Index place = rows_.rooms[i].size++;
      rows_.at(i, place) = {j, size, a.value[p]};
      columns_.pool[a.start[j] + size++] = {i, place, a.value[p]};
    }
    columns_.rooms[j] = {a.start[j], size, size};
    nonzeros_ += size;
  }
}

void DynamicMatrix::Lines::append(Index k, Entry entry) {
  Room& room = rooms[k];
  if (room.size == room.capacity) {
    const auto start = static_cast<Offset>(pool.size());
    room.capacity += room.capacity / 2 + 4;
    pool.resize(start + room.capacity);
    std::copy_n(pool.begin() + room.start, room.size, pool.begin() + start);
    room.start = start;
  }
  at(k, room.size++) = entry;
}

void DynamicMatrix::Lines::erase(Index k, Index place, Lines& crossing) {
  const Index last = --rooms[k].size;
  if (place == last) return;
  const Entry moved = at(k, place) = at(k, last);
  crossing.at(moved.index, moved.mate).mate = place;
}

Entry* DynamicMatrix::Lines::find(Index k, Index index, Lines& crossing) {
  Entry* const entries = pool.data() + rooms[k].start;
  const Index size = rooms[k].size;
  Index place = 0;
  while (place < size && entries[place].index != index) ++place;
  if (place == size) return nullptr;
  if (place < kDeepPlace) return entries + place;
  // The crossing line picks the front place, so that several such entries can stay near the front.
  const Index front = index % kDeepPlace;
  std::swap(entries[place], entries[front]);
  for (const Index moved : {place, front})
    crossing.at(entries[moved].index, entries[moved].mate).mate = moved;
  return entries + front;
}

Entry* DynamicMatrix::find(Index i, Index j) {
  if (rows_.rooms[i].size <= columns_.rooms[j].size) return rows_.find(i, j, columns_);
  const Entry* entry = columns_.find(j, i, rows_);
  return entry == nullptr ? nullptr : &rows_.at(i, entry->mate);
}

void DynamicMatrix::add(Index i, Index j, double value) {
  if (value == 0) return;
  Entry* const entry = find(i, j);
  if (entry == nullptr) {
    rows_.append(i, {j, columns_.rooms[j].size, value});
    columns_.append(j, {i, rows_.rooms[i].size - 1, value});
    ++nonzeros_;
    return;
  }
  const Index place_in_column = entry->mate;
  Entry& twin = columns_.at(j, place_in_column);
  twin.value = entry->value += value;
  if (std::abs(twin.value) > kEntryCancelled * std::abs(value)) return;
  rows_.erase(i, twin.mate, columns_);
  columns_.erase(j, place_in_column, rows_);
  --nonzeros_;
}

void DynamicMatrix::clear_row(Index i) {
  for (const Entry& entry : row(i)) columns_.erase(entry.index, entry.mate, rows_);
  nonzeros_ -= rows_.rooms[i].size;
  rows_.rooms[i].size = 0;
}

void DynamicMatrix::clear_column(Index j) {
  for (const Entry& entry : column(j)) rows_.erase(entry.index, entry.mate, columns_);
  nonzeros_ -= columns_.rooms[j].size;
  columns_.rooms[j].size = 0;
}

}  // namespace fdipa::presolving
