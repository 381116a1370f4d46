// Runs the real program as a user would. A test program that includes this calls polybatch_runs_cli() in
// its CMakeLists.txt (see RunsCli.cmake), which defines POLYBATCH_BINARY and POLYBATCH_SOURCE_DIR.
#pragma once
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <vector>

#include "tests/support/scratch.hpp"

namespace polybatch::testing {

struct Outcome {
  int status = 0;  // as a shell gives it: 128 + the signal, if one ended the process
  std::string out, err;
  long peak_kib = 0;
};

/// A running program, with polybatch first on its PATH. It is killed if nobody waits for it.
class Process {
 public:
  /// Runs `words`, whose first is the program, in `directory` unless that is empty.
  explicit Process(std::vector<std::string> words, const std::string& input = {},
                   const std::string& directory = {}) {
    const std::string binary = POLYBATCH_BINARY, in = streams_.write("in", input);
    const std::string out = streams_ / "out", err = streams_ / "err";
    const char* inherited = std::getenv("PATH");
    const std::string path =
        binary.substr(0, binary.rfind('/')) + ":" + (inherited != nullptr ? inherited : "/bin");
    std::vector<char*> arguments(words.size() + 1);
    for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();
    id_ = fork();
    if (id_ < 0) throw std::runtime_error("cannot start " + words[0]);
    if (id_ > 0) return;
    dup2(open(in.c_str(), O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(open(out.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600), STDOUT_FILENO);
    dup2(open(err.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600), STDERR_FILENO);
    std::signal(SIGINT, SIG_DFL);  // a shell ignores it in background jobs
    setenv("PATH", path.c_str(), 1);
    if (directory.empty() || chdir(directory.c_str()) == 0) execvp(arguments[0], arguments.data());
    _exit(127);
  }
  Process(const Process&) = delete;
  ~Process() {
    if (id_ > 0) signal(SIGKILL), waitpid(id_, nullptr, 0);
  }

  void signal(int number) const { kill(id_, number); }

  Outcome wait() {
    int status = 0;
    rusage usage{};
    while (wait4(id_, &status, 0, &usage) < 0 && errno == EINTR) continue;
    id_ = 0;
    return {WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status), streams_.read("out"),
            streams_.read("err"), usage.ru_maxrss};
  }

 private:
  Scratch streams_;
  pid_t id_ = 0;
};

/// Runs polybatch with these arguments and this standard input.
inline Outcome run_cli(std::vector<std::string> arguments, const std::string& input = {},
                       const std::string& directory = {}) {
  arguments.insert(arguments.begin(), POLYBATCH_BINARY);
  return Process(std::move(arguments), input, directory).wait();
}

/// Runs a bash script.
inline Outcome run_shell(const std::string& script, const std::string& directory = {},
                         const std::string& input = {}) {
  return Process({"bash", "-c", script}, input, directory).wait();
}

}  // namespace polybatch::testing
