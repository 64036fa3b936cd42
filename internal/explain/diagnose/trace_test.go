package diagnose_test

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/parser"
)

func trace(t testing.TB, set parser.Set, data []byte, size int, asJSON bool) (string, device.Snapshot) {
	t.Helper()
	r, err := emulator.New(in(set.String()))
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	tracer, log := explain.NewTracer(&out), explain.NewLog(explain.TraceDelay)
	tracer.JSON, log.Evicted = asJSON, tracer.Write
	r.Trace(log)
	for piece := range slices.Chunk(data, size) {
		if err := r.Send(piece); err != nil {
			t.Fatal(err)
		}
	}
	r.Rest()
	log.AddPending()
	r.End()
	log.Flush(0)
	if err := tracer.Close(); err != nil {
		t.Fatal(err)
	}
	return out.String(), r.Snapshot()
}

func TestTraceLines(t *testing.T) {
	data := encode(t, `"K" 84 US $ 05 02 US X 09 US X 09 ESC = 01 `+strings.Repeat(`00 `, 5000)+`ESC = 02 US $`)
	text, _ := trace(t, parser.Epson, data, 100, false)
	got := strings.Split(strings.TrimSpace(text), "\n")
	want := []string{
		`0 "K" 84 text "Kä"`,
		`2 US $ 05 02 move cursor: column 5, row 2`,
		`6 US X 09 brightness: level 9? (dropped)`,
		`warning out-of-range: byte 6:`,
		`9 US X 09 brightness: level 9? (dropped) [out-of-range]`,
		`12 ESC = 01 select device: printer`,
		`15 NUL NUL NUL NUL NUL NUL NUL NUL ... printer data, 5000 bytes`,
		`5015 ESC = 02 select device: display`,
		`5018 US $ move cursor (unfinished)`,
		`warning unterminated: byte 5018:`,
		`2 times: warning out-of-range: byte 6:`,
	}
	if !slices.EqualFunc(got, want, func(got, want string) bool { return strings.HasPrefix(strings.Join(strings.Fields(got), " "), want) }) {
		t.Errorf("got\n%s\nwant lines that start\n%s", text, strings.Join(want, "\n"))
	}
}

// FuzzTrace checks that a trace holds the whole stream, is safe to print, does
// not depend on the split, and leaves the screen as it would be unwatched.
func FuzzTrace(f *testing.F) {
	for i, m := range mistakes {
		set, _ := parser.ParseSet(m.set)
		f.Add(uint8(set), uint8(i), encode(f, m.send))
	}
	f.Add(uint8(parser.CD5220), uint8(9), encode(f, `ESC Q A `+strings.Repeat(row1, 150)+`CR`))
	f.Add(uint8(parser.NCR), uint8(1), encode(f, `ESC 05 "Tea" CR LF 07 ESC ESC`))
	f.Fuzz(func(t *testing.T, n, size uint8, data []byte) {
		set := parser.Sets()[int(n)%len(parser.Sets())]
		text, watched := trace(t, set, data, len(data)+1, false)
		if i := strings.IndexFunc(text, func(r rune) bool { return r != '\n' && !unicode.IsGraphic(r) || r == unicode.ReplacementChar }); i >= 0 {
			t.Errorf("unprintable output: %q", text[i:])
		}
		if split, _ := trace(t, set, data, int(size)+1, false); split != text {
			t.Errorf("whole:\n%s\nin pieces of %d:\n%s", text, size+1, split)
		}

		plain, _ := device.New(in(set.String()))
		if _, err := plain.Write(data); err != nil || plain.Snapshot() != watched {
			t.Errorf("watching changed the screen (%v)", err)
		}

		lines, _ := trace(t, set, data, int(size)+1, true)
		var fromHex, fromNotation []byte
		for line := range strings.Lines(lines) {
			var record explain.Record
			if err := json.Unmarshal([]byte(line), &record); err != nil || record.Offset != int64(len(fromHex)) {
				t.Fatalf("%s after %d bytes: %v", line, len(fromHex), err)
			}
			fromHex, _ = hex.AppendDecode(fromHex, []byte(record.Bytes))
			fromNotation = append(fromNotation, encode(t, record.Notation)...)
		}
		if !bytes.Equal(fromHex, data) || !bytes.Equal(fromNotation, data) {
			t.Errorf("sent % X\nhex  % X\nnotation % X", data, fromHex, fromNotation)
		}
	})
}

// A live display is paused, judged and switched off in the middle of anything, and
// its diagnoser keeps only the latest bytes.
func TestInterruptionsLoseNoDiagnostic(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, set := range parser.Sets() {
		r, err := emulator.New(in(set.String()))
		if err != nil {
			t.Fatal(err)
		}
		var reported explain.Counts
		r.Diagnoser.Live, r.Diagnoser.Report = random.IntN(2) == 0, func(d explain.Diagnostic) {
			if !d.Verdict {
				reported[d.Code]++
			}
		}
		for range 200 {
			data := encode(t, mistakes[random.IntN(len(mistakes))].send)
			if random.IntN(50) == 0 {
				data = bytes.Repeat([]byte("Tea 2.20 "), random.IntN(2000))
			}
			if err := r.Send(data[random.IntN(2)*random.IntN(len(data)+1):]); err != nil {
				t.Fatal(err)
			}
			switch random.IntN(100) {
			case 0:
				r.Diagnoser.Judge()
			case 1:
				r.End()
			case 2:
				r.Diagnoser.Forget()
			case 3:
				settings := device.Settings{Emulation: parser.Sets()[random.IntN(3)].String()}
				_ = r.Do(frames.Action{Do: func(d *device.Device) error { return d.Restart(settings) }})
			case 4, 5, 6, 7:
				_ = (&script.Step{Kind: script.PowerCycle}).Do(r)
			case 8, 9, 10, 11:
				r.Rest()
				r.Advance(time.Second)
			}
		}
		if r.End(); reported != r.Diagnoser.Counts {
			t.Errorf("%s: reported %v, but counted %v", set, &reported, &r.Diagnoser.Counts)
		}
	}
}
