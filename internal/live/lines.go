package live

// maxUnread is more than a pty and its port hold. A host that gives this much
// while we catch up is still sending.
const maxUnread = 256 << 10

// Lines is the state of the cable from the host.
type Lines struct {
	DTR, RTS bool // the display's, which the host sees as DSR and CTS
	// Sending is whether bytes are still on their way, under Pace or to a slow
	// printer. Those that a busy printer holds back are not.
	Sending bool
}

// Lines gives the display as much of what the host has written as it takes now,
// and returns the state after that. Unlike Screen, it never waits for the rest.
func (l *Loop) Lines() (lines Lines, err error) {
	err = l.Request(func() {
		l.Host.Sync()
		limit := l.till.Snapshot().Received + maxUnread
		more := true
		for more && l.till.Snapshot().Received < limit {
			more = l.receive() == l.now // it wants to be called again at once
		}
		s := l.till.Snapshot()
		unread := more || len(l.transfer.pending) > 0
		lines = Lines{DTR: s.DTR, RTS: s.Printer.Ready, Sending: unread && !l.held()}
	})
	return lines, err
}
