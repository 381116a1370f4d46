#include "host/engine/background.hpp"

#include <unistd.h>

#include <condition_variable>
#include <cstdlib>
#include <mutex>
#include <system_error>
#include <thread>

namespace polybatch {
namespace {

struct BackgroundTasks {
  std::mutex mutex;
  std::condition_variable ended;
  int running = 0;
  pid_t process = 0;  // a child of fork() has none of the threads

  bool busy() const { return running > 0 && process == getpid(); }
};

/// Never destroyed, since a thread may be leaving it as the process ends.
BackgroundTasks& background_tasks() {
  static BackgroundTasks& tasks = *new BackgroundTasks;
  return tasks;
}

}  // namespace

bool run_in_background(std::function<void()> task) {
  [[maybe_unused]] static const int registered = std::atexit(wait_for_background);
  BackgroundTasks& tasks = background_tasks();
  const std::lock_guard lock(tasks.mutex);
  try {
    std::thread([&tasks, task = std::move(task)]() mutable {
      task();
      task = nullptr;
      const std::lock_guard ending(tasks.mutex);
      --tasks.running;
      tasks.ended.notify_all();
    }).detach();
  } catch (const std::system_error&) {
    return false;
  }
  tasks.running = tasks.busy() ? tasks.running + 1 : 1;
  tasks.process = getpid();
  return true;
}

bool background_busy() {
  const std::lock_guard lock(background_tasks().mutex);
  return background_tasks().busy();
}

void wait_for_background() {
  BackgroundTasks& tasks = background_tasks();
  std::unique_lock lock(tasks.mutex);
  tasks.ended.wait(lock, [&] { return !tasks.busy(); });
}

}  // namespace polybatch
