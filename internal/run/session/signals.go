package session

import (
	"os"
	"os/signal"
	"syscall"
)

// stopSignals returns the signals that end a session in good order.
func stopSignals() []os.Signal {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGQUIT}
	// Asking for it would undo nohup.
	if !signal.Ignored(syscall.SIGHUP) {
		signals = append(signals, syscall.SIGHUP)
	}
	return signals
}

// watchStops returns a channel that keeps the stopSignals, until it is read or given to
// signal.Stop.
func watchStops() chan os.Signal {
	const most = 64 // more than anyone presses Ctrl-C before they try something else
	signals := make(chan os.Signal, most)
	signal.Notify(signals, stopSignals()...)
	return signals
}

// received returns a signal that is waiting in a channel, or 0. A program may deal with
// a Ctrl-C and go on, so any other signal counts before that one.
func received(signals <-chan os.Signal) (found syscall.Signal) {
	for len(signals) > 0 {
		number, _ := (<-signals).(syscall.Signal)
		if found == 0 || found == syscall.SIGINT {
			found = number
		}
	}
	return found
}

// watchHangup returns a function that stops watching, and reports whether the
// terminal hung up meanwhile.
func watchHangup() func() bool {
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)
	return func() bool {
		signal.Stop(hangups)
		return len(hangups) > 0
	}
}

// surviveBrokenPipes makes an output whose reader has left give an error, and not
// kill us with the link in place. Unlike signal.Ignore, it is not handed down to
// the program of exec.
func surviveBrokenPipes() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) }
