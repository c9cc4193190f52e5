// For a Catch2 2 that was packaged without its library.
#define CATCH_CONFIG_MAIN
#include <catch2/catch.hpp>
