#include "linalg/working_set/working_set.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/working_set/kernels.hpp"
#include "support/catch.hpp"
#include "support/models.hpp"

namespace fdipa::testing {
namespace {

struct BothWays {
  explicit BothWays(SparseMatrix matrix) : a(std::move(matrix)), by_row(transposed(a)) {}

  Vector normal(Index k) const {
    Vector result(a.columns, 0);
    if (k < a.columns) {
      result[k] = 1;
    } else {
      add_column(by_row, k - a.columns, 1, result);
    }
    return result;
  }

  SparseMatrix a;
  SparseMatrix by_row;
};

Vector random_vector(Random& random, Index size) {
  Vector result(size);
  for (double& entry : result) entry = random.uniform(-1, 1);
  return result;
}

double distance(View a, View b) {
  Vector difference(a.begin(), a.end());
  add_scaled(difference, -1, b);
  return max_norm(difference);
}

/// Adds a constraint that is well away from the members' span, or removes a member.
bool toggle(WorkingSet& set, const BothWays& matrix, Index k) {
  if (set.contains(k)) {
    set.remove(k);
    return true;
  }
  Projection rest;
  set.project(matrix.normal(k), {}, rest);
  if (max_norm(rest.direction) < 0.05) return false;
  set.add(k);
  return true;
}

/// The solution of K y = b, by row, straight from the factor and without refinement.
Vector solve_by_row(UpdatedFactor& factor, View b) {
  const std::vector<Index>& rows = factor.row_in_slot();
  Vector by_slot(rows.size(), 0);
  for (Index slot = 0; slot < length(rows); ++slot) {
    if (rows[slot] != UpdatedFactor::kNone) by_slot[slot] = b[rows[slot]];
  }
  factor.solve(by_slot);
  Vector y(b.size(), 0);
  for (Index slot = 0; slot < length(rows); ++slot) {
    if (rows[slot] != UpdatedFactor::kNone) y[rows[slot]] = by_slot[slot];
  }
  return y;
}

}  // namespace

TEST_CASE("after thousands of changes the updated factor solves as a fresh one does") {
  const BothWays matrix(planted_model(1, {30, 150, 0.2}).model.matrix);
  Random random(2);
  UpdatedFactor updated(matrix.a, matrix.by_row);
  for (Index j = 0; j < 150; ++j) updated.add_column(j);
  for (Index i = 0; i < 15; ++i) updated.add_row(i);
  REQUIRE(updated.refactor());

  const Vector b = random_vector(random, 30);
  for (int change = 0; change < 5000; ++change) {
    // The spare slots last for the rows added here, so that the first factor is the only one.
    if (change % 50 == 0) {
      const Index i = random.integer(0, 29);
      updated.has_row(i) ? updated.remove_row(i) : updated.add_row(i);
    } else {
      const Index j = random.integer(0, 99);
      updated.has_column(j) ? updated.remove_column(j) : updated.add_column(j);
    }
    if (change % 10 == 0) solve_by_row(updated, b);
  }
  CHECK(updated.refactorings() == 1);
  CHECK(updated.updates() > 4000);

  UpdatedFactor fresh(matrix.a, matrix.by_row);
  for (Index j = 0; j < 150; ++j) {
    if (updated.has_column(j)) fresh.add_column(j);
  }
  for (Index i = 0; i < 30; ++i) {
    if (updated.has_row(i)) fresh.add_row(i);
  }
  REQUIRE(fresh.refactor());
  const Vector expected = solve_by_row(fresh, b);
  CHECK(distance(solve_by_row(updated, b), expected) <= 1e-11 * max_norm(expected));
}

TEST_CASE("a projection meets its definition through changes of every kind") {
  const double density = GENERATE(0.15, 1.0);
  Random random(3);
  SparseMatrix a = planted_model(4, {40, 30, density}).model.matrix;
  if (density == 1) {
    std::vector<Triplet> full;
    full.reserve(40 * 30);
    for (Index p = 0; p < 40 * 30; ++p) full.push_back({p % 40, p / 40, random.uniform(-1, 1)});
    a = SparseMatrix::from_triplets(40, 30, full);
  }
  const BothWays matrix(a);
  WorkingSet set(matrix.a, matrix.by_row);
  double worst = 0;
  for (int change = 0; change < 2000; ++change) {
    if (!toggle(set, matrix, random.integer(0, 69))) continue;
    const Vector gradient = random_vector(random, 30);
    const Vector rate = random_vector(random, 70);
    Projection result;
    set.project(gradient, rate, result);

    Vector combination(30, 0);
    add_scaled(combination, -1, gradient);
    const double size = 1 + max_norm(result.multiplier);
    for (Index k = 0; k < 70; ++k) {
      const Vector normal = matrix.normal(k);
      add_scaled(combination, result.multiplier[k], normal);
      const double error = set.contains(k) ? dot(normal, result.direction) - rate[k] : result.multiplier[k];
      worst = std::max(worst, std::abs(error) / size);
    }
    worst = std::max(worst, distance(combination, result.direction) / size);
  }
  CHECK(worst < 1e-9);
  CHECK(set.take_expelled().empty());
  CHECK(set.factor().updates() > 10 * set.factor().refactorings());
}

TEST_CASE("the factor has no room for rows outside the set") {
  const BothWays matrix(planted_model(5, {5000, 10, 0.8}).model.matrix);
  WorkingSet set(matrix.a, matrix.by_row);
  for (Index k = 10; k < 510; ++k) {
    if (toggle(set, matrix, k) && set.freedom() < 3) toggle(set, matrix, k);
  }
  CHECK(set.freedom() == 3);
  CHECK(set.factor().row_in_slot().size() < 100);
}

TEST_CASE("dependent rows leave the set") {
  const BothWays matrix(
      dense_model({0, 0, 0}, {{0, {1, 1, 0}, 0}, {0, {0, 1, 1}, 0}, {0, {1, 2, 1}, 0}}).matrix);
  WorkingSet set(matrix.a, matrix.by_row);
  Projection result;
  SECTION("when added together") { CHECK(set.add_independent({3, 4, 5}).size() == 1); }
  SECTION("when a pivot is doubtful") {
    for (const Index k : {3, 4, 5}) set.add(k);
    set.project(Vector{3, 0, 0}, {}, result);
    CHECK(set.take_expelled().size() == 1);
  }
  CHECK(set.freedom() == 1);
  set.project(Vector{3, 0, 0}, {}, result);
  CHECK(distance(result.direction, Vector{-1, 1, -1}) < 1e-12);
}

TEST_CASE("a factor that a downdate has spoilt is renewed") {
  const BothWays matrix(dense_model({0, 0, 0}, {{0, {1, 1e-9, 2e-9}, 0}}).matrix);
  WorkingSet set(matrix.a, matrix.by_row);
  Projection result;
  set.add(3);
  set.project(Vector{0, 1, 0}, {}, result);
  set.add(0);  // K falls from 1 to 5e-18.
  set.project(Vector{0, 5, 0}, {}, result);
  CHECK(set.factor().refactorings() == 2);
  CHECK(distance(result.direction, Vector{0, -4, 2}) < 1e-10);
}

TEST_CASE("the largest magnitude is found at every position") {
  for (Index size = 1; size < 20; ++size) {
    for (Index position = 0; position < size; ++position) {
      Vector values(size, 1.0);
      values[position] = -2;
      REQUIRE(largest_magnitude(values) == 2);
    }
  }
}

}  // namespace fdipa::testing
