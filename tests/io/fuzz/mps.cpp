#include "fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace fdipa;
  const auto model =
      testing::parse_or_refuse(data, size, [](io::LineReader& input) { return io::parse_mps(input, false); });
  if (model) testing::check_round_trips(*model);
  return 0;
}
