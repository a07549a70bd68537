target_sources(libtvmod PRIVATE capture.c decode.c radio_input.c recording.c sigmf_header.c
                                wav_header.c png.c)
