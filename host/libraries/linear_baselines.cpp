// lfsr and charpoly by the libraries' own functions. For lfsr they need a complexity of at most half the
// terms.
#include <NTL/mat_poly_lzz_p.h>

#include "host/core/matrix.hpp"
#include "host/core/sequence.hpp"
#include "host/libraries/baseline_solver.hpp"
#include "host/libraries/flint_matrix.hpp"
#include "host/libraries/ntl_ring.hpp"

namespace polybatch::libraries {
namespace {

Poly packed_poly(Field field, PolyView coefficients) {
  Poly f(field.words_for(coefficients.size()));
  pack_elements(field, coefficients, f.data());
  return f;
}

class NtlLinear final : public Baseline {
 public:
  NtlLinear(Call call, Field field, const Records& records) : field_(field) {
    const NtlPrimeRing ring(field);
    for (std::size_t record = 0; record < records.size(); ++record) {
      const PolyView operand = records.polys[record];
      if (call == Call::charpoly) {
        const MatrixView a(field, operand);
        NTL::mat_zz_p& matrix = matrices_.emplace_back(NTL::INIT_SIZE, a.size(), a.size());
        for (long i = 0; i < matrix.NumRows(); ++i)
          for (long j = 0; j < matrix.NumRows(); ++j) matrix[i][j] = static_cast<long>(a.at(i, j));
      } else if (field.binary()) {
        bits_.push_back(
            NTL::VectorCopy(NtlBinaryRing::in(operand), static_cast<long>(length_of(field, operand))));
      } else {
        terms_.push_back(
            NTL::VectorCopy(NtlPrimeRing::in(operand), static_cast<long>(length_of(field, operand))));
      }
    }
  }

  std::string library() const override { return "NTL"; }
  void solve(std::size_t record, std::size_t end) override {
    const NtlPrimeRing ring(field_);
    for (; record < end; ++record) {
      if (!matrices_.empty()) NTL::CharPoly(result_, matrices_[record]);
      if (!bits_.empty()) NTL::MinPolySeq(binary_result_, bits_[record], bits_[record].length() / 2);
      if (!terms_.empty()) NTL::MinPolySeq(result_, terms_[record], terms_[record].length() / 2);
    }
  }
  Poly answer() const override {
    return bits_.empty() ? packed_poly(field_, NtlPrimeRing::out(result_))
                         : NtlBinaryRing::out(binary_result_);
  }

 private:
  Field field_;
  std::vector<NTL::mat_zz_p> matrices_;
  std::vector<NTL::vec_GF2> bits_;
  std::vector<NTL::vec_zz_p> terms_;
  NTL::zz_pX result_;
  NTL::GF2X binary_result_;
};

class FlintLinear final : public Baseline {
 public:
  FlintLinear(Call call, Field field, const Records& records)
      : field_(field), result_(FlintRing(field).mod()) {
    for (std::size_t record = 0; record < records.size(); ++record) {
      const PolyView operand = records.polys[record];
      if (call == Call::lfsr) {
        terms_.push_back(unpack_elements(field, operand, length_of(field, operand)));
      } else {
        const MatrixView a(field, operand);
        const auto n = static_cast<slong>(a.size());
        matrices_.push_back(FlintMatrix::of(n, n, field.p(), [&](slong i, slong j) { return a.at(i, j); }));
      }
    }
    nmod_berlekamp_massey_init(state_, field.p());
  }
  FlintLinear(const FlintLinear&) = delete;
  ~FlintLinear() override { nmod_berlekamp_massey_clear(state_); }

  std::string library() const override { return "FLINT"; }
  void solve(std::size_t record, std::size_t end) override {
    for (; record < end; ++record) {
      if (terms_.empty()) {
        nmod_mat_charpoly(result_.get(), matrices_[record].get());
      } else {
        nmod_berlekamp_massey_start_over(state_);
        nmod_berlekamp_massey_add_points(state_, terms_[record].data(), std::ssize(terms_[record]));
        nmod_berlekamp_massey_reduce(state_);
        nmod_poly_make_monic(result_.get(), nmod_berlekamp_massey_V_poly(state_));
      }
    }
  }
  Poly answer() const override { return packed_poly(field_, result_.view()); }

 private:
  Field field_;
  FlintPoly result_;
  std::vector<FlintMatrix> matrices_;
  std::vector<std::vector<Word>> terms_;
  nmod_berlekamp_massey_t state_;
};

}  // namespace

// NTL has no packed characteristic polynomial, so FLINT is a contender over GF(2) too.
std::vector<std::shared_ptr<Baseline>> linear_baselines(Call call, Field field, const Records& records) {
  std::vector<std::shared_ptr<Baseline>> all{std::make_shared<FlintLinear>(call, field, records)};
  if (NtlPrimeRing::covers(field, records.polys[0].size()))
    all.push_back(std::make_shared<NtlLinear>(call, field, records));
  return all;
}

}  // namespace polybatch::libraries
