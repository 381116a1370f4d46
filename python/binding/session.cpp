// The calls of a context.
#include <unistd.h>

#include "python/binding/job.hpp"

namespace polybatch::python {
namespace {

using OptionList = std::vector<std::pair<std::string, std::string>>;

Query query_of(const OptionList& options) { return {.options = {options.begin(), options.end()}}; }

std::shared_ptr<Session> open_session(Word prime, std::string device, unsigned threads, std::string verify,
                                      std::string isa, std::vector<std::string> factors) {
  const Unlocked unlocked;
  // In the child of a fork, the destructor would wait for threads that stayed in the parent.
  const auto end = [process = getpid()](const Session* session) {
    if (getpid() == process) delete session;
  };
  return {new Session(prime, {.device = std::move(device),
                              .threads = threads,
                              .verify = std::move(verify),
                              .factors = std::move(factors),
                              .isa = std::move(isa)}),
          end};
}

/// The columns if the call is brief, and otherwise a job that gives them.
nb::object compute(Session& session, const std::string& name, const nb::list& given, const OptionList& list) {
  std::vector<Operand> operands;
  for (const nb::handle rows : given) operands.push_back(nb::cast<const Rows&>(rows).operand());
  const Options options(list.begin(), list.end());
  std::optional<std::vector<Column>> columns;
  {
    const Unlocked unlocked;
    if (session.context().brief(name, operands)) columns = session.context().compute(name, operands, options);
  }
  if (columns) return python_columns(std::move(*columns));
  const auto work = [=](Context& context, const Job::Deliver&) -> Job::Finish {
    return
        [all = context.compute(name, operands, options)]() mutable { return python_columns(std::move(all)); };
  };
  return nb::cast(Job(session.shared_from_this(), work, nb::tuple(given)));
}

Job list_results(Session& session, const OptionList& options) {
  return {session.shared_from_this(), [=](Context& context, const Job::Deliver&) -> Job::Finish {
            return [all = context.list(query_of(options))] { return nb::cast(Rows{all.values, all.memory}); };
          }};
}

Job count_results(Session& session, const OptionList& options) {
  return {session.shared_from_this(), [=](Context& context, const Job::Deliver&) -> Job::Finish {
            return [count = context.count(query_of(options))] { return nb::int_(count); };
          }};
}

Job count_by_formula(Session& session, const OptionList& options) {
  return {session.shared_from_this(), [=](Context& context, const Job::Deliver&) -> Job::Finish {
            return [count = context.count_by_formula(query_of(options))] { return python_integer(count); };
          }};
}

Job stream_results(Session& session, const OptionList& options) {
  return {session.shared_from_this(), [=](Context& context, const Job::Deliver& deliver) -> Job::Finish {
            return [count = context.search(query_of(options), deliver)] { return nb::int_(count); };
          }};
}

nb::object progress_of(Session& session) {
  const std::optional<Progress> now = session.take_progress();
  if (!now) return nb::none();
  return nb::make_tuple(now->unit, now->count, now->fraction, now->seconds, now->per_second,
                        now->seconds_left, now->step);
}

}  // namespace

Session::Session(Word prime, Settings settings) : context_(prime, reporting(std::move(settings))) {}

Settings Session::reporting(Settings settings) {
  settings.on_note = [this](const std::string& note) {
    const std::lock_guard lock(mutex_);
    notes_.push_back(note);
  };
  settings.on_progress = [this](const Progress& progress) {
    const std::lock_guard lock(mutex_);
    progress_ = progress;
    return !cancelled();
  };
  return settings;
}

bool Session::cancelled() const { return cancelled_ || exiting(); }

std::optional<Progress> Session::take_progress() {
  const std::lock_guard lock(mutex_);
  return std::exchange(progress_, {});
}

std::vector<std::string> Session::take_notes() {
  const std::lock_guard lock(mutex_);
  return std::exchange(notes_, {});
}

void bind_session(nb::module_& module) {
  nb::class_<Session>(module, "Session")
      .def("compute", &compute)
      .def("list", &list_results)
      .def("count", &count_results)
      .def("count_by_formula", &count_by_formula)
      .def("stream", &stream_results)
      .def("take_progress", &progress_of)
      .def("take_notes", &Session::take_notes);
  module.def("open_session", &open_session);
}

}  // namespace polybatch::python
