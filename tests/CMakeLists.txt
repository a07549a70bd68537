pkg_check_modules(CMOCKA IMPORTED_TARGET cmocka)
if(NOT CMOCKA_FOUND)
  message(FATAL_ERROR "The tests need cmocka and more, which scripts/test installs.")
endif()

# The system's interpreter comes first: it is the one that sees Debian's numpy and smbus.
find_program(TEST_PYTHON python3 HINTS /usr/bin)

set(test_environment
    TVMOD=$<TARGET_FILE:tvmod> TVMOD_BUILD=${PROJECT_BINARY_DIR}
    PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR} PYTHONDONTWRITEBYTECODE=1 OPENBLAS_NUM_THREADS=1)

set(timeout_s 300)
if(TVMOD_SANITIZE)
  set(timeout_s 900)
endif()

# tvmod_tests(FILE...): each test_NAME.c is a cmocka program, each test_NAME.py a unittest module.
# The test is called FOLDER.NAME, and a C test's target FOLDER_NAME.
function(tvmod_tests)
  get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  foreach(file ${ARGN})
    string(REGEX REPLACE "^test_(.*)\\.(c|py)$" "\\1" name ${file})
    if(file MATCHES "\\.c$")
      add_executable(${folder}_${name} ${file})
      target_link_libraries(${folder}_${name} PRIVATE libtvmod PkgConfig::CMOCKA)
      set(command ${folder}_${name})
    else()
      set(command ${TEST_PYTHON} -m unittest ${file})
    endif()
    add_test(NAME ${folder}.${name} COMMAND ${command} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(${folder}.${name} PROPERTIES ENVIRONMENT "${test_environment}"
                                                      TIMEOUT ${timeout_s})
  endforeach()
endfunction()

file(GLOB areas CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(area ${areas})
  get_filename_component(area ${area} DIRECTORY)
  add_subdirectory(${area})
endforeach()
