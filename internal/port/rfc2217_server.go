package port

import (
	"cmp"
	"encoding/binary"
	"strings"
)

// A client's commands. The server's answer to each is 100 more.
const (
	signature    = 0
	setBaud      = 1
	setDataSize  = 2
	setParity    = 3
	setStopSize  = 4
	setControl   = 5
	lineState    = 6
	modemState   = 7
	setLineMask  = 10
	setModemMask = 11
	purge        = 12
	answer       = 100
)

// Bits of the modem state. A line's "changed" bit is four places lower.
const (
	bitCTS = 0x10
	bitDSR = 0x20
)

// dcdFlow asks for flow control by DCD. The answer is the setting that stays.
const dcdFlow = 17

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

// Handshake is the set of signals that stop a client's bytes.
type Handshake uint8

// The signals of a Handshake.
const (
	XOFF Handshake = 1 << iota
	CTS
	DSR
)

// Handshake returns the flow control that the client asked for, which the
// server's user must obey.
func (s *rfc2217Server) Handshake() Handshake {
	switch s.controls[0] {
	case 2:
		return XOFF
	case 3:
		return CTS
	case 19:
		return DSR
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
	if s.started && (changed|changed>>4)&s.modemMask != 0 {
		s.reply(modemState, (s.modem|changed>>4)&s.modemMask)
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
		s.reply(modemState, s.modem)
	}
}

func (s *rfc2217Server) subnegotiate(body []byte) {
	if len(body) < 2 || body[0] != optComPort {
		return
	}
	switch command, value := body[1], body[2:]; {
	case command == signature && len(value) == 0:
		s.reply(signature, []byte("vfdemu")...)
	case command == modemState:
		s.reply(modemState, s.modem)
	case command == lineState:
		s.reply(lineState, 0)
	case command == setBaud && len(value) == 4:
		s.client.Baud = cmp.Or(int(binary.BigEndian.Uint32(value)), s.client.Baud)
		s.reply(setBaud, binary.BigEndian.AppendUint32(nil, uint32(cmp.Or(s.client.Baud, s.Default.Baud)))...)
	case len(value) == 1:
		s.set(command, value[0])
	}
}

// set runs a command of one byte. Zero asks for the present value, and so in
// effect does an invalid one.
func (s *rfc2217Server) set(command, value byte) {
	switch command {
	case setDataSize:
		if value >= 5 && value <= 8 {
			s.client.DataBits = int(value)
		}
		s.reply(command, byte(cmp.Or(s.client.DataBits, s.Default.DataBits)))
	case setParity:
		if value >= 1 && int(value) <= len(parities) {
			s.client.Parity = parities[value-1]
		}
		s.reply(command, parityCode(cmp.Or(s.client.Parity, s.Default.Parity)))
	case setStopSize:
		if value >= 1 && value <= 3 {
			s.stopSize = value
		}
		s.reply(command, s.stopSize)
	case setControl:
		for i, c := range controls {
			if strings.IndexByte(c.values, value) >= 0 {
				s.controls[i] = value
			} else if value != c.query && (i > 0 || value != dcdFlow) {
				continue
			}
			s.reply(command, s.controls[i])
		}
	case setModemMask:
		s.modemMask = value
		s.reply(command, value)
	case setLineMask, purge:
		s.reply(command, value)
	}
}
