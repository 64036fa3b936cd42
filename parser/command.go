package parser

import "slices"

// The control bytes that the tables use, under the manuals' names.
const (
	nul = "\x00"
	soh = "\x01"
	stx = "\x02"
	etx = "\x03"
	eot = "\x04"
	bs  = "\x08"
	ht  = "\x09"
	lf  = "\x0A"
	hom = "\x0B"
	clr = "\x0C"
	cr  = "\x0D"
	dle = "\x10"
	dc1 = "\x11"
	dc2 = "\x12"
	dc3 = "\x13"
	dc4 = "\x14"
	etb = "\x17"
	can = "\x18"
	esc = "\x1B"
	rs  = "\x1E"
	us  = "\x1F"
)

// Source says how we know of a command.
type Source uint8

// The sources. None of them is hardware.
const (
	Manual  Source = iota // the makers' manuals for the emulated models
	Other                 // other makers' manuals, a later edition, or real clients
	Assumed               // our own reading, where the sources are silent
)

// Body is the shape of what follows a command's arguments.
type Body uint8

// The shapes of a body.
const (
	NoBody       Body = iota
	StringBody        // characters up to End, of which Limit are kept
	GlyphBody         // for each code, a width and that many columns
	CountedBody       // as many bytes as the last two arguments say, low byte first
	SequenceBody      // decimal numbers with ; between them, up to the letter End
)

// Command is one row of a command set's table. Treat it as read-only.
type Command struct {
	Code   string // the bytes that name it
	Name   string
	InHex  bool // its manual writes the code as a lead and then hex, as in ESC 13
	Op     Op
	Value  int    // a parameter that the row fixes; see Op
	Label  string // what a labelled Op chooses, if the code says that and there are no Args
	Args   []Arg
	Body   Body
	Limit  int    // the characters of a string, or the cells of a field
	Form   string // the form that a string must have, if it is not free text
	End    string // the byte that closes it, if any
	Rule   string // a condition on the arguments together, in words
	Reply  string // what the display sends to the host when it obeys
	Source Source
	Mode   string // the only mode of its set that has it, if any; see SwitchMode

	// finish checks Rule or Form, and unpacks what Values or Data should hold.
	finish func(*Event) bool
	// minWidth is the narrowest glyph of a GlyphBody.
	minWidth byte
	// noWidth is set if each glyph of a GlyphBody is five columns and no more.
	noWidth bool
	// simple is what isSimple says. It is worked out once, on loading.
	simple bool
}

// Arg is a one-byte argument.
type Arg struct {
	Name    string
	Ranges  []Range // the bytes that it takes
	Skipped []Range // bytes that real displays take, and we do not
	// Final ends the command here if the value is 0.
	Final bool
}

// Range maps the bytes from Low to High onto the numbers from Value up, or one
// byte onto a Label.
type Range struct {
	Low, High byte
	Value     int
	Label     string
}

// Decode returns the number and the label that b stands for, if it is in range.
func (a *Arg) Decode(b byte) (value int, label string, ok bool) {
	for i := range a.Ranges {
		if r := &a.Ranges[i]; r.Low <= b && b <= r.High {
			return r.Value + int(b-r.Low), r.Label, true
		}
	}
	return 0, "", false
}

// number is an argument whose byte is its value.
func number(name string, low, high byte) Arg {
	return Arg{Name: name, Ranges: []Range{{Low: low, High: high, Value: int(low)}}}
}

// digit is an argument counted from the ASCII digit 0.
func digit(name string, low, high byte) Arg {
	return Arg{Name: name, Ranges: []Range{{Low: '0' + low, High: '0' + high, Value: int(low)}}}
}

// either is an argument that may be a number or its ASCII digit.
func either(name string, low, high byte) Arg {
	return number(name, low, high).or(digit(name, low, high))
}

// counted is an argument whose labels take consecutive bytes.
func counted(name string, first byte, labels ...string) Arg {
	codes := make([]byte, len(labels))
	for i := range codes {
		codes[i] = first + byte(i)
	}
	return keyed(name, string(codes), labels...)
}

// keyed is an argument whose labels take the bytes of codes.
func keyed(name, codes string, labels ...string) Arg {
	ranges := make([]Range, len(labels))
	for i, label := range labels {
		ranges[i] = Range{Low: codes[i], High: codes[i], Label: label}
	}
	return Arg{Name: name, Ranges: ranges}
}

// valued is an argument whose values take the bytes of codes.
func valued(name, codes string, values ...int) Arg {
	ranges := make([]Range, len(values))
	for i, value := range values {
		ranges[i] = Range{Low: codes[i], High: codes[i], Value: value}
	}
	return Arg{Name: name, Ranges: ranges}
}

// or returns a, which now also takes the bytes of b. It keeps its own name.
func (a Arg) or(b Arg) Arg {
	a.Ranges = slices.Concat(a.Ranges, b.Ranges)
	return a
}

// skipping returns a with the bytes that real displays take, and we do not.
func (a Arg) skipping(ranges ...Range) Arg {
	a.Skipped = ranges
	return a
}

// final returns a as an argument that ends its command if it is 0.
func (a Arg) final() Arg {
	a.Final = true
	return a
}

// isSimple reports whether c is no more than a code and all of its arguments, and
// changes nothing in the parser.
func (c *Command) isSimple() bool {
	hasTail := c.Body != NoBody || c.End != ""
	mayEndEarly := slices.ContainsFunc(c.Args, func(a Arg) bool { return a.Final })
	return !hasTail && !mayEndEarly && c.finish == nil && c.Op != SwitchMode
}

func args(list ...Arg) []Arg { return list }
