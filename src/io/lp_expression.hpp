// The part of the LP grammar that the objective and the constraints share.
#pragma once

#include <optional>

#include "io/lp_keywords.hpp"
#include "io/lp_lexer.hpp"
#include "io/model_draft.hpp"

namespace fdipa::io {

class LpExpressions {
 public:
  static constexpr Index kObjective = -1;

  struct Sum {
    double constant = 0;
    bool has_columns = false;
  };

  LpExpressions(LpLexer& lexer, ModelDraft& draft) : lexer_(lexer), draft_(draft) {}

  /// Reads a sum, which may be empty, and adds its columns' terms to a row or to kObjective.
  Sum read_sum(Index row);
  /// A number or infinity, with any signs.
  double read_value();

  /// The header at the next token. A keyword that goes on as a term would, as in "gen + x", is a name.
  std::optional<LpHeader> header();

  static bool is_infinity(const Token& token);

 private:
  double read_signs();
  bool at_column();
  Index read_column();
  void read_term(Index row, Sum& sum);
  void read_quadratic_part(double sign);

  LpLexer& lexer_;
  ModelDraft& draft_;
};

}  // namespace fdipa::io
