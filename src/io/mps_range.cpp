#include "io/mps_range.hpp"

#include <array>
#include <charconv>

#include "io/number.hpp"
#include "io/text.hpp"

namespace fdipa::io {
namespace {

constexpr int kPreciseDigits = 21;  // What a 64-bit mantissa needs.

bool is_spelt_precisely(std::string_view text) {
  const std::string_view mantissa = text.substr(0, text.find_first_of("eE"));
  return mantissa.size() < text.size() &&
         std::count_if(mantissa.begin(), mantissa.end(), is_digit) >= kPreciseDigits;
}

}  // namespace

RangeWidth RangeWidth::from_text(std::string_view text, double value) {
  if (!is_spelt_precisely(text) || !(std::abs(value) < 2 * kInfiniteBound)) return {value};
  long double precise = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), precise);
  if (error != std::errc{} || stop != text.data() + text.size()) return {value};
  return {value, precise};
}

double RangeWidth::other_end(double side, bool upwards) const {
  const double sign = upwards ? 1 : -1;
  return as_bound(precise ? static_cast<double>(side + sign * std::abs(*precise))
                          : side + sign * as_bound(std::abs(value)));
}

RangeSpelling spell_range(double lower, double upper) {
  const RangeWidth width{upper - lower};
  if (width.other_end(lower, true) == upper) return {true, number_text(width.value)};
  if (width.other_end(upper, false) == lower) return {false, number_text(width.value)};
  std::array<char, 40> digits{};
  char* const end =
      std::to_chars(digits.data(), digits.data() + digits.size(), static_cast<long double>(upper) - lower,
                    std::chars_format::scientific, kPreciseDigits - 1)
          .ptr;
  // Starting from the smaller end keeps the error of the sum small beside the other.
  return {std::abs(lower) < std::abs(upper), {digits.data(), end}};
}

}  // namespace fdipa::io
