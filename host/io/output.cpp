// The draft has no name (O_TMPFILE), so not even kill -9 leaves anything behind. On file systems without
// that, it is a hidden file beside the target.
#include "host/io/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <climits>
#include <cstdio>

namespace polybatch {
namespace {

// With its closing slash.
std::string folder_of(const std::string& path) {
  const std::size_t slash = path.rfind('/');
  return slash == path.npos ? "./" : path.substr(0, slash + 1);
}

bool names_descriptor(const std::string& path) {
  return path.starts_with("/proc/") || path.starts_with("/dev/fd/");
}

// A rename would replace a symbolic link, where a write goes through it.
std::string follow_links(std::string path) {
  std::string to(PATH_MAX, '\0');
  for (int hops = 0; hops < 40 && !names_descriptor(path); ++hops) {
    const ssize_t size = readlink(path.c_str(), to.data(), to.size());
    if (size <= 0) break;
    path = (to[0] == '/' ? "" : folder_of(path)) + to.substr(0, static_cast<std::size_t>(size));
  }
  return path;
}

std::string link_to(int descriptor) { return "/proc/self/fd/" + std::to_string(descriptor); }

}  // namespace

template <class Create>
void Output::name_draft(Create create) {
  for (int attempt = 0;; ++attempt) {
    const std::string name = fmt::format("{}.polybatch-{}-{}.partial", folder_of(target_), getpid(), attempt);
    if (create(name.c_str())) {
      draft_name_ = name;
      return;
    }
    if (errno != EEXIST) fail_on_file("write", file_.name());
  }
}

Output::Output(const std::string& path) : file_(STDOUT_FILENO, "standard output") {
  if (path.empty() || path == "-") return;
  const std::string target = follow_links(path);
  struct stat older{};
  const bool exists = stat(path.c_str(), &older) == 0;
  if (!exists && errno != ENOENT) fail_on_file("write", path);
  if (names_descriptor(target) || (exists && !S_ISREG(older.st_mode))) {
    file_ = File(path, O_WRONLY | O_APPEND);
    return;
  }
  if (exists && access(path.c_str(), W_OK) != 0) fail_on_file("write", path);
  target_ = target;
  file_ = File(open(folder_of(target).c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666), path);
  if (file_.descriptor() < 0 || access(link_to(file_.descriptor()).c_str(), F_OK) != 0) {
    int descriptor = -1;
    name_draft([&](const char* name) {
      return (descriptor = open(name, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666)) >= 0;
    });
    file_ = File(descriptor, path);
  }
  if (exists) fchmod(file_.descriptor(), older.st_mode & 0777);
}

Output::~Output() {
  if (!draft_name_.empty()) unlink(draft_name_.c_str());
}

void Output::commit() {
  if (is_draft() && draft_name_.empty()) {
    const std::string link = link_to(file_.descriptor());
    name_draft([&](const char* name) {
      return linkat(AT_FDCWD, link.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
    });
  }
  file_.close();
  if (is_draft() && std::rename(draft_name_.c_str(), target_.c_str()) != 0)
    fail_on_file("write", file_.name());
  draft_name_.clear();
}

}  // namespace polybatch
