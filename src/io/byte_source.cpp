#include "io/byte_source.hpp"

#include <fcntl.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

#include "fdipa/error.hpp"
#include "io/text.hpp"

namespace fdipa::io {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kSourceChunk = std::size_t{1} << 16;

class FileSource final : public ByteSource {
 public:
  explicit FileSource(const std::string& path)
      : owned_(path != "-"), descriptor_(owned_ ? ::open(path.c_str(), O_RDONLY | O_CLOEXEC) : STDIN_FILENO) {
    if (descriptor_ >= 0) return;
    const std::string cause = std::generic_category().message(errno);
    throw InputError(file_label(path, "standard input") + ": cannot open the file: " + cause);
  }
  FileSource(const FileSource&) = delete;
  FileSource& operator=(const FileSource&) = delete;
  ~FileSource() override {
    if (owned_) ::close(descriptor_);
  }

  std::size_t read(std::span<char> buffer) override {
    while (true) {
      const ssize_t count = ::read(descriptor_, buffer.data(), buffer.size());
      if (count >= 0) return static_cast<std::size_t>(count);
      if (errno != EINTR)
        throw SourceError("cannot read the file: " + std::generic_category().message(errno));
    }
  }

 private:
  bool owned_;
  int descriptor_;
};

std::size_t move_bytes(std::string_view& from, std::span<char> to) {
  const std::size_t count = from.copy(to.data(), to.size());
  from.remove_prefix(count);
  return count;
}

class MemorySource final : public ByteSource {
 public:
  explicit MemorySource(std::string_view bytes) : rest_(bytes) {}
  std::size_t read(std::span<char> buffer) override { return move_bytes(rest_, buffer); }

 private:
  std::string_view rest_;
};

/// Shows a source's first bytes without using them up, which a pipe does not allow by itself.
class PeekedSource final : public ByteSource {
 public:
  explicit PeekedSource(Source source) : source_(std::move(source)) {
    std::size_t size = 0;
    while (size < bytes_.size() && !ended_) {
      const std::size_t count = source_->read(std::span(bytes_).subspan(size));
      ended_ = count == 0;
      size += count;
    }
    head_ = {bytes_.data(), size};
  }

  std::string_view head() const { return head_; }
  bool skip(std::string_view mark) {
    const bool found = head_.starts_with(mark);
    if (found) head_.remove_prefix(mark.size());
    return found;
  }
  std::size_t read(std::span<char> buffer) override {
    if (!head_.empty()) return move_bytes(head_, buffer);
    return ended_ ? 0 : source_->read(buffer);
  }

 private:
  Source source_;
  std::array<char, 10> bytes_{};
  std::string_view head_;
  bool ended_ = false;
};

class GzipSource final : public ByteSource {
 public:
  explicit GzipSource(Source source) : source_(std::move(source)), packed_(kSourceChunk, '\0') {
    constexpr int kGzipHeader = 16;
    if (inflateInit2(&stream_, MAX_WBITS + kGzipHeader) != Z_OK) throw std::bad_alloc();
  }
  GzipSource(const GzipSource&) = delete;
  GzipSource& operator=(const GzipSource&) = delete;
  ~GzipSource() override { inflateEnd(&stream_); }

  std::size_t read(std::span<char> buffer) override {
    const auto room = static_cast<uInt>(std::min<std::size_t>(buffer.size(), std::size_t{1} << 30));
    stream_.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream_.avail_out = room;
    while (stream_.avail_out == room && has_input()) {
      const int status = inflate(&stream_, Z_NO_FLUSH);
      if (status == Z_MEM_ERROR) throw std::bad_alloc();
      if (status != Z_OK && status != Z_STREAM_END) {
        throw SourceError(std::string("the gzip data are damaged: ") +
                          (stream_.msg ? stream_.msg : "no cause"));
      }
      between_members_ = status == Z_STREAM_END;
      if (between_members_) inflateReset(&stream_);
    }
    return room - stream_.avail_out;
  }

 private:
  /// A file may hold several members, as `cat` and parallel packers make it, and padding after the last.
  bool has_input() {
    if (stream_.avail_in == 0) {
      stream_.next_in = reinterpret_cast<Bytef*>(packed_.data());
      stream_.avail_in = static_cast<uInt>(source_->read(packed_));
    }
    if (between_members_) return stream_.avail_in > 0 && *stream_.next_in == 0x1F;
    if (stream_.avail_in == 0) throw SourceError("the gzip data are cut short");
    return true;
  }

  Source source_;
  std::string packed_;
  z_stream stream_{};
  bool between_members_ = false;
};

class Utf16Source final : public ByteSource {
 public:
  Utf16Source(Source source, bool big_endian) : source_(std::move(source)), big_endian_(big_endian) {}

  std::size_t read(std::span<char> buffer) override {
    while (rest_.empty()) {
      const std::size_t kept = units_.size();
      units_.resize(kept + kSourceChunk);
      units_.resize(kept + source_->read(std::span(units_).subspan(kept)));
      if (units_.empty()) return 0;
      if (units_.size() == kept) throw SourceError("the UTF-16 text is cut short");
      convert();
    }
    return move_bytes(rest_, buffer);
  }

 private:
  char32_t unit(std::size_t at) const {
    const auto first = static_cast<unsigned char>(units_[at]);
    const auto second = static_cast<unsigned char>(units_[at + 1]);
    return big_endian_ ? first << 8 | second : second << 8 | first;
  }

  /// Converts the whole characters, and leaves the start of a split one in units_.
  void convert() {
    text_.clear();
    std::size_t at = 0;
    for (; at + 2 <= units_.size(); at += 2) {
      char32_t code = unit(at);
      if (code >= 0xD800 && code < 0xE000) {
        if (at + 4 > units_.size()) break;
        at += 2;
        if (code >= 0xDC00 || (unit(at) & 0xFC00) != 0xDC00) throw SourceError("the UTF-16 text is damaged");
        code = 0x10000 + ((code - 0xD800) << 10) + (unit(at) - 0xDC00);
      }
      append_utf8(text_, code);
    }
    units_.erase(0, at);
    rest_ = text_;
  }

  Source source_;
  bool big_endian_;
  std::string units_;
  std::string text_;
  std::string_view rest_;
};

void refuse_other_containers(std::string_view head) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> kMarks{
      {{"PK\x03\x04"sv, "zip"},
       {"\xFD\x37zXZ"sv, "xz"},
       {"\x28\xB5\x2F\xFD"sv, "zstd"},
       {"7z\xBC\xAF"sv, "7z"},
       {"\x1F\x8B"sv, "gzip twice"}}};
  std::string_view packer = head.starts_with("BZh") && head.ends_with("1AY&SY") ? "bzip2" : "";
  for (const auto& [mark, name] : kMarks) packer = head.starts_with(mark) ? name : packer;
  if (!packer.empty())
    throw SourceError("the file is packed with " + std::string(packer) + "; unpack it first");
  if (head.starts_with("\xFF\xFE\0\0"sv) || head.starts_with("\0\0\xFE\xFF"sv)) {
    throw SourceError("the file is in UTF-32; save it as UTF-8");
  }
}

/// UTF-16 without a mark: its first characters are ASCII, so every second byte is zero.
bool has_zeros_at(std::string_view head, std::size_t parity) {
  return head.size() >= 4 && head[parity] == 0 && head[parity + 2] == 0 && head[1 - parity] != 0 &&
         head[3 - parity] != 0;
}

}  // namespace

Source open_file(const std::string& path) { return std::make_unique<FileSource>(path); }

Source open_memory(std::string_view bytes) { return std::make_unique<MemorySource>(bytes); }

Source decoded(Source source) {
  auto text = std::make_unique<PeekedSource>(std::move(source));
  if (text->head().starts_with("\x1F\x8B")) {
    text = std::make_unique<PeekedSource>(std::make_unique<GzipSource>(std::move(text)));
  }
  refuse_other_containers(text->head());
  const bool little_endian = text->skip("\xFF\xFE") || has_zeros_at(text->head(), 1);
  const bool big_endian = !little_endian && (text->skip("\xFE\xFF") || has_zeros_at(text->head(), 0));
  if (little_endian || big_endian) return std::make_unique<Utf16Source>(std::move(text), big_endian);
  while (text->skip("\xEF\xBB\xBF")) continue;
  return text;
}

}  // namespace fdipa::io
