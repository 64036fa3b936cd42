package child

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"time"

	"golang.org/x/sys/unix"

	"github.com/vfdemu/vfdemu/internal/draw/plain"
)

// lingerTime is how long the program's children may take to end after it. Some, such as
// tee in a pipeline, only need a moment.
const lingerTime = 200 * time.Millisecond

// orphans are the processes that a program leaves behind.
type orphans struct {
	// inherited are the children that we had before the program. A shell gives us one
	// for 2> >(tee log).
	inherited []process
}

// adoptOrphans makes us the parent of any process whose own parent ends, so that we can
// tell which were left. If the system refuses, none is found.
func adoptOrphans() orphans {
	_ = unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
	return orphans{inherited: children()}
}

// peek reports whether we have a child, and whether one has ended.
func peek() (hasChild, oneHasEnded bool) {
	var info unix.Siginfo
	err := unix.Waitid(unix.P_ALL, 0, &info, unix.WEXITED|unix.WNOHANG|unix.WNOWAIT, nil)
	return err == nil, info.Signo != 0
}

// reapOrphans clears away the orphans that have ended, as init would. Else a program
// that stops a daemon would wait in vain for its number to go.
func (j *job) reapOrphans() {
	if _, oneHasEnded := peek(); !oneHasEnded {
		return
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	for _, child := range children() {
		isWitness := j.witness != nil && child.id == j.witness.cmd.Process.Pid
		if child.id != j.process.Pid && !isWitness {
			_, _ = unix.Wait4(child.id, nil, unix.WNOHANG, nil) // it may still be running
		}
	}
}

// left names the processes that outlive a job that has finished.
func (o orphans) left() (names []string) {
	running := o.running()
	for deadline := time.Now().Add(lingerTime); len(running) > 0 && time.Now().Before(deadline); {
		time.Sleep(lingerTime / 20)
		running = o.running()
	}
	const most = 5
	for _, orphan := range running[:min(len(running), most)] {
		names = append(names, fmt.Sprintf("%s (process %d)", plain.Name(orphan.name), orphan.id))
	}
	if len(running) > most {
		names = append(names, fmt.Sprintf("and %d more", len(running)-most))
	}
	return names
}

// running reaps the orphans that have ended, and returns the others.
func (o orphans) running() []process {
	return slices.DeleteFunc(children(), func(child process) bool {
		reaped, _ := unix.Wait4(child.id, nil, unix.WNOHANG, nil)
		isInherited := slices.ContainsFunc(o.inherited, func(p process) bool { return p.id == child.id })
		return reaped == child.id || isInherited
	})
}

type process struct {
	id   int
	name string
}

// children lists our child processes.
func children() (found []process) {
	if hasChild, _ := peek(); !hasChild {
		return nil // which spares most runs the search
	}
	// 812 (sleep) S 790 812 ...
	stat := regexp.MustCompile(`(?s)^\d+ \((?P<name>.*)\) \S (?P<parent>\d+) `)
	self := strconv.Itoa(os.Getpid())
	entries, _ := os.ReadDir("/proc") // without it, none is found
	for _, entry := range entries {
		id, err := strconv.Atoi(entry.Name())
		if err != nil {
			continue
		}
		text, _ := os.ReadFile("/proc/" + entry.Name() + "/stat") // it may have gone
		if match := stat.FindSubmatch(text); match != nil && string(match[2]) == self {
			found = append(found, process{id, string(match[1])})
		}
	}
	return found
}
