#include "host/io/comments.hpp"

#include "host/notation/characters.hpp"
#include "host/notation/digits.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

bool among(char c, std::string_view set) { return set.find(c) != set.npos; }

// `rest` starts with the character in question, and `before` is the one that precedes it.
bool starts_comment(std::string_view rest, char before, bool first, CommentRules rules) {
  const bool apart = among(before, " \t\r");
  const auto after = [&](std::size_t k) { return k < rest.size() ? rest[k] : ' '; };
  // In a table, "CRC #2" may be a name, and data/*.txt or //host/share a path.
  if (rest[0] == '#')
    return apart && is_hash_comment(rest) && (first || !rules.selecting || rest.starts_with("# "));
  if (rest[0] == ';') return rules.assembler;
  const bool after_code = apart || among(before, ",;{[(");
  if (rest.starts_with("/*")) return after_code || !rules.selecting;
  if (rest.starts_with("//")) {
    if (rest.starts_with("//InputForm=")) return false;  // Mathematica's label
    if (rules.selecting) return first || (after_code && among(after(2), " /!"));
    return after_code || !(digits::is_decimal(after(2)) || after(2) == '(');  // 1//2 is a fraction in Julia
  }
  // x -- 1 and --x are arithmetic, and in a table -- may stand for an empty cell.
  if (rules.selecting || !rest.starts_with("--") || (!apart && !among(before, ",;"))) return false;
  return !first || among(after(2), " \t-!") || (digits::is_letter(after(2)) && digits::is_letter(after(3)));
}

// Whether "--" here, after this much code, is a minus and a sign.
bool subtracts(std::string_view code, std::string_view rest) {
  code = without_blanks(code);
  if (code.empty() || among(code.back(), ",;\"({[\r")) return false;
  rest = without_blanks(rest.substr(2));
  return !rest.empty() && !(rest.size() > 1 && digits::is_letter(rest[0]) && digits::is_letter(rest[1]));
}

// Backticks, and perhaps the name of a language.
bool is_fence(std::string_view line) {
  if (!line.starts_with("```")) return false;
  const std::string_view language =
      without_blanks(line.substr(std::min(line.find_first_not_of('`'), line.size())));
  return language.empty() || (digits::is_letter(language[0]) && !has_any(language, ",;\t|^` "));
}

}  // namespace

std::size_t find_comment(std::string_view text, std::size_t from, CommentRules rules) {
  const std::string_view rest = text.substr(from);
  if (!has_any(rest, rules.assembler ? "#/;" : "#/") && (!has_any(rest, "-") || rest.find("--") == rest.npos))
    return text.npos;
  const std::size_t first = text.find_first_not_of(" \t");
  for (std::size_t i = from; i < text.size(); ++i) {
    const char c = text[i], before = i == from ? ' ' : text[i - 1];
    if (c == '"' && among(before, " \t,;=\"([{")) {  // not 3" in a remark
      i = std::min(text.find('"', i + 1), text.size());
    } else if ((c == '#' || c == '/' || c == '-' || c == ';') &&
               starts_comment(text.substr(i), before, i == first || before == '\r', rules) &&
               (c != '-' || !subtracts(text.substr(0, i), text.substr(i)))) {
      return i;
    }
  }
  return text.npos;
}

std::string_view without_comments(std::string_view row, CommentRules rules, std::string& storage) {
  std::size_t at = find_comment(row, 0, rules), from = 0;
  if (at == row.npos) return row;
  for (storage.clear(); at != row.npos; at = find_comment(row, from, rules)) {
    storage.append(row.substr(from, at - from)).append(" ");
    if (row.substr(at).starts_with("/*")) {
      from = row.find("*/", at + 2);
      if (from == row.npos) throw InputError("a comment never closes; end it with */");
      from += 2;
    } else {
      from = std::min(row.find('\r', at), row.size());
    }
  }
  return storage.append(row.substr(from));
}

bool is_hash_comment(std::string_view line) {
  line = without_blanks(line);
  if (!line.starts_with('#')) return false;
  // What a spreadsheet leaves of a failed cell is a record that went wrong.
  for (const std::string_view failed : {"#N/A", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#DIV/0!", "#NULL!"})
    if (line.starts_with(failed)) return false;
  return true;
}

bool is_empty_line(std::string_view line) {
  return line.find_first_not_of(" \t\r,;\"\x1a") == line.npos || is_fence(without_blanks(line));
}

bool is_rule(std::string_view line) {
  return line.find_first_not_of("-=_*~|:+ \t") == line.npos && without_blanks(line).size() >= 3 &&
         has_any(line, "-=_*~");
}

}  // namespace polybatch
