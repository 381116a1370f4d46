// A long call runs on a thread of its own, while Python's thread waits for it a moment at a time. So Ctrl-C
// and reports of progress happen where Python expects them, even while NTL or FLINT cannot be stopped, and
// the library's threads never need the GIL.
#pragma once
#include <sys/types.h>

#include <condition_variable>
#include <deque>

#include "python/binding/binding.hpp"

namespace polybatch::python {

/// Releases the GIL for its life, and counts as work that the end of the process must not overtake.
class Unlocked {
 public:
  Unlocked();
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;
  ~Unlocked();

 private:
  PyThreadState* state_;
};

/// Whether the interpreter has ended.
bool exiting();

class Job {
 public:
  /// Hands over a batch of a search. It waits while too much is unread, and is false once the job is
  /// cancelled.
  using Deliver = std::function<bool(ConstPolys)>;
  /// Makes the result, under the GIL. Neither it nor the work may hold anything of Python's.
  using Finish = std::function<nb::object()>;
  using Work = std::function<Finish(Context&, const Deliver&)>;

  /// `operands` is kept alive for as long as the work runs, even if that is longer than the job.
  Job(std::shared_ptr<Session> session, Work work, nb::object operands = {});
  Job(Job&&) = default;
  ~Job();

  /// Whether the work has ended, or has a batch ready.
  bool wait(double seconds);
  std::optional<Rows> take();
  /// Once the work has ended. Throws what it threw.
  nb::object result();
  /// Gives the work a moment to end, and then leaves it to end by itself.
  void cancel();

 private:
  struct Shared {
    std::mutex mutex;
    std::condition_variable changed;
    std::deque<Rows> batches;
    std::size_t unread_words = 0;
    Finish finish;
    std::exception_ptr error;
    std::atomic<bool> done = false;

    bool deliver(const Session& session, ConstPolys batch);
  };

  bool inherited() const;

  std::shared_ptr<Session> session_;
  std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
  nb::object operands_;
  pid_t process_;
};

void bind_job(nb::module_& module);

}  // namespace polybatch::python
