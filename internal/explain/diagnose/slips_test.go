package diagnose_test

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/check/portable"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/parser"
)

// till is how a program drives a display. Each draws its rows in one of three manners: by
// moves, with a line end between them, or by a command for each.
type till struct {
	set          string
	start, clear string
	move         func(column, row int) string
	lineEnd      string
	rows         [2]string // with %s for the text
	euroPage     string    // selects PC858

	// What follows is changed only by a slip.
	display      string // the set that the display is in
	encode       func(text string) string
	beforeLower  string // comes before the text of row 2
	wire         func(data string) string
	upper, lower string
	column       int // of the lower text
}

func twoBytes(code string) func(column, row int) string {
	return func(column, row int) string { return code + string([]byte{byte(column), byte(row)}) }
}

func toCell(code string, first int, end string) func(column, row int) string {
	return func(column, row int) string {
		return code + string([]byte{byte(first + 20*(row-1) + column - 1)}) + end
	}
}

func sequence(column, row int) string { return fmt.Sprintf("\x1b[%d;%dH", row, column) }

var rightTills = []till{
	{set: "cd5220", start: "\x1b@", clear: "\x0c", move: twoBytes("\x1bl"), euroPage: "\x1bcP"},
	{set: "cd5220", start: "\x1b@", clear: "\x0c", lineEnd: "\r\n"},
	{set: "cd5220", start: "\x1b@", rows: [2]string{"\x1bQA%s\r", "\x1bQB%s\r"}, euroPage: "\x1bcP"},
	{set: "epson", start: "\x1b@\x1fC\x00", clear: "\x0c", move: twoBytes("\x1f$"), euroPage: "\x1bt\x13"},
	{set: "epson", start: "\x1b@", clear: "\x0c", lineEnd: "\r\n", euroPage: "\x1bt\x13"},
	{set: "bixolon", start: "\x1b@\x1fC\x00", clear: "\x0c", move: twoBytes("\x1bl"), euroPage: "\x1bt\x13"},
	{set: "adm787", rows: [2]string{"\x0e%s", "\x0f%s"}},
	{set: "adm788", clear: "\x0c", rows: [2]string{"\x0e%s", "\x0f%s"}},
	{set: "aedex", rows: [2]string{"!#1%s\r", "!#2%s\r"}},
	{set: "utc-s", start: "\x14", clear: "\x1e", move: toCell("\x10", 0, "")},
	{set: "utc-s", start: "\x14", clear: "\x1e", lineEnd: "\r\n"},
	{set: "utc-p", rows: [2]string{"\x1buA%s\r", "\x1buB%s\r"}},
	{set: "dsp800", clear: "\x04\x01C1X\x17", move: toCell("\x04\x01P", '1', "\x17")},
	{set: "logic", clear: "\x1f\x14\x11", move: toCell("\x10", 0, "")},
	{set: "logic", clear: "\x1f\x14\x11", lineEnd: "\r\n"},
	{set: "ba63", clear: "\x1b[2J", move: sequence, euroPage: "\x1bR\x34"},
	{set: "ibm", clear: "\x1f\x00\x01\x02\x00\x14\x11", move: toCell("\x10", 0, "")},
	{set: "led8", start: "\x1b@", clear: "\x0c", rows: [2]string{"\x1bQA%s\r", "\x1bs2%.0s"}},
	{set: "ncr", start: "\x1b\x05", clear: "\x1b\x02", move: toCell("\x1b\x13", 0, "")},
}

var (
	uppers = []string{"Tea 2.20", "Rye bread 3.10", "2 x Jam", "AMOUNT DUE", "Coffee, large", "Thank you"}
	lowers = []string{"TOTAL 9.50", "2.20", "Change 0.80", "12.50", "Cash", "N 950"}
)

// in850 encodes the few letters that the tests use as PC437 and PC858 both do.
func in850(text string) string {
	codes, _ := charmap.CodePage858.NewEncoder().String(text)
	return codes
}

// sell fills in a sale.
func (t till) sell(random *rand.Rand) till {
	t.display, t.encode, t.wire = t.set, in850, func(data string) string { return data }
	t.upper, t.lower = uppers[random.IntN(len(uppers))], lowers[random.IntN(len(lowers))]
	t.column = 1
	if t.move != nil && random.IntN(2) == 0 {
		t.column = 20 - len(t.lower)
	}
	if t.set == "led8" {
		t.upper, t.lower = fmt.Sprintf("%d.%02d", random.IntN(1000), random.IntN(100)), "Total"
	}
	return t
}

func (t till) bytes() []byte {
	upper, lower := t.encode(t.upper), t.beforeLower+t.encode(t.lower)
	data := t.start + t.clear
	switch {
	case t.move != nil:
		data += t.move(1, 1) + upper + t.move(t.column, 2) + lower
	case t.rows[0] != "":
		data += fmt.Sprintf(t.rows[0], upper) + fmt.Sprintf(t.rows[1], lower)
	default:
		data += upper + t.lineEnd + lower
	}
	return []byte(t.wire(data))
}

func (t till) meant() [2]string {
	if t.set == "led8" {
		return [2]string{fmt.Sprintf("%20s", t.upper), t.lower}
	}
	return [2]string{t.upper, strings.Repeat(" ", t.column-1) + t.lower}
}

func (t *till) hasTwoByteMove() bool {
	return slices.Contains([]string{"cd5220", "epson", "bixolon"}, t.set) && t.move != nil
}

// spoilMoves changes the arguments of each move.
func (t *till) spoilMoves(args func(column, row int) string) bool {
	if !t.hasTwoByteMove() {
		return false
	}
	code := t.move(1, 1)[:2]
	t.move = func(column, row int) string { return code + args(column, row) }
	return true
}

// swapLowerMove swaps the arguments of the move to row 2, if that puts it out of range.
func (t *till) swapLowerMove() bool {
	return t.column > 2 && t.spoilMoves(func(c, r int) string { return raw(r, c) })
}

// substitute has the wire change some bytes, if the till sends them.
func (t *till) substitute(old, with string) bool {
	sends := strings.Contains(string(t.bytes()), old)
	t.wire = func(data string) string { return strings.ReplaceAll(data, old, with) }
	return sends
}

func (t *till) insert(data string) bool {
	t.beforeLower = data
	return t.rows[0] == "" && t.set != "ncr"
}

func (t *till) misdirect(random *rand.Rand) bool {
	t.display = parser.Sets()[random.IntN(len(parser.Sets()))].String()
	return t.display != t.set
}

func (t *till) charge(price string) bool {
	t.lower, t.column = price, min(t.column, 5)
	return t.euroPage != ""
}

func raw(values ...int) (data string) {
	for _, value := range values {
		data += string([]byte{byte(value)})
	}
	return data
}

// knownSlips each spoil a till in one way, and report false if it cannot make that slip.
var knownSlips = map[string]func(*till, *rand.Rand) bool{
	"the wrong set":                 (*till).misdirect,
	"the wrong set, a swapped move": func(t *till, r *rand.Rand) bool { return t.swapLowerMove() && t.misdirect(r) },

	"a swapped move": func(t *till, _ *rand.Rand) bool { return t.swapLowerMove() },
	"moves from 0": func(t *till, _ *rand.Rand) bool {
		return t.spoilMoves(func(c, r int) string { return raw(c-1, r-1) })
	},
	"rows from 0": func(t *till, _ *rand.Rand) bool { return t.spoilMoves(func(c, r int) string { return raw(c, r-1) }) },
	"columns from 0": func(t *till, _ *rand.Rand) bool {
		return t.spoilMoves(func(c, r int) string { return raw(c-1, r) })
	},
	"moves in digits": func(t *till, r *rand.Rand) bool {
		// Nothing says where the move ends in "1212.50", so that gets no change.
		format := "%02d%02d"
		if t.lower[0] > '9' && r.IntN(2) == 0 {
			format = "%d%d"
		}
		return t.spoilMoves(func(c, r int) string { return fmt.Sprintf(format, c, r) })
	},
	"a column in decimal": func(t *till, _ *rand.Rand) bool {
		return t.column >= 15 && t.spoilMoves(func(c, r int) string { return raw(c/10*16+c%10, r) })
	},
	"a move with one argument": func(t *till, _ *rand.Rand) bool {
		return t.spoilMoves(func(c, r int) string { return raw(20*(r-1) + c - 1) })
	},
	"a tty": func(t *till, _ *rand.Rand) bool {
		t.lower, t.column = "2.20", 10
		return t.hasTwoByteMove() && t.substitute("\n", "\r\n")
	},
	"the wrong last letter": func(t *till, r *rand.Rand) bool {
		return t.set == "ba63" && t.substitute(sequence(t.column, 2), fmt.Sprintf("\x1b[2;%d%c", t.column, "Jfh"[r.IntN(3)]))
	},
	"no last letter": func(t *till, _ *rand.Rand) bool {
		return t.set == "ba63" && t.substitute(sequence(t.column, 2), fmt.Sprintf("\x1b[2;%d", t.column))
	},
	"a swapped sequence": func(t *till, _ *rand.Rand) bool {
		return t.set == "ba63" && t.column > 2 && t.substitute(sequence(t.column, 2), sequence(2, t.column))
	},

	"LF alone": func(t *till, _ *rand.Rand) bool { return t.substitute("\r\n", "\n") },
	"CR alone": func(t *till, _ *rand.Rand) bool { return t.substitute("\r\n", "\r") },
	"LF alone, and a command": func(t *till, _ *rand.Rand) bool {
		return t.euroPage != "" && t.substitute("\r\n", "\n"+t.euroPage)
	},
	"CR LF after a full row": func(t *till, _ *rand.Rand) bool {
		t.upper = "Rye bread       3.10"
		return t.lineEnd != ""
	},
	"CR LF for a move": func(t *till, _ *rand.Rand) bool {
		return t.set == "ncr" && t.column == 1 && t.substitute(t.move(1, 2), "\r\n")
	},

	"LF ends a string":    func(t *till, _ *rand.Rand) bool { return t.rows[0] != "" && t.substitute("\r", "\n") },
	"CR LF ends a string": func(t *till, _ *rand.Rand) bool { return t.rows[0] != "" && t.substitute("\r", "\r\n") },
	"a string has no end": func(t *till, _ *rand.Rand) bool { return t.rows[0] != "" && t.substitute("\r", "") },
	"a small letter":      func(t *till, _ *rand.Rand) bool { return t.substitute("\x1bQ", "\x1bq") },
	"spaces in a code":    func(t *till, _ *rand.Rand) bool { return t.substitute("\x1bQ", "\x1b Q ") },
	"text after a string": func(t *till, _ *rand.Rand) bool { return t.substitute("\x1bQB", "") },

	"a stray BEL":         func(t *till, _ *rand.Rand) bool { return t.insert("\a") },
	"a printer's command": func(t *till, _ *rand.Rand) bool { return t.insert("\x1b!\x00") },
	"an unknown command":  func(t *till, _ *rand.Rand) bool { return t.set != "logic" && t.set != "ibm" && t.insert("\x1bL\x06") },
	"a terminal's colour": func(t *till, _ *rand.Rand) bool { return t.insert("\x1b[0m") },
	"a terminal's clear": func(t *till, _ *rand.Rand) bool {
		t.start += "Old text on the glass"
		return t.rows[0] == "" && t.substitute("\x0c", "\x1b[2J")
	},
	"the printer stays selected": func(t *till, _ *rand.Rand) bool {
		return strings.HasPrefix(t.start, "\x1b@") && t.set != "led8" && t.insert("\x1b=\x01")
	},
	"the glass stays dark": func(t *till, _ *rand.Rand) bool { return t.set == "ncr" && t.substitute("\x1b\x05", "") },
	"a decimal comma":      func(t *till, _ *rand.Rand) bool { return t.set == "led8" && t.substitute(".", ",") },

	"UTF-8": func(t *till, _ *rand.Rand) bool {
		t.upper, t.encode = "Käse 4.10", func(text string) string { return text }
		return t.set != "led8"
	},
	"a euro in UTF-8": func(t *till, _ *rand.Rand) bool {
		t.encode = func(text string) string { return text }
		return t.charge("9.50 €")
	},
	"Windows-1252": func(t *till, _ *rand.Rand) bool {
		t.upper = "Käse für 2"
		t.encode = func(text string) string {
			codes, _ := charmap.Windows1252.NewEncoder().String(text)
			return codes
		}
		return t.set != "led8"
	},
	"UTF-16": func(t *till, _ *rand.Rand) bool {
		t.wire = func(data string) string { return strings.Join(strings.Split(data, ""), "\x00") + "\x00" }
		return t.set == "cd5220"
	},
	"a reset undoes the page": func(t *till, _ *rand.Rand) bool {
		resets := t.start != ""
		t.start = t.euroPage + t.start
		return t.charge("Total €3.20") && resets
	},
	"a page in decimal": func(t *till, _ *rand.Rand) bool {
		t.start += "\x1bt\x19"
		return t.set == "epson" && t.charge("Total €3.20")
	},
}

// jsonFinding is a diagnostic as a program reads it from trace --format json.
type jsonFinding struct {
	Level, Message string
	Change         *struct {
		Offset   int
		Old, New string
		Flags    []string
	}
}

// traced returns the rows that a stream shows, or blank ones if the glass is dark, and what
// trace says of it.
func traced(t *testing.T, settings device.Settings, data []byte) (rows [2]string, found []jsonFinding) {
	t.Helper()
	r, err := emulator.New(device.Config{Settings: settings})
	if err != nil {
		t.Fatal(err)
	}
	log := explain.NewLog(explain.TraceDelay)
	log.Evicted = func(e *explain.Entry) {
		var record struct{ Diagnostics []jsonFinding }
		line, _ := json.Marshal(e.Record(false))
		if err := json.Unmarshal(line, &record); err != nil {
			t.Fatal(err)
		}
		found = append(found, record.Diagnostics...)
	}
	r.Trace(log)
	if err := r.Send(data); err != nil {
		t.Fatal(err)
	}
	r.Rest()
	log.AddPending()
	r.End()
	log.Flush(0)
	if now := r.Snapshot(); now.Lit {
		for i, line := range now.Lines() {
			rows[i] = strings.TrimRight(line, " ")
		}
	}
	return rows, found
}

// applyOne makes the change of the verdict, or else the first, and returns its message.
func applyOne(t *testing.T, found []jsonFinding, settings *device.Settings, data *[]byte) (message string) {
	t.Helper()
	found = slices.DeleteFunc(found, func(f jsonFinding) bool { return f.Change == nil })
	if len(found) == 0 {
		return ""
	}
	f := found[max(slices.IndexFunc(found, func(f jsonFinding) bool { return slices.Contains(f.Change.Flags, "--emulation") }), 0)]
	for flag := range slices.Chunk(f.Change.Flags, 2) {
		*settings = explain.WithFlags(*settings, []explain.Flag{{Name: strings.TrimPrefix(flag[0], "--"), Value: flag[1]}})
	}
	old, _ := hex.DecodeString(f.Change.Old)
	with, _ := hex.DecodeString(f.Change.New)
	rest, ok := strings.CutPrefix(string((*data)[f.Change.Offset:]), string(old))
	if !ok {
		t.Fatalf("%q does not have the old bytes of %+v", *data, f.Change)
	}
	*data = slices.Concat((*data)[:f.Change.Offset], with, []byte(rest))
	return f.Message
}

// checkPortable fails if a mended stream depends on a quirk that other bytes would avoid.
func checkPortable(t *testing.T, settings device.Settings, data []byte, followed []string) {
	t.Helper()
	source, err := script.New("test", bytes.NewReader(data), script.Raw)
	if err != nil {
		t.Fatal(err)
	}
	report, err := portable.Check(source, device.Config{Settings: settings})
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range report.Findings {
		if f.Change != nil {
			t.Errorf("%s\nleads to %q, which depends on %s", strings.Join(followed, "\n"), data, f.Quirk)
		}
	}
}

// A right till gets no diagnostic. With one slip in it, following the changes of the JSON
// trace leads to the screen that was meant, unless none is offered.
func TestOneSlipIsMendedOrLeftAlone(t *testing.T) {
	const roundsEach = 4
	random := rand.New(rand.NewPCG(22, 1))
	var mended, leftAlone, other int
	mendedSets := map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(knownSlips)) {
		tried := false
		for round, right := range slices.Repeat(rightTills, roundsEach) {
			till := right.sell(random)
			rows, found := traced(t, device.Settings{Emulation: till.set}, till.bytes())
			if rows != till.meant() || found != nil {
				t.Fatalf("%q is right in %s, but shows %q and gives %v", till.bytes(), till.set, rows, found)
			}
			if !knownSlips[name](&till, random) {
				continue
			}
			tried = true

			settings, data := device.Settings{Emulation: till.display}, till.bytes()
			var followed []string
			for range len(data) {
				rows, found = traced(t, settings, data)
				message := applyOne(t, found, &settings, &data)
				if message == "" {
					break
				}
				followed = append(followed, message)
			}
			switch {
			case followed == nil:
				leftAlone++
			case rows == till.meant():
				mended++
				mendedSets[till.set] = true
				if round < len(rightTills) {
					checkPortable(t, settings, data, followed)
				}
			default:
				other++
				t.Errorf("%s: %q in %s\n%s\nleads to %q, not %q",
					name, till.bytes(), till.display, strings.Join(followed, "\n"), rows, till.meant())
			}
		}
		if !tried {
			t.Errorf("no till can make the slip %q", name)
		}
	}
	t.Logf("%d mended, %d with no change offered, %d led to another screen", mended, leftAlone, other)
	if len(mendedSets) != len(parser.Sets()) || mended < 3*leftAlone {
		t.Errorf("only %d were mended, in the sets %v", mended, mendedSets)
	}
}
