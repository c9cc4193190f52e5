# A project in C alone that fetches fdipa, with the C example and the C++ examples beneath it.
cmake_minimum_required(VERSION 3.22)
project(host LANGUAGES C)

get_filename_component(checkout ../../.. ABSOLUTE)

include(FetchContent)
FetchContent_Declare(fdipa SOURCE_DIR ${checkout})
FetchContent_MakeAvailable(fdipa)

if(CMAKE_BUILD_TYPE OR TARGET fdipa_command OR TARGET fdipa_test_support)
  message(FATAL_ERROR "fdipa changed the host's build type, or added more than its library")
endif()

enable_testing()
add_subdirectory(${checkout}/examples/c c)
add_subdirectory(${checkout}/examples/cpp cpp)
