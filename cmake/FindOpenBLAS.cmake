# Defines fdipa::OpenBLAS. No header is needed: linalg/blas.hpp declares the few routines in use.
find_library(OpenBLAS_LIBRARY openblas)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(OpenBLAS REQUIRED_VARS OpenBLAS_LIBRARY NAME_MISMATCHED)

if(OpenBLAS_FOUND AND NOT TARGET fdipa::OpenBLAS)
  add_library(fdipa::OpenBLAS INTERFACE IMPORTED)
  target_link_libraries(fdipa::OpenBLAS INTERFACE ${OpenBLAS_LIBRARY})
endif()
