cmake_minimum_required(VERSION 3.18)
file(STRINGS include/tvmod/common.h version REGEX "^#define TVMOD_VERSION_")
string(REGEX MATCHALL "[0-9]+" version "${version}")
list(JOIN version . version)
project(tvmod VERSION ${version} DESCRIPTION "Software analogue-TV RF modulator" LANGUAGES C)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
option(TVMOD_WERROR "Treat warnings as errors" OFF)
option(TVMOD_TESTS "Build the tests" OFF)
set(TVMOD_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

set_property(DIRECTORY PROPERTY CMAKE_CONFIGURE_DEPENDS include/tvmod/common.h)
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_definitions(_GNU_SOURCE _FILE_OFFSET_BITS=64)
add_compile_options(-Wall -Wextra -Wshadow -Wvla -Wformat=2 -fno-math-errno
                    $<$<COMPILE_LANGUAGE:C>:-Wmissing-prototypes>)
if(TVMOD_WERROR)
  add_compile_options(-Werror)
endif()
if(TVMOD_SANITIZE)
  add_compile_options(-fsanitize=${TVMOD_SANITIZE} -fno-sanitize-recover=all -g)
  add_link_options(-fsanitize=${TVMOD_SANITIZE})
endif()

include(cmake/Dependencies.cmake)

# Each folder adds its own files to the library or the program. The program and the tests link the
# library statically; packaging/ makes the shared one from the same objects.
add_library(libtvmod STATIC)
set_target_properties(libtvmod PROPERTIES OUTPUT_NAME tvmod)
target_include_directories(libtvmod PUBLIC include ${PROJECT_SOURCE_DIR})
target_compile_definitions(libtvmod PRIVATE TVMOD_VERSION="${PROJECT_VERSION}")
target_link_libraries(libtvmod PUBLIC tvmod_dependencies)
add_executable(tvmod)
target_link_libraries(tvmod PRIVATE libtvmod)

foreach(folder src/base src/standards dsp test_signals frontends src/vbi src/video src/sound
               src/faults src/rf src/io src/lab src/cli bench)
  add_subdirectory(${folder})
endforeach()

add_subdirectory(packaging)

if(TVMOD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
