"""Reports: what a run or a study found, as a file to hand on."""
