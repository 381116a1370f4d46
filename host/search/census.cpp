#include "host/search/census.hpp"

#include <sys/mman.h>

#include <array>
#include <atomic>

namespace polybatch::search {
namespace {

// The bitmap takes 2^(n-5) bytes: 128 MiB at the top. Below the bottom a scan takes a few milliseconds.
constexpr std::int64_t kLeastDegree = 20, kGreatestDegree = 32;
constexpr Word kBlocksAtOnce = 128;
constexpr std::size_t kPrefetchDistance = 24, kWordsAtOnce = 32;
constexpr int kUnrolled = 8;  // few words have more bits set

/// The low byte of the polynomial for each bit of a word, if the higher bytes have an odd weight.
constexpr auto kLowBytes = [] {
  std::array<std::uint8_t, 64> bytes{};
  for (unsigned bit = 0; bit < 64; ++bit) bytes[bit] = 4 * bit + (std::popcount(bit) % 2 == 1 ? 1 : 3);
  return bytes;
}();

}  // namespace

Census::Census(int degree) : degree_(degree), bytes_(std::size_t{1} << (degree - 5)) {
  void* memory = mmap(nullptr, bytes_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  // Marks land at random, so with small pages nearly every one would miss the TLB.
  madvise(memory, bytes_, MADV_HUGEPAGE);
  bits_ = static_cast<Word*>(memory);
}

Census::~Census() { munmap(bits_, bytes_); }

void Census::mark(const PolyList& polys) {
  const Word mask = (Word{1} << degree_) - 1;
  const Word* words = polys.data();
  const std::size_t count = polys.size(), width = polys.width();
  for (std::size_t i = 0; i < count; ++i) {
    __builtin_prefetch(bits_ + (words[std::min(i + kPrefetchDistance, count - 1) * width] & mask) / 256, 1);
    const Word bit = (words[i * width] & mask) / 4;
    std::atomic_ref(bits_[bit / 64]).fetch_or(Word{1} << (bit % 64), std::memory_order_relaxed);
  }
}

void Census::complete(Engine& engine, const GroupOrder& group, PolyList& scratch) {
  const Word blocks = unordered_blocks(degree_);
  std::unique_lock lock(mutex_);
  while (next_block_ < blocks && !failure_) {
    const Word first = next_block_, count = std::min(kBlocksAtOnce, blocks - first);
    next_block_ += count;
    ++busy_;
    lock.unlock();
    std::exception_ptr failure;
    try {
      engine.unordered(degree_, first, count, group, scratch);
      mark(scratch);
    } catch (...) {
      failure = std::current_exception();
    }
    lock.lock();
    if (failure) failure_ = failure;
    --busy_;
  }
  changed_.notify_all();
  changed_.wait(lock, [&] { return busy_ == 0; });
  if (failure_) std::rethrow_exception(failure_);
}

void Census::read(Word first, Word count, PolyList& found) const {
  const Word least = (Word{1} << degree_) + first, words = (first + count + 255) / 256;
  found.clear();
  Word polys[kWordsAtOnce * 64 + kUnrolled];
  for (Word at = first / 256; at < words;) {
    Word* end = polys;
    for (const Word stop = std::min(at + kWordsAtOnce, words); at < stop; ++at) {
      const Word base = (Word{1} << degree_) + at * 256 + 2 * Word(__builtin_parityll(at));
      // A loop that ended with the word's last bit would be mispredicted once a word.
      Word bits = bits_[at];
      do {
#pragma GCC unroll kUnrolled
        for (int i = 0; i < kUnrolled; ++i, bits &= bits - 1) {
          *end = base ^ kLowBytes[std::countr_zero(bits | Word{1} << 63)];
          end += bits != 0;
        }
      } while (bits != 0);
    }
    const Word* begin = std::lower_bound(polys, end, least);
    const Word* past = std::lower_bound(polys, end, least + count);
    std::copy(begin, past, found.push_rows(past - begin, 1));
  }
}

std::shared_ptr<Census> Censuses::of_degree(std::int64_t n, bool begin) {
  const std::lock_guard lock(mutex_);
  if (latest_ && latest_->degree() >= n) return latest_->degree() == n ? latest_ : nullptr;
  latest_.reset();
  if (!begin || n < kLeastDegree || n > kGreatestDegree || unordered_blocks(static_cast<int>(n)) == 0)
    return nullptr;
  try {
    latest_ = std::make_shared<Census>(static_cast<int>(n));
  } catch (const std::bad_alloc&) {
    return nullptr;  // a scan needs no memory
  }
  return latest_;
}

}  // namespace polybatch::search
