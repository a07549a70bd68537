target_sources(libtvmod PRIVATE
  burst.c chroma.c identify.c line_filter.c line_search.c lookahead.c reception.c scanner.c screen.c
  search.c sound.c splitter.c survey.c tape.c tuner.c viewing.c)
