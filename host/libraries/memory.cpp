// The exception leaves through the libraries' own frames, which on 64-bit Linux have unwind tables even in C.
// Their temporary blocks are lost on the way, and nothing else.
#include "host/libraries/memory.hpp"

#include <NTL/tools.h>
#include <dlfcn.h>
#include <gmp.h>
// FLINT 3 wants GMP first.
#include <flint/flint.h>

#include <cstdio>
#include <cstdlib>
#include <exception>
#include <new>
#include <string>
#include <utility>

#include "host/libraries/per_thread.hpp"
#include "polybatch/error.hpp"

namespace polybatch::libraries {
namespace {

void* or_throw(void* block) {
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

// mpz_mul and a few others free their result's limbs before they allocate new ones. If that throws, the
// result's destructor frees the old block again, so the last block that was freed is then passed over once.
thread_local void *last_freed = nullptr, *dangling = nullptr;

void* gmp_allocate(std::size_t size) {
  void* const block = std::malloc(size);
  if (block == nullptr) dangling = last_freed;
  last_freed = nullptr;
  return or_throw(block);
}

void* gmp_reallocate(void* block, std::size_t, std::size_t size) {
  return or_throw(std::realloc(block, size));
}

void gmp_free(void* block, std::size_t) {
  if (block == dangling) {
    dangling = nullptr;
  } else {
    last_freed = block;
    std::free(block);
  }
}

/// The allocators of the whole process, from the time that the library is loaded.
struct Allocators {
  // FLINT's stay whatever they were, behind a check of the result.
  static inline void* (*flint_allocate)(std::size_t) = nullptr;
  static inline void* (*flint_zeroed)(std::size_t, std::size_t) = nullptr;
  static inline void* (*flint_reallocate)(void*, std::size_t) = nullptr;
  static inline void (*flint_release)(void*) = nullptr;

  Allocators() {
    __flint_get_memory_functions(&flint_allocate, &flint_zeroed, &flint_reallocate, &flint_release);
    __flint_set_memory_functions(
        [](std::size_t size) { return or_throw(flint_allocate(size)); },
        [](std::size_t count, std::size_t size) { return or_throw(flint_zeroed(count, size)); },
        [](void* block, std::size_t size) { return or_throw(flint_reallocate(block, size)); }, flint_release);

    // GMP's own never return a failure, so they are replaced. Those that a program has chosen are kept.
    void* (*allocate)(std::size_t) = nullptr, *(*standard)(std::size_t) = nullptr;
    void* (*reallocate)(void*, std::size_t, std::size_t) = nullptr;
    void (*release)(void*, std::size_t) = nullptr;
    mp_get_memory_functions(&allocate, &reallocate, &release);
    mp_set_memory_functions(nullptr, reallocate, release);
    mp_get_memory_functions(&standard, nullptr, nullptr);
    if (allocate == standard) {
      mp_set_memory_functions(gmp_allocate, gmp_reallocate, gmp_free);
    } else {
      mp_set_memory_functions(allocate, reallocate, release);
    }
  }
};

const Allocators allocators;

/// Unless NTL was built for exceptions, the destructors of its scope guards complain of one that passes them.
bool comes_from_scope_guard(std::string_view message) {
  return std::uncaught_exceptions() > 0 && message == "unexpected exception";
}

[[noreturn]] void throw_for_ntl(const char* message) {
  if (std::string_view(message).find("out of memory") != std::string_view::npos ||
      comes_from_scope_guard(message))
    throw std::bad_alloc();
  throw RunError(std::string("NTL failed: ") + message);
}

}  // namespace

void prepare_thread() {
  struct Guard {
    Guard() {
      if (NTL::ErrorMsgCallback == nullptr) NTL::ErrorMsgCallback = throw_for_ntl;
    }
    ~Guard() { flint_cleanup(); }
  };
  per_thread<Guard>();
}

}  // namespace polybatch::libraries

// The dynamic linker finds the functions below before the real ones, if the program or module exports them.

/// Throwing from a scope guard would end the process, as the real function does, so this one lets it pass.
[[gnu::weak, gnu::visibility("default")]] void NTL::TerminalError(const char* s) {
  if (polybatch::libraries::comes_from_scope_guard(s)) return;
  if (ErrorMsgCallback != nullptr) {
    ErrorMsgCallback(s);
  } else {
    std::fprintf(stderr, "%s\n", s);
  }
  if (ErrorCallback != nullptr) ErrorCallback();
  std::abort();
}

#ifdef NTL_GF2X_LIB
/// NTL ignores the status of gf2x's product, and so goes on with a wrong one when memory has run out.
extern "C" [[gnu::weak, gnu::visibility("default")]] int gf2x_mul(unsigned long* product,
                                                                  const unsigned long* f,
                                                                  unsigned long f_words,
                                                                  const unsigned long* g,
                                                                  unsigned long g_words) {
  constexpr int kOutOfMemory = -2;
  static const auto real = reinterpret_cast<decltype(&gf2x_mul)>(dlsym(RTLD_NEXT, "gf2x_mul"));
  if (real == nullptr) throw polybatch::RunError("NTL needs gf2x, which was not linked as a shared library");
  const int status = real(product, f, f_words, g, g_words);
  if (status == kOutOfMemory) throw std::bad_alloc();
  return status;
}
#endif
