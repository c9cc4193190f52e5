// Solution files, JSON results and MPS bases.
#include "fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace fdipa;
  static const Model model = read_model(FDIPA_SAMPLES "/bakery.mps");
  const auto start = testing::parse_or_refuse(
      data, size, [](io::LineReader& input) { return io::parse_solution(model, input); });
  if (!start) return 0;
  testing::require(start->columns.value.empty() || std::ssize(start->columns.value) == model.columns());
  testing::require(start->rows.dual.empty() || std::ssize(start->rows.dual) == model.rows());
  return 0;
}
