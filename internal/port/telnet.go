package port

// This file, rfc2217_server.go and rfc2217_client.go speak RFC 2217, which carries
// a serial port over Telnet. They only turn bytes into bytes, and do no I/O.
//
// Data is binary unless the peer refuses that, in which case a bare CR travels
// as CR NUL. A break or a purge is acknowledged and has no effect, since sent
// bytes count as already on the wire.

import "bytes"

// Telnet's commands (RFC 854).
const (
	se   = 240
	sb   = 250
	will = 251
	wont = 252
	do   = 253
	dont = 254
	iac  = 255
)

// The Telnet options that we agree to.
const (
	optBinary  = 0
	optSGA     = 3
	optComPort = 44
)

// maxSub is the most that is kept of a subnegotiation. A longer one is skipped.
const maxSub = 256

// escape returns a copy of data as Telnet carries it.
func escape(data []byte) []byte { return bytes.ReplaceAll(data, []byte{iac}, []byte{iac, iac}) }

func appendCommand(dst []byte, code byte, value ...byte) []byte {
	dst = append(dst, iac, sb, optComPort, code)
	dst = append(dst, escape(value)...)
	return append(dst, iac, se)
}

// telnetState is where a decoder is in a command.
type telnetState uint8

const (
	inData telnetState = iota
	afterIAC
	afterVerb
	inSub
	afterSubIAC
)

// telnetListener hears what a telnetDecoder finds besides data.
type telnetListener interface {
	negotiate(verb, option byte)
	subnegotiate(body []byte)
}

// telnetDecoder takes the commands out of a stream, however that is split.
type telnetDecoder struct {
	state  telnetState
	verb   byte
	sub    [maxSub]byte
	length int // maxSub+1 once the subnegotiation has overflowed

	padded  bool // the peer will not send binary
	afterCR bool // padded, and the last byte of data was CR
}

// decode returns the data in p, which it moves to the front of p.
func (d *telnetDecoder) decode(p []byte, l telnetListener) []byte {
	data := p[:0]
	for len(p) > 0 {
		if d.state == inData && p[0] != iac {
			n := bytes.IndexByte(p, iac)
			if n < 0 {
				n = len(p)
			}
			data = d.unpad(data, p[:n])
			p = p[n:]
			continue
		}
		if d.step(p[0], l) {
			data = d.unpad(data, p[:1])
		}
		p = p[1:]
	}
	return data
}

// unpad appends text to data, less any NUL that only marks a bare CR (RFC 854).
func (d *telnetDecoder) unpad(data, text []byte) []byte {
	if !d.padded {
		d.afterCR = false
		return append(data, text...)
	}
	for _, c := range text {
		if c != 0 || !d.afterCR {
			data = append(data, c)
		}
		d.afterCR = c == '\r'
	}
	return data
}

// step takes one byte of a command, and says if the command was an escaped IAC.
func (d *telnetDecoder) step(c byte, l telnetListener) bool {
	switch d.state {
	case inData:
		d.state = afterIAC
	case afterIAC:
		d.begin(c)
		return c == iac
	case afterVerb:
		d.state = inData
		l.negotiate(d.verb, c)
	case inSub:
		if c == iac {
			d.state = afterSubIAC
		} else {
			d.keep(c)
		}
	case afterSubIAC:
		if c == iac {
			d.state = inSub
			d.keep(c)
			break
		}
		if c == se && d.length <= maxSub {
			l.subnegotiate(d.sub[:d.length])
		}
		// Any other command abandons the subnegotiation.
		d.begin(c)
	}
	return false
}

// begin takes the byte after an IAC.
func (d *telnetDecoder) begin(command byte) {
	switch command {
	case will, wont, do, dont:
		d.state, d.verb = afterVerb, command
	case sb:
		d.state, d.length = inSub, 0
	default:
		d.state = inData
	}
}

// keep adds a byte to the subnegotiation.
func (d *telnetDecoder) keep(c byte) {
	if d.length < maxSub {
		d.sub[d.length] = c
	}
	d.length = min(d.length+1, maxSub+1)
}

// agreement is the state of one option in one direction.
type agreement uint8

const (
	off agreement = iota
	requested
	on
)

// telnet is what both ends share: a telnetDecoder, the state of the options, and
// the bytes that wait to be sent.
type telnet struct {
	telnetDecoder
	ours, theirs [256]agreement
	out          []byte
	pad          bool // the peer will not take binary
}

// Encode returns data as it must travel to the peer.
func (s *telnet) Encode(data []byte) []byte {
	data = escape(data)
	if s.pad {
		data = bytes.ReplaceAll(data, []byte("\r"), []byte("\r\x00"))
		data = bytes.ReplaceAll(data, []byte("\r\x00\n"), []byte("\r\n"))
	}
	return data
}

// Output takes the bytes that are due to the peer. They are valid until the
// next call of another method.
func (s *telnet) Output() []byte {
	out := s.out
	s.out = s.out[:0]
	return out
}

// offer asks for an option in both directions.
func (s *telnet) offer(option byte) {
	s.request(&s.ours[option], will, option)
	s.request(&s.theirs[option], do, option)
}

// request sends verb, unless the option is already on or asked for.
func (s *telnet) request(a *agreement, verb, option byte) {
	if *a == off {
		*a = requested
		s.out = append(s.out, iac, verb, option)
	}
}

// negotiate answers only a change of state, so that two ends cannot loop.
func (s *telnet) negotiate(verb, option byte) {
	// DO and DONT are about what we send, and WILL and WONT about what the peer does.
	state := &s.ours[option]
	isText := &s.pad
	var agree, refuse byte = will, wont
	if verb == will || verb == wont {
		state = &s.theirs[option]
		isText = &s.padded
		agree, refuse = do, dont
	}
	turnsOff := verb == wont || verb == dont
	if option == optBinary {
		*isText = turnsOff
	}
	supported := option == optBinary || option == optSGA || option == optComPort
	switch {
	case turnsOff:
		if *state == on {
			s.out = append(s.out, iac, refuse, option)
		}
		*state = off
	case !supported:
		s.out = append(s.out, iac, refuse, option)
	default:
		s.request(state, agree, option)
		*state = on
	}
}
