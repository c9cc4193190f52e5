cmake_minimum_required(VERSION 3.22)
project(workshop LANGUAGES CXX)

if(NOT TARGET fdipa::fdipa)
  find_package(fdipa 0.1 REQUIRED)
endif()
find_package(Eigen3 REQUIRED NO_MODULE)

add_executable(workshop workshop.cpp)
target_link_libraries(workshop PRIVATE fdipa::fdipa)

add_executable(from_eigen from_eigen.cpp)
target_link_libraries(from_eigen PRIVATE fdipa::fdipa Eigen3::Eigen)

enable_testing()
add_test(NAME workshop COMMAND workshop)
add_test(NAME from_eigen COMMAND from_eigen)
set_tests_properties(workshop PROPERTIES
  PASS_REGULAR_EXPRESSION "^profit 2200; one more hour is worth 15\nwith four more hours, 2260\n$")
set_tests_properties(from_eigen PROPERTIES PASS_REGULAR_EXPRESSION "^nearest: .0.50, 1.50.\n$")
