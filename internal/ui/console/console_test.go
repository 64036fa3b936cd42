package console

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/explain/catalog"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/parser"
)

func completed(set parser.Set, line string) (lines []string) {
	for _, completion := range Complete(set, line) {
		lines = append(lines, completion.Line)
	}
	return lines
}

func TestComplete(t *testing.T) {
	for line, want := range map[string]string{
		"":                    "show |send |marquee |glyph ",
		"S":                   "show |send ",
		`show "Te`:            `show "Te`,
		"esc Q":               "ESC Q A |ESC Q B |ESC Q D ",
		`send "Tea" CR ESC l`: `send "Tea" CR ESC l `,
		"send ESC l 01 ":      "send ESC l 01 ",
		"send ESC l 01 02 ":   "",
		"send CLR ca":         "send CLR CAN ",
		`send "a \" ESC`:      "",
		"send nonsense":       "",
	} {
		testkit.Equal(t, line, strings.Join(completed(parser.CD5220, line), "|"), want)
	}
	if got := completed(parser.Epson, "send CLR bright"); len(got) != 1 || !strings.HasPrefix(got[0], "send CLR US X 0") {
		t.Errorf("a name completes to %q", got)
	}
}

func TestEveryCommandIsCompletedToItsOwnBytes(t *testing.T) {
	for _, set := range parser.Sets() {
		for _, command := range catalog.List(set) {
			start := "send " + strings.Fields(command.Syntax)[0]
			found := Complete(set, start)
			i := slices.IndexFunc(found, func(c Completion) bool { return c.Syntax == command.Syntax })
			if i < 0 {
				t.Errorf("%s: %q does not offer %s", set, start, command.Syntax)
				continue
			}
			data, err := script.Encode(found[i].Line, device.Settings{Emulation: set.String()})
			testkit.Must(t, err)
			testkit.Equal(t, found[i].Line, string(data), command.Command.Code)
		}
	}
}

func TestTheFirstLineWorksInEverySet(t *testing.T) {
	for _, set := range parser.Sets() {
		step, err := script.ParseLine(FirstLine(set))
		testkit.Must(t, err)
		display, err := device.New(device.Config{Settings: device.Settings{Emulation: set.String()}})
		testkit.Must(t, err)
		if _, err := step.Bytes(display); err != nil {
			t.Errorf("%s refuses %s: %v", set, FirstLine(set), err)
		}
	}
}

func TestTheGreetingSuitsThePort(t *testing.T) {
	link, err := filepath.Abs("till")
	testkit.Must(t, err)
	for port, want := range map[string]string{
		"till":               "printf 'Hello' > " + quote(link),
		"/tmp/it's":          `printf 'Hello' > '/tmp/it'\''s'`,
		"tcp:127.0.0.1:9100": `vfdemu send --port tcp:127.0.0.1:9100 '"Hello"'`,
		"/dev/ttyUSB0":       "",
	} {
		testkit.Equal(t, port, Greeting(port, parser.CD5220), want)
	}
}

func TestTheGreetingShowsInEverySet(t *testing.T) {
	asPrintf := strings.NewReplacer("\033", `\033`, "\005", `\005`, "\r", `\r`)
	for _, set := range parser.Sets() {
		settings := device.Settings{Emulation: set.String()}
		message := greetingIn(set)
		data, err := script.Encode(message.notation, settings)
		testkit.Must(t, err)
		testkit.Equal(t, "the format for printf", message.printf, asPrintf.Replace(string(data)))

		display, err := device.New(device.Config{Settings: settings})
		testkit.Must(t, err)
		testkit.Write(t, display, string(data))
		shown := display.Snapshot()
		if row := strings.TrimSpace(shown.Lines()[0]); !shown.Lit || row != "Hello" && row != "12.50" {
			t.Errorf("%s shows %q, lit: %t", set, row, shown.Lit)
		}
	}
}
