#pragma once

#include <span>
#include <string>
#include <vector>

#include "fdipa/error.hpp"
#include "fdipa/export.h"
#include "fdipa/model.hpp"

namespace fdipa {

struct Term {
  Index column;
  double coefficient;
};

/// Builds a model piece by piece, or changes one. Each call costs only what it adds; model() then
/// assembles the matrices once.
///
/// A call given an index out of range, NaN or an infinite coefficient throws InputError and changes nothing.
class FDIPA_API ModelBuilder {
 public:
  ModelBuilder() = default;
  explicit ModelBuilder(Model model);

  /// Returns the column's index. Once any column has a name, the nameless ones are "c" and their index.
  Index add_column(double cost = 0, double lower = 0, double upper = kInfinity, std::string name = {});
  /// Adds lower <= terms <= upper and returns the row's index. Terms of one column are summed.
  Index add_row(double lower, const std::vector<Term>& terms, double upper, std::string name = {});

  /// Adds to the entries of A, in rows and columns that exist.
  void add_entries(std::span<const Triplet> entries);
  /// Replaces one entry of A; zero removes it.
  void set_entry(Index row, Index column, double value);
  /// Adds to the entries of H and to their mirror images: give each off-diagonal pair once.
  void add_hessian_entries(std::span<const Triplet> entries);

  void set_sense(Sense sense) { model_.sense = sense; }
  void set_offset(double offset);
  void set_cost(Index column, double cost);
  void set_column_bounds(Index column, double lower, double upper);
  void set_row_bounds(Index row, double lower, double upper);

  Index rows() const { return static_cast<Index>(model_.row_lower.size()); }
  Index columns() const { return static_cast<Index>(model_.cost.size()); }

  /// The model as it stands. Call again after a change.
  const Model& model();

 private:
  /// A change to a matrix that model() has yet to make.
  struct Edit {
    Triplet entry;
    bool replaces;
  };

  Model model_;
  std::vector<Edit> matrix_edits_;
  std::vector<Edit> hessian_edits_;
};

}  // namespace fdipa
