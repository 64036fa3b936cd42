//go:build unix

package child

import (
	"cmp"
	"errors"
	"os"
	"os/exec"
	"os/signal"
	"sync"
	"syscall"
	"time"
)

// resumeEvery is how often we try to let a stopped program go on. No signal says
// that fg has brought a running job to the foreground.
const resumeEvery = 100 * time.Millisecond

// job is a running program. One that has a process group of its own needs
// from us what a shell does for a job: the terminal, and Ctrl-Z.
type job struct {
	process     *os.Process
	group, ours int // the program's process group, and our own
	terminal    terminal

	mu          sync.Mutex
	witness     *witness
	witnessed   syscall.Signal // by a witness, and not yet by us
	restore     func()         // the terminal's settings from before the program had it, or nil
	interrupted bool           // we have had SIGINT
	finished    bool
}

func startJob(cmd *exec.Cmd, ownGroup bool) (*job, error) {
	j := &job{group: syscall.Getpgrp(), ours: syscall.Getpgrp(), terminal: openTerminal()}
	if !ownGroup {
		j.witness = startWitness(j.group)
	}
	// If others share the terminal, the program gets it only when it asks.
	foreground := ownGroup && j.terminal.oursAlone()
	if foreground {
		j.restore = j.terminal.save()
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: ownGroup, Foreground: foreground, Ctty: int(j.terminal)}
	err := cmd.Start()
	if ownGroup {
		// Else we could not take the terminal back. The program must not inherit this.
		signal.Ignore(syscall.SIGTTOU)
	}
	if err != nil {
		if foreground {
			j.terminal.give(j.ours)
		}
		j.witness.dismiss()
		j.terminal.close()
		return nil, err
	}
	j.process = cmd.Process
	if ownGroup {
		j.group = j.process.Pid
	}
	if foreground {
		j.witness = startWitness(j.group)
	}
	return j, nil
}

func (j *job) hasOwnGroup() bool { return j.group != j.ours }

// wait returns the program's exit status, as a shell gives it.
func (j *job) wait() int {
	for {
		var status syscall.WaitStatus
		switch _, err := syscall.Wait4(j.process.Pid, &status, syscall.WUNTRACED, nil); {
		case errors.Is(err, syscall.EINTR):
		case err != nil:
			panic(err) // it is our child, and nothing else waits for it
		case status.Exited():
			return status.ExitStatus()
		case status.Signaled():
			return StatusOf(status.Signal())
		case j.hasOwnGroup():
			j.stopped(status.StopSignal())
		}
	}
}

func (j *job) stopped(cause syscall.Signal) {
	j.mu.Lock()
	defer j.mu.Unlock()
	switch {
	case j.finished:
	case cause == syscall.SIGTTIN || cause == syscall.SIGTTOU:
		if j.terminal.belongsTo(j.ours) {
			j.lendTerminal()
		} else if !j.terminal.belongsTo(j.group) {
			// We do not stop with it, so that the timeout still comes.
			time.AfterFunc(resumeEvery, func() { j.stopped(cause) })
			return
		}
		j.signal(syscall.SIGCONT)
	case j.terminal.belongsTo(j.group):
		// Ctrl-Z. The shell waits for our group to stop, and the timer for fg or bg.
		j.terminal.give(j.ours)
		_ = syscall.Kill(0, syscall.SIGTSTP)
		time.AfterFunc(resumeEvery, j.resume)
	}
}

func (j *job) resume() {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.finished {
		return
	}
	if j.terminal.belongsTo(j.ours) {
		j.lendTerminal()
	}
	j.signal(syscall.SIGCONT)
}

func (j *job) lendTerminal() {
	if j.restore == nil {
		j.restore = j.terminal.save()
		j.witness = startWitness(j.group)
	}
	j.terminal.give(j.group)
}

// forward passes on a signal that we have had, unless the program has had it too.
func (j *job) forward(s os.Signal) {
	number, _ := s.(syscall.Signal)
	j.mu.Lock()
	j.interrupted = j.interrupted || number == syscall.SIGINT
	shared := false
	if !j.hasOwnGroup() {
		group, _ := syscall.Getpgid(j.process.Pid) // it may have left ours
		j.witnessed = cmp.Or(j.witness.dismiss(), j.witnessed)
		j.witness = startWitness(j.group)
		if j.witnessed == number {
			j.witnessed = 0
			shared = group == j.ours
		}
	}
	j.mu.Unlock()
	if !shared {
		j.send(number)
	}
}

// send signals the program, and wakes it to act on that.
func (j *job) send(s syscall.Signal) {
	j.signal(s)
	j.signal(syscall.SIGCONT)
}

// signal reaches the children too of a program with its own group. One that has already
// ended is no fault.
func (j *job) signal(s syscall.Signal) {
	if j.hasOwnGroup() {
		_ = syscall.Kill(-j.group, s)
	} else {
		_ = j.process.Signal(s)
	}
}

// awaitChildren waits, once the program has ended, until its process group is empty or
// the deadline has come.
func (j *job) awaitChildren(deadline time.Time) {
	const pollEvery = 5 * time.Millisecond
	j.mu.Lock()
	j.witness.dismiss() // it is in the group too, and keeps what it has seen
	j.mu.Unlock()
	for time.Now().Before(deadline) {
		j.reapOrphans()
		if syscall.Kill(-j.group, 0) != nil {
			return
		}
		time.Sleep(pollEvery)
	}
}

// finish takes the terminal back, and adds to r whether Ctrl-C ended the program.
// One that succeeds all the same has dealt with it.
func (j *job) finish(r Result) Result {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.finished = true
	defer j.terminal.close()
	defer func() { _ = j.process.Release() }()
	witnessed := j.witness.dismiss() == syscall.SIGINT
	if j.hasOwnGroup() && j.terminal.belongsTo(j.group) {
		j.terminal.give(j.ours)
		if j.restore != nil && (r.Status > 128 || r.TimedOut) {
			j.restore() // it had no chance to
		}
		r.unshared = !j.interrupted
	}
	diedOfIt := r.Status == StatusOf(syscall.SIGINT)
	failedInForeground := r.Status != 0 && j.terminal.belongsTo(j.ours)
	r.interrupted = (j.interrupted || witnessed) && (diedOfIt || failedInForeground)
	return r
}

// Interruption is whether Ctrl-C ended a program.
type Interruption struct {
	interrupted bool
	unshared    bool // it reached only the program's own process group
}

// DieOfInterrupt ends us by SIGINT if Ctrl-C ended the program. A shell takes any
// exit status to mean that we dealt with it, and goes on with its script. Call it
// once all is tidy.
func (r Interruption) DieOfInterrupt() {
	if !r.interrupted {
		return
	}
	target := os.Getpid()
	if r.unshared {
		target = 0 // our whole group would have had it, had we kept the terminal
	}
	signal.Reset(os.Interrupt)
	if syscall.Kill(target, syscall.SIGINT) == nil && !signal.Ignored(os.Interrupt) {
		time.Sleep(grace) // another thread may take the signal
	}
}
