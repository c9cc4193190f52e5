// The ways to cut one MPS line into fields.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

namespace fdipa::io {

/// The fields of a line that are not blank.
struct Fields {
  static constexpr std::size_t kCapacity = 7;  ///< More than any valid line has; the rest is dropped.

  std::array<std::string_view, kCapacity> field;
  std::size_t size = 0;

  std::string_view operator[](std::size_t k) const { return field[k]; }
};

/// Fields between blanks.
Fields free_fields(std::string_view line);

/// Fields in the columns 2-3, 5-12, 15-22, 25-36, 40-47 and 50-61, which may hold spaces. None if there
/// is text between them. Programs count columns in bytes, and editors in characters.
std::optional<Fields> fixed_fields(std::string_view line, bool count_characters);

/// Whether columns 2 to 12 are blank, which in a fixed file continues the last name.
bool has_blank_name_field(std::string_view line);

/// Offers `accept` each reading of the line, the likeliest first, until it takes one. `prefer_fixed`
/// turns true once a line has needed the fixed columns.
template <class Accept>
bool try_readings(std::string_view line, const Fields& words, bool& prefer_fixed, Accept accept) {
  const auto accept_up_to_comment = [&](Fields fields) {
    if (accept(fields)) return true;
    const std::size_t size = fields.size;
    for (fields.size = 1; fields.size < size; ++fields.size) {
      if (fields[fields.size].starts_with('$') && accept(fields)) return true;
    }
    return false;
  };
  const auto accept_fixed = [&] {
    for (const bool count_characters : {false, true}) {
      const auto fields = fixed_fields(line, count_characters);
      if (fields && accept_up_to_comment(*fields)) return true;
    }
    return false;
  };
  if (prefer_fixed) return accept_fixed() || accept_up_to_comment(words);
  if (accept_up_to_comment(words)) return true;
  prefer_fixed = accept_fixed();
  return prefer_fixed;
}

}  // namespace fdipa::io
