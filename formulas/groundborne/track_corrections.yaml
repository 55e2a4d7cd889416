calcgraph: 1
title: Corrections for the tunnel and for turnouts
description: >
  A heavy structure passes less vibration to the ground than a bored tunnel, and wheels that cross a turnout make
  more than they do on plain line.

references:
  scl: MTR Corporation, Shatin to Central Link (Hung Hom to Admiralty) Environmental Impact Assessment, chapter 10
  fta: US Federal Transit Administration, Transit Noise and Vibration Impact Assessment, May 2006

axes:
  structure: [bored tunnel, cut and cover, station]
  trackwork: [plain line, inclined turnout, level turnout]

inputs:
  tunnel: {title: Structure beside the receiver, one_of: structure}
  turnout: {title: Trackwork beside the receiver, one_of: trackwork}
  TCF_type:
    title: Tunnel coupling factor of each structure
    over: structure
    unit: dB
    default: {bored tunnel: 0, cut and cover: -3, station: -5}
    source: scl
  TOC_type:
    title: Turnout and crossover factor of each trackwork
    over: trackwork
    unit: dB
    default: {plain line: 0, inclined turnout: 5, level turnout: 10}
    min: 0 dB
    source: scl

formulas:
  TCF:
    title: Tunnel coupling factor
    symbol: TCF
    expr: TCF_type[structure = tunnel]
    unit: dB
    decimals: 0
    source: fta
  TOC:
    title: Turnout and crossover factor
    symbol: TOC
    expr: TOC_type[trackwork = turnout]
    unit: dB
    decimals: 0
    source: fta

examples:
  - title: A level turnout in a station, paragraphs 10.42 and 10.43
    source: scl
    with: {tunnel: station, turnout: level turnout}
    expect: {TCF: -5 dB, TOC: 10 dB}
