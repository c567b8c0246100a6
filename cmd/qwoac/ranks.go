//go:build mpi

package main

import (
	"context"
	"fmt"
	"os"
	"strconv"
	"time"

	"qwoac/cmd/internal/cli"
	"qwoac/internal/atomicfile"
	"qwoac/internal/cluster"
	"qwoac/internal/cluster/mpi"
	"qwoac/sim/exact"
)

// leadersTime is how long an interrupted follower leaves the leader to save its progress and end the
// job, in case the signal went to all ranks.
const leadersTime = 2 * time.Second

// run carries out the command line on the leader alone. The other ranks only hold shares of its states.
func run(ctx context.Context) int {
	world, err := mpi.Start()
	if err != nil {
		return cli.Report(os.Stderr, err)
	}
	if tasks := unconnectedTasks(world); tasks > 1 {
		return refuseUnconnected(world, tasks)
	}
	var status int
	switch err = cluster.ShareMachine(ctx, world); {
	case err != nil:
	case world.Rank() == cluster.Leader:
		status = cli.Run(cluster.Context(ctx, world), os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
		if err = ctx.Err(); err == nil {
			err = exact.Dismiss(ctx, world)
		}
	default:
		err = exact.Follow(ctx, world)
	}
	if err == nil || world.Size() == 1 {
		world.Finish()
		return status
	}

	// The ranks are out of step, so they cannot leave together.
	if world.Rank() != cluster.Leader && ctx.Err() != nil {
		time.Sleep(leadersTime)
	}
	if status == 0 {
		status = cli.Report(os.Stderr, fmt.Errorf("rank %d: %w", world.Rank(), err))
	}
	atomicfile.Abandon()
	world.Abort(status)
	return status
}

// unconnectedTasks returns the number of Slurm's tasks, if each of them takes itself for a whole job. That
// happens without any error where srun and MPI have no interface in common.
func unconnectedTasks(world *mpi.World) int {
	if byMpirun := os.Getenv("OMPI_COMM_WORLD_SIZE") == "1" || os.Getenv("PMI_SIZE") == "1"; byMpirun || world.Size() > 1 {
		return 0
	}
	tasks, _ := strconv.Atoi(os.Getenv("SLURM_STEP_NUM_TASKS"))
	return tasks
}

func refuseUnconnected(world *mpi.World, tasks int) int {
	world.Finish()
	if os.Getenv("SLURM_PROCID") != "0" {
		return 0
	}
	return cli.Report(os.Stderr, fmt.Errorf("srun started %d tasks, but MPI did not connect them: try srun --mpi=pmix, or mpirun", tasks))
}
