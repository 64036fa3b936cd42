//go:build unix

package e2e

import (
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/creack/pty"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// What terminals answer, and how their pictures start.
const (
	plainTerminal = "\x1b[?62;22c"
	sixelTerminal = "\x1b[?1;0;256S\x1b[6;20;10t\x1b[?63;1;4;22c"
	kittyTerminal = "\x1b_Gi=31;OK\x1b\\\x1b[6;20;10t\x1b[?62;c"

	sixelStart, kittyStart, kittyDelete = "\x1bP0;", "\x1b_Ga=T", "\x1b_Ga=d"
)

// The answers come after the first redraw, as over a slow line.
func TestTheTerminalChoosesTheGraphics(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ name, flag, env, answer, want string }{
		{"sixel", "auto", "", sixelTerminal, sixelStart},
		{"kitty", "auto", "", kittyTerminal, kittyStart},
		{"neither", "auto", "", "\x1b[6;20;10t\x1b[?4;14c", ""},
		{"sixel of no known size", "auto", "", "\x1b[?63;4c", ""},
		{"tmux", "auto", "TMUX=/tmp/tmux,1,0", sixelTerminal, ""},
		{"ssh from tmux", "auto", "TERM=tmux-256color", sixelTerminal, ""},
		{"no colour", "auto", "NO_COLOR=1", sixelTerminal, ""},
		{"off", "off", "", kittyTerminal, ""},
		{"forced", "SIXEL", "TMUX=/tmp/tmux,1,0", plainTerminal, sixelStart},
		{"forced in silence", "kitty", "", "", kittyStart},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			d, master := watch(startOnTerminal(t, vfdemu(t, "--graphics", c.flag), strings.Fields(c.env)...))
			d.prints("printf")
			// The second key's redraw shows that the first's is complete.
			d.after(typing(t, master, c.answer+"?"), "Keys")
			d.after(typing(t, master, "i"), "Inspector")
			for _, start := range []string{sixelStart, kittyStart} {
				testkit.Equal(t, "a picture that starts "+start[1:], strings.Contains(d.stdout.String(), start), start == c.want)
			}
			testkit.Equal(t, "the advice", strings.Contains(d.stdout.String(), "No picture?"), c.flag != "auto" && c.flag != "off")
		})
	}
}

func TestAPictureIsSentOnlyOnAChangeAndLeavesNothing(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ answer, start, erase string }{{sixelTerminal, sixelStart, clearScreen}, {kittyTerminal, kittyStart, kittyDelete}} {
		d, master := watchTerminal(t, "--printer", os.DevNull)
		// A picture follows its redraw, in several parts. The first key draws the latest
		// view, and the second shows that all of that has come. Each changes its row's
		// style, or only the letters that differ would be sent.
		flush := func() {
			d.after(typing(t, master, "b"), "printer busy")
			d.after(typing(t, master, "b"), "printer ready")
		}
		d.after(typing(t, master, c.answer), c.start)
		flush()
		d.after(func() { d.send("Tea") }, c.start)
		flush()
		got := d.after(func() {
			d.after(func() { d.send("\x1b[H") }, "home")
			flush()
		})
		if strings.Contains(got, c.start) {
			t.Error("a picture was sent for a move of the hidden cursor")
		}
		d.after(func() { testkit.Must(t, pty.Setsize(master, &pty.Winsize{Cols: 100, Rows: 30})) }, c.erase, c.start)
		d.after(func() { d.signal(syscall.SIGWINCH) }, c.erase, c.start) // as for a new font
		d.after(typing(t, master, "t"), c.erase, "t dots")
		d.after(typing(t, master, "t"), c.start)
		d.after(typing(t, master, "q"), c.erase, usualScreen)
		d.exits(0)
	}
}
