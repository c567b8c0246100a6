// Package mpitest holds the tests that start bin/qwoac-mpi under Open MPI's mpirun, and compare it
// with bin/qwoac. They are behind the build tag launch, and `make test-mpi` runs them.
package mpitest
