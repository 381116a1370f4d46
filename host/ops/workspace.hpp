// What the functions behind an operation work with, and the ways in which they write a result.
#pragma once
#include "host/engine/engine.hpp"
#include "host/ops/operation.hpp"

namespace polybatch {

struct Workspace {
  Field field;
  GroupOrders& groups;
  Engine engine;
  // Scratch space that keeps its memory from batch to batch.
  PolyList polys = {};
  std::vector<Verdict> verdicts = {};
  std::vector<Word> words = {};
};

/// Replaces `operands` with those of one record.
void gather(const Records& records, std::size_t record, std::vector<PolyView>& operands);

void append(Results& results, PolyView f);
void append(Results& results, std::span<const Poly> polys);
/// Appends `root:multiplicity` for these factors, those of degree 1 among them.
void append_roots(Results& results, Field field, const std::vector<Factor>& factors);

/// Rejects the next record, whose result would be a polynomial past the degree limit.
void reject_too_large(Results& results);
/// Rejects the next record, which asks for the roots of 0.
void reject_roots_of_zero(Results& results);
bool product_is_too_large(Field field, Operands operands);

/// Notes, once for a batch, that an answer hangs on the unfactored part of p^n - 1.
void note_unfactored(Workspace& workspace, std::int64_t n, Results& results);

}  // namespace polybatch
