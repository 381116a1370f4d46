// What a user sees when the GPU is missing, fails or lies. These run only on the shim.
#include <gtest/gtest.h>

#include "polybatch/error.hpp"
#include "tests/cuda/sample_jobs.hpp"
#include "tests/cuda/shim/machine.hpp"
#include "tests/support/process.hpp"

namespace polybatch::testing {
namespace {

bool has(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

class Faults : public ::testing::Test {
 protected:
  void TearDown() override { shim::reset(); }

  static Listing job(Devices& devices) { return every_job(devices, Field(), 20, 3, 16); }

  /// The message with which --device cuda fails.
  std::string refusal(const shim::Machine& machine) {
    shim::reset(machine);
    try {
      Devices devices(choice_of(DeviceKind::cuda));
      EXPECT_EQ(job(devices), expected_);
    } catch (const RunError& error) {
      EXPECT_EQ(shim::resources(), 0);
      return error.what();
    }
    return "no error";
  }

  /// What --device auto says as it gets the right answers.
  std::string notes(const shim::Machine& machine) {
    shim::reset(machine);
    std::string said;
    DeviceChoice choice = choice_of(DeviceKind::automatic);
    choice.on_note = [&](const std::string& note) { said += note; };
    {
      Devices devices(choice);
      EXPECT_EQ(job(devices), expected_);
      description_ = devices.description();
      remarks_ = devices.remarks();
    }
    EXPECT_EQ(shim::resources(), 0);
    return said;
  }

  /// Without pinned memory to lend, a job is only slower. Any other failure must be told.
  void fail_each(const std::string& call, const std::string& message, bool automatic = true) {
    const auto told = [&](const std::string& said, const std::string& wanted, const char* silence) {
      return has(said, wanted) || (call == "cudaMallocHost" && said == silence);
    };
    ASSERT_EQ(refusal({.failing = call}), "no error");
    ASSERT_GT(shim::failing_calls(), 0);
    for (long k = shim::failing_calls(); k > 0; --k)
      EXPECT_PRED3(told, refusal({.failing = call, .fail_at = k}), message, "no error") << call << ' ' << k;
    if (!automatic) return;
    ASSERT_EQ(notes({.failing = call}), "");
    for (long k = shim::failing_calls(); k > 0; --k)
      EXPECT_PRED3(told, notes({.failing = call, .fail_at = k}), "going on with the CPU", "")
          << call << ' ' << k;
  }

  std::string description_;
  std::vector<std::string> remarks_;
  Devices cpu_{choice_of(DeviceKind::cpu)};
  Listing expected_ = job(cpu_);
};

TEST_F(Faults, NoUsableGpu) {
  EXPECT_PRED2(has, refusal({.driver = 0}), "no NVIDIA driver is installed");
  EXPECT_PRED2(has, refusal({.driver = 11080}), "supports CUDA 11.8 but polybatch was built with CUDA 13.0");
  EXPECT_PRED2(has, refusal({.devices = 0}), "finds no GPU");
  EXPECT_PRED2(has, refusal({.architecture = 61}), "no kernels below compute capability 7.5");
  EXPECT_PRED2(has, refusal({.architecture = 110, .kernel_image = false}), "-DCMAKE_CUDA_ARCHITECTURES=110");
  EXPECT_PRED2(has, refusal({.prohibited = true}), "compute mode");
  EXPECT_PRED2(has, refusal({.memory = 100}), "out of memory");
}

TEST_F(Faults, AutoDoesWithoutThem) {
  EXPECT_EQ(notes({.devices = 0}), "");
  EXPECT_EQ(notes({.driver = 0}), "");
  EXPECT_EQ(remarks_, std::vector<std::string>{"no usable GPU: no NVIDIA driver is installed"});
  for (const shim::Machine& machine :
       {shim::Machine{.driver = 11080}, {.architecture = 61}, {.kernel_image = false}, {.memory = 100}})
    EXPECT_PRED2(has, notes(machine), "going on with the CPU");
}

TEST_F(Faults, AutoDistrustsAGpuThatLies) { EXPECT_PRED2(has, notes({.corrupt = 1}), "wrong answer"); }

TEST_F(Faults, AutoCountsTheTimeOfEachWorker) {
  // The job takes between a microsecond and half an hour, so it is long for one worker and short for 2^31.
  for (const unsigned workers : {1U, 1U << 31}) {
    shim::reset();
    Devices devices({.force_kernels = true, .gpu_after_seconds = 1e-6, .wait_for_gpus = true});
    devices.workers(workers);
    EXPECT_EQ(job(devices), expected_);
    EXPECT_EQ(devices.on_gpu(), workers == 1);
    EXPECT_EQ(shim::launches(0) > 0, workers == 1);
  }
}

TEST_F(Faults, AWorkerRecoversFromAFailedAllocation) {
  const PolyList polys = random_polys(Field(), 20, 40);
  std::vector<Verdict> verdicts, expected;
  Engine(Field(), cpu_).irreducible(polys, expected);
  for (long k = 1; k <= 3; ++k) {
    shim::reset({.failing = "cudaMallocDevice", .fail_at = k});
    Devices devices(choice_of(DeviceKind::cuda));
    Engine engine(Field(), devices);
    EXPECT_THROW(engine.irreducible(polys, verdicts), RunError) << k;
    engine.irreducible(polys, verdicts);
    EXPECT_EQ(verdicts, expected) << k;
  }
}

TEST_F(Faults, EachAllocation) {
  for (const char* call : {"cudaMallocDevice", "cudaMallocHost"})
    fail_each(call, "(out of memory); free some");
}
TEST_F(Faults, EachLaunch) { fail_each("cudaLaunch", "CUDA error 719"); }

TEST_F(Faults, EachOtherCall) {
  for (const char* call : {"cudaGetDevice", "cudaDevice", "cudaMemGetInfo", "cudaMemcpy", "cudaStream",
                           "cudaEventCreate", "cudaEventSync"})
    fail_each(call, "or use --device cpu", false);
}

TEST_F(Faults, PiecesSpreadOverTheGpus) {
  EXPECT_EQ(refusal({.devices = 2}), "no error");
  for (const int gpu : {0, 1}) EXPECT_GT(shim::launches(gpu), 0);
  for (long k = 1; k <= 6; ++k)
    EXPECT_PRED2(has, refusal({.devices = 2, .failing = "cudaLaunch", .fail_at = k}), "CUDA error 719");
  ASSERT_EQ(notes({.devices = 2, .failing = "cudaLaunch"}), "");
  const long last = shim::failing_calls();
  EXPECT_PRED2(has, notes({.devices = 2, .failing = "cudaLaunch", .fail_at = 1}), "going on without it");
  EXPECT_PRED2(has, notes({.devices = 2, .failing = "cudaLaunch", .fail_at = last}), "going on with the CPU");
}

TEST_F(Faults, AGpuThatAnotherProcessHoldsIsPassedOverUnlessNamed) {
  const shim::Machine machine{.devices = 2, .busy = 0};
  EXPECT_EQ(refusal(machine), "no error");
  const std::string said = notes(machine);
  for (const char* part : {"GPU 0", "the process that holds", "going on without it"})
    EXPECT_PRED2(has, said, part);
  EXPECT_EQ(description_, "cuda:1 (CPU shim)");
  EXPECT_THROW(Devices({.kind = DeviceKind::cuda, .gpus = {1, 0}}), RunError);
  EXPECT_PRED2(has, refusal({.busy = 0}), "the process that holds");
}

/// The real command line, linked against a shim that changes one bit of the first results.
Outcome run_corrupted(const std::string& arguments) {
  return run_shell("POLYBATCH_SHIM_CORRUPT=1 polybatch_shim " + arguments);
}

TEST(Verification, CatchesAWrongGcd) {
  const std::string command = "gcd -e 'x^4 + 1; x^3 + 1' --device cuda --verify ";
  EXPECT_EQ(run_shell("polybatch_shim " + command + "all").out, "x + 1\n");
  EXPECT_EQ(run_corrupted(command + "none").out, "1\n");
  for (const char* mode : {"all", "sample"}) {
    const Outcome outcome = run_corrupted(command + mode);
    EXPECT_EQ(outcome.status, 3);
    EXPECT_EQ(outcome.out, "");
    for (const char* part : {"x^4 + 1", "x^3 + 1", "x + 1\n", " 1\n"}) EXPECT_PRED2(has, outcome.err, part);
  }
}

TEST(Verification, CatchesAWrongSearchResult) {
  const std::string command = "search -n 8 --device cuda --verify ";
  const std::string wrong = lines_of(run_corrupted(command + "none").out).at(0);
  EXPECT_EQ(lines_of(run_shell("polybatch_shim " + command + "all").out).at(0), "x^8 + x^4 + x^3 + x^2 + 1");
  const Outcome outcome = run_corrupted(command + "all");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_EQ(outcome.out, "");
  for (const std::string& part : {"GPU: " + wrong, std::string("CPU: x^8 + x^4 + x^3 + x^2 + 1")})
    EXPECT_PRED2(has, outcome.err, part);
}

TEST(Verification, CatchesACrcThatWasWronglyRejected) {
  const std::string command =
      "search -n 16 --any --distance 5 --length 108 --from koopman --start 0xbaad --stop 0xbaae --to koopman "
      "--device cuda";
  EXPECT_EQ(run_shell("polybatch_shim " + command).out, "0xbaad\n");
  const Outcome outcome = run_corrupted(command);
  EXPECT_EQ(outcome.status, 3);
  EXPECT_PRED2(has, outcome.err, "0xbaad in Koopman's notation\n  GPU: rejects it");
}

}  // namespace
}  // namespace polybatch::testing
