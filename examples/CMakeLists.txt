# Builds the examples against an installed libtvmod:
#   cmake -S examples -B examples-build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build examples-build
cmake_minimum_required(VERSION 3.18)
project(tvmod_examples LANGUAGES C)
find_package(tvmod 1 REQUIRED)

foreach(example frames chip)
  add_executable(${example} ${example}.c)
  target_link_libraries(${example} PRIVATE tvmod::tvmod m)
endforeach()
