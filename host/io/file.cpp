#include "host/io/file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <climits>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "polybatch/error.hpp"

namespace polybatch {
namespace {

// Repeats a system call that a signal interrupted, or that a non-blocking descriptor put off.
template <class Call>
std::size_t transfer(const File& file, short event, Call call) {
  while (true) {
    const ssize_t done = call();
    if (done >= 0) return static_cast<std::size_t>(done);
    if (pollfd wanted{file.descriptor(), event, 0}; errno == EAGAIN) {
      poll(&wanted, 1, -1);
    } else if (errno != EINTR) {
      fail_on_file(event == POLLIN ? "read" : "write", file.name());
    }
  }
}

}  // namespace

void fail_on_file(std::string_view action, std::string_view name) {
  throw RunError(fmt::format("cannot {} {}: {}", action, name, std::generic_category().message(errno)));
}

std::string folder_of(const std::string& path) {
  const std::size_t slash = path.rfind('/');
  return slash == path.npos ? "./" : path.substr(0, slash + 1);
}

bool names_descriptor(const std::string& path) {
  return path.starts_with("/proc/") || path.starts_with("/dev/fd/");
}

std::string follow_links(std::string path) {
  std::string to(PATH_MAX, '\0');
  for (int hops = 0; hops < 40 && !names_descriptor(path); ++hops) {
    const ssize_t size = readlink(path.c_str(), to.data(), to.size());
    if (size <= 0) break;
    path = (to[0] == '/' ? "" : folder_of(path)) + to.substr(0, static_cast<std::size_t>(size));
  }
  return path;
}

std::string resolved_path(const std::string& path) {
  char real[PATH_MAX];
  if (realpath(path.c_str(), real) != nullptr) return real;
  const std::size_t name = path.rfind('/') + 1;
  if (realpath((path.substr(0, name) + ".").c_str(), real) == nullptr) return {};
  return real + ("/" + path.substr(name));
}

File::File(const std::string& path, int flags) : name_(path) {
  descriptor_ = open(path.c_str(), flags | O_CLOEXEC, 0666);
  if (descriptor_ < 0) fail_on_file((flags & O_ACCMODE) == O_RDONLY ? "read" : "write", path);
}

File& File::operator=(File&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  std::swap(name_, other.name_);
  return *this;
}

File::~File() {
  if (descriptor_ > STDERR_FILENO) ::close(descriptor_);
}

File File::scratch() {
  const char* folder = std::getenv("TMPDIR");
  const std::string in = folder != nullptr && *folder != 0 ? folder : "/tmp";
  std::string path = in + "/polybatch-XXXXXX";
  const int descriptor = mkostemp(path.data(), O_CLOEXEC);
  if (descriptor < 0) fail_on_file("write a scratch file in", in);
  unlink(path.c_str());
  return {descriptor, "a scratch file in " + in};
}

std::optional<std::uint64_t> File::size() const {
  struct stat status{};
  if (fstat(descriptor_, &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  return status.st_size;
}

std::size_t File::read(char* to, std::size_t size) {
  return transfer(*this, POLLIN, [&] { return ::read(descriptor_, to, size); });
}

void File::read_at(std::uint64_t offset, char* to, std::size_t size) {
  for (std::size_t done = 0; done < size;) {
    const std::size_t part = transfer(*this, POLLIN, [&] {
      return pread(descriptor_, to + done, size - done, static_cast<off_t>(offset + done));
    });
    if (part == 0) throw RunError(fmt::format("cannot read {}: it is shorter than expected", name_));
    done += part;
  }
}

void File::write(std::string_view bytes) {
  while (!bytes.empty())
    bytes.remove_prefix(
        transfer(*this, POLLOUT, [&] { return ::write(descriptor_, bytes.data(), bytes.size()); }));
}

void File::write_at(std::uint64_t offset, std::string_view bytes) {
  for (std::size_t done = 0; done < bytes.size();)
    done += transfer(*this, POLLOUT, [&] {
      return pwrite(descriptor_, bytes.data() + done, bytes.size() - done, static_cast<off_t>(offset + done));
    });
}

void File::truncate(std::uint64_t size) {
  const auto end = static_cast<off_t>(size);
  if (ftruncate(descriptor_, end) != 0 || lseek(descriptor_, end, SEEK_SET) < 0) fail_on_file("write", name_);
}

void File::sync() {
  // EINVAL: a pipe or a device, which has nothing to save.
  if (fsync(descriptor_) != 0 && errno != EINVAL) fail_on_file("write", name_);
}

void File::close() {
  const int descriptor = std::exchange(descriptor_, -1);
  if (descriptor > STDERR_FILENO && ::close(descriptor) != 0 && errno != EINTR) fail_on_file("write", name_);
}

}  // namespace polybatch
