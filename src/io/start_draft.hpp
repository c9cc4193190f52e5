#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "fdipa/result.hpp"
#include "io/line_reader.hpp"
#include "io/name_table.hpp"
#include "io/written_names.hpp"

namespace fdipa::io {

/// A solution while it is read by name, from a file that may belong to an earlier form of the model.
class StartDraft {
 public:
  /// The columns or the rows.
  class Side {
   public:
    /// A name is known in both spellings: the model's, and the one that a file can hold.
    Side(const std::vector<std::string>& own_names, const std::vector<std::string>& written_names);
    /// -1 for an unknown name.
    Index find(std::string_view name);

    // Each is empty until its first entry is set.
    void set_number(Index k, double value);
    void set_basis(Index k, BasisStatus status);
    /// For formats that leave out what is usual.
    void set_all_numbers(double value) { numbers_.assign(size_, value); }
    void set_all_basis(BasisStatus status) { basis_.assign(size_, status); }

   private:
    friend StartDraft;
    Index size_;
    NameTable names_;
    std::vector<Index> index_of_name_;
    Index last_found_ = NameTable::kAbsent;
    std::vector<double> numbers_;  ///< Values of columns, duals of rows.
    std::vector<std::optional<BasisStatus>> basis_;
  };

  StartDraft(const Model& model, LineReader& input);

  /// As Side::find(), with a warning for an unknown name.
  Index find(Side& side, std::string_view name);
  /// Fails if the file names only what the model lacks.
  Solution finish();

  Side columns;
  Side rows;

 private:
  StartDraft(const Model& model, LineReader& input, const WrittenNames& names);

  const Model& model_;
  LineReader& input_;
  bool any_known_ = false;
  bool any_unknown_ = false;
};

/// Reads a JSON result, from the input's next line on.
void parse_json_start(LineReader& input, StartDraft& draft);

}  // namespace fdipa::io
