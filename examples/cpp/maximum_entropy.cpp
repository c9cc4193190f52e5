// The most likely table of trips between zones, given the trips that leave and enter each zone and the
// total distance travelled: minimise the sum of x log x. The logarithm needs x > 0, which every point
// that the solver evaluates has. The counts are made up.
#include <cmath>
#include <cstdio>
#include <random>
#include <span>
#include <vector>

#include "fdipa/builder.hpp"
#include "fdipa/smooth.hpp"

namespace {

constexpr int kZones = 5000;  // Around a ring.
constexpr int kReach = 20;    // A trip goes at most this many zones on: 100,000 columns in all.

/// A row whose right-hand side is what a survey counted.
struct Count {
  std::vector<fdipa::Term> terms;
  double total = 0;

  void add(fdipa::Index column, double weight, double trips) {
    terms.push_back({column, weight});
    total += weight * trips;
  }
};

fdipa::Model trip_model() {
  fdipa::ModelBuilder builder;
  std::vector<Count> counts(2 * kZones + 1);
  std::mt19937 random(1);
  for (int origin = 0; origin < kZones; ++origin) {
    const double population = std::exp(static_cast<double>(random() % 600) / 100);
    for (int distance = 1; distance <= kReach; ++distance) {
      const fdipa::Index column = builder.add_column();
      const double trips = population * static_cast<double>(1 + random() % 10) / (distance * distance);
      counts[origin].add(column, 1, trips);
      counts[kZones + (origin + distance) % kZones].add(column, 1, trips);
      counts.back().add(column, distance, trips);
    }
  }
  for (const Count& count : counts) builder.add_row(count.total, count.terms, count.total);
  return builder.model();
}

fdipa::SmoothObjective negative_entropy(fdipa::Index columns) {
  fdipa::SmoothObjective objective;
  objective.value = [](std::span<const double> x) {
    double sum = 0;
    for (const double trips : x) sum += trips * std::log(trips);
    return sum;
  };
  objective.gradient = [](std::span<const double> x, std::span<double> gradient) {
    for (std::size_t j = 0; j < x.size(); ++j) gradient[j] = 1 + std::log(x[j]);
  };
  // The Hessian is optional.
  for (fdipa::Index j = 0; j < columns; ++j) objective.hessian_pattern.push_back({j, j});
  objective.hessian = [](std::span<const double> x, std::span<double> entries) {
    for (std::size_t j = 0; j < x.size(); ++j) entries[j] = 1 / x[j];
  };
  return objective;
}

}  // namespace

int main() {
  const fdipa::Model model = trip_model();
  const fdipa::Result result = fdipa::minimize(model, negative_entropy(model.columns()));
  if (result.status != fdipa::Status::optimal) return 1;

  std::printf("%d columns, %d rows: entropy %.8g after %d iterations\n", model.columns(), model.rows(),
              -*result.objective, static_cast<int>(result.iterations));
  std::printf("each further zone of distance multiplies the trips by %.4f\n",
              std::exp(result.rows.dual.back()));
}
