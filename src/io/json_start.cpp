#include <nlohmann/json.hpp>

#include "io/start_draft.hpp"
#include "io/text.hpp"

namespace fdipa::io {
namespace {

using Json = nlohmann::json;

Json parse_json_document(LineReader& input) {
  std::string text;
  std::vector<std::pair<std::size_t, std::int64_t>> line_ends;  // The offset, and the line's number.
  while (input.next()) {
    text += as_utf8(input.line()) + '\n';
    line_ends.emplace_back(text.size(), input.number());
  }
  try {
    return Json::parse(text);
  } catch (const Json::parse_error& error) {
    constexpr std::size_t kShown = 60;
    const std::size_t end = std::min<std::size_t>(error.byte, text.size());
    const auto line =
        std::find_if(line_ends.begin(), line_ends.end(), [&](const auto& at) { return at.first >= end; });
    const std::size_t size = std::min(end, kShown);
    input.fail_at(line->second,
                  error.byte > text.size() ? "the JSON is cut short" : "the JSON is malformed here",
                  std::string_view(text).substr(end - size, size));
  } catch (const Json::exception&) {
    input.fail_at(0, "the JSON holds a number out of range", {});
  }
}

class JsonSide {
 public:
  JsonSide(LineReader& input, const Json& document, const char* key) : input_(input), key_(key) {
    const auto side = document.find(key);
    if (side != document.end()) side_ = &*side;
    if (side_ && !side_->is_object()) input_.fail_at(0, "\"" + key_ + "\" must be an object", {});
  }

  void read(StartDraft& draft, StartDraft::Side& target, const char* number_field) const {
    const Json* numbers = array(number_field);
    const Json* basis = array("basis");
    if (!numbers && !basis) return;
    const Json* names = array("name");
    if (!names || (numbers && numbers->size() != names->size()) ||
        (basis && basis->size() != names->size())) {
      fail("name", "have as many entries as the arrays beside it");
    }
    for (std::size_t at = 0; at < names->size(); ++at) {
      if (!(*names)[at].is_string()) fail("name", "hold strings");
      const Index k = draft.find(target, (*names)[at].get_ref<const std::string&>());
      if (k < 0) continue;
      if (basis) target.set_basis(k, basis_status((*basis)[at]));
      if (!numbers || (*numbers)[at].is_null()) continue;
      if (!(*numbers)[at].is_number()) fail(number_field, "hold numbers or null");
      target.set_number(k, (*numbers)[at].get<double>());
    }
  }

 private:
  [[noreturn]] void fail(const char* field, const char* demand) const {
    input_.fail_at(0, key_ + "." + field + " must " + demand, {});
  }

  /// Null when it is absent or empty.
  const Json* array(const char* field) const {
    if (!side_) return nullptr;
    const auto found = side_->find(field);
    if (found == side_->end() || found->is_null()) return nullptr;
    if (!found->is_array()) fail(field, "be an array");
    return found->empty() ? nullptr : &*found;
  }

  BasisStatus basis_status(const Json& word) const {
    for (const auto status :
         {BasisStatus::basic, BasisStatus::lower, BasisStatus::upper, BasisStatus::zero}) {
      if (word.is_string() && word.get_ref<const std::string&>() == to_string(status)) return status;
    }
    fail("basis", "hold basic, lower, upper or zero");
  }

  LineReader& input_;
  std::string key_;
  const Json* side_ = nullptr;
};

}  // namespace

void parse_json_start(LineReader& input, StartDraft& draft) {
  const Json document = parse_json_document(input);
  if (!document.contains("columns")) input.fail_at(0, "the JSON is not a result: it has no \"columns\"", {});
  JsonSide(input, document, "columns").read(draft, draft.columns, "value");
  JsonSide(input, document, "rows").read(draft, draft.rows, "dual");
}

}  // namespace fdipa::io
