//go:build launch

package mpitest

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

var namespaces = flag.Bool("namespaces", false, "make network namespaces, which takes root")

func ip(t *testing.T, format string, args ...any) string {
	t.Helper()
	out, err := exec.Command("ip", strings.Fields(fmt.Sprintf(format, args...))...).CombinedOutput()
	if err != nil {
		t.Fatalf("ip "+format+": %v: %s", append(args, err, out)...)
	}
	return strings.TrimSpace(string(out))
}

// Each rank gets a namespace, as if it were a machine, and mpirun one more that has their bridge. None
// has a way out, and nothing is added to the machine's own.
func TestOverTCPBetweenNamespaces(t *testing.T) {
	if !*namespaces {
		t.Skip("needs -namespaces")
	}
	const subnet = "10.213.0."
	prefix := fmt.Sprintf("qwoac%d-", os.Getpid())
	add := func(name string) string {
		ip(t, "netns add %s", prefix+name)
		t.Cleanup(func() { ip(t, "netns delete %s", prefix+name) })
		ip(t, "-n %s link set lo up", prefix+name)
		return prefix + name
	}
	hub := add("hub")
	ip(t, "-n %s link add bridge0 up type bridge", hub)
	ip(t, "-n %s address add %s254/24 dev bridge0", hub, subnet)
	var hosts []string
	for i := 1; i <= 5; i++ {
		hosts = append(hosts, subnet+strconv.Itoa(i))
		host := add(hosts[i-1])
		ip(t, "-n %s link add port%d up master bridge0 type veth peer name wire netns %s", hub, i, host)
		ip(t, "-n %s address add %s/24 dev wire", host, hosts[i-1])
		ip(t, "-n %s link set wire up", host)
	}
	// This stands in for ssh. Open MPI's daemons would mistake each other's files for their own.
	agent := filepath.Join(t.TempDir(), "enter")
	script := fmt.Sprintf("#!/bin/sh\nhost=$1; shift\nexport TMPDIR=$TMPDIR/$host; mkdir -p $TMPDIR\nexec ip netns exec %s$host sh -c \"$*\"\n", prefix)
	check(t, os.WriteFile(agent, []byte(script), 0o700))

	sent := func(host string) int {
		bytes, err := strconv.Atoi(ip(t, "netns exec %s cat /sys/class/net/wire/statistics/tx_bytes", prefix+host))
		check(t, err)
		return bytes
	}
	for _, count := range []int{1, 2, 3, 5} {
		program := append([]string{"ip", "netns", "exec", hub}, mpirun("self,tcp",
			"--mca", "plm_rsh_agent", agent, "--mca", "plm_rsh_no_tree_spawn", "1", "--mca", "rtc", "^hwloc", "--bind-to", "none",
			"--mca", "oob_tcp_if_include", subnet+"0/24", "--mca", "btl_tcp_if_include", subnet+"0/24",
			"--host", strings.Join(hosts[:count], ","), "-n", strconv.Itoa(count), spread)...)
		before := sent(hosts[count-1])
		wantAgreement(t, program)
		bytes := sent(hosts[count-1]) - before
		t.Logf("%d ranks agree, and the last sent %d bytes over its wire", count, bytes)
		if count > 1 && bytes < 1e6 {
			t.Error("that is too little to have been the state")
		}
	}
}
