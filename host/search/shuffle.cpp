#include "host/search/shuffle.hpp"

#include <algorithm>
#include <numeric>

namespace polybatch::search {
namespace {

// A Feistel network on few bits reaches too few permutations, so small sizes get Fisher-Yates.
constexpr Word kLargestListed = 1 << 16;

}  // namespace

Shuffle::Shuffle(mpz_class size, Word seed) : size_(std::move(size)) {
  SplitMix random(seed);
  if (size_ <= kLargestListed) {
    table_.resize(size_.get_ui());
    std::iota(table_.begin(), table_.end(), 0);
    for (std::size_t i = table_.size(); i > 1; --i) std::swap(table_[i - 1], table_[random.below(i)]);
  } else {
    bits_ = mpz_sizeinbase(mpz_class(size_ - 1).get_mpz_t(), 2);
    for (Word& key : keys_) key = random.word();
  }
}

// A Feistel network whose halves are the even and the odd bits: each round adds a hash of one to the other.
void Shuffle::permute_bits(std::span<Word> words) const {
  Word half = 0x5555555555555555;
  for (const Word key : keys_) {
    Word hash = key;
    for (const Word word : words) hash = scramble(hash + (word & half));
    half = ~half;
    words[0] ^= hash & half;
    SplitMix stream(hash);
    for (Word& word : words.subspan(1)) word ^= stream.word() & half;
    words.back() &= ~Word{0} >> (-bits_ % 64);
  }
}

void Shuffle::apply(mpz_class& index) const {
  if (!table_.empty()) {
    index = table_[index.get_ui()];
    return;
  }
  // Following the cycle until it re-enters the range keeps a permutation, and favours no value.
  const std::size_t width = (bits_ + 63) / 64;
  do {
    const std::size_t used = mpz_size(index.get_mpz_t());
    Word* words = mpz_limbs_modify(index.get_mpz_t(), static_cast<mp_size_t>(width));
    std::fill(words + used, words + width, 0);
    permute_bits({words, width});
    mpz_limbs_finish(index.get_mpz_t(), static_cast<mp_size_t>(width));
  } while (index >= size_);
}

}  // namespace polybatch::search
