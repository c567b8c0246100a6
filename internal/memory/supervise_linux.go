package memory

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strconv"
	"syscall"
)

// stderrVariable tells a supervised process which descriptor is the user's standard error.
// Its own descriptor 2, where Go's runtime reports a crash, goes to the supervisor.
const stderrVariable = "QWOAC_SUPERVISED_STDERR"

var outOfMemory = regexp.MustCompile(`out of memory|(?i)cannot allocate memory|failed to create new OS thread|pthread_create failed`)

// Supervise is the last resort for a job that Check let through, or that it was never asked about.
// A Go program cannot survive a failed allocation. So under a limit on memory the program runs again
// as a child, and its death for lack of memory becomes an error that wraps ErrTooLarge.
//
// If ran is true, the work is over and status is the child's. If not, this process is to do it.
func Supervise(ctx context.Context) (ran bool, status int, err error) {
	if descriptor, err := strconv.Atoi(os.Getenv(stderrVariable)); err == nil {
		os.Stderr = os.NewFile(uintptr(descriptor), os.Stderr.Name())
		return false, 0, nil
	}
	root := os.DirFS("/")
	room := headroom(root)
	if math.IsInf(processHeadroom(root), 1) && room >= hostAvailable() {
		return false, 0, nil
	}
	self, errSelf := os.Executable()
	stderr, errDup := syscall.Dup(syscall.Stderr) // unlike Go's own descriptors, it is inherited
	if errSelf != nil || errDup != nil {
		return false, 0, nil
	}
	var crash bytes.Buffer
	child := exec.CommandContext(ctx, self, os.Args[1:]...)
	child.Stdin, child.Stdout, child.Stderr = os.Stdin, os.Stdout, &crash
	child.Cancel = func() error { return child.Process.Signal(os.Interrupt) }
	// The C library would otherwise reserve 64 MB of address space for each thread.
	child.Env = append(os.Environ(), fmt.Sprint(stderrVariable, "=", stderr), "MALLOC_ARENA_MAX=1")
	child.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	runtime.LockOSThread() // that signal comes when the starting thread ends
	defer runtime.UnlockOSThread()
	if _ = child.Run(); child.ProcessState == nil {
		return false, 0, nil
	}

	end := child.ProcessState.Sys().(syscall.WaitStatus)
	switch {
	case end.Signal() == syscall.SIGKILL:
		return true, 0, fmt.Errorf("%w, it seems: the job was killed, with %s available to it", ErrTooLarge, Format(max(0, room)))
	case end.ExitStatus() != 0 && outOfMemory.Match(crash.Bytes()):
		return true, 0, fmt.Errorf("%w: the job outgrew the %s available to it", ErrTooLarge, Format(max(0, room)))
	}
	_, _ = crash.WriteTo(os.Stderr)
	if end.Signaled() {
		return true, 128 + int(end.Signal()), nil // as a shell reports it
	}
	return true, end.ExitStatus(), nil
}
