// Multiples of four terms below degree D, in about 40 D steps where meeting in the middle takes D^2 / 2.
//
// Put the residues x^i in buckets by a linear hash, and call two of one bucket a pair. If 1 + x^a = x^b + x^d
// and (t, t + a) is a pair, then by linearity so is (t + b, t + d), with the same sum. So it is enough to
// store, for each gap a, the sum of one pair that starts before some `slack`, and to look up the sums of all
// pairs before slack + D. Only pairs are ever visited. The few gaps that have no such pair wait for another
// hash, and each hash is bent to give the first of them one, so the search is exhaustive and ends.
#pragma once
#include <numeric>
#include <random>

#include "host/crc/key_table.hpp"
#include "host/crc/subsets.hpp"

namespace polybatch::crc {

template <class Residue>
class FourTerms {
 public:
  FourTerms(const Crc& crc, std::size_t bytes)
      : register_(crc.poly), octets_((crc.width + 7) / 8), bytes_(bytes) {}

  /// Multiples::least(). All of the range is searched, so `below` should not be far past the answer.
  Multiple least(Word below) {
    below_ = below;
    const Word most_gaps = bytes_ / 2 / (3 * (KeyTable<Residue>::kSlotBytes + sizeof(Pair)));
    for (first_gap_ = 1; first_gap_ < below_; first_gap_ += stored_.size()) {
      stored_.assign(std::min(most_gaps, below_ - first_gap_), 0);
      for (waiting_ = stored_.size(); waiting_ > 0;) search_with_new_hash();
    }
    return least_;
  }

 private:
  struct Pair {
    Word low, high;
  };

  void search_with_new_hash() {
    // A gap has a pair once in `buckets` places, so this slack leaves about one gap in e^chances waiting.
    const Word chances = 2 + std::bit_width(waiting_) * 2 / 3;
    buckets_ = std::bit_floor(std::clamp<Word>(below_ / chances, 1, Word{1} << 32));
    slack_ = chances * buckets_;
    draw_hash(first_gap_ + (std::ranges::find(stored_, 0) - stored_.begin()));
    const Word bytes = (slack_ + below_) * (sizeof(Residue) + sizeof(Word) + 2);
    const Word part = std::max<Word>(buckets_ / std::bit_ceil(bytes / (bytes_ / 2) + 1), 1);

    KeyTable<Residue> table(waiting_);
    std::vector<Pair> pairs(table.slots());
    for (Word first = 0; first < buckets_; first += part) {
      fill_buckets(first, part);
      store_pairs(table, pairs);
    }
    for (Word first = 0; first < buckets_; first += part) {
      if (part < buckets_) fill_buckets(first, part);
      seek_pairs(table, pairs);
    }
  }

  /// A random linear map to the buckets that sends 1 + x^gap to 0.
  void draw_hash(Word gap) {
    Residue sum = register_.one();
    for (Word i = 0; i < gap; ++i) sum = register_.times_x(sum);
    sum ^= register_.one();
    std::uint32_t images[8 * sizeof(Residue)], image_of_sum = 0;
    int pivot = 0;
    for (int bit = 0; bit < 8 * octets_; ++bit) {
      images[bit] = random_() & (buckets_ - 1);
      if ((sum >> bit & 1) != 0) image_of_sum ^= images[pivot = bit];
    }
    images[pivot] ^= image_of_sum;
    for (int k = 0; k < octets_; ++k)
      for (unsigned octet = 1; octet < 256; ++octet)
        hash_[k][octet] = hash_[k][octet & (octet - 1)] ^ images[8 * k + std::countr_zero(octet)];
  }

  /// Sorts the residues of these buckets by bucket, and within each by exponent.
  void fill_buckets(Word first, Word count) {
    const auto for_each = [&](auto visit) {
      Residue v = register_.one();
      for (Word i = 0, end = slack_ + below_; i < end; ++i, v = register_.times_x(v)) {
        steps_.add(octets_);
        Word bucket = 0;
        for (int k = 0; k < octets_; ++k) bucket ^= hash_[k][static_cast<std::uint8_t>(v >> 8 * k)];
        if (bucket - first < count) visit(bucket - first, i, v);
      }
    };
    ends_.assign(count + 1, 0);
    for_each([&](Word bucket, Word /*i*/, Residue /*v*/) { ++ends_[bucket + 1]; });
    std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
    residues_.resize(ends_.back());
    exponents_.resize(ends_.back());
    ends_.pop_back();
    for_each([&](Word bucket, Word i, Residue v) {
      residues_[ends_[bucket]] = v;
      exponents_[ends_[bucket]++] = i;
    });
  }

  void store_pairs(KeyTable<Residue>& table, std::vector<Pair>& pairs) {
    std::size_t begin = 0;
    for (const std::size_t end : ends_) {
      steps_.add((end - begin) * (end - begin));
      for (std::size_t i = begin; i < end && exponents_[i] < slack_; ++i) {
        for (std::size_t j = i + 1; j < end; ++j) {
          const Word index = exponents_[j] - exponents_[i] - first_gap_;
          if (index >= stored_.size() || stored_[index] != 0) continue;
          pairs[table.insert(residues_[i] ^ residues_[j])] = {exponents_[i], exponents_[j]};
          stored_[index] = 1;
          --waiting_;
        }
      }
      begin = end;
    }
  }

  void seek_pairs(const KeyTable<Residue>& table, const std::vector<Pair>& pairs) {
    const auto filter = table.filter();
    const Residue* const residues = residues_.data();
    std::size_t begin = 0;
    for (const std::size_t end : ends_) {
      steps_.add((end - begin) * (end - begin));
      for (std::size_t i = begin; i < end; ++i)
        for (std::size_t j = i + 1; j < end; ++j)
          if (const Residue sum = residues[i] ^ residues[j]; filter.may_contain(sum))
            table.find(sum, [&](std::size_t slot) { match(pairs[slot], {exponents_[i], exponents_[j]}); });
      begin = end;
    }
  }

  void match(Pair stored, Pair sought) {
    if (stored.high < sought.low && sought.high - stored.low < below_)
      keep_least(least_, {sought.high, sought.low, stored.high, stored.low});
  }

  Register<Residue> register_;
  int octets_;
  std::size_t bytes_;
  std::mt19937_64 random_;
  Word below_ = 0;
  Multiple least_;
  StepCounter steps_;

  // The gaps that fit in memory together, and which of them have had a pair stored.
  Word first_gap_ = 0, waiting_ = 0;
  std::vector<std::uint8_t> stored_;

  Word buckets_ = 0, slack_ = 0;
  std::uint32_t hash_[sizeof(Residue)][256] = {};
  std::vector<std::uint32_t> ends_;
  std::vector<Residue> residues_;
  std::vector<Word> exponents_;
};

}  // namespace polybatch::crc
