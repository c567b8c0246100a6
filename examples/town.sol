Route #1: 1 12 11 10
Route #2: 3 2 4 5
Route #3: 6 7 8 9
Cost 429
