#include "stress_models.hpp"

#include "model/sparse.hpp"
#include "support/models.hpp"

namespace fdipa::testing {
namespace {

/// Columns in [0, upper] with random costs, and rows added one by one.
class Scaffold {
 public:
  Scaffold(Index columns, double upper) : random_(1) {
    for (Index j = 0; j < columns; ++j) model_.cost.push_back(random_.uniform(-1, 1));
    model_.column_lower.assign(columns, 0);
    model_.column_upper.assign(columns, upper);
  }

  void row(double lower, std::initializer_list<std::pair<Index, double>> terms, double upper) {
    for (const auto& [j, value] : terms) entries_.push_back({length(model_.row_lower), j, value});
    model_.row_lower.push_back(lower);
    model_.row_upper.push_back(upper);
  }

  void dense_row(double upper) {
    for (Index j = 0; j < length(model_.cost); ++j)
      entries_.push_back({length(model_.row_lower), j, weight()});
    row(-kInfinity, {}, upper);
  }

  double weight() { return random_.uniform(1, 2); }
  Model& model() { return model_; }

  Model finish() {
    model_.matrix = SparseMatrix::from_triplets(length(model_.row_lower), length(model_.cost), entries_);
    return std::move(model_);
  }

 private:
  Random random_;
  Model model_;
  std::vector<Triplet> entries_;
};

/// Each link is forced only by the next, against the order of the rows, and all are in one dense row.
Model cascade_with_dense_row(Index size) {
  Scaffold scaffold(2 * size, 1);
  scaffold.dense_row(size / 2.0);
  for (Index j = 0; j + 1 < size; ++j) scaffold.row(-kInfinity, {{j, 1}, {size + j, 1}, {j + 1, -1}}, 0);
  scaffold.row(-kInfinity, {{size - 1, 1}}, 0);
  return scaffold.finish();
}

/// Each link of a cascade leaves a singleton row that tightens one dense column a little more.
Model cascade_with_dense_column(Index size) {
  Scaffold scaffold(2 * size + 1, 1);
  const Index dense = 2 * size;
  for (Index j = 0; j + 1 < size; ++j) {
    scaffold.row(-kInfinity, {{j, 1}, {j + 1, -1}}, 0);
    scaffold.row(-kInfinity, {{dense, 1}, {j, -1}}, 0.5 + 0.4 * j / size);
    scaffold.row(-kInfinity, {{dense, 1}, {size + j, scaffold.weight()}, {size + j + 1, 1}}, 1);
  }
  scaffold.row(-kInfinity, {{size - 1, 1}}, 0);
  return scaffold.finish();
}

/// One dense row of singleton columns at a few prices.
Model dense_row_of_singletons(Index size) {
  Scaffold scaffold(3 * size, 1);
  for (Index j = 0; j < 3 * size; j += 2) scaffold.model().cost[j] = 0;
  scaffold.dense_row(size);
  scaffold.model().row_lower[0] = size;
  return scaffold.finish();
}

Model doubleton_chain(Index size) {
  Scaffold scaffold(3 * size, 3.0 * size);
  for (Index j = 0; j + 1 < 3 * size; ++j) scaffold.row(1, {{j + 1, 1}, {j, -1}}, 1);
  return scaffold.finish();
}

/// The links have rows of their own, so that the chain gathers into a dense column, in a dense row.
Model doubleton_chain_with_rows(Index size) {
  Scaffold scaffold(2 * size, 1);
  scaffold.dense_row(size / 2.0);
  for (Index j = 0; j + 1 < size; ++j) {
    scaffold.row(0, {{j, 1}, {j + 1, -1}}, 0);
    scaffold.row(-kInfinity, {{j, 1}, {size + j, scaffold.weight()}, {size + j + 1, 1}}, 1);
  }
  return scaffold.finish();
}

/// Free columns pass a stock along, so that the rows gather into a dense one.
Model free_chain(Index size) {
  Scaffold scaffold(2 * size, 1);
  for (Index j = 1; j + 1 < size; ++j) {
    scaffold.model().column_lower[j] = -kInfinity;
    scaffold.model().column_upper[j] = kInfinity;
  }
  for (Index j = 0; j + 1 < size; ++j) {
    scaffold.row(0.5, {{j, 1}, {size + j, scaffold.weight()}, {j + 1, -1}}, 0.5);
    scaffold.row(-kInfinity, {{size + j, 1}, {size + j + 1, 1}}, 1.5);
  }
  return scaffold.finish();
}

/// A path of equal rows, whose mirror symmetry shows only after refinement has walked all of it.
Model symmetric_path(Index size) {
  Scaffold scaffold(2 * size, 1);
  scaffold.model().cost.assign(2 * size, -1);
  for (Index j = 0; j + 2 < 2 * size; ++j) scaffold.row(-kInfinity, {{j, 1}, {j + 1, 2}, {j + 2, 1}}, 2.5);
  return scaffold.finish();
}

}  // namespace

const std::array<StressFamily, 7> kStressFamilies{{
    {"cascade with a dense row", cascade_with_dense_row},
    {"cascade with a dense column", cascade_with_dense_column},
    {"dense row of singletons", dense_row_of_singletons},
    {"doubleton chain", doubleton_chain},
    {"doubleton chain with rows", doubleton_chain_with_rows},
    {"free chain", free_chain},
    {"symmetric path", symmetric_path},
}};

}  // namespace fdipa::testing
