package port

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
)

// settingError says that an RFC 2217 server took another setting than was asked for.
type settingError struct{ asked, granted string }

func (e settingError) Error() string {
	return fmt.Sprintf("the server was asked for %s, and answered %s", e.asked, e.granted)
}

// settingFix is the advice for a settingError.
const settingFix = "Let the server's port take that setting, or use the one that it has"

// rfc2217Client is as much of the host's end as it takes to set a line and send data.
type rfc2217Client struct {
	telnet
	unanswered []setting // oldest first
	refusal    error
	suspended  bool
}

// setting is a command that sets up the line, with its value.
type setting struct {
	command byte
	value   []byte
}

// String gives a setting as a message shows it.
func (s setting) String() string {
	switch s.command {
	case comBaud:
		return fmt.Sprintf("%d baud", binary.BigEndian.Uint32(s.value))
	case comDataSize:
		return fmt.Sprintf("%d data bits", s.value[0])
	}
	if parity, known := parityOf(s.value[0]); known {
		return fmt.Sprintf("parity %c", parity)
	}
	return fmt.Sprintf("parity code %d", s.value[0])
}

// newRFC2217Client returns a client whose greeting is in Output.
func newRFC2217Client() *rfc2217Client {
	c := &rfc2217Client{}
	// In this order, a refusal of binary is known by the time of Accepted.
	c.offer(optBinary)
	c.request(&c.ours[optComPort], will, optComPort)
	return c
}

// Decode takes bytes from the server and returns the data among them, reusing
// p. The answers are in Output.
func (c *rfc2217Client) Decode(p []byte) []byte { return c.decode(p, c) }

// Accepted says whether the server has agreed to RFC 2217.
func (c *rfc2217Client) Accepted() bool { return c.ours[optComPort] == on }

// Suspended says whether the server has asked us to send nothing for now.
func (c *rfc2217Client) Suspended() bool { return c.suspended }

// Answered says whether the server has answered each setting that we asked for.
func (c *rfc2217Client) Answered() bool { return len(c.unanswered) == 0 }

// Refusal returns a settingError if an answer was not the setting asked for.
func (c *rfc2217Client) Refusal() error { return c.refusal }

// Configure asks for the settings that are not zero. The request is in Output.
func (c *rfc2217Client) Configure(line Line) {
	if line.Baud != 0 {
		c.ask(comBaud, binary.BigEndian.AppendUint32(nil, uint32(line.Baud))...)
	}
	if line.DataBits != 0 {
		c.ask(comDataSize, byte(line.DataBits))
	}
	if line.Parity != 0 {
		c.ask(comParity, parityCode(line.Parity))
	}
}

func (c *rfc2217Client) ask(command byte, value ...byte) {
	c.out = appendCommand(c.out, command, value...)
	c.unanswered = append(c.unanswered, setting{command, value})
}

func (c *rfc2217Client) subnegotiate(body []byte) {
	if len(body) < 2 || body[0] != optComPort || body[1] < answer {
		return
	}
	switch command := body[1] - answer; command {
	case comSuspend:
		c.suspended = true
	case comResume:
		c.suspended = false
	default:
		c.takeAnswer(setting{command, body[2:]})
	}
}

// takeAnswer compares an answer with the oldest request of its kind.
func (c *rfc2217Client) takeAnswer(granted setting) {
	i := slices.IndexFunc(c.unanswered, func(s setting) bool { return s.command == granted.command })
	if i < 0 {
		return
	}
	asked := c.unanswered[i]
	c.unanswered = slices.Delete(c.unanswered, i, i+1)

	// An answer of another length, or of zero, names no setting.
	namesSetting := len(granted.value) == len(asked.value) && len(bytes.Trim(granted.value, "\x00")) > 0
	if namesSetting && c.refusal == nil && !bytes.Equal(granted.value, asked.value) {
		c.refusal = settingError{asked.String(), granted.String()}
	}
}
