set(install_hint "On Debian or Ubuntu, scripts/install-packages installs all that the build needs.")

find_package(Threads REQUIRED)
find_package(Iconv REQUIRED)
find_package(PkgConfig)
if(NOT PKG_CONFIG_FOUND)
  message(FATAL_ERROR "pkg-config is missing. ${install_hint}")
endif()

set(modules fftw3f SoapySDR>=0.8 jansson inih libavformat libavcodec libavutil libswscale libswresample)
pkg_check_modules(LIBRARIES IMPORTED_TARGET ${modules})
find_library(LIQUID_LIBRARY liquid) # It ships no pkg-config file.
find_path(LIQUID_HEADERS liquid/liquid.h)
find_library(FFTW_THREADS_LIBRARY fftw3f_threads) # For the planner's lock.
if(NOT LIBRARIES_FOUND OR NOT LIQUID_LIBRARY OR NOT LIQUID_HEADERS OR NOT FFTW_THREADS_LIBRARY)
  message(FATAL_ERROR "tvmod needs liquid-dsp and ${modules}. ${install_hint}")
endif()

add_library(tvmod_dependencies INTERFACE)
target_include_directories(tvmod_dependencies SYSTEM INTERFACE ${LIQUID_HEADERS})
target_link_libraries(tvmod_dependencies INTERFACE ${FFTW_THREADS_LIBRARY} PkgConfig::LIBRARIES
                      ${LIQUID_LIBRARY} Iconv::Iconv Threads::Threads ${CMAKE_DL_LIBS} m)
