#include "io/text.hpp"

#include <array>

namespace fdipa::io {
namespace {

char32_t from_windows_1252(unsigned char byte) {
  static constexpr std::array<char16_t, 32> kFrom0x80{
      0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
      0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
      0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
  return byte >= 0x80 && byte < 0xA0 ? kFrom0x80[byte - 0x80] : byte;
}

}  // namespace

std::size_t utf8_length(std::string_view text) {
  if (text.empty()) return 0;
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return 1;
  const std::size_t size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < size) return 0;
  char32_t code = lead & (0x7FU >> size);
  for (std::size_t k = 1; k < size; ++k) {
    const auto byte = static_cast<unsigned char>(text[k]);
    if ((byte & 0xC0) != 0x80) return 0;
    code = code << 6 | (byte & 0x3FU);
  }
  const bool overlong = (size == 3 && code < 0x800) || (size == 4 && code < 0x10000);
  const bool surrogate = code >= 0xD800 && code < 0xE000;
  return overlong || surrogate || code > 0x10FFFF ? 0 : size;
}

void append_utf8(std::string& text, char32_t code_point) {
  if (code_point < 0x80) {
    text += static_cast<char>(code_point);
    return;
  }
  const int trailing = code_point < 0x800 ? 1 : code_point < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xFF80U >> trailing) | (code_point >> (6 * trailing)));
  for (int k = trailing - 1; k >= 0; --k) text += static_cast<char>(0x80 | ((code_point >> (6 * k)) & 0x3F));
}

std::string as_utf8(std::string_view text) {
  if (std::all_of(text.begin(), text.end(), is_ascii)) return std::string(text);
  std::string result;
  while (!text.empty()) {
    const std::size_t size = utf8_length(text);
    if (size == 0) append_utf8(result, from_windows_1252(static_cast<unsigned char>(text[0])));
    result += text.substr(0, size);
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return result;
}

std::string printable(std::string_view text, std::size_t max_length) {
  const std::string decoded = as_utf8(text.substr(0, max_length + 4));
  std::string result;
  std::string_view rest = decoded;
  while (!rest.empty() && result.size() < max_length) {
    const std::string_view character = rest.substr(0, utf8_length(rest));
    const bool control = is_blank(character[0]) || character[0] == '\x7F' ||
                         (character[0] == '\xC2' && static_cast<unsigned char>(character[1]) < 0xA0);
    result += control ? " " : character;
    rest.remove_prefix(character.size());
  }
  return rest.empty() ? result : result + "...";
}

std::string quote(std::string_view text) { return "'" + printable(text) + "'"; }

std::string file_label(std::string_view path, std::string_view stream) {
  return path == "-" ? std::string(stream) : printable(path, 3 * path.size());
}

}  // namespace fdipa::io
