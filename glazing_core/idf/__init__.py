"""An EnergyPlus model as data, in IDF or epJSON: reading, checking, upgrading and editing its objects."""
