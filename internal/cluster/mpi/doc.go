// Package mpi makes a cluster.Group of the ranks that mpirun or srun started. It needs cgo, the
// system's MPI and the build tag mpi, and is empty without them.
package mpi
