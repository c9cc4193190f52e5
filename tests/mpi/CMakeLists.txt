if(NOT TARGET fdipa_mpi_command)
  return()
endif()
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

# Open MPI's settings for a few ranks on one busy machine, perhaps as root, without any network.
set(one_machine
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
  OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_pml=ob1
  OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_single_copy_mechanism=none OMPI_MCA_oob_tcp_if_include=lo
  OMPI_MCA_plm=isolated OMPI_MCA_odls_base_sigkill_timeout=0)

add_executable(mpi_test system_test.cpp)
fdipa_configure_target(mpi_test)
target_compile_options(mpi_test PRIVATE -O0)
target_link_libraries(mpi_test PRIVATE fdipa_test_support fdipa_mpi)
foreach(ranks 1 3)
  add_test(NAME mpi_${ranks} COMMAND ${MPIEXEC_EXECUTABLE} -n ${ranks} $<TARGET_FILE:mpi_test>)
endforeach()
add_test(NAME mpi_jobs COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/jobs.py ${MPIEXEC_EXECUTABLE}
                               $<TARGET_FILE:fdipa_mpi_command> $<TARGET_FILE:fdipa_command>)
set_tests_properties(mpi_1 mpi_3 mpi_jobs PROPERTIES ENVIRONMENT "${one_machine}" TIMEOUT 600)
fdipa_run_optimised(mpi_test mpi_1 mpi_3 mpi_jobs)
