// What the libFuzzer targets check. Any input must be read or refused with InputError, and a model that is
// read must survive being written.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "io/texts.hpp"

namespace fdipa::testing {

inline void require(bool holds) {
  if (!holds) std::abort();
}

/// Runs `parse` on a LineReader over the bytes. None if it refuses them.
template <class Parse>
auto parse_or_refuse(const std::uint8_t* data, std::size_t size, Parse parse) {
  const ReadOptions limits{.max_name_length = 200, .max_line_length = 1 << 17, .max_unpacked_size = 1 << 18};
  std::optional<decltype(parse(std::declval<io::LineReader&>()))> parsed;
  try {
    io::LineReader input(io::open_memory({reinterpret_cast<const char*>(data), size}), "input", limits);
    parsed = parse(input);
    input.report_warnings();
  } catch (const InputError&) {
    parsed.reset();
  }
  return parsed;
}

inline void check_round_trips(const Model& model) {
  bool rows_cross = false;  // MPS splits such a row.
  for (Index i = 0; i < model.rows(); ++i) rows_cross = rows_cross || model.row_lower[i] > model.row_upper[i];
  require(numbers_of(model_from(mps_text(model))) == numbers_of(model) || rows_cross);
  require(numbers_of(model_from(lp_text(model))) == numbers_of(model));
}

}  // namespace fdipa::testing
