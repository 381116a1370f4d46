// Constants and arrays in source code, and the output of other programs.
#include "host/io/input.hpp"
#include "tests/io/reading.hpp"

namespace polybatch {
namespace {

using namespace reading;
using enum Notation;

void splitting(InputOptions& options) { options.split = true, options.max_operands = 1; }

TEST(Source, DeclarationsAndComments) {
  for (const char* line : {"static const uint32_t kPoly = 0xB8U; // x^8 + x^6, \"best\"",
                           "constexpr auto\tpoly\t= 0b1011'1000;",
                           "/* a */ 0xb8, /* b */",
                           "#define POLY (0xB8UL) /* c */",
                           "pub const POLY: u8 = 0xb8_u8;",
                           "POLY: int = 0xB8  # d",
                           "localparam logic [W-1:0] Taps = 8'hB8;",
                           "8: taps <= 8'b1011_1000;",
                           "`define TAPS 8'd184",
                           "constant TAPS : std_logic_vector(7 downto 0) := X\"B8\"; -- e",
                           "constant TAPS : bit_vector := \"10111000\";",
                           "8 => 16#B8#,",
                           "POLY equ 0B8h ; f, g",
                           "taps: .byte $B8",
                           "\t.equ POLY, %10111000",
                           "db 10111000b",
                           "[8] = 0xb8,",
                           "\"crc\": 0xB8,",
                           "poly <- 0xB8L",
                           "CRC-8/MAXIM: 0xB8",
                           "Out[3]= B8"})
    expect_read({{line, "1:184", hex}});
  expect_read(
      {{"/* Table\n 0x3,\n * end */\nconst int t[] = {\n  0x7, /* one\n 0x5 */\n  0xb\n};\n", "5:7 7:11"},
       {"0x3\n# data/*.txt\n// /* not one\n-- VHDL\n0x7\n", "1:3 5:7"},
       {"; CRC, 0x1021\n; more\npoly dw 1021h ; CCITT\n; last\n dd 0x8005\n", "3:4129 5:32773", hex},
       {"db 1f\ndd 0x1f\n", "1:219,31 2:221,31", hex},
       {"x -- 1\nx; g = x + 1\n", "1:3 2:2,3"},
       {"ans =\n\n  x + 1\n", "3:3"},
       {"data/*.txt 0x7\nhttp://a 0x3\n", "1:7 2:3", automatic, {"2"}},
       {"PRBS7: 7,6\ntaps = [3, 2];\n", "1:193 2:13", taps},
       {"Polynomials for n = 8\nDegree = 8\n285\npoly = 299\n", "3:285 4:299", integer}});
  expect_refused({{"0x3\n/* open\n0x7\n", "2 never closes"},
                  {"0x3\n--x\n", "2 cannot read"},
                  {"x//2\n", "1 cannot read"},
                  {"t[] = {0x3, 0x7};\n", "1 --split"},
                  {"[\n1,\n0\n]\n", "1 bracket", coeffs}});
}

TEST(Source, BinaryOrPaddedHex) {
  expect_read({{"b8\n0b10111000\n0B1011\n", "1:184 2:184 3:11", hex},
               {"1021\n8005\n0b10\n0b1f\n", "1:4129 2:32773 3:2832 4:2847", hex},
               {"0b11\n1021\n", "1:2833 2:4129", hex},
               {"0b10111000\n0o270\n", "1:369 2:369", koopman}});
  expect_noted({"0x13\n0b11\n", "1:19 2:3", hex}, 2, "binary");
}

TEST(Source, SplitMakesARecordOfEachItem) {
  for (const char* array :
       {"0x7, 0xb,\t0xd,", "std::array<int, 3> t = {{0x7, 0xb}, {0xd}};",
        "const T: [u8; 3] = [0x7, 0xb_u8, 0xd];", "t = (0x7, 0xb, 0xd)", "let t = vec![0x7, 0xb, 0xd];",
        "{[2] = 0x7, [3] = 0xb, (uint8_t)0xd}", "{'a': 0x7, 'b': 0xb, 3: 0xd}", "[0x7 0xb; 0xd]",
        "[x^{2} + x + 1, x^3 + x + Mod(1, 2), (x + 1)*(x^2) + 1]", "[\"0x7\", \"0xb\", \"0xd\"]",
        "(x^2+x+1), (x^3+x+1), x^3+x^2+1"})
    expect_read({{array, "1:7 1:11 1:13"}}, splitting);
  expect_read({{"const int t[2][2] = {\n  {0x7, 0xb}, // [a\n  {0xd,\n 0x13}\n};\n", "2:7 2:11 3:13 4:19"},
               {"constant T : rom := (\n X\"07\", X\"0B\" -- two\n);\n", "2:7 2:11", hex},
               {"array([ 7, 11,\n       13], dtype=uint8)\n", "1:7 1:11 2:13", integer},
               {"[1]  7 11\n[3] 13\n", "1:7 1:11 2:13", integer},
               {"[[2, 1], [3, 1],\n (3, 2)]\n", "1:7 1:11 2:13", taps},
               {"t = {\n  {2, 1}, // (a\n  {3,\n   1},\n};\n", "2:7 3:11", taps},
               {"[\n [\n  2,\n  1\n ],\n [\n  3,\n  1\n ]\n]\n", "3:7 7:11", taps},
               {"[\"2,1\", \"3,1\"]\n2,1; 3,2\n", "1:7 1:11 2:7 2:13", taps},
               {"[[1 0\n  1]\n [1 1\n  1]]\n", "1:5 3:7", coeffs},
               {"A = [1 0 1;\n     1 1 1];\n", "1:5 1:7", coeffs},
               {"GF([[1, 0, 1],\n    [0, 1, 1]], order=2)\n", "1:5 2:3", coeffs},
               {"[[1. 0. 1.]\n [1. 1. 1.]]\n[[], [1]]", "1:5 2:7 3:0 3:1", coeffs},
               {"[[8, 14], [2, 1]]", "1:285 1:7", sobol},
               {"n,polys\n3,\"[0xb, 0xd]\"\n", "2:11 2:13", automatic, {"polys"}}},
              splitting);
  expect_read({{"{{0x7, 0x3}, {0xb,\n 0x5}}\n", "1:7,3 1:11,5"}},
              [](InputOptions& options) { options.split = true, options.min_operands = 2; });
  expect_refused({{"[[1, 0, 1], [1, 1, 1]]", "1 ambiguous"},
                  {"[2, 2, [1, 1, 1]]", "1 beside lists", coeffs},
                  {"[1 0 1\n 1 1 1]", "1 line break", coeffs},
                  {"[[1 0 1]\n [1 1\n", "2 never closes", coeffs},
                  {"[[1 0 ... 1]]", "1 left out", coeffs},
                  {"GF([[1, 0]], order=3)", "1 -p 3", coeffs}},
                 splitting);
}

TEST(Source, TheItemsOfOneLineComeInBatches) {
  std::string text = "1\n";
  for (int i = 2; i <= 1000; ++i) text += std::to_string(i) + (i == 500 ? "?, " : ", ");
  const MemoryFile file(text);
  const InputOptions options{.notation = integer, .files = {file.path()}, .split = true};
  Input input(options);
  RecordParser parsers[] = {RecordParser(options), RecordParser(options)};
  ParsedRecords batch;
  std::size_t records = 0, bad = 0, sum = 0, turn = 0;
  for (Chunk chunk; !chunk.parsed() || input.next(chunk, {});) {
    parsers[++turn / 2 % 2].parse(chunk, 64, true, batch);
    ASSERT_LE(batch.records.size(), 64U);
    for (std::size_t i = 0; i < batch.records.size(); ++i, ++records) {
      sum += batch.records.at(i, 0)[0];
      ASSERT_EQ(batch.line_of(i), records == 0 ? 1U : 2U);
    }
    bad += batch.bad.size();
  }
  EXPECT_EQ(bad, 1U);
  EXPECT_EQ(sum, 500500U - 500);
}

TEST(Source, WhatAlgebraSystemsPrint) {
  // x^4 + 6x^2 + 3x + 5 over Z_7.
  for (const char* text :
       {" 4    2          \nx  - x  + 3⋅x - 2\n", "   4     2\r\n1 x + 6 x + 3 x + 5\r\n",
        "                     2    4\nOut[1]= 5 + 3 x + 6 x  + x\n",
        "x_1^4-x\\\n_1^2+Z(7)*x_1+Z(7)\\\r\n^5\n", "x**4 + 6 mod 7*x**2 + 3 mod 7*x + 5 mod 7",
        "Eq(x**4 - x**2 + 3*x - 2, 0)", "Out[2]//InputForm= 5 + 3*x + 6*x^2 + x^4"})
    expect_read({{text, "1:2721", automatic, {}, 7}});
  for (const char* text : {"[Mod(1, 7), Mod(0, 7), Mod(6, 7), Mod(3, 7), Mod(5, 7)]", "[1, 0, 6, 3, 5]~",
                           "[ Z(7)^0, 0*Z(7), Z(7)^3, Z(7), Z(7)^5 ]", "poly1d([1, 0, 6, 3, 5])"})
    expect_read({{text, "1:2721", coeffs, {}, 7}});
  expect_read({{"      10\nf := x   + 1\n\n   1\n\nx + 1\n       2\n(x + 1)\n", "1:1025 4:1 6:3 7:5"}});
  expect_read({{"array([7, 11],\n      dtype=uint64)\n", "1:7 1:11", integer}, {"['0x7' '0xb']", "1:7 1:11"}},
              splitting);
  expect_refused({{" 2\nx\n 3\nx + x + 1\n  2\nx + 1\n", "5 do not fit"},
                  {"[Mod(1, 7)]", "1 -p 7", coeffs},
                  {"n;f\n1;f = x, g = 1\n", "2 cannot read", automatic, {"f"}},
                  {"GF([1, 0], order=3) (mod 2)", "1 two moduli", coeffs},
                  {"P = {1'b1, 8'h07};", "1 concatenation", hex},
                  {"uint16_t t[2] {7, 11};\n19\n", "1 put #", integer}});
  expect_noted({"x\n 2\nx + 1\n", "1:7 2:2 3:8", automatic, {}, 7}, 2, "exponents");
}

TEST(Source, Exponents) {
  const Adjust powmod = [](InputOptions& options) { options.integer_operand = 1; };
  expect_read({{"x; 2^64; x\nx; 1e3; x\nx; 0x33; x\nx; 2^8 - 1; x\nx; 2.5e1; x\nx; e = 1_000; x\nx; 7.0; x\n",
                "1:2,18446744073709551616,2 2:2,1000,2 3:2,51,2 4:2,255,2 5:2,25,2 6:2,1000,2 7:2,7,2"},
               {"x; -1; x\nx; 5; x\nx; −2^3; x\nx; -0; x\nx; 1 - 3; x\n",
                "1:2,1,2- 2:2,5,2 3:2,8,2- 4:2,0,2 5:2,2,2-"},
               {"2 10 13\n2 -10 13\n", "1:2,10,19 2:2,10,19-", hex}},
              powmod);
  expect_refused({{"x; 1.23E+18; x", "1 spreadsheet"},
                  {"x; 1.000; x", "1 thousands"},
                  {"x; 2024-01-31; x", "1 date"},
                  {"x; 2^-1; x", "1 whole number"},
                  {"x; 2^1e9; x", "1 too large"}},
                 powmod);
}

TEST(Source, ALineWithAPolynomialIsNeverATitle) {
  for (const char* line : {"alpha^4 + alpha + 1", "The best is x^4 + x + 1", "Polynomial 0x11d of AES",
                           "poly = 285", "Generator (CRC, eight bits) 8'h07", "Coefficients [1, 0, 1]"})
    expect_refused({{std::string(line) + "\nx + 1\n", "1 put #"}});
  expect_refused({{"Taps(16, 5, 4, 3)\n3,1\n", "1 put #", taps},
                  {"first poly: 285\n299\n", "1 put #", integer},
                  {"name,poly\nold,unknown,0x7\nnew,0x3\n", "2 ", automatic, {"poly"}},
                  {"One of the best is 0x11d\nAES 0x11b\n", "1 put #", automatic, {"2"}},
                  {"a,0x7\nname,poly\nb,0x3\n", "1 above the header", automatic, {"poly"}}});
}

TEST(Source, ADoubtfulReadingStandsWithOneNote) {
  expect_noted({"[1, 0]\n[2, 1]\n[3, 1]\n", "1:2 2:1 3:3", coeffs}, 2, "reduced mod 2");
  expect_noted({"1 0\n5 2\n", "1:2 2:2", coeffs}, 2, "reduced");
  expect_noted({"x\n8*x + 1\n", "1:7 2:8", automatic, {}, 7}, 2, "reduced mod 7");
  expect_noted({"x\n(8x)\n", "1:7 2:7", automatic, {}, 7}, 2, "reduced");
  expect_noted({"n,f\n1,x\n2,3*x\n", "2:2 3:2", automatic, {"f"}}, 3, "reduced");
  expect_read({{"8x - 1 (mod 7)\n", "1:13", automatic, {}, 7}});
  expect_noted({"x^3 + x^2\n + x\n + 1\n", "1:12 2:2 3:1"}, 2, "continues");
  for (const char* line :
       {"x^2+1 x+1", "x^2 + 1 x + 1", "x x + x + 1", "(1) x^2 + x + 1", "x^2 + x + 1 (1)", "1  x^2 + x + 1"})
    expect_noted({line, "1:7"}, 1, "product");
  expect_read({{"1+3 x+x^2\nx (x + 1)\n(x + 1) x\n3 \\cdot x\n", "1:71 2:56 3:56 4:21", automatic, {}, 7}});
  expect_noted({"#define WIDTH 8\n#define POLY 285\n#define OTHER 0x7\n", "3:7"}, 2, "#define");
  expect_noted({"int poly = 023;\n", "1:23", integer}, 1, "no mark");
  expect_noted({"3u\n", "1:21", automatic, {}, 7}, 1, "suffix");
  expect_noted({"int poly = 19;\n", "1:25", hex}, 1, "no mark");
  expect_noted({"0x3\nlocalparam WIDTH = 8'h10;\n", "1:3 2:16", hex}, 2, "parameter");
  expect_noted({"x\ng =\nx\n", "1:2 3:2"}, 2, "no value");
  expect_noted({"0x2; 0x3\n", "1:10,11", normal}, 1, "x^3",
               [](InputOptions& options) { options.width = 3, options.max_operands = 2; });
}

}  // namespace
}  // namespace polybatch
