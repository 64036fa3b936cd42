package script

import (
	"io"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/passthrough"
)

// MaxOutput bounds the bytes of one expectation about output.
const MaxOutput = 16 << 20

// Output is bytes that a display sends on.
type Output string

// The outputs, as a script names them.
const (
	ToPrinter Output = "printer"
	ToHost    Output = "reply"
)

// Spell returns bytes of this output in notation.
func (o Output) Spell(data []byte) string {
	if o == ToPrinter {
		return notation.Receipt(data)
	}
	return notation.Bytes(data)
}

// streamCheck is bytes that the printer or the host got.
type streamCheck struct {
	keyword Output
	parts   []notation.Part
	span    span
	file    string // that holds them instead; or ""
}

// Output returns the output that e is about, or "".
func (e *Expectation) Output() Output {
	if e.stream == nil {
		return ""
	}
	return e.stream.keyword
}

// Bytes returns the output that e expects, with its text in charset.
func (e *Expectation) Bytes(charset font.Charset) ([]byte, error) {
	data, err := e.stream.want(charset)
	return data, e.Place.Wrap(err)
}

// ExpectInstead returns the edits that make e expect other bytes, or nil if its line
// cannot hold them.
func (e *Expectation) ExpectInstead(data []byte) []Edit {
	text := `""`
	if len(data) > 0 {
		text = e.Output().Spell(data)
	}
	if e.stream.file != "" || len(text) > maxLine/2 {
		return nil
	}
	return []Edit{{e.stream.span, text}}
}

func (c *streamCheck) want(charset font.Charset) ([]byte, error) {
	if c.file == "" {
		return notation.Encode(c.parts, charset)
	}
	r, file, err := openBytes(c.file)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return io.ReadAll(io.LimitReader(r, MaxOutput+1))
}

// Tap returns a printer that copies what printer takes. With none, it takes all.
func Tap(printer passthrough.Printer, to io.Writer) passthrough.Printer { return tap{printer, to} }

type tap struct {
	printer passthrough.Printer
	copy    io.Writer
}

func (t tap) Ready() bool { return t.printer == nil || t.printer.Ready() }

func (t tap) Accept(p []byte) int {
	if t.printer != nil {
		p = p[:t.printer.Accept(p)]
	}
	n, _ := t.copy.Write(p)
	return n
}
