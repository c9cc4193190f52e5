#include "fdipa/builder.hpp"

#include <cmath>

#include "support/catch.hpp"
#include "support/models.hpp"

namespace fdipa {
namespace {

ModelBuilder two_by_two() {
  return ModelBuilder(testing::dense_model({1, 2}, {{1, {1, 1}, kInfinity}, {-kInfinity, {3, 0}, 6}}));
}

TEST_CASE("rows and triplets build the same model") {
  ModelBuilder by_rows;
  const Index x = by_rows.add_column(1);
  const Index y = by_rows.add_column(2);
  by_rows.add_row(1, {{y, 1}, {x, 1}}, kInfinity);
  by_rows.add_row(-kInfinity, {{x, 1}, {x, 2}}, 6);
  CHECK(by_rows.model() == two_by_two().model());

  ModelBuilder by_triplets;
  by_triplets.add_row(1, {}, kInfinity);
  by_triplets.add_row(-kInfinity, {}, 6);
  by_triplets.add_column(1);
  by_triplets.add_column(2);
  by_triplets.add_entries(std::vector<Triplet>{{1, 0, 3}, {0, 1, 1}, {0, 0, 1}});
  CHECK(by_triplets.model() == two_by_two().model());
}

TEST_CASE("edits take effect in their order, whenever the model is assembled") {
  constexpr Index kSize = 4;
  testing::Random random(GENERATE(range(0, 20)));
  std::vector<testing::DenseRow> rows(kSize, {0, std::vector<double>(kSize), 1});
  const std::vector<double> cost(kSize);
  ModelBuilder builder(testing::dense_model(cost, rows));
  for (int step = 0; step < 60; ++step) {
    const Triplet entry{random.integer(0, kSize - 1), random.integer(0, kSize - 1),
                        double(random.integer(-2, 2))};
    double& expected = rows[entry.row].coefficients[entry.column];
    if (random.chance(0.4)) {
      builder.set_entry(entry.row, entry.column, entry.value);
      expected = entry.value;
    } else {
      builder.add_entries({&entry, 1});
      expected += entry.value;
    }
    if (random.chance(0.1)) builder.model();
  }
  CHECK(builder.model() == testing::dense_model(cost, rows));
}

TEST_CASE("a Hessian is mirrored, and grows with the columns") {
  ModelBuilder builder = two_by_two();
  builder.add_hessian_entries(std::vector<Triplet>{{0, 0, 2}, {1, 0, -1}});
  builder.model();
  builder.add_column();
  const std::vector<Triplet> expected{{0, 0, 2}, {1, 0, -1}, {0, 1, -1}};
  CHECK(builder.model().hessian == SparseMatrix::from_triplets(3, 3, expected));
  CHECK_NOTHROW(validate(builder.model()));
}

TEST_CASE("one name gives every column a name") {
  ModelBuilder builder = two_by_two();
  builder.add_column(0, 0, 1, "steel");
  builder.add_column();
  CHECK(builder.model().column_names == std::vector<std::string>{"c0", "c1", "steel", "c3"});
  CHECK(builder.model().row_names.empty());
}

TEST_CASE("a refused call names its cause and changes nothing") {
  ModelBuilder builder = two_by_two();
  CHECK_THROWS_WITH(builder.add_row(0, {{0, 1}, {2, 1}}, 1), ContainsSubstring("column 2 is out of range"));
  CHECK_THROWS_WITH(builder.add_row(0, {{0, NAN}}, 1), ContainsSubstring("entry (2, 0) is nan"));
  CHECK_THROWS_WITH(builder.add_column(kInfinity), ContainsSubstring("cost of column 2"));
  CHECK_THROWS_WITH(builder.set_row_bounds(0, NAN, 1), ContainsSubstring("unusable bounds"));
  CHECK_THROWS_AS(builder.add_entries(std::vector<Triplet>{{0, 0, 1}, {-1, 0, 1}}), InputError);
  CHECK_THROWS_AS(builder.add_hessian_entries(std::vector<Triplet>{{0, 0, 1}, {2, 0, 1}}), InputError);
  CHECK_THROWS_AS(builder.set_column_bounds(0, kInfinity, kInfinity), InputError);
  CHECK_THROWS_AS(builder.set_cost(2, 1), InputError);
  CHECK_THROWS_AS(builder.set_offset(NAN), InputError);
  CHECK(builder.model() == two_by_two().model());
}

}  // namespace
}  // namespace fdipa
