// Runs the examples of the manual and of --help.
#include <algorithm>

#include "cli/command_line.hpp"
#include "cli/help.hpp"
#include "cli/run.hpp"
#include "tests/cli/expect.hpp"

namespace polybatch::testing {
namespace {

struct Example {
  std::string command, output;
};

// In a ```console block, a line after "$ " is a command, and what follows it is its standard output.
std::vector<Example> examples_of(const std::string& page) {
  std::vector<Example> examples;
  bool inside = false;
  for (const std::string& line : lines_of(page)) {
    if (line.starts_with("```")) {
      inside = line == "```console";
    } else if (inside && line.starts_with("$ ")) {
      examples.push_back({line.substr(2), ""});
    } else if (inside && !examples.empty()) {
      Example& last = examples.back();
      last.command.ends_with('\\') ? last.command += "\n" + line : last.output += line + "\n";
    }
  }
  return examples;
}

void add_example_files(const Scratch& folder) {
  ASSERT_TRUE(prints(
      run_shell("mkdir examples && cp -r '" POLYBATCH_SOURCE_DIR "/examples/jobs' examples", folder.path()),
      ""));
}

TEST(Docs, ConsoleExamplesPrintWhatTheyShow) {
  std::size_t count = 0;
  for (const std::string& page : lines_of(run_shell("ls README.md docs/*.md", POLYBATCH_SOURCE_DIR).out)) {
    const Scratch folder;  // the examples of a page may build on one another
    add_example_files(folder);
    for (const Example& example : examples_of(read_file(POLYBATCH_SOURCE_DIR "/" + page))) {
      EXPECT_TRUE(prints(run_shell(example.command, folder.path()), example.output))
          << page << ": " << example.command;
      ++count;
    }
  }
  EXPECT_GT(count, 20U);
}

// An example that ends in a # comment takes long or needs hardware, and is only parsed and checked.
TEST(Docs, HelpExamplesWork) {
  const Scratch folder;
  add_example_files(folder);
  for (const Command& command : cli::all_commands()) {
    EXPECT_FALSE(command.examples.empty()) << command.name;
    for (const std::string& example : command.examples) {
      folder.write("pairs.txt", "x^4 + 1; x^3 + 1\n"),
          folder.write("polys.txt", "x^3 + x + 1\nx^3 + 1\nx^2 + 1\n");
      if (example.find(" # ") == example.npos) {
        EXPECT_TRUE(says(run_shell(example, folder.path()), 0, "")) << example;
        continue;
      }
      const std::string own = example.substr(example.find("polybatch " + command.name));
      const std::vector<std::string> words = lines_of(run_shell("printf '%s\\n' " + own).out);
      const auto arguments = cli::parse_arguments(command, {words.begin() + 2, words.end()});
      ASSERT_TRUE(arguments) << example;
      if (command.check) command.check(*arguments);
    }
  }
}

/// Whether the text has this name, and not only a longer one that starts with it.
bool mentions(const std::string& text, const std::string& name) {
  for (std::size_t at = text.find(name); at != text.npos; at = text.find(name, at + 1))
    if (const unsigned char next = text[at + name.size()]; std::isalnum(next) == 0 && next != '-')
      return true;
  return false;
}

TEST(Docs, ALongerNameIsNoMention) {
  EXPECT_FALSE(mentions("`mulmod` takes --width-column", "`mul"));
  EXPECT_FALSE(mentions("`mulmod` takes --width-column", "--width"));
  EXPECT_TRUE(mentions("`mulmod` and `mul`", "`mul"));
}

TEST(Docs, LinksLeadToHeadings) {
  const auto lines = [](const std::string& command) {
    return lines_of(run_shell(command, POLYBATCH_SOURCE_DIR "/docs").out);
  };
  const std::vector<std::string> headings = lines(
      R"(grep -H '^#' *.md | sed -E 's/:#+ /#/; s/#(.*)/#\L\1/; :a; s/(#.*)[^a-z0-9_ -]/\1/; ta; s/ /-/g')");
  const std::vector<std::string> links =
      lines(R"(grep -HoE ']\([a-z.]*#[^)]*' *.md | sed -E 's/:]\(#/#/; s/.*:]\(//')");
  ASSERT_GT(links.size(), 20U);
  for (const std::string& link : links) EXPECT_EQ(std::ranges::count(headings, link), 1) << link;
}

TEST(Docs, EveryCommandAndOptionIsExplained) {
  const std::vector<Command> commands = cli::all_commands();
  const std::string overview = run_cli({"--help"}).out, man = cli::man_page(commands);
  const std::string manual = run_shell("cat docs/*.md", POLYBATCH_SOURCE_DIR).out;
  for (const Command& command : commands) {
    EXPECT_NE(overview.find("\n  " + command.name + " "), std::string::npos) << command.name;
    EXPECT_TRUE(mentions(man, ".SS polybatch " + command.name)) << command.name;
    EXPECT_TRUE(mentions(manual, "`" + command.name)) << command.name;
    for (const Option& option : command.options) {
      EXPECT_TRUE(mentions(cli::help(command), "--" + option.name)) << option.name;
      ASSERT_TRUE(mentions(manual, "--" + option.name)) << command.name << " --" << option.name;
    }
  }
  EXPECT_TRUE(prints(run_cli({"gcd", "-h"}), run_cli({"help", "gcd"}).out));
  EXPECT_TRUE(prints(run_cli({"--version"}), "polybatch " + version() + "\n"));
}

}  // namespace
}  // namespace polybatch::testing
