#include "support/models.hpp"

#include <cmath>

#include "model/sparse.hpp"

namespace fdipa::testing {
namespace {

struct Side {
  double lower;
  double upper;
  double multiplier;
};

/// Bounds around `value`, and a multiplier that is complementary to them.
Side plant_side(Random& random, double value, double unit, double degeneracy, double fixed_share) {
  const double below = random.chance(0.5) ? -kInfinity : value - unit * random.integer(1, 5);
  const double above = random.chance(0.6) ? kInfinity : value + unit * random.integer(1, 5);
  const double size = random.chance(degeneracy) ? 0 : random.integer(1, 4) / unit;
  if (random.chance(fixed_share)) return {value, value, random.chance(0.5) ? size : -size};
  if (random.chance(0.4)) return {below, above, 0};
  return random.chance(0.7) ? Side{value, above, size} : Side{below, value, -size};
}

}  // namespace

Model dense_model(const std::vector<double>& cost, const std::vector<DenseRow>& rows) {
  Model model;
  model.cost = cost;
  model.column_lower.assign(cost.size(), 0);
  model.column_upper.assign(cost.size(), kInfinity);
  std::vector<Triplet> entries;
  for (Index i = 0; i < length(rows); ++i) {
    model.row_lower.push_back(rows[i].lower);
    model.row_upper.push_back(rows[i].upper);
    for (Index j = 0; j < length(rows[i].coefficients); ++j)
      entries.push_back({i, j, rows[i].coefficients[j]});
  }
  model.matrix = SparseMatrix::from_triplets(length(rows), length(cost), entries);
  return model;
}

PlantedModel planted_model(std::uint64_t seed, const Shape& shape) {
  Random random(seed);
  const auto draw_units = [&](Index count) {
    Vector units(count);
    for (double& unit : units) unit = std::ldexp(1.0, random.integer(-shape.scale_range, shape.scale_range));
    return units;
  };
  const Vector row_unit = draw_units(shape.rows);
  const Vector column_unit = draw_units(shape.columns);

  PlantedModel planted{};
  Model& model = planted.model;
  std::vector<Triplet> entries;
  for (Index j = 0; j < shape.columns; ++j) {
    planted.x.push_back(column_unit[j] * random.integer(-3, 6));
    for (Index i = 0; i < shape.rows; ++i) {
      if (!random.chance(shape.density)) continue;
      entries.push_back({i, j, random.integer(-4, 4) * row_unit[i] / column_unit[j]});
    }
  }
  model.matrix = SparseMatrix::from_triplets(shape.rows, shape.columns, entries);

  Vector activity(shape.rows);
  multiply(model.matrix, planted.x, activity);
  for (Index i = 0; i < shape.rows; ++i) {
    const Side side = plant_side(random, activity[i], row_unit[i], shape.degeneracy, 0.3);
    model.row_lower.push_back(side.lower);
    model.row_upper.push_back(side.upper);
    planted.y.push_back(side.multiplier);
  }
  for (Index j = 0; j < shape.columns; ++j) {
    const Side side = plant_side(random, planted.x[j], column_unit[j], shape.degeneracy, 0.05);
    model.column_lower.push_back(side.lower);
    model.column_upper.push_back(side.upper);
    model.cost.push_back(column_dot(model.matrix, j, planted.y) + side.multiplier);
  }
  model.offset = random.integer(-5, 5);
  planted.objective = model.offset + dot(model.cost, planted.x);
  return planted;
}

}  // namespace fdipa::testing
