# The project's own compiler settings, which do not spread to those who link it.
function(fdipa_configure_target target)
  target_compile_features(${target} PRIVATE cxx_std_20)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                                           -fopenmp-simd -fno-math-errno -fno-trapping-math)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    if(CMAKE_UNITY_BUILD)  # GCC takes each included source for a header.
      target_compile_options(${target} PRIVATE -Wno-subobject-linkage)
    endif()
    if(CMAKE_CXX_COMPILER_VERSION MATCHES "^12" AND CMAKE_CXX_FLAGS_RELEASE MATCHES "-O3")
      target_compile_options(${target} PRIVATE -Wno-restrict)  # A false alarm on "text" + string.
    endif()
  endif()
  if(FDIPA_WARNINGS_AS_ERRORS)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  if(FDIPA_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${FDIPA_SANITIZE} -fno-sanitize-recover=all
                                             -fno-omit-frame-pointer)
    target_link_options(${target} PUBLIC -fsanitize=${FDIPA_SANITIZE})
  endif()
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON
                                             CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
endfunction()

# One source folder as the target fdipa_<name>. USES names the layers beneath it; LINKS the outside
# libraries that it needs at run time; HEADERS those that it needs only to compile.
function(fdipa_add_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" "SOURCES;USES;LINKS;HEADERS")
  add_library(fdipa_${name} STATIC EXCLUDE_FROM_ALL ${layer_SOURCES})
  fdipa_configure_target(fdipa_${name})
  target_include_directories(fdipa_${name} PUBLIC ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
  list(TRANSFORM layer_USES PREPEND fdipa_)
  target_link_libraries(fdipa_${name} PUBLIC ${layer_USES} PRIVATE fmt::fmt ${layer_LINKS} ${layer_HEADERS})
  set_property(GLOBAL APPEND PROPERTY FDIPA_LAYERS fdipa_${name})
  set_property(GLOBAL APPEND PROPERTY FDIPA_LINKS fmt::fmt ${layer_LINKS})
endfunction()

# The library that users link: every layer's objects behind the public headers.
function(fdipa_add_library)
  get_property(layers GLOBAL PROPERTY FDIPA_LAYERS)
  get_property(links GLOBAL PROPERTY FDIPA_LINKS)
  list(REMOVE_DUPLICATES links)
  add_library(fdipa)
  add_library(fdipa::fdipa ALIAS fdipa)
  foreach(layer IN LISTS layers)
    target_sources(fdipa PRIVATE $<TARGET_OBJECTS:${layer}>)
  endforeach()
  add_dependencies(fdipa ${layers})
  fdipa_configure_target(fdipa)
  set_target_properties(fdipa PROPERTIES LINKER_LANGUAGE CXX VERSION ${PROJECT_VERSION}
                                         SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  target_include_directories(fdipa PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(fdipa PRIVATE ${links})

  # A project in C alone knows no C++ features, and links with a driver that adds no C++ runtime.
  target_compile_features(fdipa INTERFACE $<$<BOOL:$<CXX_COMPILER_ID>>:cxx_std_20>)
  if(NOT BUILD_SHARED_LIBS)
    foreach(runtime IN LISTS FDIPA_CXX_RUNTIME)
      target_link_libraries(fdipa INTERFACE $<$<LINK_LANGUAGE:C>:${runtime}>)
    endforeach()
  elseif(NOT APPLE)
    # Hidden visibility does not reach the standard library's templates.
    target_link_options(fdipa PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
  endif()
endfunction()
