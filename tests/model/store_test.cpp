#include <cmath>

#include "fdipa/error.hpp"
#include "model/sparse.hpp"
#include "support/catch.hpp"
#include "support/models.hpp"

using namespace fdipa;

TEST_CASE("triplets are sorted, summed and rid of zeros") {
  const std::vector<Triplet> entries{{2, 0, 1}, {0, 0, 4}, {2, 0, 2}, {1, 1, 5}, {1, 1, -5}, {0, 2, 7}};
  const SparseMatrix a = SparseMatrix::from_triplets(3, 3, entries);
  CHECK(a.start == std::vector<Offset>{0, 2, 2, 3});
  CHECK(a.index == std::vector<Index>{0, 2, 0});
  CHECK(a.value == Vector{4, 3, 7});
  CHECK(transposed(transposed(a)) == a);
  CHECK_THROWS_WITH(SparseMatrix::from_triplets(2, 3, entries), ContainsSubstring("(2, 0)"));
}

TEST_CASE("validation names what is wrong") {
  Model model = testing::dense_model({1, 2}, {{0, {1, 1}, 4}});
  model.column_names = {"wheat", "rye"};
  REQUIRE_NOTHROW(validate(model));
  std::string cause;
  SECTION("size") {
    model.row_upper.clear();
    cause = "row_upper has 0 entries";
  }
  SECTION("cost") {
    model.cost[1] = std::nan("");
    cause = "cost of column 'rye'";
  }
  SECTION("bound") {
    model.column_lower[0] = kInfinity;
    cause = "column 'wheat'";
  }
  SECTION("index") {
    model.matrix.index[0] = 3;
    cause = "out of range";
  }
  SECTION("hessian") {
    model.hessian = SparseMatrix::from_triplets(2, 2, std::vector<Triplet>{{1, 0, 1}});
    cause = "not symmetric";
  }
  CHECK_THROWS_WITH(validate(model), ContainsSubstring(cause));
}

TEST_CASE("a tall, dense matrix comes back from two transposes, sorted or not") {
  std::vector<Triplet> entries(1500);
  for (Index i = 0; i < 1500; ++i) entries[i] = {i, i % 3, 1.0 + i};
  const SparseMatrix sorted = SparseMatrix::from_triplets(1500, 3, entries);
  CHECK(transposed(transposed(sorted)) == sorted);
  SparseMatrix unsorted = sorted;
  std::swap(unsorted.index[0], unsorted.index[499]);
  std::swap(unsorted.value[0], unsorted.value[499]);
  CHECK(transposed(unsorted) == transposed(sorted));
}
