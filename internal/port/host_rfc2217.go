package port

import (
	"fmt"
	"sync"
)

// maxControl leaves room for the protocol's own messages when replies have
// filled their share.
const maxControl = 4 * maxReplies

// ListenRFC2217 is like ListenTCP, but carries line settings and modem lines
// too. Name is "rfc2217://HOST:PORT".
func ListenRFC2217(addr string, line Line) (Host, error) {
	target, err := ParseTargetOf(KindRFC2217, addr)
	if err != nil {
		return nil, err
	}
	addr = target.Place
	s, err := newServer("rfc2217://", addr)
	if err != nil {
		return nil, err
	}
	h := newTelnetHost(s.inbox, line, s.Close)
	s.accepting.Go(func() { s.accept(h) })
	return h, nil
}

// newTelnetHost speaks RFC 2217 on the connections of whatever fills in, and
// that stop ends.
func newTelnetHost(in *inbox, line Line, stop func() error) *telnetHost {
	h := &telnetHost{inbox: in, stop: stop, hand: handshake{input: in}}
	h.check = newLineCheck(in, line, h.complain)
	in.caughtUp = h.check.conclude
	return h
}

type telnetHost struct {
	*inbox
	stop  func() error
	check *lineCheck

	mu    sync.Mutex
	out   *writeQueue // nil between connections
	codec *rfc2217Server
	hand  handshake
}

func (h *telnetHost) complain(client, display Line) {
	h.report(Mismatch, fmt.Sprintf("The client set %s to %s, but the display runs at %s, so a real one would show garbage. "+
		"Set the client to %[3]s, or change the display's settings.", h.Name(), client.Describe(), display.Describe()))
}

func (h *telnetHost) connect(out *writeQueue) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.out = out
	if out == nil {
		h.check.setPresent(false)
		return
	}
	h.check.conclude()
	h.check.setPresent(true)
	h.check.setClient(Line{})
	h.codec = newRFC2217Server(h.check.line())
	h.codec.SetModem(!h.hand.noDSR, !h.hand.noCTS)
	h.hand.newClient()
}

func (h *telnetHost) decode(p []byte) []byte {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.codec.Default = h.check.line()
	data := h.codec.Decode(p)
	h.out.Send(h.codec.Output(), maxControl)
	h.check.setClient(h.codec.Client())
	if len(data) > 0 {
		h.check.heard(true)
		h.hand.wrote(h.codec.obeys())
	}
	return data
}

// Reply implements Host.
func (h *telnetHost) Reply(p []byte) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.out == nil {
		h.hand.reply(p, 0)
		return
	}
	h.out.Send(h.codec.Encode(h.hand.reply(p, h.codec.obeys())), maxReplies)
}

// Flow implements FlowControl.
func (h *telnetHost) Flow() Flow {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.hand.flow()
}

// SetLine implements Host.
func (h *telnetHost) SetLine(line Line) { h.check.setDisplay(line) }

// SetSignals implements Host.
func (h *telnetHost) SetSignals(dtr, rts bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.hand.noDSR, h.hand.noCTS = !dtr, !rts
	if h.out != nil {
		h.codec.SetModem(dtr, rts)
		h.out.Send(h.codec.Output(), maxControl)
	}
}

// Close implements Host.
func (h *telnetHost) Close() error {
	defer h.check.stop()
	return h.stop()
}
