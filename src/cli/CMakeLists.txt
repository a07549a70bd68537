file(GLOB_RECURSE commands CONFIGURE_DEPENDS *.c)
target_sources(tvmod PRIVATE ${commands})
