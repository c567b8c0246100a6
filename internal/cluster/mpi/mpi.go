//go:build mpi

package mpi

/*
#include <mpi.h>
#include <sched.h>
#include <unistd.h>

// MPI's handles are macros, of types that differ between its makers, so only C names them.

static int start(int *rank, int *size) {
	int level;
	MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &level);
	MPI_Comm_rank(MPI_COMM_WORLD, rank);
	MPI_Comm_size(MPI_COMM_WORLD, size);
	return level >= MPI_THREAD_FUNNELED;
}

static MPI_Request post(int sending, void *data, int bytes, int peer) {
	MPI_Request request;
	if (sending) {
		MPI_Isend(data, bytes, MPI_BYTE, peer, 0, MPI_COMM_WORLD, &request);
	} else {
		MPI_Irecv(data, bytes, MPI_BYTE, peer, 0, MPI_COMM_WORLD, &request);
	}
	return request;
}

// through drives the requests for a while, and reports whether all are complete.
static int through(int count, MPI_Request *requests) {
	int done = 0;
	for (int i = 0; i < 16 && !done; i++) {
		MPI_Testall(count, requests, &done, MPI_STATUSES_IGNORE);
	}
	return done;
}

static void abort_all(int status) { MPI_Abort(MPI_COMM_WORLD, status); }
*/
import "C"

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"time"
	"unsafe"

	"qwoac/internal/cluster"
)

// maxPiece is the most bytes in one of MPI's messages, which counts them in 32 bits.
const maxPiece = 1 << 30

// World is the cluster.Group of all the job's ranks. A fault in MPI ends the job, as is MPI's default.
type World struct {
	rank, size C.int
	calls      chan func()
}

// Start joins the job. A process that no launcher started is a job of one rank.
func Start() (*World, error) {
	w := &World{calls: make(chan func())}
	go func() {
		runtime.LockOSThread()
		for call := range w.calls {
			call()
		}
	}()
	var rank, size, threaded C.int
	w.call(func() { threaded = C.start(&rank, &size) })
	if threaded == 0 {
		return nil, errors.New("this MPI does not allow a process to have threads (MPI_THREAD_FUNNELED)")
	}
	w.rank, w.size = rank, size
	return w, nil
}

// call runs f on the one thread that may use MPI.
func (w *World) call(f func()) {
	done := make(chan struct{})
	w.calls <- func() { f(); close(done) }
	<-done
}

// Rank returns the number of this process.
func (w *World) Rank() int { return int(w.rank) }

// Size returns the number of ranks.
func (w *World) Size() int { return int(w.size) }

// Exchange is that of cluster.Group.
func (w *World) Exchange(ctx context.Context, sends, receives []cluster.Message) (err error) {
	if len(sends)+len(receives) == 0 {
		return nil
	}
	w.call(func() {
		var requests []C.MPI_Request
		var pins runtime.Pinner
		for sending, messages := range [][]cluster.Message{receives, sends} {
			for _, m := range messages {
				for piece := range slices.Chunk(m.Data, maxPiece) {
					pins.Pin(&piece[0])
					requests = append(requests, C.post(C.int(sending), unsafe.Pointer(&piece[0]), C.int(len(piece)), C.int(m.Peer)))
				}
			}
		}
		if err = await(ctx, requests); err == nil {
			pins.Unpin()
		} else {
			abandoned = append(abandoned, pins)
		}
	})
	return err
}

// abandoned holds the memory of interrupted exchanges, which MPI may use until the job ends.
var abandoned []runtime.Pinner

// await is MPI_Waitall, but heeds ctx and does not keep a core busy through a long wait. The rank
// that it waits for may need that core.
func await(ctx context.Context, requests []C.MPI_Request) error {
	const (
		eager      = 2 * time.Millisecond // most exchanges are over by then
		napShare   = 64                   // after that, a nap adds this small a part to the wait
		longestNap = 5 * time.Millisecond
	)
	for begin := time.Now(); len(requests) > 0 && C.through(C.int(len(requests)), &requests[0]) == 0; {
		if err := ctx.Err(); err != nil {
			return err
		}
		if waited := time.Since(begin); waited < eager {
			C.sched_yield()
		} else {
			C.usleep(C.useconds_t(min(waited/napShare, longestNap).Microseconds()))
		}
	}
	return nil
}

// Finish leaves the job. Every rank must call it.
func (w *World) Finish() { w.call(func() { C.MPI_Finalize() }) }

// Abort ends every rank, with an exit status.
func (w *World) Abort(status int) { w.call(func() { C.abort_all(C.int(status)) }) }
