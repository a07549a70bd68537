target_sources(libtvmod PRIVATE
  ahead.c bytes.c captions.c context.c entries.c entry.c feed.c input.c manifest.c pace.c
  playlist.c programme.c side_files.c slice.c tones.c
  composite/cvbs.c composite/line_rate.c composite/tbc.c composite/tbc_json.c
  media/canvas.c media/container.c media/converter.c media/decoder.c media/demux.c media/geometry.c
  media/media.c media/orientation.c media/picture_track.c media/resize_kernels.c media/resizer.c
  media/scaler.c media/sound_track.c media/taps.c media/timeline.c media/tone_map.c)
