package capture

import "fmt"

// output is where a capture's bytes and notes go.
type output struct {
	yield  func([]byte) bool // a probe has none, and never fills out
	notice func(string)
	out    []byte // not yet given
	head   []byte // the first bytes
	total  int64
}

// emit gives bytes to the reader.
func (in *input) emit(data ...byte) {
	in.out = append(in.out, data...)
	if len(in.out) >= maxPiece {
		in.flush()
	}
}

// flush gives the bytes so far to the reader. Before the first, it checks that they
// are no packet, and names the form.
func (in *input) flush() {
	out := in.out
	in.out = out[:0]
	if len(out) == 0 || in.err != nil {
		return
	}
	if room := packetHead - len(in.head); room > 0 {
		in.head = append(in.head, out[:min(len(out), room)]...)
		if advice := wrappingAdvice(in.head, in.hexOnly); advice != "" {
			in.err = fmt.Errorf("%s:%d: %s", in.name, in.firstLine, advice)
			return
		}
	}
	if in.total == 0 && !in.hexOnly {
		in.tell(in.name + " is read as " + in.form.name + in.describeSides())
	}
	in.total += int64(len(out))
	if !in.yield(out) {
		in.err = errClosed
	}
}

// note tells the user of a choice that was made at the current place.
func (in *input) note(message string) { in.tell(in.placed("%s", message)) }

// summary tells the user of the capture as a whole, after its form.
func (in *input) summary(format string, args ...any) {
	in.flush()
	in.tell(in.name + ": " + fmt.Sprintf(format, args...))
}

func (in *input) tell(message string) {
	if in.notice != nil {
		in.notice(message)
	}
}
