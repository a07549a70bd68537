tvmod_tests(test_chips.c test_controller.c test_random.c test_text_file.c
            test_captures.py test_decode.py test_limits.py test_live.py test_on_air.py
            test_timing.py)

# A driver that knows nothing of tvmod, to run under the shim. Fortified, as Debian's programs are.
add_executable(plain_driver plain_driver.c)
target_compile_options(plain_driver PRIVATE -O2 -U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2)
target_link_libraries(plain_driver PRIVATE Threads::Threads)
