#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "fdipa/options.hpp"
#include "model/supervisor.hpp"

namespace fdipa {

/// Formats what Options::on_log receives.
class Log {
 public:
  /// `sign` is -1 if the objectives shown to iteration() are those of a negated maximisation.
  Log(const Options& options, double sign) : options_(options), sign_(sign) {}

  bool is_on() const { return static_cast<bool>(options_.on_log); }

  void line(std::string_view text) const;
  /// Only under Options::verbose.
  void detail(std::string_view text) const;
  void size(std::string_view label, const Model& model) const;
  /// Every iteration at first, and ever fewer of a method that takes thousands.
  void iteration(std::int64_t number, const Progress& progress, double seconds);

 private:
  const Options& options_;
  double sign_;
  bool has_heading_ = false;
};

}  // namespace fdipa
