// Solution files and MPS bases, as starting points.
#include <limits>

#include "fdipa/io.hpp"
#include "io/highs_codes.hpp"
#include "io/mps_fields.hpp"
#include "io/number.hpp"
#include "io/readers.hpp"
#include "io/start_draft.hpp"
#include "io/text.hpp"

namespace fdipa {
namespace io {
namespace {

struct NamedValue {
  std::string_view name;
  double value;
};

std::string_view take_last_word(std::string_view& text) {
  std::size_t first = text.size();
  while (first > 0 && !is_blank(text[first - 1])) --first;
  const std::string_view word = text.substr(first);
  text = trimmed(text.substr(0, first));
  return word;
}

/// The number is the last word, so the name may hold spaces.
NamedValue read_named_value(LineReader& input, bool has_index = false) {
  std::string_view line = trimmed(input.line());
  if (has_index) take_last_word(line);
  const std::string_view number = take_last_word(line);
  if (line.empty()) input.fail("expected a name and a number");
  if (is_any_keyword(number, "NAN", "-NAN")) return {line, std::numeric_limits<double>::quiet_NaN()};
  const auto value = parse_number(number);
  if (!value) input.fail(number_fault(number));
  return {line, *value};
}

void parse_plain_values(LineReader& input, StartDraft& draft) {
  while (input.next()) {
    const std::string_view line = trimmed(input.line());
    if (line[0] == '#' || line.starts_with("=obj=")) continue;
    const auto [name, value] = read_named_value(input);
    if (const Index j = draft.find(draft.columns, name); j >= 0) draft.columns.set_number(j, value);
  }
}

enum class HighsPart { primal, dual, basis };

/// The lines under a heading such as "# Columns 3". A negative count marks a list without its zeros.
void parse_highs_list(LineReader& input, StartDraft& draft, HighsPart part, const Fields& heading) {
  const bool of_columns = is_keyword(heading[1], "COLUMNS");
  const auto count = parse_number(heading[2]);
  if (!count) input.fail(number_fault(heading[2]));
  const bool sparse = std::signbit(*count);
  const bool wanted = part == (of_columns ? HighsPart::primal : HighsPart::dual);
  StartDraft::Side& side = of_columns ? draft.columns : draft.rows;
  if (sparse && wanted) side.set_all_numbers(0);
  for (std::int64_t k = 0; static_cast<double>(k) < std::abs(*count); ++k) {
    if (!input.next())
      input.fail("the list has fewer lines than its heading says; the file may be cut short");
    if (part == HighsPart::basis && k == 0 && free_fields(input.line()).size != 2)
      return;  // Version 1: no names.
    const auto [name, value] = read_named_value(input, sparse);
    const Index at = wanted ? draft.find(side, name) : side.find(name);
    if (at < 0) continue;
    if (wanted) side.set_number(at, value);
    for (std::size_t code = 0; part == HighsPart::basis && code < kHighsBasisStatuses.size(); ++code) {
      if (value == static_cast<double>(code)) side.set_basis(at, kHighsBasisStatuses[code]);
    }
  }
}

void parse_highs_solution(LineReader& input, StartDraft& draft, HighsPart part) {
  while (input.next()) {
    const Fields words = free_fields(input.line());
    if (words.size < 2 || words[0] != "#") continue;
    if (is_keyword(words[1], "DUAL")) part = HighsPart::dual;
    if (is_keyword(words[1], "BASIS")) part = HighsPart::basis;
    if (words.size > 2 && is_any_keyword(words[1], "COLUMNS", "ROWS"))
      parse_highs_list(input, draft, part, words);
  }
}

/// As in an MPS file: takes the fields, or returns false and changes nothing.
bool add_basis_record(StartDraft& draft, const Fields& fields) {
  const bool exchange = is_any_keyword(fields[0], "XU", "XL");
  if (fields.size < (exchange ? 3U : 2U) || !(exchange || is_any_keyword(fields[0], "UL", "LL", "BS")))
    return false;
  const Index j = draft.columns.find(fields[1]);
  const Index i = exchange ? draft.rows.find(fields[2]) : 0;
  if (j < 0 || i < 0) return false;
  const BasisStatus nonbasic =
      is_any_keyword(fields[0], "XU", "UL") ? BasisStatus::upper : BasisStatus::lower;
  draft.columns.set_basis(j, exchange || is_keyword(fields[0], "BS") ? BasisStatus::basic : nonbasic);
  if (exchange) draft.rows.set_basis(i, nonbasic);
  return true;
}

void parse_mps_basis(LineReader& input, StartDraft& draft) {
  draft.columns.set_all_basis(BasisStatus::lower);
  draft.rows.set_all_basis(BasisStatus::basic);
  bool prefer_fixed = false;
  while (input.next()) {
    const Fields words = free_fields(input.line());
    if (is_mps_comment(input.line()) || is_keyword(words[0], "NAME")) continue;
    if (is_keyword(words[0], "ENDATA")) return input.ignore_rest({}, '*');
    if (starts_mps(words[0])) input.fail("this is a model, not a solution or a basis");
    if (try_readings(input.line(), words, prefer_fixed,
                     [&](const Fields& f) { return add_basis_record(draft, f); })) {
      continue;
    }
    input.fail("expected XU or XL with a column and a row of the model, or UL or LL with a column");
  }
  input.fail("the file ends without ENDATA; it may be cut short");
}

void parse_start_by_content(LineReader& input, StartDraft& draft) {
  do {
    if (!input.next()) input.fail_at(0, "the file is empty, or holds only comments", {});
  } while (input.line().starts_with("* "));
  input.put_back();
  const std::string_view line = trimmed(input.line());
  const Fields words = free_fields(line);
  const bool names_a_column = words.size == 2 && parse_number(words[1]) && draft.columns.find(words[0]) >= 0;
  if (names_a_column) return parse_plain_values(input, draft);
  if (line[0] == '{') return parse_json_start(input, draft);
  if (is_keyword(line, "MODEL STATUS")) return parse_highs_solution(input, draft, HighsPart::primal);
  if (is_keyword(words[0], "HIGHS_BASIS_FILE")) return parse_highs_solution(input, draft, HighsPart::basis);
  if (is_keyword(words[0], "NAME")) return parse_mps_basis(input, draft);
  if (is_keyword(line, "COLUMNS"))
    input.fail("this is HiGHS's table for people; write the solution in its raw style");
  parse_plain_values(input, draft);
}

}  // namespace

Solution parse_solution(const Model& model, LineReader& input) {
  StartDraft draft(model, input);
  parse_start_by_content(input, draft);
  Solution solution = draft.finish();
  input.report_warnings();
  return solution;
}

}  // namespace io

Solution read_solution(const Model& model, const std::string& path, const ReadOptions& options) {
  validate(model);
  io::LineReader input(path, options);
  return io::parse_solution(model, input);
}

}  // namespace fdipa
