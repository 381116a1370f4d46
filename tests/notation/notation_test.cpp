#include "host/notation/notation.hpp"

#include <gmpxx.h>
#include <gtest/gtest.h>

#include "host/libraries/arithmetic.hpp"
#include "host/notation/digits.hpp"
#include "host/notation/printer.hpp"
#include "polybatch/error.hpp"
#include "tests/support/random.hpp"

namespace polybatch {
namespace {

using enum Notation;
using testing::effort;
using testing::Random;

constexpr Notation kAll[] = {poly,      hex,  bin,     oct,    integer,  coeffs,    coeffs_asc,
                             exponents, taps, koopman, normal, reversed, reflected, sobol};

std::string read(const std::string& text, Word p = 2, Notation notation = automatic, int width = 0) {
  try {
    return format_poly(Field(p), parse_poly(Field(p), text, notation, width));
  } catch (const InputError& error) {
    return std::string("refused: ") + error.what();
  }
}

void expect_refused(const std::string& text, const char* cause, Word p = 2, Notation notation = automatic,
                    int width = 0) {
  const std::string result = read(text, p, notation, width);
  EXPECT_TRUE(result.starts_with("refused") && result.find(cause) != result.npos)
      << text.substr(0, 80) << " gave " << result.substr(0, 200);
}

// The notations again, a coefficient at a time.
std::string plainly(Field field, const Poly& f, Notation notation) {
  const std::int64_t n = degree(field, f);
  mpz_class value, mirrored;
  std::string terms, down, up, powers;
  for (std::int64_t k = n; k >= 0; --k) {
    const Word c = coefficient(field, f, k);
    value = value * field.p() + c;
    down += ", " + std::to_string(c);
    up.insert(0, ", " + std::to_string(c));
    if (c == 0) continue;
    if (k < n) mirrored += mpz_class(1) << (n - 1 - k);
    powers += "," + std::to_string(k);
    terms +=
        " + " + (k == 0 ? std::to_string(c)
                        : (c == 1 ? "x" : std::to_string(c) + "*x") + (k > 1 ? "^" + std::to_string(k) : ""));
  }
  const mpz_class rest = value - (mpz_class(1) << n);
  switch (notation) {
    case hex: return "0x" + value.get_str(16);
    case bin: return "0b" + value.get_str(2);
    case oct: return "0o" + value.get_str(8);
    case reflected: return "0x" + mpz_class(2 * mirrored + 1).get_str(16);
    case integer: return value.get_str();
    case coeffs: return "[" + down.substr(2) + "]";
    case coeffs_asc: return "[" + up.substr(2) + "]";
    case exponents: return powers.substr(1);
    case taps: return powers.substr(1, powers.size() - 3);
    case koopman: return "0x" + mpz_class(value / 2).get_str(16);
    case normal: return "0x" + rest.get_str(16);
    case reversed: return "0x" + mirrored.get_str(16);
    case sobol: return std::to_string(n) + " " + mpz_class(rest / 2).get_str();
    default: return terms.substr(3);
  }
}

TEST(Notation, WritesTheManualsExample) {
  const char* texts[] = {"x^8 + x^4 + x^3 + x^2 + 1",
                         "0x11d",
                         "0b100011101",
                         "0o435",
                         "285",
                         "[1, 0, 0, 0, 1, 1, 1, 0, 1]",
                         "[1, 0, 1, 1, 1, 0, 0, 0, 1]",
                         "8,4,3,2,0",
                         "8,4,3,2",
                         "0x8e",
                         "0x1d",
                         "0xb8",
                         "0x171",
                         "8 14"};
  for (std::size_t i = 0; i < std::size(kAll); ++i) {
    EXPECT_EQ(format_poly(Field(), Poly{0x11d}, kAll[i], kAll[i] == reflected ? 9 : 0), texts[i]);
    EXPECT_EQ(notation_named(name_of(kAll[i])), kAll[i]);
  }
  EXPECT_THROW(notation_named("hexa"), InputError);
}

TEST(Notation, MatchesAPlainWriterAndReadsBack) {
  Random random(1);
  for (const Word p : testing::kPrimes) {
    const Field field(p);
    for (std::size_t round = 0; round < effort(p == 2 ? 300 : 40); ++round) {
      const auto n = static_cast<int>(round < 270 ? round + 1 : 1 + random.below(1100));
      Poly f = random.poly(field, n);
      for (std::size_t k = 0; round % 3 == 0 && k + 1 < f.size(); ++k) f[k] = random.below(3) % p;
      if (field.binary()) f[0] |= 1;
      for (const Notation notation : kAll) {
        if (!field.binary() &&
            (notation == hex || notation == bin || notation == oct || is_partial(notation)))
          continue;
        const int width = notation == reflected ? n + 1 : n;
        const std::string text = format_poly(field, f, notation, needs_width(notation) ? width : 0);
        ASSERT_EQ(text, plainly(field, f, notation));
        ASSERT_EQ(parse_poly(field, text, notation, width), f) << text;
      }
      ASSERT_EQ(parse_poly(field, "(" + format_poly(field, f) + ")"), f);
    }
  }
}

TEST(Notation, WritesListsAsItWritesEachPolynomial) {
  Random random(2);
  for (const int most : {64, 200}) {
    PolyList polys;
    for (int n = 0; n < 64; ++n)  // runs of one degree, as a search gives them
      for (int i = 0; i < 35; ++i) polys.push(random.poly(Field(), n));
    for (int i = 0; i < 501; ++i)
      polys.push(random.poly(Field(), static_cast<int>(random.below(most + 1)) - 1));
    for (const Notation notation : {poly, hex, bin, oct, integer, coeffs}) {
      Buffer all;
      Printer(Field(), notation).print_rows(polys, 0, polys.size(), 1, all);
      std::string each;
      for (std::size_t i = 0; i < polys.size(); ++i) each += format_poly(Field(), polys[i], notation) + "\n";
      EXPECT_EQ(all.view(), each);
    }
  }
}

TEST(Notation, RowsOfIntegersOverZpOnBothSidesOfAWord) {
  Random random(4);
  for (const auto& [p, n] :
       {std::pair<Word, int>{3, 0}, {3, 39}, {3, 40}, {251, 4}, {251, 7}, {251, 8}, {Word{0} - 59, 0}}) {
    const Field field(p);
    PolyList polys;
    polys.push(Poly(n + 1, p - 1));
    for (int i = 0; i < 300; ++i) polys.push(random.poly(field, n - i % 2));
    Buffer all;
    Printer(field, integer).print_rows(polys, 0, polys.size(), 1, all);
    std::string each;
    for (std::size_t i = 0; i < polys.size(); ++i) each += format_poly(field, polys[i], integer) + "\n";
    EXPECT_EQ(all.view(), each) << p << ", " << n;
  }
}

TEST(Notation, DecimalDigitsAtEveryLength) {
  Random random(3);
  std::vector<Word> values{0, UINT64_MAX};
  for (Word power = 1; power <= UINT64_MAX / 10;)
    power *= 10, values.insert(values.end(), {power - 1, power, random.below(power)});
  for (Word small = 0; small < 10000; ++small) values.push_back(small * 10001);
  for (const Word value : values) {
    char text[64] = {};
    char* end = digits::write_decimal(text, value);
    ASSERT_EQ(std::string(text, end), std::to_string(value));
    *end = ',';
    Word back = 0;
    ASSERT_EQ(digits::read_decimal(text, back), end);
    ASSERT_EQ(back, value);
  }
  EXPECT_EQ(read("18446744073709551616", 2, integer), "x^64");
}

TEST(Notation, IrregularItemsAmongRegularOnes) {
  for (const Word p : {7, 11}) {
    const std::string big = std::to_string(p),
                      list = "[1, 2, " + big + ", -" + std::to_string(p - 3) + ",  4 5,6, ]";
    EXPECT_EQ(read(list, p, coeffs), "x^6 + 2*x^5 + 3*x^3 + 4*x^2 + 5*x + 6");
    EXPECT_EQ(read("2*x^12 + x^100 + 3*x^12 + 0*x^200 + " + big + "*x^3 + x^2 + 1", p),
              "x^100 + 5*x^12 + x^2 + 1");
    expect_refused("[1, 2, , 3]", "missing", p, coeffs);
    expect_refused("[1, :, 3]", "whole number", p, coeffs);
    expect_refused("2*x^3 + 2*y^2 + 1", "second variable", p);
  }
}

TEST(Notation, ZeroAndWhatCannotBeExpressed) {
  for (const Notation notation : kAll) {
    if (is_partial(notation)) {
      EXPECT_THROW(format_poly(Field(), {}, notation), InputError);
    } else {
      EXPECT_EQ(parse_poly(Field(), format_poly(Field(), {}, notation), notation), Poly{});
    }
  }
  for (const Notation notation : {taps, koopman, sobol})
    EXPECT_THROW(format_poly(Field(), Poly{6}, notation), InputError);
  for (const Notation notation : {taps, normal, reversed, sobol})
    EXPECT_THROW(format_poly(Field(), Poly{1}, notation), InputError);
  EXPECT_THROW(format_poly(Field(3), Poly{1}, hex), InputError);
}

TEST(Notation, ReadsWhatPeopleAndProgramsWrite) {
  for (const char* text :
       {"X**2 − 3X + 9", "2+4x+x^2", "t² – 3·t + 2", "(x-1)(x-2)", "x^{2} + 2*x + 2 x + 2", "D^2+4*D^1+2",
        "x^(2) + -3*x + 70000000000000000000000000002", "f(x) = x*x + x/2 + 2", "$x^2 + 4\\cdot x + 2$",
        "Mod(1, 7)*x^2 + Mod(4, 7)*x + Mod(2, 7)", "%1 = Mod(1, 7)*(x^2 + 4*x + 2)", "0x^3 + x^2 + 4x + 2",
        "Poly(x**2 - 3*x + 2, x, modulus=7)", "Poly(x**2 - 3*x + 2, x, domain='ZZ')",
        "Poly(x^2 + 4x + 2, GF(7))", "-(6) * (x + 5) * (x + 6)", "x\262\240+\2404x \226 5", "ｘ^２+4x+2"})
    EXPECT_EQ(read(text, 7), "x^2 + 4*x + 2") << text;
  for (const char* text : {"0X11D", "0o435", "0b100011101", "0x00000000000000000000011d", "x⁸+x⁴+x³+x²+1",
                           "x^8 + x^9 + x^4 + x^3 + x^9 + x^2 + 1"})
    EXPECT_EQ(read(text), "x^8 + x^4 + x^3 + x^2 + 1") << text;
  for (const char* text : {"[1 0 -1]", "1, 0, 6", "(0, 8, 0, +6)", "[1.0, 0.0, 6.0]"})
    EXPECT_EQ(read(text, 7, coeffs), "x^2 + 6") << text;
  EXPECT_EQ(read("[]", 2, coeffs_asc), "0");
  EXPECT_EQ(read("0b1", 2, hex), "x^7 + x^5 + x^4 + 1");
  EXPECT_EQ(read("poly=0x3", 2, normal, 3), "x^3 + x + 1");
  EXPECT_EQ(read("[2, 8, 3]", 2, taps), "x^8 + x^3 + x^2 + 1");
  EXPECT_EQ(read("6", 7), "6");
}

TEST(Notation, ReadsWhatAlgebraSystemsPrint) {
  for (const char* text :
       {"$.1^2 + 4*$.1 + 2", "g := 2 + 4*x + x^2;", "x_1^2-Z(7)*x_1+Z(7)^2",
        "x_1^2+Z(7)^4*x_1+ZmodpZObj( 2, 7 )", "_Z^2+4*_Z+2", "Out[2]= 2 + 4 x + x^2", "x.^2 + 4.*x + 2",
        "α² + 4α + 2", "(x^2 + 4*x + 2) mod 7", "x^2 + 4x + 9 (mod 7)", "x^2 + 4x + 2 \\pmod{7}",
        "x^2 + 4x + 2 over GF(7)", "x^2 + 4x + 2 in Z_7[x]", "x^2 + 4x + 2 = 0", "x^2 + 4 x + 2 == 0",
        "P7 = g(x) = x^2 - 3x + 2 ≡ 0 (mod 2^3 - 1)", "x\u00ad^2 +\u2066 4\u2062x\u2069 + 2\ufe0f"})
    EXPECT_EQ(read(text, 7), "x^2 + 4*x + 2") << text;
  // The least primitive roots, from the tables.
  for (const auto& [p, root] : {std::pair{2, 1}, {3, 2}, {23, 5}, {41, 6}, {191, 19}, {65521, 17}})
    EXPECT_EQ(read("Z(" + std::to_string(p) + ")", p), std::to_string(root));
  EXPECT_EQ(read("Z(Z + 1)"), "x^2 + x");
  for (const char* text : {"array([1, 0, 6], dtype=uint8)", "GF([1, 0, 6], order=7)", "c(1, 0, 6)",
                           "[1. 0. 6.]", "1.000e+00 0.0000 1.3e+01", "[1, 0, 6] (mod 7)"})
    EXPECT_EQ(read(text, 7, coeffs), "x^2 + 6") << text;
  for (const char* text : {"x + 1 (mod 7)", "x + 1 over GF(7)", "Z(7)*x_1", "Poly(x, GF(7))"})
    expect_refused(text, "-p 7");
  expect_refused("Z(2^2)*x_1", "not supported");
  expect_refused("x^4 = x + 1", "right side");
  expect_refused("x4 - x2 = 0", "for a power");
  expect_refused("x = 0", "could be");
  expect_refused("x_4 + 1", "expected");
  for (const char* text : {"1 + z^-5 + z^-23", "1 + z⁻⁵ + z⁻²³", "1 + z^{-5} + z**(-23)"})
    expect_refused(text, "'x^23 + x^5 + 1' (x for the delay) or its reciprocal 'x^23 + x^18 + 1'");
  expect_refused("x + x^-1", "negative");
}

TEST(Notation, ReadsConstantsAsLanguagesMarkThem) {
  for (const char* text :
       {"0x11DULL", "0x1_1d_u16", "0x1'1d", "0b1_0001_1101", "0o435", "9'h11D", "9'sb1_0001_1101", "'o435",
        "9'd285", "X\"11D\"", "9ux\"11d\"", "B\"1_0001_1101\"", "16#11D#", "$11d", "%100011101", "11Dh",
        "435q", "(uint16_t)0x11d", "UINT64_C(0x11d)"})
    for (const Notation notation : {hex, bin, oct})
      EXPECT_EQ(read(text, 2, notation), "x^8 + x^4 + x^3 + x^2 + 1") << text;
  for (const char* text : {"285u", "285_u64", "9'd285", "np.int64(285)", "2.85e+02", "285.000000"})
    EXPECT_EQ(read(text, 2, integer), "x^8 + x^4 + x^3 + x^2 + 1") << text;
  EXPECT_EQ(read("1011b", 2, bin), "x^3 + x + 1");
  EXPECT_EQ(read("435", 2, oct), "x^8 + x^4 + x^3 + x^2 + 1");
  EXPECT_EQ(read("0x1_0000", 2), "x^16");
  EXPECT_EQ(read("0x8", 2, reflected, 8), "x^4");
  EXPECT_EQ(format_poly(Field(), Poly{}, reflected, 8), "0x0");
  EXPECT_THROW(format_poly(Field(), Poly{0x11d}, reflected, 8), InputError);
  expect_refused("8'h11d", "8 bits", 2, hex);
  expect_refused("1021U", "prefix", 2, hex);
  expect_refused("438", "octal digit", 2, oct);
  expect_refused("0x11d", "--width", 2, reflected, 8);
  expect_refused("2.8e+02", "lost", 2, integer);
  expect_refused("435", "--from oct");
  for (const char* text : {"1021h", "285u", "75G", "1h", "0B8h", "8'hB8", "$1021"})
    expect_refused(text, "--from hex");
  expect_refused("285u", "--from int", 7);
  EXPECT_EQ(read("3t", 7), "3*x");
  EXPECT_EQ(read("285u", 7, poly), "5*x");
}

TEST(Notation, ProductsAndPowersMatchTheLibraries) {
  Random random(4);
  for (const Word p : testing::kPrimes) {
    const Field field(p);
    Poly product{1};
    std::string text;
    for (int i = 0; i < 7; ++i) {
      const Poly f = random.poly(field, static_cast<int>(random.below(40)));
      const Word power = random.below(6);
      text += "(" + format_poly(field, f) + ")^" + std::to_string(power);
      for (Word k = 0; k < power; ++k) product = libraries::mul(field, product, f);
      ASSERT_EQ(parse_poly(field, text), product) << text;
    }
  }
  EXPECT_EQ(read("(x+1)^1048576"), "x^1048576 + 1");
}

TEST(Notation, RefusesWhatCouldBeMisread) {
  expect_refused("19", "--from int");
  expect_refused("7", "--from int", 7);
  expect_refused("[1, 0, 2]", "coeffs-asc", 5);
  expect_refused("11d", "--from hex");
  expect_refused("0x11d", "GF(2)", 3);
  expect_refused("0x11d", "another notation", 2, poly);
  expect_refused("0x", "digits are missing");
  expect_refused("0x11g", "hex digit");
  expect_refused("0b102", "binary digit");
  expect_refused("x4 + x + 1", "for a power");
  expect_refused("x²3", "for a power");
  expect_refused("x^4+x+", "at the end");
  expect_refused("x^-1", "exponent");
  expect_refused("x^2^3", "expected");
  expect_refused("x + y", "second variable");
  expect_refused("(x + 1", "')'");
  expect_refused("1/x", "divisor");
  expect_refused("x/7", "zero", 7);
  expect_refused("Mod(1, 3)*x", "-p");
  for (const Word p : {7, 65521}) expect_refused("2024-01-31", "date", p);
  for (const Notation notation : {automatic, poly, hex, integer, coeffs})
    for (const char* text : {"1.23E+18", "1E+18", "1e+18"}) expect_refused(text, "spreadsheet", 2, notation);
  expect_refused("1.000", "thousands", 2, integer);
  expect_refused("1\u00a0234", "thousands", 2, integer);
  expect_refused("[1,,2]", "missing", 3, coeffs);
  expect_refused("8,4,4", "twice", 2, exponents);
  expect_refused("8,4,0", "--from exponents", 2, taps);
  expect_refused("0x11d", "--width", 2, normal, 8);
  expect_refused("0x1d", "--width", 2, reversed);
  expect_refused("3 4", "do not fit", 2, sobol);
}

TEST(Notation, LimitsAreExact) {
  EXPECT_EQ(read("x^1048576"), "x^1048576");
  EXPECT_EQ(read("0x1" + std::string(1 << 18, '0')), "x^1048576");
  EXPECT_EQ(read(format_poly(Field(3), parse_poly(Field(3), "x^1048576"), integer), 3, integer), "x^1048576");
  for (const char* text : {"x^1048577", "x^1048576*x", "x^18446744073709551617", "((x+1)^1000000)^1000000"})
    expect_refused(text, "2^20", 65521);
  expect_refused("0x2" + std::string(1 << 18, '0'), "2^20");
  expect_refused("0x1" + std::string(1 << 18, '0'), "2^20", 2, koopman);
  expect_refused("0b1" + std::string((1 << 20) + 1, '0'), "2^20");
  expect_refused(std::string(400000, '9'), "2^20", 2, integer);
  expect_refused("1048577,0", "2^20", 2, exponents);
  EXPECT_EQ(read(std::string(64, '(') + "x" + std::string(64, ')')), "x");
  expect_refused(std::string(65, '(') + "x" + std::string(65, ')'), "64 levels");
}

TEST(Notation, ATypeSuffixAloneIsNoConstant) {
  for (const Notation notation : {automatic, hex, integer})
    for (const char* text : {"_U", "_u16", "int(_l)"})
      EXPECT_TRUE(read(text, 2, notation).starts_with("refused: "));
}

// Lists are read many numbers ahead, until one is written differently.
TEST(Notation, LongListsMayChangeTheirStyleAnywhere) {
  testing::Random random(1);
  for (const Word p : {Word{11}, Word{65521}, (Word{1} << 31) - 1, Word{0} - 59}) {
    for (std::size_t round = 0; round < testing::effort(60); ++round) {
      const Field field(p);
      const Poly f = random.poly(field, round % 2 == 0 ? 509 + round / 10 : random.below(1100));
      const std::size_t odd = round % 4 == 0 ? f.size() - 1 - random.below(4) : random.below(f.size());
      std::string text = "[";
      for (std::size_t k = 0; k < f.size(); ++k) {
        const std::size_t style = k == odd ? round % 5 : 0;
        text += k == 0 ? "" : style == 1 ? "," : style == 2 ? ",  " : ", ";
        text += style == 3 ? "-" + std::to_string(p - f[k]) : std::to_string(f[k]);
        if (style == 4) text += ' ';
      }
      ASSERT_EQ(parse_poly(field, text + "]", Notation::coeffs_asc), f) << p << ", round " << round;
    }
  }
}

}  // namespace
}  // namespace polybatch
