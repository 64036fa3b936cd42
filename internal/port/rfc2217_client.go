package port

import (
	"encoding/binary"
)

// rfc2217Client is as much of the host's end as it takes to set a line and send data.
type rfc2217Client struct{ telnet }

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

// Configure asks for the settings that are not zero. The request is in Output.
func (c *rfc2217Client) Configure(s Line) {
	if s.Baud != 0 {
		c.out = appendCommand(c.out, comBaud, binary.BigEndian.AppendUint32(nil, uint32(s.Baud))...)
	}
	if s.DataBits != 0 {
		c.out = appendCommand(c.out, comDataSize, byte(s.DataBits))
	}
	if s.Parity != 0 {
		c.out = appendCommand(c.out, comParity, parityCode(s.Parity))
	}
}

func (c *rfc2217Client) subnegotiate([]byte) {}
