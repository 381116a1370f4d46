// The only file that sees toml++.
#include "cli/job_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <toml++/toml.h>
#include <unistd.h>

#include <cmath>

#include "host/io/input.hpp"
#include "host/io/location.hpp"
#include "host/notation/characters.hpp"
#include "host/notation/spelling.hpp"
#include "polybatch/error.hpp"

namespace polybatch::cli {
namespace {

constexpr std::size_t kMaxSize = 16 << 20;

// Through the reader of records, for its encodings and line ends.
std::string read_text(const std::string& path) {
  require_readable(path);
  const std::atomic<bool> never = false;
  ByteStream stream(path == "-" ? File(STDIN_FILENO, "standard input") : File(path, O_RDONLY), never);
  std::string bytes, text;
  try {
    LineReader lines(stream);
    for (Chunk chunk; lines.read(chunk, {});) {
      bytes += chunk.bytes.view();
      if (chunk.overlong || bytes.size() > kMaxSize) throw InputError("a job file is limited to 16 MiB");
    }
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.what());
  }
  for (std::string_view rest = bytes; !rest.empty();) append_utf8(take_character(rest), text);
  return text;
}

// Whether the job's notation would take 285 for another polynomial than 0x11d.
bool reads_prefixes(const toml::table& job) {
  const std::string from = lower_case(job["from"].value_or("auto"));
  if (from == "auto") return !job.contains("prime") || job["prime"] == 2 || job["prime"] == "2";
  return from == "hex" || from == "bin" || from == "oct" || from == "koopman" || from == "normal" ||
         from == "reversed" || from == "reflected";
}

std::string as_written(const toml::value<std::int64_t>& number) {
  switch (number.flags()) {
    case toml::value_flags::format_as_hexadecimal: return fmt::format("0x{:x}", number.get());
    case toml::value_flags::format_as_octal: return fmt::format("0o{:o}", number.get());
    case toml::value_flags::format_as_binary: return fmt::format("0b{:b}", number.get());
    default: return std::to_string(number.get());
  }
}

class JobReader {
 public:
  JobReader(const std::string& path, const std::vector<Command>& commands)
      : path_(path), folder_(path.substr(0, path.rfind('/') + 1)), commands_(commands) {}

  std::vector<Job> read() const {
    toml::table file;
    try {
      file = toml::parse(read_text(path_));
    } catch (const toml::parse_error& error) {
      fail(error.source(), "this is not valid TOML: " + std::string(error.description()));
    }
    std::vector<Job> jobs;
    for (const auto& [key, node] : file) {
      if (key != "job" || !node.is_array_of_tables())
        fail(key.source(), excerpt(key.str()) + " is not allowed here; start each job with the line [[job]]");
      for (const toml::node& table : *node.as_array()) jobs.push_back(job(*table.as_table()));
    }
    if (jobs.empty()) throw InputError(path_ + ": there is no job; start each with the line [[job]]");
    return jobs;
  }

 private:
  std::string place(const toml::source_region& source) const {
    return Location{path_, source.begin.line}.with("");
  }
  [[noreturn]] void fail(const toml::source_region& source, const std::string& cause) const {
    throw InputError(place(source) + cause);
  }

  Job job(const toml::table& table) const {
    Job job{&command_of(table), {}, place(table.source())};
    for (const auto& [key, node] : table) {
      if (key == "command") continue;
      const Option spec = option_of(*job.command, key);
      const bool polynomial = spec.value == "RECORD" || spec.value == "F";
      std::vector<std::string> values = values_of(spec, node, polynomial && reads_prefixes(table));
      for (std::string& value : values)
        if (spec.value == "FILE" && !value.empty() && value != "-" && value[0] != '/')
          value.insert(0, folder_);
      if (key == "input") job.arguments.files = std::exchange(values, {});
      for (const std::string& value : values) job.arguments.options.emplace(spec.name, value);
    }
    return job;
  }

  const Command& command_of(const toml::table& table) const {
    const toml::node* name = table.get("command");
    if (name == nullptr) {
      std::vector<std::string> keys;
      for (const auto& [key, node] : table)
        if (lower_case(key.str()).starts_with('c')) keys.emplace_back(key.str());
      fail(table.source(), "the job has no key 'command'" +
                               (keys.empty() ? "" : "; the nearest is " + excerpt(nearest("command", keys))));
    }
    try {
      const Command& command =
          command_named(lower_case(without_blanks(text_of("command", *name))), commands_);
      if (command.name == "run") throw InputError("a job cannot run another job file");
      return command;
    } catch (const InputError& error) {
      if (!name->is_string()) throw;
      fail(name->source(), error.what());
    }
  }

  Option option_of(const Command& command, const toml::key& key) const {
    std::vector<Option> specs = command.options;
    if (!command.files.empty()) specs.push_back({.name = "input", .value = "FILE", .repeats = true});
    std::vector<std::string> names{"command"};
    std::string meant;
    for (const Option& spec : specs) {
      if (key == spec.name) return spec;
      if (key.str() == std::string(1, spec.letter)) meant = spec.name;
      names.push_back(spec.name);
    }
    fail(key.source(), fmt::format("{} has no key {}; the nearest is '{}'", command.name, excerpt(key.str()),
                                   meant.empty() ? nearest(key.str(), names) : meant));
  }

  std::vector<std::string> values_of(const Option& spec, const toml::node& node, bool keep_radix) const {
    if (spec.value.empty()) {
      if (!node.is_boolean()) fail(node.source(), "'" + spec.name + "' takes true or false, without quotes");
      return std::vector<std::string>(node.as_boolean()->get() ? 1 : 0);
    }
    if (!node.is_array()) return {text_of(spec.name, node, keep_radix)};
    std::vector<std::string> values;
    std::string list;
    for (const toml::node& item : *node.as_array())
      list += "," + values.emplace_back(text_of(spec.name, item, keep_radix));
    if (values.empty()) fail(node.source(), "the list of '" + spec.name + "' is empty");
    if (spec.repeats) return values;
    if (spec.value != "LIST" && spec.value != "DEGREES")
      fail(node.source(), "'" + spec.name + "' takes one value, not a list");
    return {list.substr(1)};
  }

  std::string text_of(const std::string& name, const toml::node& node, bool keep_radix = false) const {
    if (node.is_string()) return node.as_string()->get();
    if (node.is_integer())
      return keep_radix ? as_written(*node.as_integer()) : std::to_string(node.as_integer()->get());
    if (node.is_floating_point()) {  // 1e9
      const double value = node.as_floating_point()->get();
      if (std::abs(value) < 0x1p53)
        return value == std::floor(value) ? fmt::format("{:.0f}", value) : fmt::format("{}", value);
      fail(node.source(), "a number this large loses digits in TOML; put '" + name + "' in quotes");
    }
    fail(node.source(), "'" + name + "' takes a number or a text in quotes");
  }

  const std::string& path_;
  std::string folder_;
  const std::vector<Command>& commands_;
};

}  // namespace

std::vector<Job> read_job_file(const std::string& path, const std::vector<Command>& commands) {
  return JobReader(path, commands).read();
}

}  // namespace polybatch::cli
