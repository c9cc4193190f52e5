#include "host.hpp"

#include <nanobind/stl/optional.h>

#include <algorithm>
#include <stdexcept>
#include <string>

namespace fdipa::python {
namespace {

/// Taking the GIL from a busy thread costs 5 ms. This keeps that to a twentieth, and Ctrl-C prompt.
constexpr std::chrono::milliseconds kPollInterval{100};

bool is_true(const nb::object& answer) { return static_cast<bool>(nb::bool_(answer)); }

nb::dict iterate_fields(const Iterate& iterate) {
  nb::dict fields;
  fields["iteration"] = iterate.iteration;
  fields["phase"] = to_text(iterate.phase);
  fields["seconds"] = iterate.seconds;
  fields["value"] = copy_to_array(iterate.value);
  fields["dual"] = copy_to_array(iterate.dual);
  fields["objective"] = iterate.objective;
  fields["feasible"] = iterate.feasible;
  fields["bound"] = iterate.bound;
  return fields;
}

}  // namespace

template <class Body>
bool Host::call(const Body& body) {
  if (raised_.is_valid()) return false;
  const nb::gil_scoped_acquire gil;
  try {
    body();
    return true;
  } catch (const nb::python_error& error) {
    raised_ = nb::borrow(error.value());
    if (const nb::object traceback = error.traceback(); traceback.is_valid()) {
      PyException_SetTraceback(raised_.ptr(), traceback.ptr());
    }
    return false;
  }
}

bool Host::poll(nb::handle should_stop) {
  if (raised_.is_valid()) return true;
  if (Clock::now() < next_poll_) return false;
  bool asked = false;
  const bool ran = call([&] {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    asked = !should_stop.is_none() && is_true(should_stop());
  });
  if (asked || !ran) return true;
  next_poll_ = Clock::now() + kPollInterval;
  return false;
}

void Host::attach(Options& options, nb::handle log, nb::handle callback, nb::handle should_stop) {
  if (should_stop.is_none()) next_poll_ = Clock::now() + kPollInterval;
  options.should_stop = [this, should_stop] { return poll(should_stop); };
  if (!log.is_none()) {
    options.on_log = [this, log](std::string_view line) { call([&] { log(to_text(line)); }); };
  }
  if (!callback.is_none()) {
    options.on_iterate = [this, callback](const Iterate& iterate) {
      bool asked = false;
      const bool ran = call([&] { asked = is_true(callback(iterate_fields(iterate))); });
      return asked || !ran ? Action::stop : Action::proceed;
    };
  }
}

void Host::evaluate(nb::handle functions, const char* name, std::span<const double> x,
                    std::span<double> out) {
  // To fdipa::minimize, any exception means an unusable point.
  const bool ran = call([&] {
    const nb::object answer = functions.attr(name)(copy_to_array(x));
    if (nb::isinstance<nb::str>(answer)) throw std::domain_error(nb::str(answer).c_str());
    const auto values = nb::cast<ArrayIn<double>>(answer);
    if (values.size() != out.size()) throw std::length_error(std::string(name) + " has the wrong length");
    std::copy_n(values.data(), out.size(), out.begin());
  });
  if (!ran) throw std::runtime_error("interrupted by a Python exception");
}

SmoothObjective Host::smooth_objective(nb::handle functions) {
  SmoothObjective objective;
  objective.value = [this, functions](std::span<const double> x) {
    double value = 0;
    evaluate(functions, "value", x, {&value, 1});
    return value;
  };
  objective.gradient = [this, functions](std::span<const double> x, std::span<double> gradient) {
    evaluate(functions, "gradient", x, gradient);
  };
  const nb::object pattern = functions.attr("pattern");
  if (pattern.is_none()) return objective;

  const auto rows = nb::cast<ArrayIn<Index>>(pattern[0]);
  const auto columns = nb::cast<ArrayIn<Index>>(pattern[1]);
  for (std::size_t k = 0; k < rows.size(); ++k) objective.hessian_pattern.push_back({rows(k), columns(k)});
  objective.hessian = [this, functions](std::span<const double> x, std::span<double> entries) {
    evaluate(functions, "hessian", x, entries);
  };
  return objective;
}

}  // namespace fdipa::python
