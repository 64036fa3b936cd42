package port

const xon, xoff = 0x11, 0x13

// flowSignals is the set of signals that stop a client's bytes.
type flowSignals uint8

// The signals of a flowSignals.
const (
	byXOFF flowSignals = 1 << iota
	byCTS
	byDSR
)

// handshake stops a client's bytes as its own port would. They have been read
// ahead, so they keep the flow control that they were written under, even once
// their client has gone. Its host guards it.
type handshake struct {
	input            *inbox
	noDSR, noCTS     bool
	present, earlier sender // the latest client, and those before it
}

// sender is the flow control of one or more clients.
type sender struct {
	obeys   flowSignals
	stopped bool // by XOFF
}

// newClient notes that the next bytes come from another client.
func (h *handshake) newClient() {
	if !h.input.atEarlierClient() {
		h.earlier = sender{}
	}
	h.earlier.obeys |= h.present.obeys
	h.earlier.stopped = h.earlier.stopped || h.present.stopped
	h.present = sender{}
	h.input.newClient()
}

// wrote notes what the client obeyed as it wrote.
func (h *handshake) wrote(obeys flowSignals) {
	if obeys != h.present.obeys {
		h.present.obeys = obeys
		h.present.stopped = h.present.stopped && obeys&byXOFF != 0
		h.input.notify()
	}
}

// reply heeds XON and XOFF, and returns the part of p that the client reads.
func (h *handshake) reply(p []byte, obeys flowSignals) (data []byte) {
	heedsXOFF := obeys&byXOFF != 0
	for _, c := range p {
		if c == xon || c == xoff {
			h.earlier.stopped = c == xoff
			h.present.stopped = c == xoff && (obeys|h.present.obeys)&byXOFF != 0
			if heedsXOFF {
				continue // its port keeps these from the client
			}
		}
		data = append(data, c)
	}
	if h.input.atEarlierClient() {
		return nil
	}
	return data
}

// flow says what holds back the bytes that the loop is at.
func (h *handshake) flow() Flow {
	s := h.present
	if h.input.atEarlierClient() {
		s = h.earlier
	}
	heedsXOFF := s.obeys&byXOFF != 0
	heedsDSR := s.obeys&byDSR != 0
	heedsCTS := s.obeys&byCTS != 0
	switch {
	case heedsXOFF && s.stopped, heedsDSR && h.noDSR, heedsCTS && h.noCTS:
		return Stopped
	case heedsDSR, heedsCTS:
		return Watching
	}
	return Free
}
