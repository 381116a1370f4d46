target_sources(polybatch PRIVATE
  audit.cpp candidates.cpp checkpoint.cpp crc_audit.cpp crc_filter.cpp finder.cpp formulas.cpp journal.cpp
  numbers.cpp options.cpp pacer.cpp plan.cpp prefilter.cpp
  reciprocal.cpp result_bitmap.cpp search.cpp shuffle.cpp space.cpp local_workers.cpp)
