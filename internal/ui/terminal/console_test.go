package terminal

import (
	"strings"
	"testing"
	"testing/synctest"

	"github.com/gdamore/tcell/v2"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// atConsole is a desk whose glass is in plain text, with the console open.
func atConsole(t *testing.T, test func(*desk)) {
	atDesk(t, "UTF-8", device.Settings{}, func(d *desk) {
		d.press("t:")
		test(d)
	})
}

// underCursor returns the character of the typed line that is marked as its fault.
func (d *desk) underCursor() string {
	width, height := d.screen.Size()
	for y := range height {
		for x := range width {
			if text, style, _ := d.screen.Get(x, y); style == warningLabel.Underline(true) {
				return text
			}
		}
	}
	return ""
}

func TestATypedLineShowsInTheNextRedraw(t *testing.T) {
	atConsole(t, func(d *desk) {
		d.press(`show "quiet|2.20"`)
		d.screen.InjectKey(tcell.KeyEnter, 0, tcell.ModNone)
		synctest.Wait() // no time passes
		d.sees("│ quiet 2.20 │", "(typed)", "!: show")

		d.press("", tcell.KeyEscape)
		d.sees("q quit", "!Enter send")
	})
}

func TestABadLineStaysWithTheCursorAtItsFault(t *testing.T) {
	atConsole(t, func(d *desk) {
		d.press(`send "é" ZZ "x"`, tcell.KeyEnter)
		d.sees("error column 10:", `: send "é" ZZ "x"`, "0 bytes")
		testkit.Equal(d, "the marked character", d.underCursor(), "Z")

		d.press("", tcell.KeyDelete, tcell.KeyDelete)
		d.press("41", tcell.KeyEnter)
		d.sees("│ éAx", "!error")
	})
}

func TestTheHistoryKeepsAnUnfinishedLine(t *testing.T) {
	atConsole(t, func(d *desk) {
		d.press(`"a"`, tcell.KeyEnter)
		d.press(`"b"`, tcell.KeyEnter)
		d.press(`"c`, tcell.KeyUp, tcell.KeyUp, tcell.KeyUp)
		d.sees(`: "a"`)
		d.press("", tcell.KeyDown, tcell.KeyDown)
		d.press(`"`, tcell.KeyEnter, tcell.KeyUp, tcell.KeyUp, tcell.KeyEnter)
		d.sees("│ abcb")
	})
}

func TestTabCompletes(t *testing.T) {
	atConsole(t, func(d *desk) {
		d.press("se", tcell.KeyTab)
		d.press("ESC Q")
		d.sees("ESC Q A text CR", "ESC Q B text CR")
		d.press("", tcell.KeyTab, tcell.KeyTab, tcell.KeyTab, tcell.KeyBacktab)
		d.press(`"Tea" CR`)
		d.sees(`: send ESC Q B "Tea" CR`)

		d.press("", tcell.KeyCtrlU)
		d.press("bright", tcell.KeyTab)
		d.sees(": ESC * 0")
	})
}

func TestTheLineIsEditedAsInAShell(t *testing.T) {
	atConsole(t, func(d *desk) {
		d.press(`"é" CR LF`, tcell.KeyCtrlW, tcell.KeyBackspace, tcell.KeyHome)
		d.press("send ", tcell.KeyRight, tcell.KeyRight, tcell.KeyCtrlK, tcell.KeyLeft)
		d.press("t", tcell.KeyEnd)
		d.press(`"`)
		d.sees(`: send "té" /tmp`)
	})
}

func TestALongLineKeepsItsEndInSight(t *testing.T) {
	atConsole(t, func(d *desk) {
		d.resize(40, 16)
		d.press(strings.Repeat("00 ", 20) + `"end"`)
		d.sees(`: …`, `00 "end"`)
	})
}

func TestAPasteFillsTheLineAndDoesNotSendIt(t *testing.T) {
	atConsole(t, func(d *desk) {
		d.must(d.screen.PostEvent(tcell.NewEventPaste(true)))
		d.press(`"Tea"`, tcell.KeyEnter)
		d.must(d.screen.PostEvent(tcell.NewEventPaste(false)))
		d.sees(`: "Tea"`, "0 bytes")
		d.press("", tcell.KeyEnter)
		d.sees("│ Tea")
	})
}

func TestReadOnlyRefusesTheConsole(t *testing.T) {
	atDeskWith(t, "UTF-8", device.Settings{}, Options{ReadOnly: true}, func(d *desk) {
		d.press(":")
		d.sees("without --read-only")
		d.press(`show "quiet"`, tcell.KeyEnter)
		d.sees("without --read-only", "0 bytes")
	})
}
