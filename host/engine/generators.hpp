// The tables of the unordered generators, for one thread. Each stands on the least primitive polynomial of
// its degree, and all threads share the latest.
#pragma once
#include <memory>

#include "host/core/field.hpp"
#include "host/core/group_order.hpp"
#include "kernels/generator_tables.hpp"
#include "kernels/odd_generator_tables.hpp"

namespace polybatch {

/// A reference that it returns is valid until the next call.
class Generators {
 public:
  const std::shared_ptr<const kernels::GeneratorTables>& binary(int degree, const GroupOrder& group);
  const std::shared_ptr<const kernels::OddGeneratorTables>& odd(Field field, int degree,
                                                                const GroupOrder& group, bool primitive);

 private:
  std::shared_ptr<const kernels::GeneratorTables> binary_;
  std::shared_ptr<const kernels::OddGeneratorTables> odd_;
};

}  // namespace polybatch
