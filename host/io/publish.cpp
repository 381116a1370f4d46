#include "host/io/publish.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/limits.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <cstdio>
#include <system_error>

namespace polybatch {
namespace {

/// Whether the draft now has the ACL of the target, or like the target has none.
bool copy_acl(int draft, const std::string& target) {
  std::string acl(XATTR_SIZE_MAX, '\0');
  for (const char* name : {"system.posix_acl_access", "system.nfs4_acl"})
    if (const ssize_t size = getxattr(target.c_str(), name, acl.data(), acl.size()); size > 0)
      return fsetxattr(draft, name, acl.data(), size, 0) == 0;
  fremovexattr(draft, "system.posix_acl_access");  // which the folder may have given it
  return true;
}

}  // namespace

void inherit_access(File& draft, const std::string& target) {
  struct stat older{};
  if (stat(target.c_str(), &older) != 0) return;
  const int descriptor = draft.descriptor();
  const bool same_group = fchown(descriptor, older.st_uid, older.st_gid) == 0 ||
                          fchown(descriptor, static_cast<uid_t>(-1), older.st_gid) == 0;
  mode_t mode = older.st_mode & 0777;
  if (!copy_acl(descriptor, target) || !same_group) mode &= 0707 | mode << 3;
  // Setting a mode, even the same one, can rewrite an ACL of NFS.
  if (struct stat now{}; fstat(descriptor, &now) != 0 || (now.st_mode & 0777) != mode)
    fchmod(descriptor, mode);
}

void publish(File& draft, const std::string& draft_path, const std::string& target) {
  inherit_access(draft, target);
  draft.sync();
  if (std::rename(draft_path.c_str(), target.c_str()) != 0)
    throw Unpublished(fmt::format("cannot replace {}: {}; the finished output is in {}", target,
                                  std::generic_category().message(errno), draft_path));
  // The new name is safe once its folder is. That is worth no error: one may write a folder and not read it.
  const File folder(open(folder_of(target).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC), target);
  if (folder.descriptor() >= 0) fsync(folder.descriptor());
}

}  // namespace polybatch
