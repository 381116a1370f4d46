// Tells a title or a header from the first record of a file.
#pragma once
#include "host/io/head_rows.hpp"
#include "host/io/table_shape.hpp"

namespace polybatch {

class TitleJudge {
 public:
  TitleJudge(const InputOptions& options, HeadRows& rows)
      : options_(options), rows_(rows), reader_(options) {}

  struct Verdict {
    bool title = false;
    /// For words with a polynomial among them. They are a title only on trust that a header follows.
    bool holds_polynomial = false;
    std::string failure = {};  // why it is no record
  };
  /// Of the row that `rows` is at, which would have this layout as the first record.
  Verdict judge(const std::string& row, const Layout& layout, TableShape& shape);

  /// Whether a title names columns, as the header of an empty table does.
  bool is_header(std::string_view line) const;
  /// Whether the row is a record of the table that the head begins.
  bool fits(std::string_view row, TableShape& shape, const TableHead& head);
  /// Whether the row gives no record and earns no note, as the line that opens an array does.
  bool holds_nothing(std::string_view row);

 private:
  bool looks_like_words(std::string_view text, const std::vector<std::string>& fields, bool by_spaces,
                        const Layout& layout);
  bool is_lettered_header(const std::vector<std::string>& fields, const Layout& layout);
  bool heads_table(const std::string& row, std::string_view text, TableShape& shape);
  bool states_parameter(std::string_view text) const;
  bool ends_in_constant(std::string_view text);
  bool reads(std::string_view field) { return reader_.operands().fault({field}).empty(); }

  const InputOptions& options_;
  HeadRows& rows_;
  RowReader reader_;
};

}  // namespace polybatch
