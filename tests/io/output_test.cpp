// Files on disk.
#include <sys/resource.h>

#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <limits>

#include "io/checks.hpp"
#include "support/models.hpp"

namespace fdipa::testing {
namespace {

namespace fs = std::filesystem;

class ScratchFolder {
 public:
  ScratchFolder() : path_((fs::temp_directory_path() / "fdipa-io-XXXXXX").string()) {
    REQUIRE(mkdtemp(path_.data()));
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  std::string operator/(const std::string& name) const { return path_ + "/" + name; }
  std::ptrdiff_t files() const { return std::distance(fs::directory_iterator(path_), {}); }

 private:
  std::string path_;
};

/// Makes writes fail past a size, as a full disk does.
class FileSizeLimit {
 public:
  explicit FileSizeLimit(rlim_t bytes) : old_handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    getrlimit(RLIMIT_FSIZE, &old_);
    const rlimit limit{bytes, old_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  FileSizeLimit(const FileSizeLimit&) = delete;
  FileSizeLimit& operator=(const FileSizeLimit&) = delete;
  ~FileSizeLimit() {
    setrlimit(RLIMIT_FSIZE, &old_);
    std::signal(SIGXFSZ, old_handler_);
  }

 private:
  rlimit old_{};
  void (*old_handler_)(int);
};

TEST_CASE("the extension chooses the format and the packing") {
  const ScratchFolder folder;
  const Model model = model_from(sample_text("bakery.mps"));
  for (const auto& [name, start] :
       std::vector<std::pair<std::string, std::string>>{{"a.mps", "NAME"},
                                                        {"a", "NAME"},
                                                        {"a.LP", "\\ Problem"},
                                                        {"a.mps.gz", "\x1F\x8B"},
                                                        {"a.lp.gz", "\x1F\x8B"}}) {
    write_model(model, folder / name);
    CHECK(file_text(folder / name).starts_with(start));
    CHECK(numbers_of(read_model(folder / name)) == numbers_of(model));
  }
  CHECK(folder.files() == 5);
}

TEST_CASE("a write that fails leaves the old file whole and nothing else") {
  const ScratchFolder folder;
  const std::string path = folder / GENERATE("model.mps", "model.mps.gz");
  std::ofstream(path) << "old";
  const auto write_to_full_disk = [&] {
    const FileSizeLimit limit(100);
    write_model(planted_model(1).model, path);
  };
  CHECK_THROWS_WITH(write_to_full_disk(), ContainsSubstring("cannot write the file"));
  CHECK(file_text(path) == "old");
  CHECK(folder.files() == 1);
}

TEST_CASE("replacing a file keeps links to it and its permissions") {
  const ScratchFolder folder;
  constexpr auto kPermissions = fs::perms::owner_read | fs::perms::owner_write | fs::perms::group_read;
  std::ofstream(folder / "target") << "old";
  fs::permissions(folder / "target", kPermissions);
  fs::create_symlink("target", folder / "link");
  write_model({}, folder / "link");
  CHECK(fs::is_symlink(folder / "link"));
  CHECK(file_text(folder / "target").starts_with("NAME"));
  CHECK(fs::status(folder / "target").permissions() == kPermissions);
}

TEST_CASE("check_writable tells, and changes nothing") {
  const ScratchFolder folder;
  CHECK_NOTHROW(check_writable(folder / "new.json"));
  CHECK(folder.files() == 0);
  CHECK_THROWS_WITH(check_writable(folder / "absent/new.json"), ContainsSubstring("No such file"));
  CHECK_THROWS_WITH(check_writable(folder / ""), ContainsSubstring("directory"));
  CHECK_THROWS_AS(check_writable(folder / std::string(300, 'n')), InputError);
}

TEST_CASE("JSON stays valid for any name and any number") {
  const ScratchFolder folder;
  Model model = dense_model({1, 2, 3, 4}, {});
  model.column_names = {"a\"b\\", "line\nend\x01", "caf\xE9", "\U0001D465"};
  Result result;
  result.columns.value = {0.1, kInfinity, std::numeric_limits<double>::quiet_NaN(), -0.0};
  write_json(model, result, folder / "result.json");
  const std::string text = file_text(folder / "result.json");
  CHECK_THAT(text,
             ContainsSubstring(R"("name": ["a\"b\\", "line\nend\u0001", "caf\u00e9", "\ud835\udc65"])"));
  CHECK_THAT(text, ContainsSubstring(R"("value": [0.1, null, null, 0])"));
  CHECK_THAT(text, ContainsSubstring(R"("objective": null)"));
  CHECK(read_solution(model, folder / "result.json").columns.value[0] == 0.1);
}

}  // namespace
}  // namespace fdipa::testing
