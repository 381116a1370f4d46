#include "kernels/cpu/residue_table.hpp"

#include <array>
#include <bit>
#include <span>
#include <vector>

#include "kernels/small_irreducibles.hpp"

namespace polybatch::kernels {
namespace {

using ResidueBytes [[gnu::vector_size(16)]] = u8;

class ResidueTable {
 public:
  // With 16 words the table takes 192 KiB. A few candidates do not pay for building it.
  static constexpr int kDepth = 7, kWords = 16, kVectors = 3;
  static constexpr std::size_t kLeastCandidates = 64;

  /// A byte for each of the 40 irreducibles other than x. The rest repeat x + 1.
  struct Row {
    ResidueBytes bytes[kVectors];

    void operator^=(const Row& other) {
      POLYBATCH_UNROLL
      for (int v = 0; v < kVectors; ++v) bytes[v] ^= other.bytes[v];
    }
  };

  ResidueTable() : nibbles_(16 * kWords) {
    moduli_.fill(0b11);
    SmallIrreducibles irreducibles;
    for (int d = 2, lane = 1; d <= kDepth; ++d)
      for (const u32 g : irreducibles.of_degree(d)) moduli_[lane++] = static_cast<u8>(g);
    const Row moduli = each_lane([](u8 g) { return g; }),
              tops = each_lane([](u8 g) { return std::bit_floor(g); });
    Row power = each_lane([](u8 /*g*/) { return 1; });
    for (int k = 0; k < 64 * kWords; ++k) {
      for (int v = 0; v < kVectors; ++v) {
        ResidueBytes* const values = nibbles_[k / 4].bytes[v];
        for (int bit = 1 << k % 4, lower = 0; lower < bit; ++lower)
          values[bit + lower] = values[lower] ^ power.bytes[v];
        power.bytes[v] += power.bytes[v];
        power.bytes[v] ^= moduli.bytes[v] & ResidueBytes((power.bytes[v] & tops.bytes[v]) != 0);
      }
    }
  }

  /// Not zero in the lanes of the irreducibles that divide no x^(2^i) - x of the trial.
  Row exempt(const Trial& trial) const {
    return each_lane([&](u8 g) {
      const int d = bit_length(g) - 1;
      for (int i = d; i < trial.length; i += d)
        if (bit_of(trial.bits, i)) return 0;
      return 1;
    });
  }

  Row residues(const u64* f, int words) const {
    Row sum{};
    const Nibble* nibble = nibbles_.data();
    for (const u8 byte : std::span(reinterpret_cast<const u8*>(f), 8 * words)) {
      sum ^= nibble++->row(byte & 15);
      sum ^= nibble++->row(byte >> 4);
    }
    return sum;
  }

 private:
  /// The residues of the 16 values of one nibble, laid out so that one offset serves the vectors of a row.
  struct Nibble {
    ResidueBytes bytes[kVectors][16];

    Row row(std::size_t value) const { return {{bytes[0][value], bytes[1][value], bytes[2][value]}}; }
  };

  template <class Function>
  Row each_lane(Function of_modulus) const {
    Row row{};
    for (int lane = 0; lane < 16 * kVectors; ++lane)
      row.bytes[lane / 16][lane % 16] = of_modulus(moduli_[lane]);
    return row;
  }

  std::array<u8, 16 * kVectors> moduli_{};
  std::vector<Nibble> nibbles_;
};

}  // namespace

bool suits_residue_table(const Candidates& candidates, const Trial& trial) {
  return candidates.p == 2 && trial.kind == Trial::coprime && trial.length <= ResidueTable::kDepth + 1 &&
         candidates.width <= ResidueTable::kWords && candidates.count >= ResidueTable::kLeastCandidates;
}

void trial_by_residue_table(const Candidates& candidates, const Trial& trial, u8* passed) {
  static const ResidueTable table;
  const ResidueTable::Row exempt = table.exempt(trial);
  for (std::size_t i = 0; i < candidates.count; ++i) {
    const ResidueTable::Row residues =
        table.residues(candidates.rows + i * candidates.width, candidates.width);
    ResidueBytes divides{};
    POLYBATCH_UNROLL
    for (int v = 0; v < ResidueTable::kVectors; ++v)
      divides |= ResidueBytes((residues.bytes[v] | exempt.bytes[v]) == 0);
    passed[i] = std::bit_cast<__uint128_t>(divides) == 0 ? 1 : 0;
  }
}

}  // namespace polybatch::kernels
