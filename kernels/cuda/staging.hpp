// The host's side of each kind of job. The contracts are those of Feeder.
#pragma once
#include "kernels/cuda/feeder.hpp"
#include "kernels/cuda/survivors.hpp"

namespace polybatch::kernels::gpu {

JobPointer stage_batch(Feeder& feeder, const Batch& batch, const u32* narrow);
JobPointer stage_candidates(Feeder& feeder, const Candidates& candidates, std::span<const Trial> trials,
                            bool screen);
JobPointer stage_window(Feeder& feeder, const Window& window, std::span<const Trial> trials, bool listed);
JobPointer stage_blocks(Feeder& feeder, std::shared_ptr<const GeneratorTables> tables, u64 first, u64 count,
                        bool listed);
JobPointer stage_blocks(Feeder& feeder, std::shared_ptr<const OddGeneratorTables> tables, u64 first,
                        u64 count, bool listed);

int sieve_depth_for(PieceSize piece, u64 p, int degree, u64 count);

}  // namespace polybatch::kernels::gpu
