#include "io/checks.hpp"

namespace fdipa::testing {
namespace {

/// `body` starts on line 4.
std::string small_lp(const std::string& body) { return "Minimize\n x + y\nSubject To\n" + body + "\nEnd\n"; }

/// The first row as its lower bound, its coefficients and its upper bound.
Numbers first_lp_row(const std::string& body) {
  const Model model = model_from(small_lp(body));
  Numbers row = dense_rows(model.matrix).at(0);
  row.insert(row.begin(), model.row_lower[0]);
  row.push_back(model.row_upper[0]);
  return row;
}

TEST_CASE("LP: the sample is the same model as its MPS form") {
  Model model = model_from(sample_text("bakery.lp"));
  model.name = "BAKERY";
  CHECK(model == model_from(sample_text("bakery.mps")));
  CHECK(warnings_from(sample_text("bakery.lp")).empty());
}

TEST_CASE("LP: quadratic terms, subscripts, integers and a row called end") {
  const Model model = model_from(sample_text("features.lp"));
  CHECK(model.column_names == Names{"x", "y[1,a-b]", "z"});
  CHECK(model.row_names == Names{"end", "r1", "r2"});
  CHECK(model.offset == 10);
  CHECK(dense_rows(model.hessian) == std::vector<Numbers>{{2, 0, -1}, {0, 0, 0}, {-1, 0, 1}});
  CHECK(model.row_lower == Numbers{-3.5, -kInfinity, 3});
  CHECK(model.row_upper == Numbers{kInfinity, 4, kInfinity});
  CHECK(model.column_lower == Numbers{0, 0, -kInfinity});
  CHECK(model.column_upper == Numbers{kInfinity, 1, kInfinity});
  CHECK(model.integer_columns == std::vector<Index>{0, 1});
  CHECK(model_from("min\n - [ 3 x ^ 2 ]\nend").hessian.value == Numbers{-6});
}

TEST_CASE("LP: the forms of a constraint") {
  CHECK(first_lp_row("c:2x-3.5e-1y<-4") == Numbers{-kInfinity, 2, -0.35, -4});
  CHECK(first_lp_row("x + 2 * x - - y => 1") == Numbers{1, 3, 1, kInfinity});
  CHECK(first_lp_row("2nd-stage: 3 + x + 1 = 9") == Numbers{5, 1, 0, 5});
  CHECK(first_lp_row("c : -2 <= x + 1 <= 3") == Numbers{-3, 1, 0, 2});
  CHECK(first_lp_row("5 >= y >= -1e30") == Numbers{-kInfinity, 0, 1, 5});
  CHECK(first_lp_row("c:\n+1\nx\n\\ note\n-2 y\n>=\n1.5D-2") == Numbers{0.015, 1, -2, kInfinity});
  CHECK(first_lp_row("c: >= 2") == Numbers{2, 0, 0, kInfinity});
  CHECK(first_lp_row("c: 0 <= -2\n -x + y >= 1") == Numbers{-kInfinity, 0, 0, -2});
  CHECK(first_lp_row("c: x >= 2\n -x + y >= 1") == Numbers{2, 1, 0, kInfinity});
}

TEST_CASE("LP: names that look like numbers or keywords") {
  const Model model = model_from(
      "Maximize\n inflow + 2 e1 + 3e1 nancy + 4d1\n + 5 bin\nSubject To\n bin + gen <= 1\n st: gen - 2 end "
      ">= 0\n"
      "Bounds\n bin <= 4\n end free\nGenerals\nbin\ngen\nEnd");
  CHECK(model.column_names == Names{"inflow", "e1", "nancy", "d1", "bin", "gen", "end"});
  CHECK(model.cost == Numbers{1, 2, 30, 4, 5, 0, 0});
  CHECK(model.rows() == 2);
  CHECK(model.column_upper[4] == 4);
  CHECK(model.column_lower[6] == -kInfinity);
  CHECK(model.integer_columns == std::vector<Index>{4, 5});
}

TEST_CASE("LP: empty parts, and a model on one line") {
  CHECK(model_from("min\nobj:\nst\nx >= 1\nend").cost == Numbers{0});
  CHECK(model_from("Subject To\n x >= 1\nEnd").cost == Numbers{0});
  CHECK(model_from("max\n 5\nsubject to\nbounds\nend").offset == 5);
  CHECK(model_from("max\nsubject to:\n x <= 1\nend").rows() == 1);
  const Model model = model_from("maximize x subject to a: x <= 3 b: x >= 1 bounds x <= 2 end");
  CHECK(model.rows() == 2);
  CHECK(model.column_upper == Numbers{2});
}

TEST_CASE("LP: a constant that glpsol leaves in a comment gets a warning") {
  const std::string text = "min\n x\n\\* constant term = 7 *\\\nend";
  CHECK(model_from(text).offset == 0);
  CHECK_THAT(warnings_from(text), ContainsSubstring("line 3: only a comment gives the objective's constant"));
}

TEST_CASE("LP: bounds") {
  const Model model = model_from(small_lp("Bounds\n x <= 4 -3 <= y 7 >= z >= 1 w = 2\n -INF <= v"));
  CHECK(model.column_lower == Numbers{0, -3, 1, 2, -kInfinity});
  CHECK(model.column_upper == Numbers{4, kInfinity, 7, 2, kInfinity});
  CHECK(model_from(small_lp("Bounds\n x <= -1")).column_lower[0] == 0);
  CHECK_THAT(warnings_from(small_lp("Bounds\n x <= -1")),
             ContainsSubstring("crosses the default lower bound"));
  CHECK_THAT(warnings_from(small_lp("Bounds\n typo <= 1")),
             ContainsSubstring("line 5: a column appears in neither"));
  CHECK(model_from(small_lp("Bounds\n x = 1\nBinary\n x y")).column_lower == Numbers{1, 0});
}

TEST_CASE("LP: rows get distinct names") {
  CHECK(model_from(small_lp("x >= 0\nr0: x >= 1\na: y >= 0\na: y >= 1")).row_names ==
        Names{"r0_2", "r0", "a", "a_2"});
}

TEST_CASE("LP: two rows are joined only if they are the halves of one") {
  CHECK(first_lp_row("a: x + y >= 1\n a~upper: x + y <= 2") == Numbers{1, 1, 1, 2});
  for (const std::string second :
       {"a~upper: x + 2 y <= 2", "a~upper: x <= 2", "b~upper: x + y <= 2", "a~upper: x + y = 2"}) {
    CHECK(model_from(small_lp("a: x + y >= 1\n" + second)).rows() == 2);
  }
}

TEST_CASE("LP: a very long line") {
  std::string row = "c:";
  for (int j = 0; j < 20000; ++j) row += " + 2 v" + std::to_string(j);
  CHECK(model_from(small_lp(row + " <= 1")).matrix.nonzeros() == 20000);
  CHECK_THROWS_WITH(model_from(small_lp(row + " stray <= 1")), ContainsSubstring("v19999 stray <= 1"));
}

TEST_CASE("LP: an error gives the line, the cause and the text") {
  CHECK_THROWS_WITH(model_from(small_lp(" c: x y <= 1")),
                    "test: line 4: expected +, -, <=, >= or =, not 'y'\n    c: x y <= 1");
  check_refusals({
      {small_lp("1,5 x <= 1"), "line 4: '1,5' has a decimal comma"},
      {small_lp("x <= 2,5"), "decimal comma"},
      {small_lp("1.2.3 x <= 1"), "not a number"},
      {small_lp("x <= nan"), "NaN"},
      {small_lp("x + nan y <= 1"), "NaN"},
      {small_lp("x + inf y <= 1"), "infinite"},
      {small_lp("x >= inf"), "line 4: no value can meet"},
      {small_lp("x >= y"), "'y' is not a number"},
      {small_lp("x >= 2 + y\n - x <= 3"), "line 4: the right-hand side must be one number"},
      {small_lp("1 <= x >= 0"), "a range needs"},
      {small_lp("3 (x + y) <= 1"), "parentheses"},
      {small_lp("x \u2212y <= 1"), "typeset"},
      {small_lp("x + [ x ^ 2 ] <= 1"), "quadratic constraints"},
      {small_lp("x * y <= 1"), "quadratic constraints"},
      {small_lp("c: y = 1 -> x <= 1"), "indicator"},
      {small_lp("SOS\n s: S1:: x:1 y:2"), "SOS"},
      {small_lp("Semi-Continuous\n x"), "line 5: semi-continuous"},
      {small_lp("General Constraints\n g: x = MAX ( y )"), "general constraints"},
      {small_lp("x <= 1;"), "lp_solve"},
      {small_lp("Bounds\n x >= +inf"), "line 5: the lower bound"},
      {"max: 3x + 2y;\nc1: x + y <= 4;", "line 1: this is lp_solve's"},
      {"/* objective */\nmax: x;", "lp_solve"},
      {"Maximize multi-objectives\n a: x\nEnd", "several objectives"},
      {"min\n x +\nSubject To\n x >= 1\nEnd", "a term is missing"},
      {"min\n [ x ^ 3 ] / 2\nEnd", "must be a square"},
      {"min\n x y\nEnd", "line 2: expected +, - or a section"},
  });
}

}  // namespace
}  // namespace fdipa::testing
