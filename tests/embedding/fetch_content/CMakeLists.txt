# A project in C alone that fetches fdipa, with the C example and the C++ examples beneath it.
cmake_minimum_required(VERSION 3.22)
project(host LANGUAGES C)

get_filename_component(checkout ../../.. ABSOLUTE)

option(HOST_WANTS_TESTS "Add the tests of fdipa too" OFF)
if(HOST_WANTS_TESTS)
  set(FDIPA_BUILD_TESTS ON)
endif()
enable_testing()

include(FetchContent)
FetchContent_Declare(fdipa SOURCE_DIR ${checkout})
FetchContent_MakeAvailable(fdipa)

if(CMAKE_BUILD_TYPE OR TARGET fdipa_command OR (TARGET fdipa_test_support AND NOT HOST_WANTS_TESTS))
  message(FATAL_ERROR "fdipa changed the host's build type, or added more than its library")
endif()

add_subdirectory(${checkout}/examples/c c)
add_subdirectory(${checkout}/examples/cpp cpp)
