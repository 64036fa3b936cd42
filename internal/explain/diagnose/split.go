package diagnose

import (
	"fmt"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/parser"
)

// split gathers the bytes from a US on, in a set where US is a whole command. An Epson
// till sends US B to move the cursor; a UTC display clears its screen, and shows "B". It
// drops nothing, so no probe starts.
type split struct {
	bytes   [len("\x1FBTot")]byte
	size    int
	offset  int64
	set     parser.Set
	ownName string // of what US does in this set
}

// followSplit adds the bytes of an event, and starts again at a US.
func (d *Diagnoser) followSplit(e *device.Event) {
	s := &d.split
	if len(e.Bytes) == 1 && e.Bytes[0] == us && e.Command != nil {
		d.endSplit()
		*s = split{offset: e.Offset, set: e.Set, ownName: e.Command.Name}
	} else if s.size == 0 {
		return
	}
	s.size += copy(s.bytes[s.size:], e.Bytes)
	if s.size == len(s.bytes) {
		d.endSplit()
	}
}

func (d *Diagnoser) endSplit() {
	s := &d.split
	data := s.bytes[:s.size]
	s.size = 0
	c, size := splitCommand(data)
	if c == nil || !d.found(explain.SplitCommand, s.offset) {
		return
	}
	w := d.say("%s is a command of another set. In %s, US alone means %q, and the rest is read apart from it.",
		titleOf(c), s.set, s.ownName)
	wish, name, _ := compose.Read(parser.Epson, data)
	for _, r := range d.moment(s.set, s.offset).twin(wish, name, size) {
		w.offer(r.asked().diverting()) // an argument 01 may have selected the printer
	}
}

// Total
var capitalisedWord = pattern(`^[A-Z][a-z]{2}`)

// splitCommand returns the Epson command that data starts with and its size, unless that
// may as well be a US and then text, as US "$5" and US "Bread" may. Text has no bytes
// below BS, and no word starts as "BTotal" does.
func splitCommand(data []byte) (c *parser.Command, size int) {
	if len(data) < 2 || data[0] != us || data[1] < ' ' {
		return nil, 0
	}
	_, _, size = compose.Read(parser.Epson, data)
	if size == 0 {
		return nil, 0
	}
	const backspace = 0x08
	c, _ = parser.Epson.Match(data)
	if data[size-1] < backspace || len(c.Args) == 0 && capitalisedWord().Match(data[size:]) {
		return c, size
	}
	return nil, 0
}

// recognizeSplit rewords w if it is about an argument of a split command, and reports
// whether it is. Advice on that byte alone would leave the rest of the command behind.
func (w *waiting) recognizeSplit(recent stretch) bool {
	if c, _ := w.set.Match([]byte{us}); c == nil {
		return false
	}
	for back := 2; back <= 3; back++ {
		data := recent.from(w.Offset - int64(back))
		if c, size := splitCommand(data); size > back {
			w.Text = fmt.Sprintf("an argument of %s was dropped, because %s has no such command.", titleOf(c), w.set)
			return true
		}
	}
	return false
}
