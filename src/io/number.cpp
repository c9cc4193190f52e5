#include "io/number.hpp"

#include <array>
#include <charconv>
#include <cstdint>

#include "io/text.hpp"

namespace fdipa::io {
namespace {

/// Most numbers in model files are short whole numbers.
std::optional<double> parse_digits(std::string_view text) {
  constexpr std::size_t kExactDigits = 15;
  if (text.size() > kExactDigits) return std::nullopt;
  std::int64_t value = 0;
  for (const char c : text) {
    if (!is_digit(c)) return std::nullopt;
    value = 10 * value + (c - '0');
  }
  return static_cast<double>(value);
}

/// For a well-formed magnitude outside the range of double: whether it is too small, not too large.
bool underflows(std::string_view text) {
  const std::string_view mantissa = text.substr(0, text.find_first_of("eE"));
  const std::string_view exponent = text.substr(mantissa.size());
  const auto point = static_cast<double>(std::min(mantissa.find('.'), mantissa.size()));
  const auto first_digit = static_cast<double>(mantissa.find_first_not_of("0."));
  double power = 0;
  for (const char c : exponent) power = is_digit(c) ? 10 * power + (c - '0') : power;
  if (exponent.find('-') != std::string_view::npos) power = -power;
  return point - first_digit + power < 0;
}

std::optional<double> parse_magnitude(std::string_view text) {
  if (text.empty()) return std::nullopt;
  if (const auto whole = parse_digits(text)) return whole;
  if (!is_digit(text[0]) && text[0] != '.') {
    return is_any_keyword(text, "INF", "INFINITY") ? std::optional(kInfinity) : std::nullopt;
  }
  double value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (stop == end) return error == std::errc{} ? value : underflows(text) ? 0.0 : kInfinity;
  if (to_upper(*stop) != 'D') return std::nullopt;
  std::string with_e(text);
  with_e[stop - text.data()] = 'e';
  return parse_magnitude(with_e);
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  const auto magnitude = parse_magnitude(text);
  return magnitude && negative ? -*magnitude : magnitude;
}

std::string number_fault(std::string_view text) {
  std::string with_points(text);
  std::replace(with_points.begin(), with_points.end(), ',', '.');
  if (parse_number(with_points)) return quote(text) + " has a decimal comma; write a point instead";
  if (is_any_keyword(text, "NAN", "-NAN", "+NAN")) return "NaN is not allowed";
  return quote(text) + " is not a number";
}

std::string number_text(double value) {
  std::array<char, 32> buffer{};
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr};
}

}  // namespace fdipa::io
