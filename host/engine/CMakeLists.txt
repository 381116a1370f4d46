target_sources(polybatch PRIVATE
  arithmetic.cpp background.cpp balance.cpp batch_work.cpp crossover.cpp device_batches.cpp devices.cpp
  dispatcher.cpp engine.cpp generators.cpp gpu_start.cpp known_answers.cpp multiplier.cpp properties.cpp search_work.cpp
  sift_work.cpp one_by_one.cpp trial_plan.cpp)
target_sources(polybatch PRIVATE
  checked_ring.cpp conjugates.cpp long_arithmetic.cpp long_irreducibility.cpp long_ring.cpp)
