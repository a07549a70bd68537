target_sources(libtvmod PRIVATE error.c names.c number.c output_file.c quantile.c ratio.c
                                sized.c team.c text_file.c utf8.c version.c)
