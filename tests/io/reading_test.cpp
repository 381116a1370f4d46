// Records, fields, titles and encodings, as the library reads them.
#include "tests/io/reading.hpp"
#include "host/io/input.hpp"
#include "tests/support/random.hpp"

namespace polybatch {
namespace {

using namespace reading;
using enum Notation;

std::string utf16(std::u16string_view text, bool big) {
  std::string bytes;
  for (const char16_t unit : text)
    bytes += {static_cast<char>(big ? unit >> 8 : unit), static_cast<char>(big ? unit : unit >> 8)};
  return bytes;
}

TEST(Reading, Separators) {
  for (const char* line :
       {"x^2+x+1;x+1", "x^2 + x + 1\tx + 1", " x^2+x+1 , x+1 ", "0x7 0x3", "0x7   0b11",
        "\"x^2+x+1\",\"x+1\",,", "0x7;\t0x3;", "0x7,\t0x3", "\t0x7;0x3 # a remark, too",
        "Mod(1, 2)*x^2+x+1, x+1", "0x7\u00a00x3", "“0x7”；0x3", "\x1b[01;31m0x7\x1b[m,0x3"})
    EXPECT_EQ(read({line}), "1:7,3") << line;
  expect_read({{"7 3\n7,3\n7;3\n7.0,3", "1:7,3 2:7,3 3:7,3 4:7,3", integer},
               {"ff 1B\nff,0x1b", "1:255,27 2:255,27", hex},
               {"2,1,0;1,0\n2, 1, 0\t1,0\n2,1,0 1,0\n\"2,1,0\",\"1,0\"\n2,1,0,",
                "1:7,3 2:7,3 3:7,3 4:7,3 5:7", exponents},
               {"[1,1,1],[1,1]\n[1 1 1] [1 1]\n1 1 1, 1 1\n1,1,1; 1, 1\n1,1,1", "1:7,3 2:7,3 3:7,3 4:7,3 5:7",
                coeffs},
               {"8 14\n2 1; 1 0\n8,14\n2\t1\t1\t0", "1:285 2:7,3 3:285 4:7,3", sobol},
               {"4 5\n4;5,x", "1:4,5 2:4,5,7", automatic, {}, 7}});
}

TEST(Reading, EncodingsAndLineEnds) {
  for (const std::string& text :
       std::vector<std::string>{"x^2\n\nx\n", "x^2\r\n\r\nx\r\n", "x^2\r\rx", "x^2\n;;\r\nx\r",
                                "\xef\xbb\xbfx^2\n# c\n\xef\xbb\xbfx\n\n \n", "x\xb2\n# caf\xe9\n\xa0x\n",
                                utf16(u"\ufeffx²\r\n# 😀\r\nx", false), utf16(u"\ufeffx²\n\nx\n", true),
                                utf16(u"x^2\n\nx\n", false), "x^2\n```\nx\n\x1a"})
    EXPECT_EQ(read({text}), "1:4 3:2") << text;
  EXPECT_EQ(read({""}), "");
  expect_refused({{"\x1f\x8b\x08", " gzip"},
                  {"PK\3\4", " workbook"},
                  {utf16(u"\ufeffx\nx^12", false).substr(0, 13), "2 cannot read"}});
}

TEST(Reading, LinesKeepTheirNumbersWhereverChunksEnd) {
  std::string text;
  for (int i = 1; i <= 30000; ++i)
    text += std::to_string(i) + (i % 3 == 0 ? "\r" : i % 3 == 1 ? "\r\n" : "\n");
  const MemoryFile file(text);
  const InputOptions options{.notation = integer, .files = {file.path()}};
  for (const ChunkLimits limits : {ChunkLimits{}, ChunkLimits{5}, ChunkLimits{4099, 300}}) {
    Input input(options);
    RecordParser parser(options);
    ParsedRecords batch;
    Word count = 0;
    for (Chunk chunk; !chunk.parsed() || input.next(chunk, limits);) {
      parser.parse(chunk, 100, false, batch);
      ASSERT_LE(batch.records.size(), 100U);
      for (std::size_t i = 0; i < batch.records.size(); ++i) {
        ASSERT_EQ(batch.records.at(i, 0)[0], ++count);
        ASSERT_EQ(batch.line_of(i), count);
      }
    }
    EXPECT_EQ(count, 30000U);
    EXPECT_EQ(input.fraction(), 1);
  }
}

TEST(Reading, RunsOfHexEndAtTheFirstLineThatDiffers) {
  testing::Random random(1);
  for (std::size_t round = 0; round < testing::effort(40); ++round) {
    const bool bare = round % 2 == 1;
    Case given{.notation = bare ? hex : automatic};
    for (int line = 1; line <= 300; ++line) {
      const auto rarely = [&] { return random.below(40) == 0; };
      given.expected += (line == 1 ? "" : " ") + std::to_string(line);
      for (int k = 0, operands = rarely() ? 3 : 2; k < operands; ++k) {
        const Word size =
            rarely() && line > 100 ? random.below(300) : 64 * (round / 2 % 4) + 64 - random.below(9);
        const Poly f = random.poly(Field(), static_cast<int>(size) - 1);
        const char* separators[] = {"\t", " ", "; ", ","};
        given.text += (k == 0 ? "" : separators[(round / 8 + line / 70) % 4]) +
                      format_poly(Field(), f, hex).substr(bare && !rarely() ? 2 : 0);
        given.expected += (k == 0 ? ":" : ",") + format_poly(Field(), f, integer);
      }
      given.text += rarely() ? "\r\n" : rarely() ? " # remark\n" : "\n";
    }
    expect_read({given});
  }
}

TEST(Reading, TitlesAreSkippedWithANote) {
  for (const char* title :
       {"Polynomials", "f,g", "f;g;remark", "f", "f(x)\tg(x)", "f1 f2", "p_1", "sep=;",
        "32-bit LFSR polynomials", "-----", "Exported,2024-01-31", "Primitive polynomials of GF(2^8)",
        "Primitive polynomial(s) =", "Многочлены", "crc32"}) {
    std::vector<std::string> notes;
    EXPECT_EQ(read({std::string(title) + "\n\nx+1\n"}, &notes), "3:3") << title;
    ASSERT_EQ(notes.size(), 1U) << title;
    EXPECT_NE(notes[0].find(":1: skipped"), std::string::npos);
  }
  expect_read({{"t\nt^2+t\n", "1:2 2:6"},
               {"x\n0x3", "1:2 2:3"},
               {"x;x", "1:2,2"},
               {"D", "1:2"},
               {"a,b\n", "1:10,11", hex},
               {"f,g\nff,1", "2:255,1", hex},
               {"left,right\n", ""}});
}

TEST(Reading, AMistypedPolynomialIsNeverATitle) {
  for (const char* line : {"x^4+x+",    "x4+x+1",  "x4",        "xx^2+1",   "x^4+x+l",
                           "0x11g",     "Ox11d",   "x11d",      "sin(x)+1", "x^4 + x + 1 is primitive",
                           "Mod(1, 3)", "19",      "[1, 0, 1]", "11d",      "deadbeef",
                           "#VALUE!",   "x; oops", "NaN",       "error",    "missing; x+1",
                           "1.23E+18"})
    expect_refused({{std::string(line) + "\nx+1\n", "1 cannot read"}});
  expect_refused({{"d85240zd\nff", "1 hex digit", hex},
                  {"8,4,3,two\n2,1", "1 two", taps},
                  {"Some name,x^8+x+\nb,x", "1 at the end", automatic, {"2"}},
                  {"f,g\nabout 285,3\n1,1", "2 whole number", integer, {"f"}},
                  {"x+1\nTotal\n", "2 cannot read"},
                  {"only words here\nand more words\n", "1 cannot read"},
                  {"hello", "1 cannot read"}});
}

TEST(Reading, Columns) {
  expect_read(
      {{"Taps of registers\r\n\r\nFor taps 3,2 the polynomial is x^3 + x^2 + 1,\r\nBITS\tTAPS\r\n3\t3,2\r\n",
        "5:13",
        taps,
        {"2"}},
       {"# poly, type\nd8,32,0\n", "2:216", hex, {"1"}},
       {"# poly, type\nd8,32\n", "2:216", hex, {"poly"}},
       {"d   s   a   m_i\n2   1   0   1 \n3   2   1   1 3\n", "2:3 3:7", sobol, {"s", "a"}},
       {"Report 7\nName;First Operand;g\na, b (c;x;\"x+1\"\n", "3:3,2", automatic, {"G", "first_operand"}},
       {"id,f\n1,\"2,1,0\"\n2,0\n", "2:7 3:1", exponents, {"f"}},
       {"n,f\n2,x^2\n", "2:4", automatic, {"2"}},
       {"CRC #1,,0x7\n\"say \"\"a,b\"\"\",,0x3", "1:7 2:3", automatic, {"3"}},
       {"CRC-3 0xb\nnine x^3+1", "1:11 2:9", automatic, {"2"}}});
  expect_refused({{"a,b\nx,x\n", " no header has", automatic, {"c"}},
                  {"f,f\nx,x\n", "1 two columns", automatic, {"f"}},
                  {"id,f\n1,x\n2,\n", "3 field 2 is empty", automatic, {"f"}},
                  {"id,f\n1,x\n2,3,x\n", "3 header has 2", automatic, {"f"}},
                  {"1 x^2 + x\n", "1 field 2", automatic, {"2"}},
                  {"line,gcd\n1,x\n", "2 --column"}});
  expect_noted({"# poly, type\nd8,32,0\n", "2:216", hex, {"poly"}}, 2, "from the left");
}

TEST(Reading, AmbiguousFieldsAreRefused) {
  expect_refused({{"x;;x", "1 field 2 is empty"},
                  {"1 0 1 1", "1 coeffs"},
                  {"8 4 3 2", "1 commas", taps},
                  {"1,234;5", "1 thousands", integer},
                  {"\"1,234\",5", "1 thousands", integer},
                  {"1\u00a0234", "1 thousands", integer},
                  {"x\n\"x+1\n", "2 cannot read"}});
}

TEST(Reading, ALongLineIsOneBadRecord) {
  const MemoryFile file("x\n" + std::string(kMaxLine + 100000, ' ') + "x\nx+1\n");
  std::string seen;
  for_each_text_record(
      {.files = {file.path()}},
      [&](const Location& at, const Fields& fields) {
        seen += std::to_string(at.line) + ":" + std::string(fields[0]) + " ";
      },
      [&](const Location& at, const std::string& cause) {
        seen += std::to_string(at.line) + ":" + cause + " ";
      });
  EXPECT_EQ(seen, "1:x 2:the line is longer than the limit of 64 MiB 3:x+1 ");
}

}  // namespace
}  // namespace polybatch
