#include "cli/out_of_memory.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <exception>
#include <new>

namespace polybatch::cli {
namespace {

constexpr std::size_t kStackBytes = 1 << 20;

[[noreturn]] void end_without_memory() {
  std::fputs("polybatch: out of memory\n", stderr);
  _exit(1);
}

rlim_t soft_limit(int resource) {
  rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(resource, &limit);
  return limit.rlim_cur;
}

[[gnu::noinline]] void grow_stack() {
  [[maybe_unused]] volatile char room[kStackBytes];
  room[0] = 0;
}

}  // namespace

void prepare_for_lack_of_memory() {
  static const std::terminate_handler standard = std::set_terminate([] {
    try {
      if (std::current_exception()) throw;
    } catch (const std::bad_alloc&) {
      end_without_memory();
    } catch (...) {  // NOLINT(bugprone-empty-catch): the standard handler names it
    }
    standard();
  });

  if (soft_limit(RLIMIT_AS) == RLIM_INFINITY || soft_limit(RLIMIT_STACK) < 2 * kStackBytes) return;
  void* const trial = mmap(nullptr, kStackBytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (trial == MAP_FAILED) end_without_memory();
  munmap(trial, kStackBytes);
  grow_stack();
}

}  // namespace polybatch::cli
