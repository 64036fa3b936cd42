package terminal

import (
	"cmp"
	"image"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/vfdemu/vfdemu/internal/draw/termimage"
)

// Graphics is a choice of how to draw the glass. The zero value is Auto.
type Graphics string

// The values of --graphics.
const (
	Auto  Graphics = "auto" // as a picture, if the terminal says that it can
	Off   Graphics = "off"  // in cells
	Sixel Graphics = "sixel"
	Kitty Graphics = "kitty"
)

// The questions for a terminal. tcell skips their answers, however late they come.
const (
	// A terminal that does not know this one may print it, so the row is erased.
	askKitty     = "\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\\r\x1b[K"
	askRegisters = "\x1b[?1;1;0S"
	// Every terminal answers the second, so it comes last.
	askCell, askAttributes = "\x1b[16t", "\x1b[c"

	answerPattern = `\x1b_Gi=31;(?P<kitty>OK)` + // ESC _ Gi=31;OK
		`|\x1b\[\?1;0;(?P<registers>\d+)S` + // ESC [ ?1;0;256S
		`|\x1b\[6;(?P<height>\d+);(?P<width>\d+)t` + // ESC [ 6;20;10t
		`|\x1b\[\?(?P<attributes>[\d;]*)c` // ESC [ ?63;1;4c
)

// answers are what a terminal has said about pictures.
type answers struct {
	kitty, sixel bool
	registers    int
	cell         image.Point
}

// note takes in the answers in text. It returns what follows the last of them, and
// whether the terminal has finished answering.
func (a *answers) note(pattern *regexp.Regexp, text string) (rest string, finished bool) {
	number := func(digits string) int { n, _ := strconv.Atoi(digits); return n } // 0 is unknown
	for _, m := range pattern.FindAllStringSubmatch(text, -1) {
		_, text, _ = strings.Cut(text, m[0])
		group := func(name string) string { return m[pattern.SubexpIndex(name)] }
		switch {
		case group("kitty") != "":
			a.kitty = true
		case group("registers") != "":
			a.registers = number(group("registers"))
		case group("height") != "":
			a.cell = image.Pt(number(group("width")), number(group("height")))
		default:
			// The first attribute is the terminal's class.
			const sixelAttribute = "4"
			a.sixel = slices.Contains(strings.Split(group("attributes"), ";")[1:], sixelAttribute)
			finished = true
		}
	}
	return text, finished
}

// settle decides for cells where no answer could be trusted. A multiplexer answers
// for itself: tmux offers sixel even on a terminal that has none.
func (g Graphics) settle(colours int) Graphics {
	g = cmp.Or(g, Auto)
	if g == Auto && (inMultiplexer() || colours < 8) {
		return Off
	}
	return g
}

// inMultiplexer goes by TERM too, since ssh passes on none of the other variables.
func inMultiplexer() bool {
	if cmp.Or(os.Getenv("TMUX"), os.Getenv("STY"), os.Getenv("ZELLIJ")) != "" {
		return true
	}
	name := os.Getenv("TERM")
	return strings.HasPrefix(name, "tmux") || strings.HasPrefix(name, "screen")
}

func (g Graphics) questions() string {
	switch g {
	case Off:
		return ""
	case Sixel:
		return askRegisters + askCell + askAttributes
	}
	return askKitty + askRegisters + askCell + askAttributes
}

// choose returns how to send pictures, and whether the terminal has said that it
// shows them. driverCell is the size of a cell as the tty's driver has it.
func (g Graphics) choose(a answers, driverCell image.Point) (t termimage.Terminal, offered bool) {
	// A VT340's cell, which terminals that tell no size tend to imitate.
	t = termimage.Terminal{Cell: image.Pt(10, 20), Registers: a.registers}
	measured := false
	for _, cell := range [...]image.Point{driverCell, a.cell} {
		if cell.In(image.Rect(2, 2, 500, 500)) {
			t.Cell = cell
			measured = true
		}
	}
	switch {
	case g == Kitty, g == Auto && a.kitty:
		t.Protocol = termimage.Kitty
		return t, a.kitty
	case g == Sixel, g == Auto && a.sixel && measured:
		t.Protocol = termimage.Sixel
		return t, a.sixel
	}
	return termimage.Terminal{}, false
}
