"""From values to what a reader is told: worked steps, traces, audits and differences."""
