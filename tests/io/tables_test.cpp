// Tables as spreadsheets, pandas, R and people write them.
#include <fmt/format.h>

#include "host/io/input.hpp"
#include "tests/io/reading.hpp"

namespace polybatch {
namespace {

using namespace reading;
using enum Notation;

TEST(Tables, OtherColumnsHoldAnything) {
  for (const char* cell :
       {"a (b", "b] c", "3\" disk", "a # b", "// c", "/* d", "e; f", "g\th", "-- i", "“j”", "x=1", "\"k, l\"",
        "\"#1\"", "\"m \"\",\"\" n\"", " \"o, p\"", "f(1, 2)", "|", "```", ""}) {
    expect_read({{fmt::format("name,poly\n{0},0x7\n{0},0xb\n", cell), "2:7 3:11", automatic, {"poly"}},
                 {fmt::format("name,poly\nq,0x7\n{},0xb\n", cell), "2:7 3:11", automatic, {"2"}},
                 {fmt::format("q,0x7\n{},0xb\n", cell), "1:7 2:11", automatic, {"2"}},
                 {fmt::format("poly,name\n0x7,{0}\n0xb,{0}\n", cell), "2:7 3:11", automatic, {"poly"}}});
  }
  expect_read({{"a (b,0x7\nc,0xb\n", "1:7 2:11", automatic, {"2"}},
               {"a; b,0x7\nc,0xb\n", "1:7 2:11", automatic, {"2"}},
               {"n,poly,note\n1,[1, 0, 1],a\n2,[1, 1],b # short\n", "2:5 3:3", coeffs, {"poly"}},
               {"Values of f\nname,f\na,x\n", "3:2", automatic, {"f"}},
               {"# the poly table\nname,poly,note\na,0x7,0x3\n", "3:7", automatic, {"poly"}},
               {"# name poly\na,0x7\n", "2:7", automatic, {"poly"}}});
}

TEST(Tables, RowsWithNoHeaderShowTheirSeparator) {
  expect_read({{"2024-01-02, 3 1 0\nPRBS7, 2 1 0\n", "1:11 2:7", exponents, {"2"}},
               {"3 1 0, an old card\n2 1 0, rev. 2\n", "1:11 2:7", exponents, {"1"}},
               {"  see note 3,n/a,3 1 0\n  a,b,2 1 0\n", "1:11 2:7", exponents, {"3"}},
               {"a 3,1,0 2,1,0\n", "1:11", exponents, {"2"}},
               {"\tmodems, disks;x;x^2 + 1\n\t12;12;x + 1\n", "1:5 2:3", automatic, {"3"}},
               {"\t12, [1, 0, 1], PRBS7\n", "1:5", coeffs, {"2"}},
               {"\t12; [1, 0, 1]\n", "1:5", coeffs, {"2"}},
               {"\t1, 0, 1\n", "1:5", coeffs, {"2"}},
               {"Our taps, by name\nused by modems, disks and others;7c7;draft\n12;b;CRC\n",
                "2:1991 3:11",
                hex,
                {"2"}}});
  expect_noted({"CRC 8,5 2 0\n", "1:288", exponents, {"2"}}, 1, "put the list in brackets");
  expect_noted({"3 1 0,first\n", "1:2", exponents, {"2"}}, 1, "put the list in brackets");
  expect_noted({"CRC 8 | 107\n", "1:8", hex, {"2"}}, 1, "| was not read as a separator");
  expect_read({{"| CRC 8 | 107\n", "1:263", hex, {"2"}}});
}

TEST(Tables, AQuotedFieldMayHoldLineBreaks) {
  expect_read({{"f,note\n0x7,\"was\n0xb,\n\n# c\"\n0xd,\"\n\"\n0x3,", "2:7 6:13 8:3", automatic, {"f"}},
               {"\"the\r\nnote\";f\r\n\"a\r\nb\";0x7\r\nc;0xb\r\n", "3:7 5:11", automatic, {"f"}},
               {"0x7,\"a\n0xb,b\"\n0xd,c\n", "1:7 3:13", automatic, {"1"}},
               {"0x7\n0xd,\"a\n0xb,b\"\n0x3\n", "1:7 2:13 4:3", automatic, {"1"}},
               {"\"f\" \"note\"\n0x7 \"a\n0xb b\"\n0xd c\n", "2:7 4:13", automatic, {"f"}},
               {"f,g\n\"x^2 +\n1\",\"x\n\"\nx,x\n", "2:5,2 5:2,2"}});
  expect_refused({{"f,note\n0x7,ok\n0xb,\"a\n0xd,b\n", "3 never closes", automatic, {"f"}},
                  {"f,note\n0xb,\"a\n0xd,b\n0x7,\"c\"\n", "2 does not close", automatic, {"f"}},
                  {"0x3\n0xb,\"a\n0xd,b\n0x7,\"c\"\n", "2 does not close", automatic, {"1"}},
                  {"f,note\n0x3,a\n#0xb,\"a\n0xd,b\n", "3 comment", automatic, {"f"}},
                  {"n,f\n1,\"x^2 + 1\nx + 1\"\n", "2 several lines", automatic, {"f"}}});
}

TEST(Tables, RowsStayWholeWhereverChunksEnd) {
  std::string text = "note,f\n";
  for (int i = 1; i <= 20000; ++i)
    text += (i % 3 == 0 ? "\"a\"\"\n9,\"\"\r\n\"," : "b,") + std::to_string(i) + "\r\n";
  const MemoryFile file(text);
  const InputOptions options{.notation = integer, .files = {file.path()}, .columns = {"f"}};
  for (const ChunkLimits limits : {ChunkLimits{}, ChunkLimits{5}, ChunkLimits{4099, 300}}) {
    Input input(options);
    RecordParser parser(options);
    ParsedRecords batch;
    Word count = 0;
    for (Chunk chunk; !chunk.parsed() || input.next(chunk, limits);) {
      parser.parse(chunk, 100, false, batch);
      for (std::size_t i = 0; i < batch.records.size(); ++i) {
        ASSERT_EQ(batch.records.at(i, 0)[0], ++count);
        ASSERT_EQ(batch.line_of(i), 1 + count + (count - 1) / 3 * 2);
      }
    }
    EXPECT_EQ(count, 20000U);
    EXPECT_EQ(
        input.layouts().at(0),
        file.path() + ": a table of 2 fields separated by commas, header on line 1, operand from field 2");
  }
}

TEST(Tables, AQuoteThatNeverClosesMeetsTheLimitOfALine) {
  std::string text = "f,note\n0x3,ok\n0x7,\"";
  const std::string line = std::string(1023, 'a') + "\n";
  while (text.size() < kMaxLine + (1 << 20)) text += line;
  EXPECT_EQ(read({text, "", automatic, {"f"}}),
            "!3: a quote does not close within the limit of 64 MiB a line; close it");
}

TEST(Tables, ARowIndexIsNoOperand) {
  for (const char* table :
       {",f,g\n0,17,9\n1,5,3\n", "\tf\tg\n0\t17\t9\n1\t5\t3\n", ",0,1\n0,17,9\n1,5,3\n",
        "\t0\t1\n0\t17\t9\n1\t5\t3\n", "Unnamed: 0,f,g\n0,17,9\n1,5,3\n", ",f,g\nab,17,9\ncd,5,3\n",
        "\"\",\"f\",\"g\"\n\"1\",17,9\n\"2\",5,3\n", "\"f\" \"g\"\n\"1\" 17 9\n\"2\" 5 3\n",
        "\"f\";\"g\"\n\"a\";17;9\n\"b\";5;3\n", "f\tg\n1\t17\t9\n2\t5\t3\n",
        "    f  g\n0  17  9\n1   5  3\n\n[2 rows x 2 columns]\n", "     f  g\n7   17  9\n12   5  3\n",
        "    0  1\n0  17  9\n1   5  3\n", "   f g\n1 17 9\n2  5 3\n",
        "     [,1] [,2]\n[1,]   17    9\n[2,]    5    3\n"})
    expect_read({{table, "2:17,9 3:5,3", integer}});
  expect_read({{"             f      g\n0      x^2 + 1  x + 1\n1  x^3 + x + 1      x\n", "2:5,3 3:11,2"},
               {"        f     g\n1 x^2 + 1 x + 1\n", "2:5,3"},
               {"      f      g\nx^2 + 1  x + 1\n", "2:5,3"},
               {"    a   b\n0  ff  1b\n", "2:255,27", hex},
               {"       poly\nname       \ncrc 8   285\n", "3:285", integer},
               {"     name  feedback taps\n0  LFSR 3         [3, 2]\n", "2:13", taps, {"feedback taps"}},
               {",0,1,2\n0,1,0,1\n", "2:5", coeffs},
               {"     [,1] [,2] [,3]\n[1,]    1    1    0\n", "2:6", coeffs},
               {"\"f\" \"g\"\n\"1\" 17 9\n", "2:17", integer, {"f"}},
               {"\"poly\"\n\"1\",285\n", "2:285", integer, {"poly"}},
               {",f,g\n0,17,9\n", "2:9,17", integer, {"3", "2"}},
               {"\tPairs\n0x7\t0x3\n", "2:7,3"}});
  expect_refused({{",f\n0,17\n", "2 index", integer, {"1"}},
                  {"id,f,g\n1,17,9\n", "2 --column", integer},
                  {"degree poly\n8 285\n", "2 --column", integer},
                  {"f g\n1 17 9\n2 5 3\n", "2 row index", integer},
                  {"f,g\n4,17,9\n", "2 row index", integer, {"f"}},
                  {"     f\n0   17\n..  ..\n99   5\n", "3 left out", integer}});
  expect_noted({"0,17,9\n1,5,3\n2,7,3\n", "1:0,17,9 2:1,5,3 3:2,7,3", integer}, 1, "row index");
}

TEST(Tables, ColumnsOfText) {
  expect_read({{"name   poly\nCRC 8  107\nb      13\n", "2:263 3:19", hex, {"poly"}},
               {"n poly note\n2 x^2 + x + 1 best\n", "2:7", automatic, {"poly"}},
               {"name  poly  init\na     0x3   0x0\n      0x7   0x0\n", "2:3 3:7", automatic, {"poly"}},
               {"n taps\n3 3, 2\n", "2:13", taps, {"taps"}},
               {"{ \"a, b\", 8, 0x107 }, // c\n};\n", "1:263", automatic, {"3"}},
               {"all := [\n[2,2,[1,1,1]],\n", "2:7", coeffs_asc, {"3"}}});
  expect_noted({"name poly\na 13\nCRC 8 107\n", "2:19 3:8", hex, {"poly"}}, 3, "from the left");
  expect_noted({"name,poly\na,0x7,extra\n", "2:7", automatic, {"poly"}}, 2, "from the left");
}

TEST(Tables, PrintedValuesBelongToTheNameAboveThem) {
  for (const char* table : {"    f  g\n3   17 9\n101 5  3\n", "     f    g\n3    17   9\n101  5    3\n",
                            "      f  g\n  3  17  9\n101   5  3\n", "     f g\n101 17 9\n3    5 3\n",
                            "  left right\n0   17     9\n1    5     3\n", "|f|g\n0|17|9\n1|5|3\n",
                            "\"f\" \"g\"\n\"7\" \"17\" \"9\"\n\"3\" \"5\" \"3\"\n"})
    expect_read({{table, "2:17,9 3:5,3", integer}});
  for (const char* table : {"  remark  poly  init\n0           17    55\n1    x 1     5    23\n",
                            "remark  poly  init\n          17    55\n   x 1     5      \n",
                            "remark  poly  init\nab      17    55\nx 1     5\n",
                            "name  poly  init\nCRC8    17    55\n C 8     5      \n",
                            " poly init\n0 17 55\n1 5 23\n", "name|poly|init\n|17|3\n|5|\n"})
    expect_read({{table, "2:17 3:5", integer, {"poly"}}});
  expect_read({{"      f     g\nx^2 + 1 x + 1\n", "2:5,3"},
               {"   poly\n1 0 1 1\n1 1 0 1\n", "2:11 3:13", coeffs},
               {"     f       g\n3    [2, 1]  [3, 1]\n", "2:11", taps, {"g"}},
               {"\"poly\"\n\"3\" 17\n", "2:17", integer},
               {"a|17\n|5\n", "1:17 2:5", integer, {"2"}},
               {"0    17\n1     5\ndtype: int64\n", "1:17 2:5", integer, {"2"}},
               {"t1,t2,t3\n3,2,1\n3,1,,\n", "2:15 3:11", taps},
               {"{\"poly\":17}\n", "1:17", integer}});
  expect_refused({{"name   poly  init\nab     17    55\nCRC 8        23\n", "3 empty", integer, {"poly"}},
                  {"name,poly\na,8,4,3\n", "2 quotes", taps, {"poly"}},
                  {"name,n,poly\nfirst,8,unknown\nb,3,11\n", "2 whole number", integer, {"poly"}},
                  {"name,poly\nfirst,unknown\n", "2 whole number", integer, {"poly"}},
                  {"3    17\ndtype: int64\n", "2 --column 2", integer}});
  expect_read({{"  long name   f\n1     CRC 8  17\n2         a   5\n", "2:17 3:5", integer, {"f"}}});
  expect_noted({"taps\n3\t17\n", "2:3", integer, {"taps"}}, 2, "row index");
  expect_noted({"f\tg\n3\t17\t9\n", "2:3,17,9", integer}, 2, "row index");
  expect_noted({"name,poly,init\na,17,1\n5,3\n", "2:17 3:3", integer, {"poly"}}, 3, "from the left");
  expect_noted({"a,b\n1d,2f\n13,19\n", "1:10,11 2:29,47 3:19,25", hex}, 1, "header");
  expect_noted({"0,1\n17,19\n25,11\n", "1:0,1 2:17,19 3:25,11", integer}, 1, "header");
  expect_noted({"name,f\nb,1d\n", "1:15 2:29", hex, {"2"}}, 1, "header");
  expect_noted({"1\t0\t1\n", "1:1,0,1", coeffs}, 1, "brackets");
  expect_noted({"a,1,0,1\n", "1:1", coeffs, {"2"}}, 1, "brackets");
}

TEST(Tables, TypedLoosely) {
  expect_read({{"\tf;g\n\t0x7;0x3\n", "2:7,3"},
               {"name; poly\na; [1 0 1],\n", "2:5", coeffs, {"2"}},
               {"\t\"a\", 8, 285,\n\t\"b\", 3, 11,\n", "1:285 2:11", integer, {"3"}},
               {"\t{\"a\", 8, 285},\n", "1:285", integer, {"3"}},
               {"\t2,1\nb\t3,1\n", "1:7 2:11", taps, {"2"}},
               {"a [3,2,0] b\nc [3,1,0] d\n", "1:13 2:11", exponents, {"2"}},
               {"--  7\nb  3\n", "1:7 2:3", integer, {"2"}},
               {"Source: Koopman\n    x^2 + x + 1\n", "2:7"},
               {"   Test pairs\n3  17\n", "2:3,17", integer},
               {"Lengths {8, 16}\n0x7\n", "2:7"},
               {"poly\n3,2\n", "2:13", taps},
               {"[1] 17 9 5\n[1] 7\n", "1:17,9,5 2:7", integer},
               {"f\n1 1\n", "2:3", coeffs, {"f"}},
               {"Saved,today\na [1,0] b\n", "2:3", exponents, {"2"}},
               {"Longest period: 255\na, b, 0x7\nc, d e, 0x3\n", "2:7 3:3", automatic, {"3"}},
               {"\"n\" \"f\"\n\"a\" 17 # b\n", "2:17", integer, {"f"}},
               {"7 # a\n7, // b\n7 3 # c, 5\n7; 3; // d\n", "1:7 2:7 3:7,3 4:7,3", hex},
               {"f  g  name\n1, 0  2, 0  a\n", "2:3,5", exponents, {"1", "2"}},
               {"f      g\n1 0 1  1 1\n", "2:5,3", coeffs}});
  expect_noted({"a 0x7\n//b 0x3\n", "1:7", automatic, {"2"}}, 2, "comment");
}

TEST(Tables, Markdown) {
  expect_read({{"# Title\n| name | poly |\n|:--|--:|\n| a \\| b, c | `0x7` |\n| #2 | **x + 1** |\n",
                "4:7 5:3",
                automatic,
                {"poly"}},
               {"name | poly\n--- | ---\na b | $x^{2}$\n", "3:4", automatic, {"2"}},
               {"|    |   f |   g |\n|---:|----:|----:|\n|  0 |  17 |   9 |\n", "3:17,9", integer},
               {"| a | b |\n|---|---|\n| ff | 1b |\n", "3:255,27", hex},
               {"+---+-----+\n| n | f   |\n+---+-----+\n| 2 | 0x7 |\n+---+-----+\n", "4:7", automatic, {"f"}},
               {"┌───┬─────┐\n│ n │ f   │\n├───┼─────┤\n│ 2 │ 0x7 │\n└───┴─────┘\n", "4:7", automatic, {"f"}},
               {"| 0x7 | 0x3 |\n", "1:7,3"}});
  expect_refused({{"| a | f |\n|-|-|\n| b | 0x3 |\n| c | 0x5 | 0x7 |\n", "4 3 cells", automatic, {"f"}}});
}

TEST(Tables, KeysAndWidths) {
  const Adjust widths = [](InputOptions& options) { options.width_column = "width"; };
  expect_read(
      {{"width=3 poly=0x3 name=\"a poly=0x1\"\npoly = 0x07, Width = 8;\n", "1:11 2:263", normal, {"poly"}},
       {"{\"width\": 3, \"poly\": \"0x6\"}\n", "1:11", reversed, {"poly"}},
       {"name,width,poly\na,3,0x3\nb,8,07\n\"c\",8.0,0x07U\n", "2:11 3:263 4:263", normal, {"poly"}},
       {"width,poly\n3,0x3\n", "2:11", normal}},
      widths);
  expect_read({{"n=3 taps=3,2 best=1\n", "1:13", taps, {"taps"}},
               {"width=3 poly=0xb\n", "1:11", hex, {"2"}},
               {"f=0x7 g=0x3\n", "1:7,3"},
               {"f = x + 1; g = x\nx; x\n", "1:3,2 2:2,2"}});
  expect_refused({{"width=3 poly=0x3\nwidth=4\n", "2 no key", normal, {"poly"}},
                  {"width,poly\n3,0x3\n0,0x3\n", "3 not a width", normal, {"poly"}},
                  {"width,poly\n3,0x3\n3,0xb\n", "3 3 bits", normal, {"poly"}},
                  {"width,poly\n", " goes with --from", hex, {"poly"}}},
                 widths);
  expect_refused({{"width=16 poly=0x1021\n", "1 --column", hex}});
}

TEST(Tables, AHeaderMayEndInACommentOrASeparator) {
  expect_read({{"f # checked\nx + 1\nx^2 + 1 # square\n", "2:3 3:5", automatic, {"f"}},
               {"id  poly # checked\n1  [2, 1] # short\n2  [1]\n", "2:7 3:3", taps, {"poly"}},
               {"poly  # of terms\n0x7   3\n", "2:7", automatic, {"poly"}},
               {"name # poly\nab 1 0x7\n", "2:7", automatic, {"poly"}},
               {"name\tpoly;\nq\t1b\n", "2:27", hex, {"poly"}},
               {"f,\n4, 1, 0,\n2, 0\n", "2:19 3:5", exponents, {"f"}}});
}

TEST(Tables, AParameterAboveAHeaderIsATitle) {
  expect_read({{"Width = 4\nleft;right\nx + 1;x\n", "3:3,2", poly}});
}

TEST(Tables, ASentenceAloneIsNoEmptyTable) {
  expect_refused({{"\tthe old one  is  [1,0];\n", "1 ", exponents, {"3"}},
                  {"\tGood polynomials\n", "1 "},
                  {"Good polynomials;\n", "1 "}});
  expect_read({{"left,right\n", ""}, {",poly\n", ""}, {"\tpoly\n", ""}, {"poly,\n", ""}});
}

TEST(Tables, AHeaderOrTitleThatReadsAsHexEarnsANote) {
  expect_noted({"Some short ones\n  f  name  use\n  1b  q  r\n", "2:15 3:27", hex, {"1"}}, 2, "header");
  expect_noted({"f\tname\n13\tq\nb\tr\n", "1:15 2:19 3:11", hex, {"1"}}, 1, "header");
  expect_noted({"Made in May, 19\nq 1b\n", "1:25 2:27", hex, {"2"}}, 1, "header");
  expect_read({{"name,poly\nq,b\nr,13\n", "2:11 3:19", hex, {"2"}},
               {"the old one, 19\nq, 1b\n", "1:25 2:27", hex, {"2"}}});
}

TEST(Tables, ListsThatRunTogetherEarnANote) {
  expect_noted({"1, 1\n1, 0, 1  1, 1\n", "1:3 2:1,0,3,1", coeffs}, 2, "brackets");
  expect_noted({"1,1,1 0,1\n", "1:1,1,2", coeffs, {"1", "2", "3"}}, 1, "brackets");
  for (const char* table : {"f,g\n1,0,1,1,1\n", "f g\n1 0 1 1 1\n", "left, right\n1,0,1, 1,1\n"})
    expect_noted({table, "2:23", coeffs}, 2, "one list");
  expect_read({{"1 0, 1\n1; 1 0; 1\n", "1:2,1 2:1,2,1", coeffs},
               {"c2,c1,c0\n1,0,1\n", "2:5", coeffs},
               {"Good ones\n1 0 1\n", "2:5", coeffs}});
}

TEST(Tables, ARowThatStartsWithAHashIsACommentWithANote) {
  expect_noted({"name,f\n#1,0x7\nb,0x3\n#2,0x7\n", "3:3", automatic, {"f"}}, 2, "comment");
  expect_noted({"name,f\nb,0x3\n#2,0x7\n", "2:3", automatic, {"f"}}, 3, "comment");
  expect_noted({"#1 0x7\nb 0x3\n", "2:3", automatic, {"2"}}, 1, "comment");
  expect_read({{"name,f\n# a remark, \"with commas\n\"# saved, by a sheet\",\nb,0x3\n// c\n",
                "4:3",
                automatic,
                {"f"}}});
}

}  // namespace
}  // namespace polybatch
