#include "host/search/result_bitmap.hpp"

#include <sys/mman.h>

#include <array>
#include <atomic>

#include "host/search/numbers.hpp"
#include "kernels/digits.hpp"

namespace polybatch::search {
namespace {

// Over GF(2) the bitmap takes 2^(n-5) bytes: 128 MiB at the top.
constexpr std::int64_t kGreatestBinaryDegree = 32;
// Over Z_p a slice takes up to 96 MiB, since one may still be read while the next fills.
constexpr Word kGreatestSlice = Word{96} << 23;
constexpr Word kBlocksAtOnce = 128;
constexpr std::size_t kPrefetchDistance = 64, kWordsAtOnce = 32;
constexpr int kUnrolled = 8;  // few words have more bits set

/// The low byte of the polynomial for each bit of a word, if the higher bytes have an odd weight.
constexpr auto kLowBytes = [] {
  std::array<std::uint8_t, 64> bytes{};
  for (unsigned bit = 0; bit < 64; ++bit) bytes[bit] = 4 * bit + (std::popcount(bit) % 2 == 1 ? 1 : 3);
  return bytes;
}();

/// Writes value(i) for each set bit i, and up to kUnrolled words past the end that it returns. A loop that
/// ended with the last bit would be mispredicted once a word.
template <class Value>
Word* list_bits(Word bits, Word* end, Value value) {
  do {
#pragma GCC unroll kUnrolled
    for (int i = 0; i < kUnrolled; ++i, bits &= bits - 1) {
      *end = value(std::countr_zero(bits | Word{1} << 63));
      end += bits != 0;
    }
  } while (bits != 0);
  return end;
}

Word slice_size(Field field, Word ranks) {
  const Word slices = field.binary() ? 1 : (ranks - 1) / kGreatestSlice + 1;
  return (ranks - 1) / slices + 1;
}

}  // namespace

bool bitmap_pays(const Options& options, std::int64_t degree, const mpz_class& left) {
  const Field field = options.field;
  if (options.any || degree > kGreatestBinaryDegree ||
      unordered_blocks(static_cast<int>(degree), field, options.primitive()) == 0)
    return false;
  // About how many times faster than a scan the generator is. A scan for irreducibles is mostly a sieve.
  const Word gain = field.binary() ? 3 : options.primitive() ? 8 : 2;
  const Word ranks = power(field.p(), degree).get_ui();
  return gain * std::min(left, mpz_class(slice_size(field, ranks))) > ranks;
}

ResultBitmap::ResultBitmap(const Options& options, int degree, Word rank)
    : field_(options.field),
      primitive_(options.primitive()),
      degree_(degree),
      ranks_(power(field_.p(), degree).get_ui()),
      begin_(rank - rank % slice_size(field_, ranks_)),
      end_(std::min(begin_ + slice_size(field_, ranks_), ranks_)),
      bytes_(field_.binary() ? ranks_ / 32 : (end_ - begin_ + 63) / 64 * sizeof(Word)) {
  void* memory = mmap(nullptr, bytes_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  // Marks land at random, so with small pages nearly every one would miss the TLB.
  madvise(memory, bytes_, MADV_HUGEPAGE);
  bits_ = static_cast<Word*>(memory);
}

ResultBitmap::~ResultBitmap() { munmap(bits_, bytes_); }

void ResultBitmap::mark(const PolyList& values, std::vector<Word>& bits) {
  const Word least = ranks_ + begin_, size = end_ - begin_;
  const int shift = field_.binary() ? 2 : 0;
  bits.resize(values.size() + kPrefetchDistance);
  std::size_t count = 0;
  for (const Word value : std::span(values.data(), values.size())) {
    bits[count] = (value - least) >> shift;
    count += value - least < size ? 1 : 0;
  }
  std::fill_n(&bits[count], kPrefetchDistance, 0);
  const auto each = [&](auto set) {
    Word* const words = bits_;
    for (const Word& bit : std::span(bits).first(count)) {
      __builtin_prefetch(words + (&bit)[kPrefetchDistance] / 64, 1);
      set(words[bit / 64], Word{1} << (bit % 64));
    }
  };
  // An atomic write takes three times as long, so a thread that finds no other marking does without.
  if (const std::unique_lock alone(marking_, std::try_to_lock); alone)
    return each([](Word& word, Word bit) { word |= bit; });
  const std::shared_lock together(marking_);
  each([](Word& word, Word bit) { std::atomic_ref(word).fetch_or(bit, std::memory_order_relaxed); });
}

void ResultBitmap::complete(Engine& engine, const GroupOrder& group) {
  const Word blocks = unordered_blocks(degree_, field_, primitive_);
  PolyList values;
  std::vector<Word> bits;
  std::unique_lock lock(mutex_);
  while (next_block_ < blocks && !failure_) {
    const Word first = next_block_, count = std::min(kBlocksAtOnce, blocks - first);
    next_block_ += count;
    ++busy_;
    lock.unlock();
    std::exception_ptr failure;
    try {
      engine.unordered(degree_, first, count, group, values, primitive_);
      mark(values, bits);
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

void ResultBitmap::read(Word first, Word count, PolyList& found) const {
  field_.binary() ? read_binary(first, count, found) : read_odd(first, count, found);
}

void ResultBitmap::read_binary(Word first, Word count, PolyList& found) const {
  const Word least = (Word{1} << degree_) + first, words = (first + count + 255) / 256;
  Word polys[kWordsAtOnce * 64 + kUnrolled];
  for (Word at = first / 256; at < words;) {
    Word* end = polys;
    for (const Word stop = std::min(at + kWordsAtOnce, words); at < stop; ++at) {
      const Word base = (Word{1} << degree_) + at * 256 + 2 * Word(__builtin_parityll(at));
      end = list_bits(bits_[at], end, [base](int bit) { return base ^ kLowBytes[bit]; });
    }
    const Word* begin = std::lower_bound(polys, end, least);
    const Word* past = std::lower_bound(polys, end, least + count);
    std::copy(begin, past, found.push_rows(past - begin, 1));
  }
}

void ResultBitmap::read_odd(Word first, Word count, PolyList& found) const {
  const kernels::Digits digits(field_.p(), degree_);
  const Word from = first - begin_, to = from + count;
  Word ranks[kWordsAtOnce * 64 + kUnrolled];
  for (Word at = from / 64; at * 64 < to;) {
    Word* end = ranks;
    for (const Word stop = std::min(at + kWordsAtOnce, (to + 63) / 64); at < stop; ++at)
      end = list_bits(bits_[at], end, [base = begin_ + at * 64](int bit) { return base + bit; });
    const Word* begin = std::lower_bound(ranks, end, first);
    const Word* past = std::lower_bound(ranks, end, first + count);
    for (Word* row = found.push_rows(past - begin, degree_ + 1); begin != past; row += degree_ + 1) {
      digits.write(*begin++, row);
      row[degree_] = 1;
    }
  }
}

std::shared_ptr<ResultBitmap> BitmapCache::covering(const Options& options, std::int64_t degree,
                                                    const mpz_class& rank, bool begin) {
  const std::lock_guard lock(mutex_);
  if (latest_ && (latest_->degree() > degree || (latest_->degree() == degree && rank < latest_->end())))
    return latest_->degree() == degree && rank >= latest_->begin() ? latest_ : nullptr;
  latest_.reset();
  if (!begin) return nullptr;
  try {
    latest_ = std::make_shared<ResultBitmap>(options, static_cast<int>(degree), rank.get_ui());
  } catch (const std::bad_alloc&) {
    return nullptr;  // a scan needs no memory
  }
  return latest_;
}

}  // namespace polybatch::search
