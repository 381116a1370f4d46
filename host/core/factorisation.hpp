// A polynomial as a product: the public Factorisation, beside the words that it is made of.
#pragma once
#include <algorithm>

#include "host/core/poly.hpp"
#include "polybatch/operations.hpp"
