oracle=lag=glass=models=reference_buildings=study=None
