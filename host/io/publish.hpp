// Puts a finished draft in the place of its target, for `-o` with and without a checkpoint.
#pragma once
#include "host/io/file.hpp"
#include "polybatch/error.hpp"

namespace polybatch {

/// The draft is complete and must be kept. The message says where it is.
class Unpublished : public RunError {
 public:
  using RunError::RunError;
};

/// Gives the draft the owner, group, mode and ACL of the target, if that exists. Only root can give a file
/// away. Where the group or the ACL cannot be kept, the group's rights are cut to those of everybody.
void inherit_access(File& draft, const std::string& target);

/// Inherits access, waits for the disk, and renames the draft, which is at `draft_path`. A crash leaves the
/// older file or the whole new one. Throws Unpublished if only the rename fails.
void publish(File& draft, const std::string& draft_path, const std::string& target);

}  // namespace polybatch
