// Model and result files, as docs/formats.md describes them. The path "-" is standard input or output.
// Every function throws InputError, with the file, the line and the cause.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "fdipa/error.hpp"
#include "fdipa/export.h"
#include "fdipa/model.hpp"
#include "fdipa/result.hpp"

namespace fdipa {

/// Receives one message for each kind of warning, with its first place and its count.
using WarningHandler = std::function<void(std::string_view)>;

struct ReadOptions {
  // In bytes. A file past one of these is refused.
  std::size_t max_name_length = std::size_t{1} << 14;
  std::size_t max_line_length = std::size_t{1} << 28;
  std::uint64_t max_unpacked_size = std::uint64_t{1} << 36;

  WarningHandler on_warning;
};

/// Reads an MPS, QPS or LP file, gzipped or not. The content decides the format.
FDIPA_API Model read_model(const std::string& path, const ReadOptions& options = {});

}  // namespace fdipa
