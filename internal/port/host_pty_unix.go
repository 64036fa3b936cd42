//go:build unix

package port

import (
	"fmt"
	"sync"
	"time"

	"golang.org/x/sys/unix"
)

// HasPTY says whether this system has ptys.
const HasPTY = true

// OpenPTY opens a pty and links it at link, which is its Name. An empty link
// means DefaultLink or, if that is taken, the next free name.
func OpenPTY(link string, line Line) (Host, error) {
	return openPTYHost(line, func(t *rawPTY) error { return t.publish(link) })
}

// OpenPrivatePTY opens a pty whose Name is a link that no other display will
// ever have. Where no link can be made, it is the slave's own path.
func OpenPrivatePTY(line Line) (Host, error) {
	return openPTYHost(line, func(t *rawPTY) error {
		t.link = claimPrivateLink(t.slave.Name())
		return nil
	})
}

// ptyHost is a pty that clients open as they would a serial port.
type ptyHost struct {
	*inbox
	term  *rawPTY
	check *lineCheck

	mu          sync.Mutex
	known       unix.Termios // as last seen, or as we left it
	configured  bool         // the present client has changed the termios
	outdated    bool         // the pty's rate is one that the display has since left
	repairTimer *time.Timer
	hand        handshake
	opens       int  // how often a client has opened the pty
	stopped     bool // we have stopped the client's writes
}

func openPTYHost(line Line, publish func(*rawPTY) error) (Host, error) {
	t, err := openRawPTY(line.OrDefault().Baud)
	if err != nil {
		return nil, err
	}
	h := &ptyHost{term: t}
	h.remember()
	t.watch()
	if err := publish(t); err != nil {
		_ = t.Close()
		return nil, err
	}
	h.inbox = newInbox(t.Name())
	h.hand.input = h.inbox
	h.check = newLineCheck(h.inbox, line, h.complain)
	h.caughtUp = func() {
		h.look()
		h.check.conclude()
	}
	h.repairTimer = stoppedTimer(h.repair)
	reader := h.attach(t.master)
	t.tasks.Go(func() { h.pump(reader) })
	t.onOpens(h.look, h.repairUnseen)
	return h, nil
}

func (h *ptyHost) complain(client, display Line) {
	fix := fmt.Sprintf("Set the client to %d baud", display.Baud)
	if isDisplayRate(client.Baud) {
		fix += fmt.Sprintf(", or start the display with --baud %d", client.Baud)
	}
	h.report(Mismatch, fmt.Sprintf("The client set %s to %d baud, but the display runs at %d, "+
		"so a real one would show garbage. %s. Parity and data bits cannot be seen on a pty.",
		h.Name(), client.Baud, display.Baud, fix))
}

// pump reads the master's packets until the pty is closed.
func (h *ptyHost) pump(reader *streamReader) {
	defer h.detach()
	packet := make([]byte, readSize)
	for {
		n, err := reader.Read(packet)
		if err != nil {
			h.report(Failed, fmt.Sprintf("The pty %s failed: %v. Start the display again.", h.Name(), bareCause(err)))
			return
		}
		flags, data := packet[0], packet[1:n]
		h.notePacket(flags)
		if flags == unix.TIOCPKT_DATA && !h.put(data) {
			return
		}
	}
}

// notePacket learns what a client did from a packet's first byte.
func (h *ptyHost) notePacket(flags byte) {
	h.mu.Lock()
	defer h.mu.Unlock()
	isData := flags == unix.TIOCPKT_DATA
	h.term.takeOpens(h.openedOrClosed)
	if !isData || h.inDoubt() {
		h.observe()
	}
	switch {
	case isData:
		h.term.unwritten = false
		h.check.heard(false)
		h.hand.wrote(h.obeys())
	case flags&unix.TIOCPKT_FLUSHWRITE != 0 && !h.term.unwritten:
		h.report(Discarded, "A client flushed its output to "+h.Name()+". "+
			"On a pty that discards the bytes we have not read yet, even after a drain. "+
			"Remove the flush, which some libraries make on opening, or use exec --modem-lines or --rfc2217.")
	}
}

// inDoubt says whether bytes could earn a Mismatch: the rate is wrong, or a
// change of it would go unheard.
func (h *ptyHost) inDoubt() bool {
	return h.known.Lflag&extproc == 0 || int(h.known.Ospeed) != h.check.line().Baud
}

// look catches up with what clients have done to the port.
func (h *ptyHost) look() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.catchUp()
}

// catchUp is look, with mu held.
func (h *ptyHost) catchUp() {
	h.term.takeOpens(h.openedOrClosed)
	h.observe()
}

func (h *ptyHost) openedOrClosed(opened bool) {
	h.observe()
	if opened {
		h.opens++
		if h.term.clients == 1 {
			h.hand.newClient()
		}
		h.follow()
		h.check.setPresent(true)
		h.report(Opened, "A client opened "+h.Name()+".")
		return
	}
	if h.term.clients == 0 {
		h.DropReplies()
		h.obeyXOFF()
	}
	h.check.setPresent(false)
	h.term.release()
	h.remember()
	h.configured = false
	if h.outdated {
		// Not at once, since the client's last bytes may still be on their way.
		h.repairTimer.Reset(settleTime)
	}
	h.report(Closed, "A client closed "+h.Name()+".")
}

// observe reads the termios, and takes any change in it to be a client's.
func (h *ptyHost) observe() {
	s, err := termiosOf(h.term.slave)
	if err != nil || s == h.known {
		return
	}
	h.outdated = h.outdated && s.Ospeed == h.known.Ospeed
	h.known = s
	h.configured = true
	h.obeyXOFF()
	h.check.setClient(Line{Baud: int(s.Ospeed)})
	h.repairTimer.Reset(settleTime)
}

// remember takes note of our own change of the termios, so that it is not put
// down to a client. A new rate is still left for observe to find.
func (h *ptyHost) remember() {
	s, err := termiosOf(h.term.slave)
	isFirst := h.known == unix.Termios{}
	if err == nil && (isFirst || s.Ospeed == h.known.Ospeed) {
		h.known = s
	}
}

// repair mends the termios once a client has finished with it.
func (h *ptyHost) repair() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.observe()
	h.follow()
	h.term.stopEcho()
	h.term.allowParity()
	h.remember()
}

// repairUnseen does what a close would call for, where closes cannot be seen.
func (h *ptyHost) repairUnseen() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.observe()
	h.term.release()
	h.remember()
}

// follow moves the pty to the display's rate, for clients that set none.
func (h *ptyHost) follow() {
	if !h.outdated || h.configured {
		return
	}
	h.check.conclude()
	baud := h.check.line().Baud
	_ = editTermios(h.term.slave, func(s *unix.Termios) {
		setSpeed(s, baud)
		h.known = *s
	})
	h.outdated = false
	h.check.setClient(Line{})
}

// SetLine implements Host.
func (h *ptyHost) SetLine(line Line) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.catchUp()
	h.check.setDisplay(line)
	h.outdated = int(h.known.Ospeed) != h.check.line().Baud
	h.follow()
}

// SetSignals implements Host. A pty has no modem lines, so they matter only to
// a client that asked for flow control.
func (h *ptyHost) SetSignals(_, rts bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.hand.noCTS = !rts
}

// obeys returns the flow control in the termios. A pty ignores CRTSCTS, and
// under EXTPROC it ignores IXON.
func (h *ptyHost) obeys() (signals flowSignals) {
	if h.known.Iflag&unix.IXON != 0 {
		signals |= byXOFF
	}
	if h.known.Cflag&unix.CRTSCTS != 0 {
		signals |= byCTS
	}
	return signals
}

// obeyXOFF makes a client's writes wait while an XOFF that it heeds stands.
func (h *ptyHost) obeyXOFF() {
	heedsXOFF := h.term.clients != 0 && h.obeys()&byXOFF != 0
	stop := heedsXOFF && h.hand.present.stopped
	if stop != h.stopped {
		h.stopped = stop
		h.term.stopOutput(stop)
	}
}

// Flow implements FlowControl.
func (h *ptyHost) Flow() Flow {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.hand.flow()
}

// Opens counts the times that a client has opened the pty, where the OS tells of
// those. Any goroutine may call it.
func (h *ptyHost) Opens() int {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.term.takeOpens(h.openedOrClosed)
	return h.opens
}

// DropReplies discards the replies that no client has read. Any goroutine may
// call it.
func (h *ptyHost) DropReplies() { h.term.dropInput() }

// Reply implements Host. The pty's own buffer is the bound.
func (h *ptyHost) Reply(p []byte) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.catchUp()
	p = h.hand.reply(p, h.obeys())
	h.obeyXOFF()
	if len(p) == 0 || h.term.clients == 0 {
		return
	}
	h.term.stopEcho()
	h.remember()
	_ = withDescriptor(h.term.master, func(fd int) error {
		_, err := unix.Write(fd, p)
		return err
	})
}

// Close implements Host.
func (h *ptyHost) Close() error {
	if !h.shut() {
		return nil
	}
	err := h.term.Close()
	h.repairTimer.Stop()
	h.check.stop()
	return err
}
