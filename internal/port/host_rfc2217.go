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
	s, err := newServer(target)
	if err != nil {
		return nil, err
	}
	h := newTelnetHost(s.inbox, line, s.Close)
	s.accepting.Go(func() { s.accept(h) })
	return h, nil
}

// newTelnetHost speaks RFC 2217 on the connections that its caller serves. Close
// calls stop, which must end those.
func newTelnetHost(in *inbox, line Line, stop func() error) *telnetHost {
	h := &telnetHost{inbox: in, stop: stop, hand: handshake{input: in}}
	h.check = newLineCheck(in, line, h.complain)
	in.caughtUp = h.check.conclude
	return h
}

// telnetHost is a port whose clients speak RFC 2217, over TCP or a WebSocket.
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
	fix := "Set the client to " + display.Describe()
	if canRunAt(client) {
		fix += ", or change the display's settings"
	}
	h.report(Mismatch, fmt.Sprintf("The client set %s to %s, but the display runs at %s, "+
		"so a real one would show garbage. %s.", h.Name(), client.Describe(), display.Describe(), fix))
}

// canRunAt says whether a display can be set to a client's line.
func canRunAt(line Line) bool {
	hasDataBits := line.DataBits == 7 || line.DataBits == 8
	hasParity := line.Parity == 'N' || line.Parity == 'E' || line.Parity == 'O'
	return hasDataBits && hasParity && isDisplayRate(line.Baud)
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
	h.out.send(h.codec.Output(), maxControl)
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
	h.out.send(h.codec.Encode(h.hand.reply(p, h.codec.obeys())), maxReplies)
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
		h.out.send(h.codec.Output(), maxControl)
	}
}

// Close implements Host.
func (h *telnetHost) Close() error {
	defer h.check.stop()
	return h.stop()
}
