// Package child runs the program of vfdemu exec, so that signals and the terminal
// reach it as they would without us. Under vfdemu fixture, our parent stands in for it.
package child

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/run/modem"
)

// TimedOut is the exit status of a program that was ended for taking too long,
// as timeout(1) gives it.
const TimedOut = 124

// StatusOf returns the exit status that a shell gives for death by a signal.
func StatusOf(signal syscall.Signal) int { return 128 + int(signal) }

const (
	// grace is how long a program has to end when asked, before it is killed.
	grace = 2 * time.Second
	// placeholder stands for the port in a program's arguments.
	placeholder = "{port}"
)

// Program is a command line, and how it is to be run.
type Program struct {
	Args       []string
	ModemLines bool
}

// Stops are what may end a run from outside.
type Stops struct {
	Signals <-chan os.Signal
	Timeout time.Duration   // 0 is none
	Reached <-chan struct{} // closed at the screen of --until; or nil
}

// expiry returns a channel that gets the time at the timeout, if there is one.
func (s Stops) expiry() <-chan time.Time {
	if s.Timeout == 0 {
		return nil
	}
	return time.After(s.Timeout)
}

// Display is what a program runs against.
type Display struct {
	Loop  *live.Loop
	Ports live.Ports
	URL   string       // of the HTTP API, or ""
	Say   func(string) // tells the user of a fault
}

// port returns the name that a till opens.
func (d Display) port() string {
	if d.Ports.Serial != "" {
		return "" // only the user knows the cable's other end
	}
	return d.Loop.View().Port
}

// Result is how a program ended.
type Result struct {
	Status   int
	TimedOut bool

	Interruption
}

// Name returns the program's name, as it was given.
func (p Program) Name() string { return p.Args[0] }

// Check returns an error if the program cannot be found, or cannot be run against
// such a port.
func (p Program) Check(ports live.Ports) error {
	if _, err := exec.LookPath(p.Name()); err != nil {
		return startError(p.Name(), err)
	}
	takesPort := slices.ContainsFunc(p.Args, func(arg string) bool { return strings.Contains(arg, placeholder) })
	switch {
	case ports.Serial != "" && takesPort:
		return fmt.Errorf("%s would be %s, which is the display's own end of the cable: "+
			"give the program the name of the other end", placeholder, ports.Serial)
	case !p.ModemLines:
		return nil
	case ports.Listen != "":
		return errors.New("--modem-lines is for a pty, and raw TCP has no modem lines: " +
			"leave out --listen, or use --rfc2217 alone")
	case ports.Serial != "" || ports.RFC2217 != "":
		return errors.New("--modem-lines is for a pty, and --serial and --rfc2217 have modem lines of their own: " +
			"leave it out")
	}
	return nil
}

// Run runs the program with both its outputs on our standard error, and passes on
// those signals that it has not had itself.
func (p Program) Run(d Display, stops Stops) (Result, error) {
	// Only one that may have to be ended with its children leaves our process group.
	ownGroup := stops.Timeout > 0 || stops.Reached != nil
	orphans := adoptOrphans()
	var j *job
	start := func() (err error) {
		if j, err = startJob(p.command(d), ownGroup); err != nil {
			return startError(p.Name(), err)
		}
		return nil
	}
	if p.ModemLines {
		stop, err := modem.Of(d.Loop, d.Say).Serve(start)
		if err != nil {
			return Result{}, err
		}
		defer stop()
	} else if err := start(); err != nil {
		return Result{}, err
	}

	result := j.finish(supervise(j, stops))
	if left := orphans.left(); len(left) > 0 {
		d.Say(fmt.Sprintf("warning: %s has ended, but left %s running. What is sent from now on reaches no display: "+
			"have the program wait for its children", p.Name(), strings.Join(left, ", ")))
	}
	return result, nil
}

// reapEvery is how long an orphan that has ended may stay a zombie.
const reapEvery = 100 * time.Millisecond

// supervise waits for the end of a job, and brings that about if stops ask for it.
func supervise(j *job, stops Stops) Result {
	ended := make(chan int)
	go func() { ended <- j.wait() }()
	reaper := time.NewTicker(reapEvery)
	defer reaper.Stop()

	var result Result
	expired, reached := stops.expiry(), stops.Reached
	var graceOver <-chan time.Time // nil until we have asked it to end
	var deadline time.Time         // when graceOver comes
	askToEnd := func() {
		expired, reached = nil, nil
		j.send(syscall.SIGTERM)
		graceOver = time.After(grace)
		deadline = time.Now().Add(grace)
	}
	for {
		select {
		case signal := <-stops.Signals:
			j.forward(signal)
		case <-reaper.C:
			j.reapOrphans()
		case <-expired:
			result.TimedOut = true
			askToEnd()
		case <-reached:
			askToEnd()
		case <-graceOver:
			j.send(syscall.SIGKILL)
		case result.Status = <-ended:
			if graceOver != nil {
				// A shell ends at once, while the daemon that it started is still tidying up.
				j.awaitChildren(deadline)
				j.send(syscall.SIGKILL)
			}
			if result.TimedOut {
				result.Status = TimedOut
			}
			return result
		}
	}
}

func (p Program) command(d Display) *exec.Cmd {
	words := make([]string, len(p.Args))
	for i, arg := range p.Args {
		words[i] = strings.ReplaceAll(arg, placeholder, d.port())
	}
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Env = append(os.Environ(), "VFDEMU_PORT="+d.port())
	if d.URL != "" {
		cmd.Env = append(cmd.Env, "VFDEMU_HTTP="+d.URL)
	}
	cmd.Stdin = os.Stdin
	cmd.Stdout = os.Stderr
	cmd.Stderr = os.Stderr
	return cmd
}
