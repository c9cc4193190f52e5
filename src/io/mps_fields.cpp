#include "io/mps_fields.hpp"

#include <utility>

#include "io/text.hpp"

namespace fdipa::io {
namespace {

std::string_view take_columns(std::string_view& text, std::size_t count, bool count_characters) {
  std::size_t size = 0;
  for (; count > 0 && size < text.size(); --count) {
    size += count_characters ? std::max<std::size_t>(utf8_length(text.substr(size)), 1) : 1;
  }
  const std::string_view taken = text.substr(0, size);
  text.remove_prefix(size);
  return trimmed(taken);
}

}  // namespace

Fields free_fields(std::string_view line) {
  constexpr std::string_view kPadding = "    ";  // Most of a fixed file is padding.
  Fields fields;
  while (!line.empty() && fields.size < Fields::kCapacity) {
    while (line.starts_with(kPadding)) line.remove_prefix(kPadding.size());
    const std::string_view word = take_word(line);
    if (!word.empty()) fields.field[fields.size++] = word;
  }
  return fields;
}

std::optional<Fields> fixed_fields(std::string_view line, bool count_characters) {
  // The gap before each field, and its width.
  constexpr std::array<std::pair<std::size_t, std::size_t>, 6> kLayout{
      {{1, 2}, {1, 8}, {2, 8}, {2, 12}, {3, 8}, {2, 12}}};
  constexpr std::size_t kGapToCardNumber = 11;
  if (line.find('\t') != std::string_view::npos) return std::nullopt;
  Fields fields;
  const auto at_comment = [&] { return fields.size > 1 && trimmed(line).starts_with("$ "); };
  for (const auto& [gap, width] : kLayout) {
    if (at_comment()) return fields;
    if (!take_columns(line, gap, false).empty()) return std::nullopt;
    const std::string_view field = take_columns(line, width, count_characters);
    if (!field.empty()) fields.field[fields.size++] = field;
  }
  const bool ends = trimmed(line).starts_with('$') || take_columns(line, kGapToCardNumber, false).empty();
  return ends && fields.size > 0 ? std::optional(fields) : std::nullopt;
}

bool has_blank_name_field(std::string_view line) {
  constexpr std::size_t kEndOfNameField = 12;
  return line.starts_with("\t\t") || trimmed(line.substr(0, kEndOfNameField)).empty();
}

}  // namespace fdipa::io
