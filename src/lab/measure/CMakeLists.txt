target_sources(libtvmod PRIVATE
  # Running the meters, and keeping what they read
  catalogue.c measure.c measurement.c meters.c results.c
  # Averaged lines, and the test signals on them
  bars.c blanking.c levels.c pictures.c pulses.c response.c stack.c stairs.c test_line.c treads.c
  # Timing, noise and spectra
  mute.c narrow_line.c noise.c sidebands.c spectra.c timing.c
  # Sound
  audio.c quasi_peak.c soundtrack.c)
