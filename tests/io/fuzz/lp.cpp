#include "fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace fdipa;
  // The LP parser is entered through the recognition of formats, which it relies on.
  const auto model = testing::parse_or_refuse(data, size, io::parse_model);
  if (model) testing::check_round_trips(*model);
  return 0;
}
