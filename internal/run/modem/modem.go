// Package modem gives a pty the modem lines of a serial port, for one program
// and its children, on Linux.
//
// The program starts under a seccomp filter that hands us a few kinds of ioctl.
// We answer those on our pty, and have the kernel run the rest. This is no
// sandbox: see seccomp_unotify(2).
package modem

import (
	"fmt"

	"github.com/vfdemu/vfdemu/internal/live"
)

// Port is a pty, and the display behind it. Its functions are called from
// several goroutines.
type Port struct {
	Path        string
	Lines       func() (live.Lines, error)
	View        func() *live.View
	DropReplies func()       // discards what the program has not read
	Opens       func() int   // counts the times that the pty has been opened
	Say         func(string) // tells the user of a fault
}

// ptyHost is what we need of a port.Host that is a pty.
type ptyHost interface {
	DropReplies()
	Opens() int
}

// Of returns the port of a loop whose host is a pty.
func Of(l *live.Loop, say func(string)) *Port {
	p := &Port{
		Path: l.Host.Name(), Lines: l.Lines, View: l.View, Say: say,
		DropReplies: func() {}, Opens: func() int { return 0 },
	}
	if pty, ok := l.Host.(ptyHost); ok {
		p.DropReplies = pty.DropReplies
		p.Opens = pty.Opens
	}
	return p
}

func refusal(cause string) error {
	return fmt.Errorf("--modem-lines cannot work here: %s. Use --rfc2217, which carries modem lines over TCP", cause)
}
