// Model and result files, as docs/formats.md describes them. The path "-" is standard input or output.
// Every function throws InputError, with the file, the line and the cause.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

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

// The writers replace a file in one step, so a failure leaves the old one whole. A path that ends in .gz
// is packed. Devices and pipes are written directly.

/// Throws if a writer could not create or replace the file. Changes nothing.
FDIPA_API void check_writable(const std::string& path);

/// What the JSON result holds besides a Result.
struct JsonExtras {
  struct Subsystem {
    bool minimal = false;
    std::vector<Index> rows;     ///< Those with a bound in the subsystem.
    std::vector<Index> columns;  ///< Likewise.
  };
  std::string method;  ///< Left out when empty.
  double read_seconds = 0;
  std::optional<Subsystem> iis;
};

/// Writes the result as docs/command.md describes it.
FDIPA_API void write_json(const Model& model, const Result& result, const std::string& path,
                          const JsonExtras& extras = {});

}  // namespace fdipa
