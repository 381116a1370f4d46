target_sources(polybatch PRIVATE
  arithmetic.cpp crossover.cpp devices.cpp dispatcher.cpp engine.cpp known_answers.cpp multiplier.cpp
  properties.cpp singles.cpp trial_plan.cpp)
