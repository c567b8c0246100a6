Route #1: 1 0 3
Route #2: 2
Trips: runs
Cost 167
