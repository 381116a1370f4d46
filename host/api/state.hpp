// What a Context keeps from call to call.
#pragma once
#include <mutex>
#include <set>

#include "host/engine/device_batches.hpp"
#include "host/ops/evaluator.hpp"
#include "polybatch/polybatch.hpp"

namespace polybatch {

struct Context::State {
  struct Worker {
    std::map<const Operation*, Evaluator> evaluators;
    Records records;
    Results results;
  };

  State(Word prime, const Settings& given);

  /// Passes each note on once.
  void note(const std::string& text);
  /// Fills columns that have room for the results.
  void evaluate(const Operation& operation, std::span<const Operand> operands, const Options& options,
                std::span<Column> columns);
  std::vector<Column> shared(const Operation& operation, std::span<const Operand> operands,
                             const Options& options);
  /// Without `receive`, it only counts.
  std::uint64_t search(const Query& query, const std::function<bool(ConstPolys)>& receive);
  /// Throws unless the settings allow work in the memory of this GPU, and it can be used.
  DeviceBatches& batches_on(int gpu);

  Settings settings;
  Field field;
  Verify verify;
  GroupOrders groups;
  std::mutex callback_mutex;
  std::set<std::string> noted;
  DeviceChoice choice;
  Devices devices;
  std::vector<Worker> workers;
  std::map<int, DeviceBatches> gpu_batches;
};

namespace api {
/// The query as the options of the command `search`.
Options options_of(const Query& query, Field field, bool count);
}  // namespace api

}  // namespace polybatch
