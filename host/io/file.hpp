// An open file. Every failure is a RunError that names the file and the cause.
#pragma once
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace polybatch {

class File {
 public:
  File() = default;
  /// Opens a path with the flags of open(2).
  File(const std::string& path, int flags);
  /// Takes over a descriptor. The standard streams are never closed.
  File(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}
  File(File&& other) noexcept { *this = std::move(other); }
  File& operator=(File&& other) noexcept;
  ~File();

  /// A file without a name in $TMPDIR, which is gone once it is closed.
  static File scratch();

  int descriptor() const { return descriptor_; }
  const std::string& name() const { return name_; }
  /// Nothing unless it is a regular file.
  std::optional<std::uint64_t> size() const;

  /// One read of up to `size` bytes; 0 at the end.
  std::size_t read(char* to, std::size_t size);
  /// Exactly `size` bytes.
  void read_at(std::uint64_t offset, char* to, std::size_t size);
  void write(std::string_view bytes);
  void write_at(std::uint64_t offset, std::string_view bytes);
  /// Cuts the file to this size, and makes write() go on from there.
  void truncate(std::uint64_t size);
  /// Returns once what was written is on the disk.
  void sync();
  /// Reports the write errors that some file systems hold back until now.
  void close();

 private:
  int descriptor_ = -1;
  std::string name_;
};

/// With its closing slash.
std::string folder_of(const std::string& path);
/// Whether the path stands for a file that is already open, as /dev/fd/3 does.
bool names_descriptor(const std::string& path);
/// The file that a write to `path` reaches or creates, where a rename would replace a symbolic link.
std::string follow_links(std::string path);

/// One spelling of a file that need not exist yet: its absolute path. Empty, with errno set, if its folder
/// does not exist.
std::string resolved_path(const std::string& path);

/// Throws a RunError such as "cannot write out.txt: No space left on device", from errno.
[[noreturn]] void fail_on_file(std::string_view action, std::string_view name);

}  // namespace polybatch
