add_executable(input_pull pull.c)
target_link_libraries(input_pull PRIVATE libtvmod)
target_link_options(input_pull PRIVATE LINKER:--wrap=clock_gettime)
set_target_properties(input_pull PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)

tvmod_tests(test_captions.py test_composite.py test_live.py test_pictures.py test_playlists.py
            test_playout.py test_resizer.c test_sound.py test_timing.py)
