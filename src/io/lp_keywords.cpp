#include "io/lp_keywords.hpp"

#include "io/text.hpp"

namespace fdipa::io {

std::optional<LpHeader> find_lp_header(std::string_view word, std::string_view rest) {
  const auto followed_by = [&](std::string_view keyword) {
    const std::string_view after = rest.substr(std::min(keyword.size(), rest.size()), 1);
    return is_keyword(rest.substr(0, keyword.size()), keyword) &&
           (after.empty() || is_blank(after[0]) || after == ":" || after == "\\");
  };
  const auto is_pair = [&](std::string_view first, std::string_view second) {
    return is_keyword(word, first) && followed_by(second);
  };
  const auto unsupported = [](int tokens, std::string_view content) {
    return LpHeader{LpSection::unsupported, tokens, content};
  };
  if (is_pair("SUBJECT", "TO") || is_pair("SUCH", "THAT") || is_pair("LAZY", "CONSTRAINTS")) {
    return LpHeader{LpSection::constraints, 2};
  }
  if (is_pair("GENERAL", "CONSTRAINTS")) return unsupported(2, "general constraints");
  if (is_pair("USER", "CUTS")) return unsupported(2, "user cuts");
  if (is_pair("SEMI", "-CONTINUOUS") || is_pair("SEMI", "-INTEGER"))
    return unsupported(3, "semi-continuous columns");

  if (is_any_keyword(word, "ST", "S.T.", "ST.", "S.T")) return LpHeader{LpSection::constraints};
  if (is_any_keyword(word, "BOUNDS", "BOUND")) return LpHeader{LpSection::bounds};
  if (is_any_keyword(word, "GENERALS", "GENERAL", "GEN", "INTEGERS", "INTEGER", "INT")) {
    return LpHeader{LpSection::generals};
  }
  if (is_any_keyword(word, "BINARIES", "BINARY", "BIN")) return LpHeader{LpSection::binaries};
  if (is_any_keyword(word, "SEMI", "SEMIS")) return unsupported(1, "semi-continuous columns");
  if (is_any_keyword(word, "SOS", "SOS1", "SOS2")) return unsupported(1, "SOS constraints");
  if (is_keyword(word, "PWLOBJ")) return unsupported(1, "piecewise-linear objectives");
  if (is_keyword(word, "END")) return LpHeader{LpSection::end};
  return std::nullopt;
}

std::optional<Sense> find_lp_sense(std::string_view word) {
  if (is_any_keyword(word, "MINIMIZE", "MINIMISE", "MINIMUM", "MIN")) return Sense::minimize;
  if (is_any_keyword(word, "MAXIMIZE", "MAXIMISE", "MAXIMUM", "MAX")) return Sense::maximize;
  return std::nullopt;
}

bool is_lp_reserved(std::string_view name) {
  return find_lp_header(name, {}) || find_lp_sense(name) ||
         is_any_keyword(name, "FREE", "INF", "INFINITY", "NAN");
}

}  // namespace fdipa::io
