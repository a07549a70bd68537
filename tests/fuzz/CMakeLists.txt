# One program holds every target. scripts/fuzz builds it with libFuzzer; any other build replays the
# seeds, among which is each input that ever broke a parser.
add_executable(fuzz_targets captions.c config.c fuzz.c manifest.c model.c playlist.c recording.c
               socket.c targets.c tbc.c teletext.c traffic.c value.c)

# As an archive, the program's objects give the configuration parser without a second main.
add_library(tvmod_commands STATIC $<FILTER:$<TARGET_OBJECTS:tvmod>,EXCLUDE,/main\\.c\\.o$>)
set_target_properties(tvmod_commands PROPERTIES LINKER_LANGUAGE C)
add_dependencies(tvmod_commands tvmod)
target_link_libraries(fuzz_targets PRIVATE tvmod_commands $<TARGET_PROPERTY:tvmod,LINK_LIBRARIES>)

if(TVMOD_SANITIZE MATCHES fuzzer)
  target_link_options(fuzz_targets PRIVATE -fsanitize=fuzzer)
  set_source_files_properties(${PROJECT_SOURCE_DIR}/src/base/text_file.c TARGET_DIRECTORY libtvmod
                              PROPERTIES COMPILE_DEFINITIONS TVMOD_LONGEST_LINE_BYTES=3000)
  return()
endif()
target_sources(fuzz_targets PRIVATE replay.c)
file(GLOB targets CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/seeds seeds/*)
foreach(target ${targets})
  file(GLOB seeds CONFIGURE_DEPENDS seeds/${target}/*)
  add_test(NAME fuzz.${target} COMMAND fuzz_targets --target=${target} ${seeds})
endforeach()
