// The polybatch library: batches of polynomials over GF(2) and Z_p, on every core or on GPUs.
// Later releases may add members at the end of the structs, so initialise them by name.
#pragma once
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "polybatch/commands.hpp"
#include "polybatch/error.hpp"
#include "polybatch/operations.hpp"
#include "polybatch/polys.hpp"

namespace polybatch {

/// The options of the command line that have the same names, with the same values.
struct Settings {
  std::string device = "auto";    ///< auto, cpu, cuda, cuda:0,2 or reference.
  unsigned threads = 0;           ///< 0: every core that the process may use.
  std::string verify = "sample";  ///< sample, all or none.
  /// Known primes of p^n - 1, in decimal.
  std::vector<std::string> factors = {};
  /// Told why an answer is unknown, or that a GPU failed and the CPU took over. One call at a time.
  std::function<void(const std::string&)> on_note = {};
  std::string isa = {};  ///< Empty: the best that this CPU has.
  /// Called as a call goes on, one at a time but from any thread. If it returns false, that throws Cancelled.
  std::function<bool(const Progress&)> on_progress = {};
};

/// Which monic polynomials a search lists.
struct Query {
  std::int64_t degree = 0;
  bool irreducible = false;  ///< Instead of primitive.
  bool unordered = false;    ///< Any order, the same on every run, instead of ascending. It can be faster.
  std::optional<std::uint64_t> limit = {};  ///< Stop after this many.
  std::optional<std::int64_t> weight = {};  ///< The number of non-zero terms.
  /// Any other of search_options(), as in {{"max-weight", "5"}, {"shard", "3/8"}}. For several degrees, give
  /// `degree` here. A `checkpoint` serves count(); a resumable list needs a file, and so the command.
  Options options = {};
};

const std::vector<Option>& search_options();

/// The results of a search would not fit in memory.
class TooLarge : public RunError {
 public:
  using RunError::RunError;
};

/// Whether a result depends on all the records, so that a batch cannot be computed in parts.
bool takes_data_set(const Operation& operation);
/// Whether it needs the primes of p^n - 1, without which its answers are `unknown`.
bool needs_factors(const Operation& operation);

/// Rows of `width` words in a GPU's memory, which begin `stride` words apart.
struct GpuPolys {
  std::uint64_t* words = nullptr;
  std::size_t width = 1;
  std::size_t stride = width;
};

/// The same, to be read. With a stride of 0, one row serves every record. An exponent has no sign.
struct GpuOperand {
  const std::uint64_t* words = nullptr;
  std::size_t width = 1;
  std::size_t stride = width;
  bool on_host = false;  ///< The words are in the host's memory instead, and the call copies them over.
};

struct GpuBatch {
  std::size_t rows = 0;
  std::vector<GpuOperand> operands = {};
  int gpu = 0;
  void* stream = nullptr;  ///< A cudaStream_t of that GPU. Null is the legacy default stream.
};

/// Results in a GPU's memory that the library has allocated.
struct GpuResults {
  std::vector<GpuPolys> values = {};
  Answer* answers = nullptr;                       ///< Verdicts, or whether each inverse exists.
  std::optional<std::size_t> first_unknown = {};   ///< The first row whose verdict could not be found.
  std::vector<std::shared_ptr<void>> memory = {};  ///< Owns each of `values` in turn, and then `answers`.
};

/// A field and the devices that work on it. A context takes one call at a time, and spreads it over its own
/// threads. Contexts share nothing. Every function throws the exceptions of error.hpp, after which the
/// context is still usable and the outputs of that call hold anything.
class Context {
 public:
  /// Over Z_p, for any prime below 2^64.
  explicit Context(std::uint64_t prime = 2, const Settings& settings = {});
  Context(Context&&) noexcept;
  Context& operator=(Context&&) noexcept;
  ~Context();

  /// How many words hold a polynomial of this degree.
  std::size_t width_for(std::int64_t degree) const;
  /// The notations are those of --from and --to. The result has no padding, so 0 is empty.
  std::vector<std::uint64_t> parse(std::string_view text, std::string_view notation = "auto") const;
  std::string format(std::span<const std::uint64_t> poly, std::string_view notation = "poly") const;
  /// With a `width` as in --width, or 0.
  std::vector<std::uint64_t> parse(std::string_view text, std::string_view notation,
                                   std::int64_t width) const;
  std::string format(std::span<const std::uint64_t> poly, std::string_view notation,
                     std::int64_t width) const;
  /// From and to the value at x = p, as the words of an integer, lowest first. No result has padding.
  std::vector<std::uint64_t> from_integer(std::span<const std::uint64_t> value) const;
  std::vector<std::uint64_t> to_integer(std::span<const std::uint64_t> poly) const;

  /// Any row of operations(), with any of its own options: a column for each of its results. A record that
  /// has none, such as a division by 0, is an InputError that names the row, from 0.
  std::vector<Column> compute(std::string_view name, const std::vector<Operand>& operands,
                              const Options& options = {});
  /// True only if compute() on these will return well within a second, and so is not worth a thread.
  bool brief(std::string_view name, const std::vector<Operand>& operands);

  // These write to memory of the caller's. The batches of a call have equally many rows. An output as wide as
  // the wider input holds any result; one that proves too narrow is an InputError. It may be the very same
  // matrix as an input.

  /// The monic gcd of each f[i] and g[i].
  void gcd(ConstPolys f, ConstPolys g, Polys d);
  /// The same with the cofactors of Euclid's algorithm: d = u f + v g.
  void xgcd(ConstPolys f, ConstPolys g, Polys d, Polys u, Polys v);
  void irreducible(ConstPolys f, std::span<Answer> answers);
  void primitive(ConstPolys f, std::span<Answer> answers);

  // These are for batches in a GPU's memory: gcd and xgcd of two operands, invmod, resultant, mulmod, powmod,
  // irreducible and primitive. They queue their work in the batch's stream, and return once it has run.

  /// Writes a matrix for each of the operation's results, none of which may overlap an operand. Verdicts go
  /// to `answers`, on the GPU too, and so does whether each inverse exists.
  void compute_on_gpu(std::string_view name, const GpuBatch& batch, const std::vector<GpuPolys>& results,
                      Answer* answers = nullptr);
  /// The same in new memory, with `unknown` for the verdicts that cannot be found.
  GpuResults results_on_gpu(std::string_view name, const GpuBatch& batch, Answer unknown = Answer::unknown);

  /// Hands the results to `receive` a batch at a time, in order, until it returns false. The calls come one
  /// at a time but from any thread, and a batch lasts only for its call. Returns how many were handed over.
  std::uint64_t search(const Query& query, const std::function<bool(ConstPolys)>& receive);
  /// All the results, in rows as wide as the highest degree needs. Throws TooLarge for more than 3/4 of the
  /// memory that the process may use: at once, unless only the search can tell how many there are.
  Column list(const Query& query);
  /// How many results the search has, over all its degrees.
  std::uint64_t count(const Query& query);
  /// The same at once, by Gauss's or Euler's formula, as the words of an integer. The query may have no
  /// filter.
  std::vector<std::uint64_t> count_by_formula(const Query& query);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace polybatch
