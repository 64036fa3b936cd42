package port

import (
	"cmp"
	"encoding/binary"
	"strings"
)

// A client's commands. The server's answer to each is 100 more.
const (
	comSignature  = 0
	comBaud       = 1
	comDataSize   = 2
	comParity     = 3
	comStopSize   = 4
	comControl    = 5
	comLineState  = 6
	comModemState = 7
	comSuspend    = 8
	comResume     = 9
	comLineMask   = 10
	comModemMask  = 11
	comPurge      = 12
	answer        = 100
)

// Bits of the modem state. A line's "changed" bit is four places lower.
const (
	bitCTS = 0x10
	bitDSR = 0x20
)

// The values of SET-CONTROL that ask for outbound flow control.
const (
	flowByXOFF = 2
	flowByCTS  = 3
	flowByDCD  = 17 // not granted: the answer is the setting that stays
	flowByDSR  = 19
)

// outboundFlow is the index of that setting in controls.
const outboundFlow = 0

// parities are in the order of their codes, which start at 1.
const parities = "NOEMS"

// controls are the settings of SET-CONTROL. Each has a value that asks for it,
// and values that set it.
var controls = [...]struct {
	query, initial byte
	values         string
}{
	{0, 1, "\x01\x02\x03\x13"},   // outbound flow control
	{4, 6, "\x05\x06"},           // break
	{7, 8, "\x08\x09"},           // DTR
	{10, 11, "\x0b\x0c"},         // RTS
	{13, 14, "\x0e\x0f\x10\x12"}, // inbound flow control
}

func parityCode(parity byte) byte { return byte(strings.IndexByte(parities, parity) + 1) }

// parityOf is the inverse of parityCode.
func parityOf(code byte) (parity byte, known bool) {
	if code < 1 || int(code) > len(parities) {
		return 0, false
	}
	return parities[code-1], true
}

// rfc2217Server is the port's end of one connection. It grants whatever settings the
// client asks for, as a real port would, and says nothing until spoken to.
type rfc2217Server struct {
	telnet
	// Default answers a client that asks about a setting it has not made.
	Default Line

	client    Line
	stopSize  byte
	controls  [len(controls)]byte
	modem     byte
	modemMask byte
	started   bool
}

// newRFC2217Server returns a server whose DSR and CTS are on.
func newRFC2217Server(defaults Line) *rfc2217Server {
	s := &rfc2217Server{Default: defaults, stopSize: 1, modem: bitCTS | bitDSR, modemMask: 0xFF}
	for i, c := range controls {
		s.controls[i] = c.initial
	}
	return s
}

// Decode takes bytes from the client and returns the data among them, reusing
// p. The answers are in Output.
func (s *rfc2217Server) Decode(p []byte) []byte { return s.decode(p, s) }

// Client returns the settings that the client has made. A zero field is not set,
// and Parity may also be 'M' or 'S'.
func (s *rfc2217Server) Client() Line { return s.client }

// obeys returns the flow control that the client asked for, which the
// server's user must obey.
func (s *rfc2217Server) obeys() flowSignals {
	switch s.controls[outboundFlow] {
	case flowByXOFF:
		return byXOFF
	case flowByCTS:
		return byCTS
	case flowByDSR:
		return byDSR
	}
	return 0
}

// SetModem changes the lines that the client sees. The notice is in Output.
func (s *rfc2217Server) SetModem(dsr, cts bool) {
	old := s.modem
	s.modem = 0
	if dsr {
		s.modem |= bitDSR
	}
	if cts {
		s.modem |= bitCTS
	}
	changed := old ^ s.modem
	changeBits := changed >> 4
	if s.started && (changed|changeBits)&s.modemMask != 0 {
		s.reply(comModemState, (s.modem|changeBits)&s.modemMask)
	}
}

func (s *rfc2217Server) reply(command byte, value ...byte) {
	s.out = appendCommand(s.out, command+answer, value...)
}

func (s *rfc2217Server) negotiate(verb, option byte) {
	s.telnet.negotiate(verb, option)
	if option == optComPort && (verb == will || verb == do) && !s.started {
		s.started = true
		s.offer(optBinary)
		// pyserial cannot read the modem lines until it has been told them once.
		s.reply(comModemState, s.modem)
	}
}

func (s *rfc2217Server) subnegotiate(body []byte) {
	if len(body) < 2 || body[0] != optComPort {
		return
	}
	command, value := body[1], body[2:]
	switch {
	case command == comSignature && len(value) == 0:
		s.reply(comSignature, []byte("vfdemu")...)
	case command == comModemState:
		s.reply(comModemState, s.modem)
	case command == comLineState:
		s.reply(comLineState, 0)
	case command == comBaud && len(value) == 4:
		s.client.Baud = cmp.Or(int(binary.BigEndian.Uint32(value)), s.client.Baud)
		s.reply(comBaud, binary.BigEndian.AppendUint32(nil, uint32(cmp.Or(s.client.Baud, s.Default.Baud)))...)
	case len(value) == 1:
		s.set(command, value[0])
	}
}

// set runs a command of one byte. Zero asks for the present value, and so in
// effect does an invalid one.
func (s *rfc2217Server) set(command, value byte) {
	switch command {
	case comDataSize:
		if value >= 5 && value <= 8 {
			s.client.DataBits = int(value)
		}
		s.reply(command, byte(cmp.Or(s.client.DataBits, s.Default.DataBits)))
	case comParity:
		if parity, known := parityOf(value); known {
			s.client.Parity = parity
		}
		s.reply(command, parityCode(cmp.Or(s.client.Parity, s.Default.Parity)))
	case comStopSize:
		if value >= 1 && value <= 3 {
			s.stopSize = value
		}
		s.reply(command, s.stopSize)
	case comControl:
		s.setControl(value)
	case comModemMask:
		s.modemMask = value
		s.reply(command, value)
	case comLineMask, comPurge:
		s.reply(command, value)
	}
}

// setControl finds the setting that a value of SET-CONTROL sets or asks for, and
// answers with what that setting then is.
func (s *rfc2217Server) setControl(value byte) {
	for i, control := range controls {
		sets := strings.IndexByte(control.values, value) >= 0
		asks := value == control.query || i == outboundFlow && value == flowByDCD
		if sets {
			s.controls[i] = value
		}
		if sets || asks {
			s.reply(comControl, s.controls[i])
		}
	}
}
