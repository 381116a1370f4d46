// The draft has no name (O_TMPFILE), so not even kill -9 leaves anything behind. On file systems without
// that, it is a hidden file beside the target.
#include "host/io/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host/io/publish.hpp"

namespace polybatch {
namespace {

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
  inherit_access(file_, target_);  // already, lest a draft with a name show what the older file hid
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
  try {
    if (is_draft()) publish(file_, draft_name_, target_);
  } catch (const Unpublished&) {
    draft_name_.clear();
    throw;
  }
  draft_name_.clear();
  file_.close();
}

}  // namespace polybatch
