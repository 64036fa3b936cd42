package child

import (
	"os"
	"os/exec"
	"syscall"
	"time"
)

// job is a running program.
type job struct {
	cmd         *exec.Cmd
	interrupted bool
}

func startJob(cmd *exec.Cmd, _ bool) (*job, error) { return &job{cmd: cmd}, cmd.Start() }

func (j *job) wait() int {
	_ = j.cmd.Wait() // ProcessState has the outcome
	return j.cmd.ProcessState.ExitCode()
}

// forward leaves the first Ctrl-C to the program, which the console has told too.
func (j *job) forward(signal os.Signal) {
	if signal == os.Interrupt && !j.interrupted {
		j.interrupted = true
		return
	}
	j.send(syscall.SIGKILL)
}

// send ends the program, which is all that Windows offers. One that has already
// ended is no fault.
func (j *job) send(syscall.Signal) { _ = j.cmd.Process.Kill() }

// awaitChildren has nothing to wait for, since only the program itself is ended.
func (*job) awaitChildren(time.Time) {}

func (*job) finish(r Result) Result { return r }

// Interruption is empty: on Windows the exit status says it all.
type Interruption struct{}

// DieOfInterrupt does nothing.
func (Interruption) DieOfInterrupt() {}
