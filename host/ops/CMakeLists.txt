file(GLOB rows CONFIGURE_DEPENDS table/*.cpp)
target_sources(polybatch PRIVATE draws.cpp estimates.cpp evaluator.cpp identities.cpp periods.cpp results.cpp unit_orders.cpp verifier.cpp ${rows})
