cmake_minimum_required(VERSION 3.22)
project(workshop LANGUAGES C)

if(NOT TARGET fdipa::fdipa)
  find_package(fdipa 0.1 REQUIRED)
endif()

add_executable(workshop_c workshop.c)
target_link_libraries(workshop_c PRIVATE fdipa::fdipa)

enable_testing()
add_test(NAME workshop_c COMMAND workshop_c)
set_tests_properties(workshop_c PROPERTIES PASS_REGULAR_EXPRESSION "^20 tables and 60 chairs earn 2200\n$")
