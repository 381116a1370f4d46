// State that ends with its thread. A thread_local with a destructor would do, but glibc aborts when it has no
// memory to register one.
#pragma once
#include <pthread.h>

#include <memory>
#include <new>
#include <utility>

namespace polybatch::libraries {

/// This thread's one State, made on first use.
template <class State>
State& per_thread() {
  thread_local State* own = nullptr;
  if (own != nullptr) return *own;
  static const pthread_key_t key = [] {
    pthread_key_t created{};
    if (pthread_key_create(&created, [](void*) { delete std::exchange(own, nullptr); }) != 0)
      throw std::bad_alloc();
    return created;
  }();
  auto state = std::make_unique<State>();
  if (pthread_setspecific(key, state.get()) != 0) throw std::bad_alloc();
  return *(own = state.release());
}

}  // namespace polybatch::libraries
