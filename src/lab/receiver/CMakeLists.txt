target_sources(libtvmod PRIVATE burst.c chroma.c feed.c identify.c line_filter.c line_search.c
                                painter.c reception.c scanner.c search.c sound.c splitter.c survey.c tape.c
                                tuner.c viewing.c)
