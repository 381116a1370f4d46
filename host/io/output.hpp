// Standard output, or a file that appears under its name only when it is complete.
#pragma once
#include "host/io/file.hpp"

namespace polybatch {

class Output {
 public:
  /// An empty path or "-" is standard output. A device or a pipe is written directly. Throws RunError.
  explicit Output(const std::string& path);
  Output(const Output&) = delete;
  /// Without commit(), an older file stays as it was.
  ~Output();

  void write(std::string_view bytes) { file_.write(bytes); }
  /// Returns once a file is on the disk. If it cannot take its name it is kept, and the error says where.
  void commit();

  /// Whether file() is a draft, which may be read and rewritten until commit().
  bool is_draft() const { return !target_.empty(); }
  File& file() { return file_; }

 private:
  template <class Create>
  void name_draft(Create create);

  File file_;
  std::string target_, draft_name_;
};

}  // namespace polybatch
