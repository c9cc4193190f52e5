// Times the factorization of each model, and tells how far threads could speed up its solve.
//
//   cmake --build build --target fdipa_kernels && build/fdipa_kernels MODEL...
//
// OPENBLAS_CORETYPE=SkylakeX gives dgemm AVX-512 on a processor that is newer than OpenBLAS.
#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <exception>
#include <filesystem>

#include "fdipa/io.hpp"
#include "fdipa/solve.hpp"
#include "interior/standard_form.hpp"
#include "linalg/cholesky/cholesky_system.hpp"
#include "linalg/qr/blas_guard.hpp"
#include "presolve/reduction.hpp"
#include "scaling/scaled_model.hpp"
#include "verify/proof.hpp"

extern "C" void dgemm_(const char*, const char*, const int*, const int*, const int*, const double*,
                       const double*, const int*, const double*, const int*, const double*, double*,
                       const int*);

namespace {

using namespace fdipa;

constexpr int kRepeats = 3;
/// A slow dgemm would flatter every model.
constexpr int kDgemmRepeats = 40;
constexpr int kManyThreads = 16;

/// The shortest of several runs.
template <class Kernel>
double seconds_of(Kernel kernel, int repeats = kRepeats) {
  double least = kInfinity;
  for (int run = 0; run < repeats; ++run) {
    const Limits clock;
    kernel();
    least = std::min(least, clock.seconds());
  }
  return least;
}

double dgemm_flops_a_second() {
  constexpr int kSize = 1500;
  const BlasGuard one_thread;
  const Vector a(std::size_t{kSize} * kSize, 1);
  Vector c(a.size());
  const double one = 1;
  const auto multiply = [&] {
    dgemm_("N", "T", &kSize, &kSize, &kSize, &one, a.data(), &kSize, a.data(), &kSize, &one, c.data(),
           &kSize);
  };
  return 2.0 * kSize * kSize * kSize / seconds_of(multiply, kDgemmRepeats);
}

/// What `threads` could gain, if `share` of the work must run in sequence.
double amdahl(double share, double threads) { return 1 / (share + (1 - share) / threads); }

void study(const std::string& path, double dgemm_rate) {
  const Model model = as_minimisation(read_model(path));
  const Result whole = solve(model, {.relax = true, .threads = 1});

  Context context;
  const Reduction reduction = reduce(model, {}, context);
  const ScaledModel scaled = ScaledModel::normalised(reduction.model());
  const StandardForm form(scaled.model());
  if (form.rows() == 0 || !whole.statistics.contains("factor_flops")) return;  // It needs no factor.
  const NewtonProblem problem{form.a, form.hessian, context};
  const CholeskyPlan plan = plan_cholesky(problem).value();
  auto system = make_cholesky_system(problem, plan);
  const double setup_share = std::min(1.0, context.limits.seconds() / whole.seconds);
  const Vector ones(form.columns(), 1);
  const double factor_seconds = seconds_of([&] { static_cast<void>(system->factor(ones)); });
  system.reset();

  Context many({.threads = kManyThreads});
  Statistics counted{{"factor_critical_path", 1}, {"solve_serial_share", 1}};
  make_cholesky_system({form.a, form.hessian, many}, plan)->report(counted);
  const double threads = counted["factor_threads"];
  const double critical_path = counted["factor_critical_path"];
  const double serial_solves = counted["solve_serial_share"];
  const double of_iterations = std::min(1 / critical_path, amdahl(serial_solves, threads));
  std::string name = std::filesystem::path(path).filename().string();
  name.erase(std::min(name.find(".mps"), name.size()));
  fmt::print("{:24} {:7.1e} {:7.0f}% {:6.0f}% {:12.1f}% {:12.1f}% {:10.1f} {:6.1f}\n", name, plan.flops,
             100 * plan.flops / factor_seconds / dgemm_rate, 100 * setup_share, 100 * critical_path,
             100 * serial_solves, of_iterations, amdahl(setup_share, of_iterations));
}

}  // namespace

int main(int count, char** arguments) try {
  if (count < 2) throw std::invalid_argument("usage: fdipa_kernels MODEL...");
  const double dgemm_rate = dgemm_flops_a_second();
  fmt::print(
      "Timed on one thread:\n"
      "  / dgemm        the factorization's rate, with its assembly, over dgemm's {:.0f} Gflop/s\n"
      "  set-up         the share of presolve, scaling, ordering and symbolic analysis in a solve\n"
      "Counted for {} threads:\n"
      "  critical path  the share of a factorization that must run in sequence\n"
      "  serial solves  the same for the triangular solves\n"
      "  iterations     the speed-up that the worse of those two allows\n"
      "  whole          that of the whole solve, if the set-up gained nothing\n\n",
      dgemm_rate / 1e9, kManyThreads);
  fmt::print("{:24} {:>7} {:>8} {:>7} {:>13} {:>13} {:>10} {:>6}\n", "model", "flops", "/ dgemm", "set-up",
             "critical path", "serial solves", "iterations", "whole");
  for (int k = 1; k < count; ++k) study(arguments[k], dgemm_rate);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
