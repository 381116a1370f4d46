#include "host/io/byte_stream.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>

namespace polybatch {

ByteStream::ByteStream(File file, const std::atomic<bool>& cancelled)
    : file_(std::move(file)), cancelled_(cancelled), regular_(file_.size().has_value()) {
  // A pipe that holds whole chunks lets the writer run ahead. Anything else ignores this.
  if (!regular_) fcntl(file_.descriptor(), F_SETPIPE_SZ, 1 << 20);
}

bool ByteStream::wait(int milliseconds) const {
  pollfd wanted{file_.descriptor(), POLLIN, 0};
  return regular_ || poll(&wanted, 1, milliseconds) > 0;
}

bool ByteStream::ready() const { return ended_ || !ahead_.empty() || wait(1); }

std::size_t ByteStream::read_file(char* to, std::size_t size) {
  while (!ended_ && !cancelled_) {
    if (!wait(50)) continue;
    const std::size_t count = file_.read(to, size);
    ended_ = count == 0;  // a terminal would go on after Ctrl-D
    return count;
  }
  return 0;
}

std::size_t ByteStream::read(char* to, std::size_t size) {
  const std::size_t count = ahead_.empty() ? read_file(to, size) : ahead_.copy(to, size);
  ahead_.erase(0, count);
  position_ += count;
  return count;
}

std::size_t ByteStream::read_fully(char* to, std::size_t size) {
  std::size_t done = 0;
  for (std::size_t count = 1; done < size && count > 0; done += count) count = read(to + done, size - done);
  return done;
}

std::string_view ByteStream::peek(std::size_t size) {
  std::string more(size, '\0');
  for (std::size_t count = 1;
       count > 0 && ahead_.size() < size && ahead_.find_first_of("\r\n") == ahead_.npos;) {
    count = read_file(more.data(), size - ahead_.size());
    ahead_.append(more, 0, count);
  }
  return ahead_;
}

std::optional<std::uint64_t> ByteStream::remaining() const {
  const std::optional<std::uint64_t> size = file_.size();
  const off_t at = lseek(file_.descriptor(), 0, SEEK_CUR);
  if (!size || at < 0) return std::nullopt;
  return *size - std::min(*size, static_cast<std::uint64_t>(at)) + ahead_.size();
}

}  // namespace polybatch
