// The text of a sequence or a matrix, cut into its elements, as people, NumPy and algebra systems write it.
#pragma once
#include <string>
#include <string_view>
#include <vector>

namespace polybatch {

/// Serves one thread, and reuses its memory. It takes plain text, and throws InputError.
class ElementLists {
 public:
  /// A list, in brackets or not.
  void cut_sequence(std::string_view text);
  /// A list of rows, or one list with a ';' after each row but the last. It must be square.
  void cut_matrix(std::string_view text);

  /// Of the last text, and views of it. Those of a matrix come row by row.
  const std::vector<std::string_view>& elements() const { return elements_; }
  std::size_t rows() const { return rows_; }
  bool bracketed() const { return bracketed_; }
  /// In decimal digits; empty unless the text states one.
  const std::string& modulus() const { return modulus_; }

 private:
  void start(std::string_view text);
  char peek();
  char open();
  void close(char closer);
  void take_list(std::size_t most, const char* past_limit);
  void take_row();
  void finish();

  std::string_view rest_;
  std::string modulus_;
  std::vector<std::string_view> elements_;
  std::size_t rows_ = 0, columns_ = 0;
  bool bracketed_ = false;
};

/// Whether the text is meant as a matrix, and not as a polynomial.
bool looks_like_matrix(std::string_view text);

}  // namespace polybatch
