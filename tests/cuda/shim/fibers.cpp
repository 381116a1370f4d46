#include "tests/cuda/shim/fibers.hpp"

#include <ucontext.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <span>
#include <vector>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(memory, bytes)
#define ASAN_UNPOISON_MEMORY_REGION(memory, bytes)
#endif

namespace polybatch::kernels::gpu {
thread_local std::uint64_t dynamic_shared[shim::kMaxSharedBytes / 8];
}

namespace shim {
namespace {

constexpr std::size_t kStackBytes = 256 << 10;

/// A place to resume. swapcontext() makes a system call, so only a fiber's first entry goes through ucontext.
struct Context {
  void* jump[5] = {};
  const void* stack = nullptr;
  std::size_t stack_bytes = 0;
  bool suspended = false;  // `jump` is set
};

enum class State { at_warp, at_block, done };

struct Fiber {
  std::unique_ptr<char[]> stack{new char[kStackBytes]};
  Context context{{}, stack.get(), kStackBytes};
  State state = State::done;
  std::uint64_t value = 0;
};

struct Scheduler {
  Context context;
  std::vector<Fiber> fibers;
  std::array<std::uint64_t, 32> met[kMaxThreads / 32];
  const std::function<void()>* thread = nullptr;
};

thread_local Scheduler scheduler;

void leaving([[maybe_unused]] void** fake_stack, [[maybe_unused]] const Context& to) {
#ifdef __SANITIZE_ADDRESS__
  __sanitizer_start_switch_fiber(fake_stack, to.stack, to.stack_bytes);
#endif
}

void arriving([[maybe_unused]] void* fake_stack, [[maybe_unused]] Context* from) {
#ifdef __SANITIZE_ADDRESS__
  __sanitizer_finish_switch_fiber(fake_stack, from ? &from->stack : nullptr,
                                  from ? &from->stack_bytes : nullptr);
#endif
}

void fiber_main();

[[gnu::noinline, gnu::no_sanitize_address]] void resume(Context& to) {
  if (to.suspended) __builtin_longjmp(to.jump, 1);
  ucontext_t first;
  getcontext(&first);
  first.uc_stack = {.ss_sp = const_cast<void*>(to.stack), .ss_size = to.stack_bytes};
  first.uc_link = nullptr;
  makecontext(&first, fiber_main, 0);
  setcontext(&first);
}

[[gnu::noinline, gnu::no_sanitize_address]] void switch_to(Context& from, Context& to) {
  void* fake_stack = nullptr;
  leaving(&fake_stack, to);
  from.suspended = true;
  if (__builtin_setjmp(from.jump) == 0) resume(to);
  arriving(fake_stack, nullptr);
}

void pause(State state, std::uint64_t value = 0) {
  Fiber& self = scheduler.fibers[threadIdx.x];
  self.state = state;
  self.value = value;
  switch_to(self.context, scheduler.context);
}

void fiber_main() {
  arriving(nullptr, &scheduler.context);
  for (;;) {
    (*scheduler.thread)();
    pause(State::done);
  }
}

bool all_in(std::span<const Fiber> fibers, State state) {
  return std::all_of(fibers.begin(), fibers.end(), [&](const Fiber& fiber) { return fiber.state == state; });
}

/// Runs a warp as far as it can go alone, its last lane first.
void run_warp(unsigned warp) {
  const std::span<Fiber> lanes(&scheduler.fibers[32 * warp], 32);
  do {
    for (unsigned lane = 0; lane < 32; ++lane) scheduler.met[warp][lane] = lanes[lane].value;
    for (unsigned lane = 32; lane-- > 0;) {
      threadIdx.x = 32 * warp + lane;
      switch_to(scheduler.context, lanes[lane].context);
    }
  } while (all_in(lanes, State::at_warp));
}

}  // namespace

void run_block(std::size_t shared_bytes, const std::function<void()>& thread) {
  char* shared = reinterpret_cast<char*>(polybatch::kernels::gpu::dynamic_shared);
  std::memset(shared, 0xa5, shared_bytes);
  ASAN_POISON_MEMORY_REGION(shared + shared_bytes, kMaxSharedBytes - shared_bytes);
  if (scheduler.fibers.size() < blockDim.x) scheduler.fibers.resize(blockDim.x);
  scheduler.thread = &thread;

  const std::span<const Fiber> fibers(scheduler.fibers.data(), blockDim.x);
  do {
    for (unsigned warp = blockDim.x / 32; warp-- > 0;) run_warp(warp);
  } while (all_in(fibers, State::at_block));
  if (!all_in(fibers, State::done)) {
    std::fprintf(stderr, "shim: the threads of block %u wait at different places\n", blockIdx.x);
    std::abort();
  }
  ASAN_UNPOISON_MEMORY_REGION(shared, kMaxSharedBytes);
}

void meet_block() { pause(State::at_block); }

const std::array<std::uint64_t, 32>& meet_warp(std::uint64_t value) {
  pause(State::at_warp, value);
  return scheduler.met[threadIdx.x / 32];
}

}  // namespace shim
