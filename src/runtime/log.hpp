#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <utility>

namespace fdipa {

/// Passes lines to Options::on_log.
class Log {
 public:
  Log(std::function<void(std::string_view)> sink, bool verbose) : sink_(std::move(sink)), verbose_(verbose) {}

  bool is_on() const { return static_cast<bool>(sink_); }
  bool is_verbose() const { return verbose_ && is_on(); }

  void line(std::string_view text) const {
    if (is_on()) sink_(text);
  }
  /// Names a stage that is about to work on so many entries, unless they are too few to keep anyone waiting.
  void stage(std::string_view text, std::int64_t entries) const {
    if (entries > kEntriesWorthLogging) line(text);
  }
  /// Only under Options::verbose.
  void detail(std::string_view text) const {
    if (verbose_) line(text);
  }

 private:
  static constexpr std::int64_t kEntriesWorthLogging = 300'000;

  std::function<void(std::string_view)> sink_;
  bool verbose_;
};

}  // namespace fdipa
