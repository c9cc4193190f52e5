// The sections of an MPS file. MpsRecords reads what they hold.
#include <array>
#include <optional>

#include "io/mps_records.hpp"
#include "io/readers.hpp"
#include "io/text.hpp"

namespace fdipa::io {
namespace {

enum class MpsSection {
  name,
  sense,
  objective_name,
  rows,
  columns,
  rhs,
  ranges,
  bounds,
  triangle,
  square,
  end,
  other
};

struct MpsHeader {
  std::string_view keyword;
  MpsSection section;
  std::string_view unsupported;  ///< What a section of the kind `other` holds.
};

constexpr std::array<MpsHeader, 27> kMpsHeaders{{
    {"NAME", MpsSection::name},
    {"OBJSENSE", MpsSection::sense},
    {"OBJSENS", MpsSection::sense},
    {"OBJNAME", MpsSection::objective_name},
    {"ROWS", MpsSection::rows},
    {"LAZYCONS", MpsSection::rows},
    {"USERCUTS", MpsSection::other, "user cuts"},
    {"COLUMNS", MpsSection::columns},
    {"RHS", MpsSection::rhs},
    {"RANGES", MpsSection::ranges},
    {"BOUNDS", MpsSection::bounds},
    {"QUADOBJ", MpsSection::triangle},
    {"QSECTION", MpsSection::triangle},
    {"QUADS", MpsSection::triangle},
    {"HESSIAN", MpsSection::triangle},
    {"QMATRIX", MpsSection::square},
    {"ENDATA", MpsSection::end},
    {"SOS", MpsSection::other, "SOS constraints"},
    {"SETS", MpsSection::other, "SOS constraints"},
    {"INDICATORS", MpsSection::other, "indicator constraints"},
    {"QCMATRIX", MpsSection::other, "quadratic constraints"},
    {"CSECTION", MpsSection::other, "conic constraints"},
    {"GENCONS", MpsSection::other, "general constraints"},
    {"PWLOBJ", MpsSection::other, "piecewise-linear objectives"},
    {"PWLCON", MpsSection::other, "piecewise-linear constraints"},
    {"DELAYEDROWS", MpsSection::other, "delayed rows"},
    {"MODELCUTS", MpsSection::other, "model cuts"},
}};

const MpsHeader* find_mps_header(std::string_view word) {
  for (const MpsHeader& header : kMpsHeaders) {
    if (is_keyword(word, header.keyword)) return &header;
  }
  return nullptr;
}

class MpsReader {
 public:
  MpsReader(LineReader& input, bool comment_says_maximize)
      : input_(input), records_(input), comment_says_maximize_(comment_says_maximize) {}

  Model read() {
    while (section_ != MpsSection::end) {
      if (!input_.next()) input_.fail("the file ends without ENDATA; it may be cut short");
      if (is_mps_comment(input_.line())) {
        comment_says_maximize_ = comment_says_maximize_ || is_maximize_comment(input_.line());
        continue;
      }
      const Fields words = free_fields(input_.line());
      if (const MpsHeader* header = header_of(words)) {
        begin_section(*header, words);
      } else {
        read_data(words);
      }
    }
    if (!has_rows_) input_.fail("the file has no ROWS section");
    input_.ignore_rest({}, '*');
    if (comment_says_maximize_ && !has_sense_) {
      input_.warn_at(0,
                     "only a comment says to maximise, so the file minimises; pass --maximize to maximise");
    }
    return records_.finish();
  }

 private:
  /// Free files may indent a header or not indent data, and a column may be named RHS. But no data line
  /// has a single word, and before ROWS there are no names to mistake.
  const MpsHeader* header_of(const Fields& words) const {
    const bool indented = is_blank(input_.line()[0]);
    const bool alone = words.size == 1 || words[1] == "$";
    if (has_rows_ && !alone && (indented || words.size > 2)) {
      return !indented && is_keyword(words[0], "CSECTION") ? find_mps_header(words[0]) : nullptr;
    }
    const MpsHeader* header = find_mps_header(words[0]);
    return header && (alone || !has_rows_ || header->section != section_) ? header : nullptr;
  }

  void begin_section(const MpsHeader& header, const Fields& words) {
    if (header.section == MpsSection::other) {
      unsupported_ = header.unsupported;  // Some writers leave such a section empty.
    }
    section_ = header.section;
    has_rows_ = has_rows_ || section_ == MpsSection::rows;
    if (section_ == MpsSection::name) {
      const std::string_view name = trimmed(trimmed(input_.line()).substr(words[0].size()));
      input_.check_name(name);
      records_.model().name = as_utf8(name);
    } else if (words.size > 1 && !words[1].starts_with('$')) {
      if (section_ == MpsSection::sense) read_sense(words[1]);
      if (section_ == MpsSection::objective_name) records_.choose_objective(words[1]);
      if (header.keyword == "QSECTION" && !records_.is_objective(words[1])) {
        section_ = MpsSection::other;
        unsupported_ = "quadratic constraints";
      }
    }
  }

  void read_sense(std::string_view word) {
    const bool maximize = is_any_keyword(word, "MAX", "MAXIMIZE", "MAXIMISE", "MAXIMUM");
    if (!maximize && !is_any_keyword(word, "MIN", "MINIMIZE", "MINIMISE", "MINIMUM")) {
      input_.fail("OBJSENSE must be MAX or MIN");
    }
    records_.model().sense = maximize ? Sense::maximize : Sense::minimize;
    has_sense_ = true;
  }

  void read_data(const Fields& words) {
    if (section_ == MpsSection::sense) return read_sense(words[0]);
    if (section_ == MpsSection::objective_name) return records_.choose_objective(trimmed(input_.line()));
    if (section_ == MpsSection::other) input_.fail(std::string(unsupported_) + " are not supported");
    records_.fault.clear();
    if (try_readings(input_.line(), words, prefer_fixed_, [&](const Fields& fields) { return add(fields); }))
      return;
    if (words[0] == "*" || words[0] == "$") return;  // An indented comment.
    const std::string line(input_.line());
    const std::int64_t line_number = input_.number();
    std::string cause = records_.fault;
    if (words.size == 1 && !is_blank(line[0])) cause = "unknown section " + quote(words[0]);
    if (!input_.next()) cause += "; the file ends here without ENDATA, so it may be cut short";
    input_.fail_at(line_number, cause, line);
  }

  bool add(const Fields& fields) {
    switch (section_) {
      case MpsSection::rows:
        return records_.add_row(fields);
      case MpsSection::columns:
        return records_.add_column_entries(fields);
      case MpsSection::rhs:
        return records_.add_right_hand_sides(fields);
      case MpsSection::ranges:
        return records_.add_ranges(fields);
      case MpsSection::bounds:
        return records_.add_bound(fields);
      case MpsSection::triangle:
      case MpsSection::square:
        return records_.add_quadratic_entries(fields, section_ == MpsSection::triangle);
      default:
        records_.fault = "expected a section such as ROWS";
        return false;
    }
  }

  LineReader& input_;
  MpsRecords records_;
  MpsSection section_ = MpsSection::name;
  std::string_view unsupported_;
  bool comment_says_maximize_;
  bool has_rows_ = false;
  bool has_sense_ = false;
  bool prefer_fixed_ = false;
};

}  // namespace

bool is_mps_comment(std::string_view line) { return line[0] == '*' || line.starts_with("$ ") || line == "$"; }

bool is_maximize_comment(std::string_view line) { return is_keyword(trimmed(line), "*SENSE:MAXIMIZE"); }

bool starts_mps(std::string_view first_word) {
  const MpsHeader* header = find_mps_header(first_word);
  return header && header->section <= MpsSection::columns;
}

Model parse_mps(LineReader& input, bool comment_says_maximize) {
  return MpsReader(input, comment_says_maximize).read();
}

}  // namespace fdipa::io
