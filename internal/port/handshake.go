package port

const xon, xoff = 0x11, 0x13

// handshake stops a client's bytes as its own port would. They have been read
// ahead, so they keep the flow control that they were written under, even once
// their client has gone. Its host guards it.
type handshake struct {
	input            *inbox
	noDSR, noCTS     bool
	present, earlier sender // the latest client, and those before it
}

type sender struct {
	obeys   flowSignals
	stopped bool // by XOFF
}

// newClient notes that the next bytes come from another client.
func (h *handshake) newClient() {
	if !h.input.atEarlierClient() {
		h.earlier = sender{}
	}
	h.earlier = sender{h.earlier.obeys | h.present.obeys, h.earlier.stopped || h.present.stopped}
	h.present = sender{}
	h.input.newClient()
}

// wrote notes what the client obeyed as it wrote.
func (h *handshake) wrote(obeys flowSignals) {
	if obeys != h.present.obeys {
		h.present = sender{obeys, h.present.stopped && obeys&byXOFF != 0}
		h.input.notify()
	}
}

// reply heeds XON and XOFF, and returns the part of p that the client reads.
func (h *handshake) reply(p []byte, obeys flowSignals) (data []byte) {
	soft := obeys&byXOFF != 0
	for _, c := range p {
		if c == xon || c == xoff {
			h.earlier.stopped = c == xoff
			h.present.stopped = c == xoff && (obeys|h.present.obeys)&byXOFF != 0
			if soft {
				continue
			}
		}
		data = append(data, c)
	}
	if h.input.atEarlierClient() {
		return nil
	}
	return data
}

func (h *handshake) flow() Flow {
	s := h.present
	if h.input.atEarlierClient() {
		s = h.earlier
	}
	soft, dsr, cts := s.obeys&byXOFF != 0, s.obeys&byDSR != 0, s.obeys&byCTS != 0
	switch {
	case soft && s.stopped, dsr && h.noDSR, cts && h.noCTS:
		return Stopped
	case dsr, cts:
		return Watching
	}
	return Free
}
