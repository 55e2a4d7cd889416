calcgraph: 1
title: Ground-borne noise of the Shatin to Central Link
description: >
  Ground-borne noise at seven receivers between Hung Hom and Admiralty, from tunnelling and from trains. Part A checks
  what follows from the levels that the published assessment reports. Part B runs its prediction method on made-up
  spectra, because the chapter prints none. The results of Part B are illustrative and are not the assessment's.

references:
  scl: MTR Corporation, Shatin to Central Link (Hung Hom to Admiralty) Environmental Impact Assessment, chapter 10
  works_memoranda: >-
    Hong Kong Environmental Protection Department, Technical Memoranda on the Environmental Impact Assessment Process
    and on Noise from Construction Work other than Percussive Piling
  trains_memorandum: >-
    Hong Kong Environmental Protection Department, Technical Memorandum for the Assessment of Noise from Places other
    than Domestic Premises, Public Places or Construction Sites

axes:
  receiver: [HH9, CH2, CH3, EX2, EX3, EX4, AD4]
  land_use: [domestic, educational]
  works_period: {title: Period of work, labels: [day, examination, evening, night]}
  period: [day, night]
  end: {title: End of the range, labels: [lowest, highest]}
  ground: [soil, rock]
  trackform: [direct, Type 1, Type 2, Type 3]
  octave: {title: Octave band, symbol: f, unit: Hz, labels: [16, 31.5, 63, 125, 250, 500]}
  band:
    title: One-third octave band
    symbol: f
    unit: Hz
    labels: [20, 25, 31.5, 40, 50, 63, 80, 100, 125, 160, 200, 250, 315, 400, 500]
  distance: {unit: m, labels: [10, 20, 40, 80, 160]}

tables:
  site:
    title: Receivers
    file: receivers.csv
    axis: receiver
    source: Chapter 10, Tables 10.3, 10.4 and 10.8
    note: HH9 is HH9b in the tables for operation. Ground and depth are those of the shallower track.
    columns:
      name: {title: Name}
      kind: {header: land use, title: Land use, one_of: land_use}
      medium: {header: ground, title: Ground, one_of: ground}
      depth: {title: Track depth, symbol: d}
  reported:
    title: Levels that the chapter reports
    file: reported_levels.csv
    axis: receiver
    source: Chapter 10, Tables 10.9 and 10.11
    note: Equivalent levels over 30 minutes, by day. The plant level at HH9 is the top of a range.
    columns:
      TBM: {title: Tunnel boring machine, symbol: L_TBM, rounded: true}
      PME: {title: Plant, symbol: L_PME, rounded: true}
      trains: {title: "Trains, as a figure", symbol: L_figure, rounded: true}
      below: {header: trains below, title: "Trains, as a bound", symbol: L_bound}
  offset:
    title: Horizontal distance to the works
    file: work_distances.csv
    axis: receiver
    source: Chapter 10, Table 10.3
    columns:
      TBM: {title: To the tunnel boring machine, symbol: s_TBM}
      PME: {title: To the plant, symbol: s_PME}
  measured:
    title: Reference vibration of the plant
    file: plant.csv
    axis: plant
    source: Chapter 10, Table 10.5
    columns:
      rms: {title: "Velocity, rms", symbol: v_rms}
      peak: {title: Peak particle velocity, symbol: v_peak}
      R: {header: distance, title: Measured at, symbol: R_m}
  building:
    title: Paths into the buildings
    file: illustrative_buildings.csv
    axis: receiver
    source: Made up
    illustrative: true
    columns:
      R_soil: {header: soil path, title: Path in soil, symbol: R_soil}
      floors: {title: Floors climbed, symbol: n_floor}
      neighbours: {title: Level from other sites, symbol: L_other}
  octaves:
    title: Spectra of the works
    file: illustrative_octaves.csv
    axis: octave
    source: Made up, in place of Appendices 10.1 and 10.6
    illustrative: true
    columns:
      TBM: {title: Tunnel boring machine at the reference distance, symbol: "L_{v,TBM}"}
      shape: {title: Shape of the plant's spectrum, symbol: S}
  line:
    title: The railway beside each receiver
    file: illustrative_track.csv
    axis: receiver
    source: Made up, within the speeds and trackforms of paragraphs 10.39 and 10.41
    illustrative: true
    columns:
      setback: {title: Setback, symbol: s}
      speed: {title: Speed, symbol: V}
      tunnel: {title: Structure, one_of: structure}
      turnout: {title: Trackwork, one_of: trackwork}
      laid: {header: trackform, title: Trackform, one_of: trackform}
  spectra:
    title: Spectra of the train and the buildings
    file: illustrative_bands.csv
    axis: band
    source: Made up, in place of Appendices 10.2 and 10.5
    illustrative: true
    columns:
      FDL: {title: Measured force density level, symbol: FDL_ref}
      BVR: {title: Building resonance, symbol: BVR}
  TIL:
    title: Trackform insertion loss
    file: illustrative_insertion_loss.csv
    axis: band
    across: trackform
    unit: dB
    source: Made up
    illustrative: true

inputs:
  ANL_works:
    title: Acceptable level of airborne noise from construction
    over: [land_use, works_period]
    unit: dB(A)
    value:
      domestic: {day: 75, examination: 75, evening: 65, night: 50}
      educational: {day: 70, examination: 65, evening: 65, night: N/A}
    source: scl, the criteria of Table 10.1 plus the 10 dB of paragraphs 10.3 and 10.4
    note: For Area Sensitivity Rating B. Evening includes the daytime of Sundays and holidays.
  ANL_trains:
    title: Acceptable level of airborne noise from the railway
    over: [land_use, period]
    unit: dB(A)
    value:
      domestic: {day: 65, night: 55}
      educational: {day: 65, night: N/A}
    source: scl, the criteria of Table 10.2 plus the 10 dB of paragraph 10.7
    note: Day includes the evening, to 23:00.
  service:
    title: Trains in each direction
    symbol: n
    over: period
    value: {day: 30 1/h, night: 24 1/h}
    source: Chapter 10, note to Table 10.11
  hours:
    title: Length of the period
    symbol: T_p
    over: period
    value: {day: 16 h, night: 8 h}
    source: Chapter 10, Table 10.2
  L_PME_low:
    title: Plant at HH9, bottom of the reported range
    value: 41 dB(A)
    rounded: true
    source: Chapter 10, Table 10.9
  L_landfall:
    title: Reported level at HH9 with the works of the Mong Kok East section
    over: end
    value: {lowest: 43 dB(A), highest: 49 dB(A)}
    rounded: true
    source: Chapter 10, Table 10.10
  L_SIL:
    title: South Island Line (East) at AD4
    value: 16 dB(A)
    rounded: true
    source: Chapter 10, Table 10.12
  L_quoted:
    title: Trains at EX4 by day, as quoted in the text
    value: 27 dB(A)
    source: Chapter 10, paragraph 10.61
  L_peak:
    title: Bound on the maximum level of trains at EX4
    symbol: L_{max,EX4}
    value: 25 dB(A)
    source: Chapter 10, paragraph 10.58
  R_0:
    title: Reference distance
    value: 5.5 m
    source: Chapter 10, Table 10.5
  k:
    title: Loss for each tenfold distance
    value: 20 dB
    source: Assumed, for spherical spreading
  R_rock:
    title: Damped path in rock
    value: 0 m
    source: Chapter 10, paragraph 10.30
  l:
    title: Train length
    value: 200 m
    source: Made up
    illustrative: true
  PSR:
    title: Point source response
    over: [ground, distance, band]
    unit: dB re 1 (uin/s)/(lbf)
    source: Made up, in place of Appendix 10.3
    illustrative: true
    value:
      soil:
        10: [2, 2, 3, 3, 3, 2, 2, 0, -1, -3, -5, -7, -10, -13, -16]
        20: [-5, -4, -4, -4, -4, -4, -5, -7, -8, -11, -13, -16, -20, -24, -28]
        40: [-11, -11, -10, -10, -11, -12, -13, -15, -17, -21, -24, -28, -33, -39, -46]
        80: [-18, -18, -18, -18, -19, -21, -23, -26, -29, -34, -40, -46, -54, -65, -76]
        160: [-26, -26, -27, -28, -30, -33, -37, -42, -48, -56, -65, -76, -91, -109, -130]
      rock:
        10: [-16, -15, -14, -13, -12, -11, -11, -11, -11, -11, -12, -13, -13, -15, -16]
        20: [-22, -21, -20, -19, -18, -18, -17, -17, -17, -18, -18, -19, -20, -21, -23]
        40: [-28, -27, -26, -25, -24, -24, -24, -24, -24, -24, -25, -26, -27, -29, -31]
        80: [-34, -33, -32, -31, -31, -30, -30, -30, -31, -32, -33, -34, -36, -38, -41]
        160: [-41, -39, -39, -38, -37, -37, -38, -38, -39, -40, -42, -44, -47, -51, -55]

use:
  construction:
    title: Construction
    section: "Part A: construction"
    pack: groundborne/criteria
    with: {ANL: ANL_works, kind: site.kind}
  works:
    title: Reported works
    section: "Part A: construction"
    pack: acoustics/combined_level
    with: {L_1: reported.TBM, L_2: reported.PME}
  works_verdict:
    title: Construction
    section: "Part A: construction"
    pack: acoustics/compliance
    with:
      L: works.L
      L_limit:
        title: Strictest daytime criterion
        symbol: L_strict
        value: min(construction.L_limit[day], construction.L_limit[examination])
  landfall_verdict:
    title: Hung Hom
    section: "Part A: concurrent works at Hung Hom"
    pack: acoustics/compliance
    with:
      L: L_landfall
      L_limit:
        title: Daytime criterion at HH9
        symbol: L_crit
        value: construction.L_limit[HH9, day]
  operation:
    title: Trains
    section: "Part A: trains"
    pack: groundborne/criteria
    with: {ANL: ANL_trains, kind: site.kind}
  trains:
    title: Reported trains
    section: "Part A: trains"
    note: Where the chapter reports only a bound, the level is that bound and the margin is the least that it can be.
    pack: acoustics/event_rate
    with:
      L_ref:
        title: Daytime level, or its bound
        symbol: L_day
        value: max(reported.trains, reported.below)
      n_ref: service[day]
      n: service
  trains_verdict:
    title: Trains
    section: "Part A: trains"
    pack: acoustics/compliance
    with: {L: trains.L_eq, L_limit: operation.L_limit}
  admiralty:
    title: Admiralty
    section: "Part A: two railways at Admiralty"
    pack: acoustics/cumulative_bounds
    with:
      L_bound: {value: 20 dB(A), title: Bound on this railway at AD4 at night, source: "Chapter 10, Table 10.12"}
      L_known: L_SIL
  admiralty_sum:
    title: Admiralty
    section: "Part A: two railways at Admiralty"
    pack: acoustics/combined_level
    with:
      L_1:
        title: This railway at AD4 at night, from its daytime level
        symbol: L_SCL
        value: trains.L_eq[AD4, night]
      L_2: L_SIL
  admiralty_verdict:
    title: Admiralty
    section: "Part A: two railways at Admiralty"
    pack: acoustics/compliance
    with:
      L: admiralty.L_high
      L_limit:
        title: Night criterion at AD4
        symbol: L_night
        value: operation.L_limit[AD4, night]
  fallback:
    title: Contingency
    section: "Part A: contingency trackforms"
    pack: groundborne/contingency_trackforms
    with:
      L: L_trains[day]

  source:
    title: Plant
    section: "Part B: vibration of the plant"
    pack: groundborne/plant_vibration
    with: {v_rms: measured.rms, v_peak: measured.peak}
  group:
    title: Plant together
    section: "Part B: vibration of the plant"
    pack: groundborne/multiple_plant
    with:
      band: octave
      L_v: source.L_v
      R_m: measured.R
      R_0: R_0
      k: k
      number: {value: 1, title: Machines of each kind at work, source: Made up, illustrative: true}
      shape: octaves.shape
  damping:
    title: Damping
    section: "Part B: the path into the building"
    pack: groundborne/damping
    with: {band: octave, R_soil: building.R_soil, R_rock: R_rock}
  foundation:
    title: Foundation
    section: "Part B: the path into the building"
    pack: groundborne/piled_foundation
    with: {band: octave}
  climb:
    title: Floors
    section: "Part B: the path into the building"
    pack: groundborne/floors
    with: {floors: building.floors}
  plant_path:
    title: Plant
    section: "Part B: noise of the plant"
    pack: groundborne/distance
    with: {s: offset.PME, d: site.depth, R_0: R_0, k: k}
  plant_room:
    title: Plant
    section: "Part B: noise of the plant"
    pack: groundborne/construction_noise
    with:
      L_v: group.L_band
      C_dist: plant_path.C_dist
      C_damping: damping.C_damping
      C_building: foundation.C_building
      C_floor: climb.C_floor
      C_multi: group.C_multi
  PME:
    title: Plant
    section: "Part B: noise of the plant"
    pack: acoustics/a_weighted_total
    with: {band: octave, L_p: plant_room.L_p}
  boring_path:
    title: Tunnel boring
    section: "Part B: noise of tunnel boring"
    pack: groundborne/distance
    with: {s: offset.TBM, d: site.depth, R_0: R_0, k: k}
  boring_room:
    title: Tunnel boring
    section: "Part B: noise of tunnel boring"
    pack: groundborne/construction_noise
    with:
      L_v: octaves.TBM
      C_dist: boring_path.C_dist
      C_damping: damping.C_damping
      C_building: foundation.C_building
      C_floor: climb.C_floor
  TBM:
    title: Tunnel boring
    section: "Part B: noise of tunnel boring"
    pack: groundborne/flat_weighting
    with: {band: octave, L_p: boring_room.L_p}
  all_works:
    title: All works
    section: "Part B: all works together"
    pack: acoustics/combined_level
    with: {L_1: TBM.L_A, L_2: PME.L_A}
  all_sites:
    title: All sites
    section: "Part B: all works together"
    pack: groundborne/cumulative_effect
    with: {L_site: all_works.L, L_other: building.neighbours}

  force:
    title: Force density
    section: "Part B: train and track"
    pack: groundborne/force_density
    with:
      FDL_ref: spectra.FDL
      V: line.speed
      V_ref: {value: 60 km/h, source: Made up, illustrative: true}
  track:
    title: Track
    section: "Part B: train and track"
    pack: groundborne/track_corrections
    with: {tunnel: line.tunnel, turnout: line.turnout}
  response:
    title: Ground
    section: "Part B: line source response"
    pack: groundborne/line_source_response
    with: {PSR: PSR, medium: site.medium, s: line.setback, d: site.depth, l: l}
  passby:
    title: Pass-by
    section: "Part B: noise of a passing train"
    pack: groundborne/train_noise
    with:
      FDL: force.FDL
      TIL: TIL
      track: line.laid
      TOC: track.TOC
      TCF: track.TCF
      LSR: response.LSR
      BCF: {value: 0 dB, source: "Chapter 10, paragraph 10.48"}
      BVR: spectra.BVR
      C_floor: climb.C_floor
  half_hour:
    title: 30 minutes
    section: "Part B: equivalent levels of trains"
    pack: acoustics/passby_level
    with:
      L_max: passby.L_max
      l: l
      V: line.speed
      n: service
      directions: {value: 2, source: "Assumed, both as near as the shallower track"}
  whole_day:
    title: 24 hours
    section: "Part B: equivalent levels of trains"
    pack: acoustics/daily_level
    with: {L_eq: half_hour.L_eq, hours: hours}

formulas:
  L_highest:
    title: Highest construction level
    section: "Part A: construction"
    expr: max(works.L over receiver)
    unit: dB(A)
    decimals: 1
  loudest:
    title: Receiver with the highest construction level
    section: "Part A: construction"
    expr: argmax(works.L over receiver)
  least_margin:
    title: Least margin during construction
    symbol: ΔL_min
    section: "Part A: construction"
    expr: min(works_verdict.margin over receiver)
    unit: dB
    decimals: 1
  L_HH9:
    title: Range of the construction level at HH9
    section: "Part A: concurrent works at Hung Hom"
    over: end
    expr:
      lowest: db_sum(reported.TBM[HH9], L_PME_low)
      highest: works.L[HH9]
    unit: dB(A)
    decimals: 1
  L_trains:
    title: Highest level from trains
    section: "Part A: trains"
    expr: max(trains.L_eq over receiver)
    unit: dB(A)
    decimals: 1
  L_stated:
    title: Level over 30 minutes, as stated
    section: "Part B: equivalent levels of trains"
    expr: half_hour.L_eq
    unit: dB(A)
    decimals: 0
    display_floor: 20 dB(A)

checks:
  landfall_adds:
    title: The cumulative level is no less than the project's own
    section: "Part A: concurrent works at Hung Hom"
    expr: L_landfall >= L_HH9
  text_agrees:
    title: The level that paragraph 10.61 quotes for EX4 agrees with Table 10.11
    section: "Part A: trains"
    expr: L_quoted <= trains.L_eq[EX4, day]
    severity: warning
  peak_agrees:
    title: The level that paragraph 10.61 quotes for EX4 is within the maximum of paragraph 10.58
    section: "Part A: trains"
    expr: L_quoted <= L_peak
    severity: warning

published:
  construction.L_use:
    source: Table 10.1
    value:
      domestic: {day: 65, evening: 55, night: 40}
      educational: {day: 60, examination: 55, evening: 55, night: N/A}
  operation.L_use:
    source: Table 10.2
    value:
      domestic: {day: 55, night: 45}
      educational: {day: 55, night: N/A}
  works.L:
    source: Table 10.9
    value: {CH2: 63, CH3: 32, EX2: 52, EX3: 52, EX4: 52, AD4: 55}
  L_HH9:
    source: Table 10.9
    value: {lowest: 41, highest: 49}
  construction.L_limit[day]:
    source: Table 10.9
    value: {HH9: 65, CH2: 65, CH3: 65, EX2: 65, EX3: 65, EX4: 60, AD4: 65}
  construction.L_limit[EX4, examination]: {value: 55, source: Table 10.9}
  works_verdict.complies:
    source: Table 10.9
    value: {HH9: yes, CH2: yes, CH3: yes, EX2: yes, EX3: yes, EX4: yes, AD4: yes}
  landfall_verdict.L_limit: {value: 65, source: Table 10.10}
  landfall_verdict.complies:
    source: Table 10.10
    value: {lowest: yes, highest: yes}
  trains.L_eq[night]:
    source: Table 10.11
    value: {HH9: <20, CH2: 37, CH3: <20, EX2: <20, EX3: <20, EX4: <20, AD4: <20}
  operation.L_limit:
    source: Table 10.11
    value:
      day: {HH9: 55, CH2: 55, CH3: 55, EX2: 55, EX3: 55, EX4: 55, AD4: 55}
      night: {HH9: 45, CH2: 45, CH3: 45, EX2: 45, EX3: 45, EX4: N/A, AD4: 45}
  trains_verdict.complies:
    source: Table 10.11
    value:
      day: {HH9: yes, CH2: yes, CH3: yes, EX2: yes, EX3: yes, EX4: yes, AD4: yes}
      night: {HH9: yes, CH2: yes, CH3: yes, EX2: yes, EX3: yes, AD4: yes}
  admiralty_sum.L: {value: 20, source: Table 10.12}
  admiralty_verdict.L_limit: {value: 45, source: Table 10.12}
  admiralty_verdict.complies: {value: yes, source: Table 10.12}
  admiralty_verdict.margin: {value: ">20 dB", source: Paragraph 10.59}
  trains_verdict.margin[AD4, night]: {value: ">=20 dB", source: Paragraph 10.60}
  trains.L_eq[EX4, day]: {value: 27, source: Paragraph 10.61}
  trains_verdict.margin[EX4, day]: {value: 28 dB, source: Paragraph 10.61}

report:
  project: Shatin to Central Link, Hung Hom to Admiralty
  results: [works.L, works_verdict.margin, L_trains, admiralty.L_low, admiralty.L_high]
  narrative: narrative.md
  figures:
    works_chart:
      kind: bars
      title: Construction noise from the reported levels, against the daytime criterion
      values: works.L
      along: receiver
      criterion: works_verdict.L_limit
    spectrum:
      kind: spectrum
      title: Sound pressure level during a pass-by, from made-up spectra
      values: ["passby.L_p[CH2]", "passby.L_p[EX2]", "passby.L_p[EX4]"]
      along: band
