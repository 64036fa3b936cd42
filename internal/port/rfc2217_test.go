package port

import (
	"bytes"
	"slices"
	"strings"
	"testing"
)

var defaults = Line{Baud: 9600, DataBits: 8, Parity: 'N'}

func sub(body string) string { return "\xff\xfa\x2c" + body + "\xff\xf0" }

const hello = "\xff\xfb\x2c"

var exchanges = []struct {
	name, in, data, out string
	client              Line
}{
	{name: "plain data", in: "a\r\x00b", data: "a\r\x00b"},
	{name: "binary refused", in: "\xff\xfc\x00a\r\x00\x00\r\n\r\xff\xff\x00", data: "a\r\x00\r\n\r\xff\x00"},
	{name: "binary offered after all", in: "\xff\xfc\x00\r\x00\xff\xfb\x00\r\x00", data: "\r\r\x00", out: "\xff\xfd\x00"},
	{name: "escaped IAC", in: "a\xff\xffb", data: "a\xffb"},
	{name: "no operation", in: "a\xff\xf1b", data: "ab"},
	{name: "greeting", in: hello, out: "\xff\xfd\x2c\xff\xfb\x00\xff\xfd\x00" + sub("\x6b\x30")},
	{name: "echo is refused", in: "\xff\xfd\x01", out: "\xff\xfc\x01"},
	{name: "agreement is not repeated", in: "\xff\xfd\x03\xff\xfd\x03", out: "\xff\xfb\x03"},
	{name: "refusal is not answered", in: "\xff\xfe\x03"},
	{name: "baud", in: sub("\x01\x00\x00\x4b\x00"), out: sub("\x65\x00\x00\x4b\x00"), client: Line{Baud: 19200}},
	{name: "baud with IAC", in: sub("\x01\x00\x00\x00\xff\xff"), out: sub("\x65\x00\x00\x00\xff\xff"), client: Line{Baud: 255}},
	{name: "baud query", in: sub("\x01\x00\x00\x00\x00"), out: sub("\x65\x00\x00\x25\x80")},
	{name: "short baud", in: sub("\x01\x25\x80")},
	{name: "data size", in: sub("\x02\x07"), out: sub("\x66\x07"), client: Line{DataBits: 7}},
	{name: "parity", in: sub("\x03\x03"), out: sub("\x67\x03"), client: Line{Parity: 'E'}},
	{name: "invalid parity", in: sub("\x03\x09"), out: sub("\x67\x01")},
	{name: "DTR set and asked", in: sub("\x05\x09") + sub("\x05\x07"), out: sub("\x69\x09") + sub("\x69\x09")},
	{name: "no flow control by DCD", in: sub("\x05\x03") + sub("\x05\x11"), out: sub("\x69\x03") + sub("\x69\x03")},
	{name: "purge", in: sub("\x0c\x03"), out: sub("\x70\x03")},
	{name: "signature", in: sub("\x00"), out: sub("\x64vfdemu")},
	{name: "overlong subnegotiation", in: sub("\x00"+strings.Repeat("x", 1000)) + "a", data: "a"},
	{name: "abandoned subnegotiation", in: "\xff\xfa\x2c\x01\xff\xfd\x01a", data: "a", out: "\xff\xfc\x01"},
}

func TestServer(t *testing.T) {
	for _, e := range exchanges {
		s := newRFC2217Server(defaults)
		data := s.Decode([]byte(e.in))
		if out := s.Output(); string(data) != e.data || string(out) != e.out || s.Client() != e.client {
			t.Errorf("%s: got %q, answer %q, %v; want %q, %q, %v", e.name, data, out, s.Client(), e.data, e.out, e.client)
		}
	}
}

func TestCRIsPaddedOnceBinaryIsRefused(t *testing.T) {
	s := newRFC2217Server(defaults)
	s.Decode([]byte("\xff\xfe\x00"))
	if got, want := string(s.Encode([]byte("\r\n\r\x00\n\xff\r"))), "\r\n\r\x00\x00\n\xff\xff\r\x00"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestModemNotices(t *testing.T) {
	s := newRFC2217Server(defaults)
	expect := func(dsr, cts bool, want string) {
		t.Helper()
		s.Output()
		s.SetModem(dsr, cts)
		if got := s.Output(); string(got) != want {
			t.Errorf("DSR %v, CTS %v: got %q, want %q", dsr, cts, got, want)
		}
	}
	expect(false, true, "") // the client has not asked for RFC 2217
	s.Decode([]byte(hello))
	expect(true, true, sub("\x6b\x32"))
	expect(true, true, "")
	expect(false, false, sub("\x6b\x03"))
	s.Decode([]byte(sub("\x0b\x00")))
	expect(true, true, "")
}

func TestClientAndServerComeToRest(t *testing.T) {
	c, s := newRFC2217Client(), newRFC2217Server(defaults)
	want := Line{Baud: 38400, DataBits: 7, Parity: 'O'}
	c.Configure(want)
	for range 3 {
		s.Decode(c.Output())
		c.Decode(s.Output())
	}
	if out := c.Output(); len(out) > 0 || !c.Accepted() || s.Client() != want {
		t.Errorf("still to send %q, accepted %v, settings %v", out, c.Accepted(), s.Client())
	}
}

func FuzzServer(f *testing.F) {
	for i, e := range exchanges {
		f.Add([]byte(e.in), uint8(i))
	}
	f.Fuzz(func(t *testing.T, in []byte, step uint8) {
		whole := newRFC2217Server(defaults)
		data := whole.Decode(bytes.Clone(in))
		out := whole.Output()

		split := newRFC2217Server(defaults)
		var splitData, splitOut []byte
		for chunk := range slices.Chunk(bytes.Clone(in), int(step)+1) {
			splitData = append(splitData, split.Decode(chunk)...)
			answers := split.Output()
			if len(answers) > 32+3*len(chunk) || split.length > maxSub+1 {
				t.Fatalf("%d bytes gave %d of answers, and %d kept", len(chunk), len(answers), split.length)
			}
			splitOut = append(splitOut, answers...)
		}
		if !bytes.Equal(data, splitData) || !bytes.Equal(out, splitOut) || whole.Client() != split.Client() {
			t.Fatalf("whole: %q, %q; split: %q, %q", data, out, splitData, splitOut)
		}

		c := newRFC2217Client()
		if leaked := c.Decode(out); len(leaked) > 0 || c.state != inData {
			t.Fatalf("the answers are not whole commands: %q reads as data", leaked)
		}
		s := newRFC2217Server(defaults)
		if got := s.Decode(newRFC2217Client().Encode(in)); !bytes.Equal(got, in) || len(s.Output()) > 0 {
			t.Fatalf("%q came back as %q", in, got)
		}
	})
}
