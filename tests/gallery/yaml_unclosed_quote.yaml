calcgraph: 1
title: "Dust from barges
inputs:
  U: 3 m/s
