"""An EnergyPlus model as data: reading, upgrading, surveying and editing it. Nothing here runs the engine."""
