calcgraph: 1
title: Appendix 3: dust from barges
