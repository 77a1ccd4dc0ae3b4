"""Split panes: the exact pane model written as ordinary EnergyPlus materials."""
