#pragma once

#include <chrono>

#include "convert.hpp"
#include "fdipa/options.hpp"
#include "fdipa/smooth.hpp"

namespace fdipa::python {

/// The interpreter's side of one solve, which runs without the GIL. What a callback or a signal handler
/// raises is kept and ends the solve as interrupted, so that the best point survives Ctrl-C.
class Host {
 public:
  /// Each callback may be None. The handles must outlive the solve.
  void attach(Options& options, nb::handle log, nb::handle callback, nb::handle should_stop);
  /// `functions` is a fdipa._core.Smooth.
  SmoothObjective smooth_objective(nb::handle functions);

  /// The exception to raise now, or None.
  nb::object raised() const { return raised_.is_valid() ? raised_ : nb::none(); }

 private:
  using Clock = std::chrono::steady_clock;

  /// Runs `body` with the GIL, unless something has been raised. True if it ran to its end.
  template <class Body>
  bool call(const Body& body);
  void evaluate(nb::handle functions, const char* name, std::span<const double> x, std::span<double> out);
  bool poll(nb::handle should_stop);

  nb::object raised_;
  Clock::time_point next_poll_;
};

}  // namespace fdipa::python
