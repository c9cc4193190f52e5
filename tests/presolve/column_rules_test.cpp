#include "example.hpp"
#include "support/catch.hpp"

namespace fdipa::presolving {
namespace {

using testing::Example;
using testing::kNone;

TEST_CASE("a fixed column moves into the row bounds and the offset") {
  Example example({5, 1}, {{7, {2, 1}, kNone}});
  example.bound(0, 3, 3);
  CHECK(remove_fixed_column(example.work(), 0));
  REQUIRE(example.leaves(1, 1));
  CHECK(example.verified().model().row_lower[0] == 1);
  CHECK(example.verified().model().offset == 15);
}

TEST_CASE("an empty column takes its best bound, or without a cost the one nearer zero") {
  Example example({-1, 0}, {});
  example.bound(0, 0, 4);
  example.bound(1, -1e15, -2);
  CHECK(remove_empty_column(example.work(), 0));
  CHECK(remove_empty_column(example.work(), 1));
  CHECK(example.optimum().columns.value == Vector{4, -2});
}

TEST_CASE("a column that nothing stops goes to its bound, or gives a ray") {
  Example example({-1, 1}, {{1, {1, 1}, kNone}});
  const double upper = GENERATE(0.5, kNone);
  example.bound(0, 0, upper);
  CHECK_FALSE(fix_unblocked_column(example.work(), 1));
  CHECK(fix_unblocked_column(example.work(), 0));
  CHECK((upper == kNone ? example.proves(Status::unbounded) : example.leaves(1, 1)));
}

TEST_CASE("a column without cost or limit absorbs its rows, and goes no further than they need") {
  Example example({0, 1}, {{3, {1, 1}, kNone}, {-kNone, {-2, 1}, -8}});
  CHECK(fix_unblocked_column(example.work(), 0));
  REQUIRE(example.leaves(0, 1));
  CHECK(example.optimum().columns.value == Vector{4, 0});
}

TEST_CASE("a singleton column bounds its row's multiplier, which rules out a dearer column") {
  Example example({1, 5, 2}, {{2, {1, 1, 0}, kNone}, {1, {0, 1, 1}, kNone}});
  fix_dominated_columns(example.work());
  CHECK_FALSE(example.work().has_column(1));
  CHECK(example.leaves(2, 2));
}

TEST_CASE("of two columns that dominate each other, one stays") {
  Example example({1, 1}, {{2, {1, 1}, kNone}, {-kNone, {1, 1}, kNone}});
  fix_dominated_columns(example.work());
  CHECK(example.leaves(2, 1));
}

TEST_CASE("parallel columns of one price merge, and a dearer one is displaced") {
  Example example({1, 2, 4, 1}, {{7, {1, 2, 3, 0}, kNone}, {1, {1, 2, 3, -1}, 8}});
  example.bound(0, 0, 3);
  merge_parallel_columns(example.work());
  REQUIRE(example.leaves(2, 2));
  CHECK(example.verified().restrict(example.optimum()).columns.value == Vector{7, 0});
}

TEST_CASE("buying low and selling high without limit is a ray") {
  Example example({1, -2}, {{0, {1, -1}, 0}, {0, {2, -2}, 1}});
  merge_parallel_columns(example.work());
  CHECK(example.proves(Status::unbounded));
}

TEST_CASE("a slack column turns its equality into a range, and its cost moves to the others") {
  Example example({1, 3, 2}, {{6, {1, 1, 2}, 6}, {-kNone, {1, -1, 0}, 1}});
  example.bound(2, 0, 1);
  absorb_slack_columns(example.work());
  REQUIRE(example.leaves(2, 2));
  const Model& reduced = example.verified().model();
  CHECK(reduced.cost == Vector{0, 2});
  CHECK(Vector{reduced.row_lower[0], reduced.row_upper[0]} == Vector{4, 6});
  CHECK(example.verified().restrict(example.optimum()).rows.dual[0] == example.optimum().rows.dual[0] - 1);
}

TEST_CASE("a penalty stays with its slack") {
  Example example({1, 3, 1e9}, {{6, {1, 1, 1}, 6}, {-kNone, {1, -1, 0}, 1}});
  absorb_slack_columns(example.work());
  CHECK(example.work().has_column(2));
}

TEST_CASE("a column is substituted only if its rows imply its bounds") {
  Example example({1, -3, 1}, {{1, {1, -1, -1}, 1}, {-kNone, {1, 2, 0}, 7}});
  CHECK_FALSE(substitute_if_free(example.work(), 1));
  CHECK(substitute_if_free(example.work(), 0));
  CHECK(example.leaves(1, 2));
}

TEST_CASE("a free singleton takes its inequality with it") {
  Example example({2, -1, -3}, {{1, {1, -1, -1}, kNone}, {-kNone, {0, 1, 2}, 4}});
  CHECK(substitute_if_free(example.work(), 0));
  REQUIRE(example.leaves(1, 2));
  CHECK(example.optimum().rows.dual[0] == 2);
}

TEST_CASE("no substitution uses a tiny pivot") {
  Example example({1, 1, 1}, {{1, {1e-6, 1, 1}, 1}, {0, {1, 1, 2}, kNone}});
  example.bound(0, -kNone, kNone);
  CHECK_FALSE(substitute_if_free(example.work(), 0));
}

TEST_CASE("no substitution copies a long row into many others") {
  std::vector<testing::DenseRow> rows(6, {0, Vector(12), kNone});
  for (Index i = 0; i < 6; ++i) rows[i].coefficients[0] = rows[i].coefficients[i + 1] = 1;
  rows[0] = {1, Vector(12, 1), 1};
  Example example(Vector(12, 1), rows);
  example.bound(0, -kNone, kNone);
  CHECK_FALSE(substitute_if_free(example.work(), 0));
}

TEST_CASE("a cycle folds into one row and one column, unless a cost breaks the symmetry") {
  std::vector<testing::DenseRow> rows(5, {-kNone, Vector(5), 1});
  for (Index i = 0; i < 5; ++i) rows[i].coefficients[i] = rows[i].coefficients[(i + 1) % 5] = 1;
  Example whole(Vector(5, -1), rows);
  fold_symmetry(whole.work());
  REQUIRE(whole.leaves(1, 1));
  CHECK(whole.optimum().columns.value == Vector(5, 0.5));
  CHECK(whole.optimum().rows.dual == Vector(5, -0.5));
  const Solution start = whole.verified().restrict({{.value = {1, 0, 1, 0, 0}}, {.dual = Vector(5, -0.5)}});
  CHECK(start.columns.value == Vector{0.4});
  CHECK(start.rows.dual == Vector{-2.5});

  Example mirrored({-2, -1, -1, -1, -1}, rows);
  fold_symmetry(mirrored.work());
  CHECK(mirrored.leaves(3, 3));
}

}  // namespace
}  // namespace fdipa::presolving
