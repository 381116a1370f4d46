#include "cli/algebra/commands.hpp"

namespace polybatch::cli {

std::vector<Command> algebra_commands() { return {shared_command(), explain_command()}; }

OnBadRecord BadRecords::handler(OnBadRecord mark) {
  if (!keep_going_) return {};
  return [this, mark = std::move(mark)](const Location& location, const std::string& cause) {
    ++count_;
    tell(location.with(cause));
    mark(location, cause);
  };
}

Rows& RowWriter::open() {
  if (rows_ && rows_->size() >= 1 << 16) flush();
  return rows_ ? *rows_ : rows_.emplace(options_, columns_, block_);
}

void RowWriter::flush() {
  if (!rows_) return;
  rows_.reset();
  writer_.write(block_);
  block_.clear();
}

void RowWriter::commit() {
  flush();
  writer_.commit();
}

}  // namespace polybatch::cli
