#include "python/binding/job.hpp"

#include <pthread.h>
#include <unistd.h>

#include <cstdio>
#include <thread>

namespace polybatch::python {
namespace {

using namespace std::chrono_literals;

// How far a search may run ahead of its reader.
constexpr std::size_t kUnreadWords = 1 << 20;
// Cancelled work usually ends in milliseconds, and closes its checkpoint as it does.
constexpr auto kGrace = 300ms;

std::atomic<int> working = 0;
std::atomic<bool> interpreter_ended = false;

/// The operands of cancelled jobs whose threads may still read them. Never destroyed; guarded by the GIL.
auto& abandoned() {
  static auto* const all = new std::vector<std::pair<std::shared_ptr<std::atomic<bool>>, nb::object>>;
  return *all;
}

/// The destructors of NTL's tables must not run under a thread that uses them.
void end_work() {
  interpreter_ended = true;
  for (auto waited = 0ms; working > 0 && waited < kGrace; ++waited) std::this_thread::sleep_for(1ms);
  if (working > 0) on_exit([](int status, void*) { std::fflush(nullptr), _exit(status); }, nullptr);
}

/// At the end of the interpreter, a daemon thread that wants the GIL is unwound, which no destructor
/// survives.
void take_gil(PyThreadState* state) {
  try {
    PyEval_RestoreThread(state);
  } catch (...) {
    for (;;) pause();
  }
}

}  // namespace

Unlocked::Unlocked() : state_((++working, PyEval_SaveThread())) {}
Unlocked::~Unlocked() { --working, take_gil(state_); }

bool exiting() { return interpreter_ended; }

bool Job::Shared::deliver(const Session& session, ConstPolys batch) {
  const auto copy = std::make_shared<std::vector<Word>>(batch.words.begin(), batch.words.end());
  std::unique_lock lock(mutex);
  while (unread_words >= kUnreadWords && !session.cancelled()) changed.wait_for(lock, 100ms);
  if (session.cancelled()) return false;
  batches.push_back({{*copy, batch.width}, copy});
  unread_words += copy->size();
  changed.notify_all();
  return true;
}

Job::Job(std::shared_ptr<Session> session, Work work, nb::object operands)
    : session_(std::move(session)), operands_(std::move(operands)), process_(getpid()) {
  // Freeing an array can run any Python code, even another job.
  for (auto& entry : std::exchange(abandoned(), {}))
    if (!*entry.first) abandoned().push_back(std::move(entry));
  session_->take_progress();

  auto run = [session = session_, shared = shared_, work = std::move(work)] {
    // Made first, so that it ends after what NTL and FLINT keep for this thread.
    thread_local const std::unique_ptr<std::atomic<int>, void (*)(std::atomic<int>*)> counted(
        &working, [](std::atomic<int>* count) { --*count; });
    try {
      shared->finish =
          work(session->context(), [&](ConstPolys batch) { return shared->deliver(*session, batch); });
    } catch (...) {
      shared->error = std::current_exception();
    }
    const std::lock_guard lock(shared->mutex);
    shared->done = true;
    shared->changed.notify_all();
  };
  ++working;
  try {
    std::thread(std::move(run)).detach();
  } catch (const std::system_error& error) {
    --working;
    throw RunError(std::string("cannot start a thread: ") + error.what());
  }
}

Job::~Job() {
  if (shared_ == nullptr || shared_->done) return;
  session_->cancel();
  if (operands_.is_valid())
    abandoned().emplace_back(std::shared_ptr<std::atomic<bool>>(shared_, &shared_->done),
                             std::move(operands_));
}

/// After a fork the thread is gone, and may have held the mutex.
bool Job::inherited() const { return getpid() != process_; }

bool Job::wait(double seconds) {
  if (inherited()) throw RunError("a search that was begun before fork() cannot go on in the child");
  const Unlocked unlocked;
  std::unique_lock lock(shared_->mutex);
  return shared_->changed.wait_for(lock, std::chrono::duration<double>(seconds),
                                   [&] { return shared_->done || !shared_->batches.empty(); });
}

std::optional<Rows> Job::take() {
  const std::lock_guard lock(shared_->mutex);
  if (shared_->batches.empty()) return std::nullopt;
  Rows batch = std::move(shared_->batches.front());
  shared_->batches.pop_front();
  shared_->unread_words -= batch.polys.words.size();
  shared_->changed.notify_all();
  return batch;
}

nb::object Job::result() {
  if (!shared_->done) throw RunError("the call has not ended");
  if (shared_->error) std::rethrow_exception(shared_->error);
  return std::exchange(shared_->finish, {})();
}

void Job::cancel() {
  if (inherited()) return;
  session_->cancel();
  const Unlocked unlocked;
  std::unique_lock lock(shared_->mutex);
  shared_->changed.notify_all();
  shared_->changed.wait_for(lock, kGrace, [&] { return shared_->done.load(); });
}

void bind_job(nb::module_& module) {
  Py_AtExit(end_work);
  pthread_atfork(nullptr, nullptr, [] { working = 0; });
  nb::class_<Job>(module, "Job")
      .def("wait", &Job::wait)
      .def("take", &Job::take)
      .def("result", &Job::result)
      .def("cancel", &Job::cancel);
}

}  // namespace polybatch::python
