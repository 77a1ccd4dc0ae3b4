"""What the loop can ask of the compiled timestep, `timestep.tasks.perform`."""

ACQUAINT, RESTART, PREPARE, APPLY, RECORD = range(5)
KEEP, RECALL, RESCALE, SCORE, RESTORE = range(5, 10)  # the closure check

UNPLACED, PLACED, ACQUAINTED = range(3)  # the answers to ACQUAINT: what is known of the windows' air and wind
