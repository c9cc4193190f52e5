#include "solve/log.hpp"

#include <fmt/core.h>

namespace fdipa {
namespace {

constexpr std::int64_t kIterationsShownInFull = 500;

bool is_shown(std::int64_t number) {
  if (number <= kIterationsShownInFull) return true;
  std::int64_t interval = 100;
  while (number > 100 * interval) interval *= 10;
  return number % interval == 0;
}

}  // namespace

void Log::line(std::string_view text) const {
  if (is_on()) options_.on_log(text);
}

void Log::detail(std::string_view text) const {
  if (options_.verbose) line(text);
}

void Log::size(std::string_view label, const Model& model) const {
  if (!is_on()) return;
  line(fmt::format("{}: {} rows, {} columns, {} nonzeros", label, model.rows(), model.columns(),
                   model.matrix.nonzeros()));
}

void Log::iteration(std::int64_t number, const Progress& progress, double seconds) {
  if (!is_on() || !is_shown(number)) return;
  constexpr const char* kLayout = "{:>6}  {:>16}  {:>16}  {:>9}  {:>9}  {:>8}  {}";
  if (!has_heading_) {
    line(fmt::format(kLayout, "iter", "objective", "dual objective", "primal", "dual", "seconds", "phase"));
    has_heading_ = true;
  }
  const std::string dual_objective =
      progress.dual_objective ? fmt::format("{:.9e}", sign_ * *progress.dual_objective) : "-";
  const std::string dual_error = progress.dual_error ? fmt::format("{:.2e}", *progress.dual_error) : "-";
  line(fmt::format(kLayout, number, fmt::format("{:.9e}", sign_ * progress.objective), dual_objective,
                   fmt::format("{:.2e}", progress.primal_error), dual_error, fmt::format("{:.3f}", seconds),
                   progress.phase));
}

}  // namespace fdipa
