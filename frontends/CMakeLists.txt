target_sources(libtvmod PRIVATE
  # The chips
  bus.c chip.c kcr102p.c mc44.c mc44353.c mc44x373.c part.c
  # Scripts and captures
  bus_pirate.c reader.c saleae.c scan.c script.c sigrok.c slave.c spool.c table.c traffic_file.c
  vcd.c
  # The socket
  client.c live_bus.c sender.c server.c socket_path.c
  # Playing and explaining
  controller.c decoder.c phrase.c player.c warning_filter.c)

# `tvmod i2c exec` looks for the shim beside the program, and then where it is installed. It goes
# into other people's programs, which have no sanitizer runtime.
include(GNUInstallDirs)
add_library(tvmod-i2c MODULE shim/adapter.c shim/preload.c client.c socket_path.c)
target_include_directories(tvmod-i2c PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_compile_options(tvmod-i2c PRIVATE -fno-sanitize=all)
target_link_options(tvmod-i2c PRIVATE -fno-sanitize=all)
target_link_libraries(tvmod-i2c PRIVATE ${CMAKE_DL_LIBS})
set_target_properties(tvmod-i2c PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
install(TARGETS tvmod-i2c DESTINATION ${CMAKE_INSTALL_LIBDIR}/tvmod)

file(RELATIVE_PATH shim_folder ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/tvmod)
target_compile_definitions(tvmod PRIVATE TVMOD_SHIM_NAME="$<TARGET_FILE_NAME:tvmod-i2c>"
                                         TVMOD_SHIM_FOLDER="${shim_folder}")
add_dependencies(tvmod tvmod-i2c)
