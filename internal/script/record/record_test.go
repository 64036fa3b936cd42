package record_test

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/check/suite"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/internal/script/record"
	"github.com/vfdemu/vfdemu/parser"
)

const ms = time.Millisecond

// flood is more than a Recorder keeps in memory.
const flood = 16 << 10

// take is a display that is being recorded.
type take struct {
	*record.Recorder
	display *emulator.Emulator
}

func start(t testing.TB, out io.Writer, settings device.Settings, memory eeprom.Image) take {
	t.Helper()
	display, err := emulator.New(device.Config{Settings: settings, EEPROM: memory})
	testkit.Must(t, err)
	r, err := record.New(out, script.Header{Comment: "A sale.\nTill 2"}, display)
	testkit.Must(t, err)
	return take{r, display}
}

func (r take) waitUntil(at time.Duration) { r.display.Advance(at - r.display.Frames().Now()) }

func (r take) Bytes(at time.Duration, data []byte) {
	r.waitUntil(at)
	_ = r.display.Send(data) // it fails only past 16 MiB
}

func (r take) End(at time.Duration) {
	r.waitUntil(at)
	r.display.EndFrames()
}

// verify checks that a recording passes as a test, and sends exactly sent.
func verify(t *testing.T, folder string, recording, sent []byte) {
	t.Helper()
	path := filepath.Join(folder, "recording.vfd")
	testkit.Must(t, os.WriteFile(path, recording, 0o600))
	if result := suite.Run(path, &suite.Options{}); !result.Passed() {
		t.Fatalf("%s\n\n%.3000s", result.Detail(), recording)
	}
	source, err := script.New(path, bytes.NewReader(recording), script.Script)
	testkit.Must(t, err)
	if got, err := source.Head(len(sent) + 1); err != nil || !bytes.Equal(got, sent) {
		t.Fatalf("the recording sends other bytes, %v:\n%s", err, cmp.Diff(sent, got))
	}
}

func TestASaleReadsWell(t *testing.T) {
	var out strings.Builder
	r := start(t, &out, device.Settings{Emulation: "epson"}, eeprom.Image{})
	r.Bytes(1500*ms, []byte("\x1B@Te"))
	r.Bytes(1502*ms, []byte("a\x1F$\x01"))
	r.Bytes(1504*ms, []byte("\x02Total 2.20"))
	r.Settle()
	r.Bytes(2000*ms, []byte("\x1F$\x01"))
	r.Settle()
	r.Bytes(3000*ms, []byte("\x01"))
	r.waitUntil(4000 * ms)
	testkit.Must(t, (&script.Step{Kind: script.PowerCycle}).Do(r.display))
	r.End(4050 * ms)
	const want = `# A sale.
# Till 2
version 3
model cd5220
emulation epson

wait 1.5s
send ESC @ "Tea"
send US $ 01 02 "Total 2.20"
expect frame
|Tea                 |
|Total 2.20          |

wait 500ms
send US $ 01
wait 1s
send SOH
wait 1s
power-cycle
expect frame
|                    |
|                    |

`
	if diff := cmp.Diff(want, out.String()); diff != "" {
		t.Error(diff)
	}
}

func TestEveryCharacterCanBeExpected(t *testing.T) {
	folder := t.TempDir()
	for i, page := range font.Pages() {
		var out, sent bytes.Buffer
		national := font.Nationals()[i%len(font.Nationals())]
		r := start(t, &out, device.Settings{CodePage: page.String(), Charset: national.String()}, eeprom.Image{})
		for code := 0x20; code <= 0xFF; code++ {
			at := time.Duration(code) * time.Second
			sent.WriteByte(byte(code))
			r.Bytes(at, []byte{byte(code)})
		}
		r.End(time.Hour)
		verify(t, folder, out.Bytes(), sent.Bytes())
	}
}

func TestBytesBehindABusyPrinterAreKept(t *testing.T) {
	var out bytes.Buffer
	r := start(t, &out, device.Settings{PrinterBusy: true}, eeprom.Image{})
	sent := []byte("\x1B=\x01" + strings.Repeat("receipt ", 40) + "\x1B=\x02Tea")
	r.Bytes(0, sent)
	r.End(time.Second)
	verify(t, t.TempDir(), out.Bytes(), sent)
}

type dice struct{ *rand.Rand }

func pick[T any](d dice, from ...T) T { return from[d.IntN(len(from))] }

func (d dice) junk(n int) []byte {
	data := make([]byte, n)
	for i := range data {
		data[i] = byte(d.IntN(256))
	}
	return data
}

func (d dice) text(most int) []byte {
	data := d.junk(d.IntN(most))
	for i := range data {
		data[i] = max(data[i], ' ')
	}
	return data
}

// command returns a row of a table, mostly with arguments in range.
func (d dice) command(set parser.Set) []byte {
	c := pick(d, set.Commands()...)
	data := []byte(c.Code)
	for _, arg := range c.Args {
		r := pick(d, arg.Ranges...)
		data = append(data, r.Low+byte(d.IntN(int(r.High-r.Low)+2)))
	}
	switch c.Body {
	case parser.StringBody:
		data = append(data, d.text(pick(d, 30, 30, 30, 3000))...)
	case parser.GlyphBody:
		data = append(data[:len(c.Code)], "\x01AB\x02\x7F\x41\x01\x22"...)
	case parser.CountedBody:
		data[len(data)-1] %= 4
	}
	return append(data, c.End...)
}

// piece returns some of what a host may send.
func (d dice) piece(set parser.Set) []byte {
	switch d.IntN(10) {
	case 0:
		return d.junk(d.IntN(20))
	case 1, 2:
		return d.text(50)
	case 3:
		return []byte(pick(d, "\x1BQDSALE\r", "\x1FT\x17\x3B", "\x1F:\x0CHi\x1F:\x1F^\x02\x05", "\x1B=\x02", "\x1B=\x05", "\x1B=\x03",
			"\x1B=\x01"+strings.Repeat("receipt\n", 40)+"\x1B=\x02"))
	}
	return d.command(set)
}

func (d dice) step() *script.Step {
	step := &script.Step{Kind: pick(d, script.PowerCycle, script.SelfTest, script.PrinterBusy, script.PrinterReady, script.PrinterReady, script.Set)}
	option := setup.Find(pick(d, "emulation", "model", "codepage"))
	step.Choice = setup.Choice{Option: option, Value: pick(d, option.Values()...)}
	return step
}

func (d dice) memory() (m eeprom.Image) {
	if d.IntN(2) == 0 {
		m.Country, m.Messages = pick(d, "", "user", "germany"), [2]string{string(d.text(199)), `"# |`}
		m.Glyphs['A'] = eeprom.Glyph{Defined: true, Columns: [5]byte{1, 2, 4, 8, 0x7F}}
	}
	return m
}

// recordAtRandom records a run of a display, as a live loop does.
func recordAtRandom(t *testing.T, folder string, seed uint64) {
	d := dice{rand.New(rand.NewPCG(seed, 0))}
	config := device.Config{EEPROM: d.memory(), Settings: device.Settings{
		Model: pick(d, device.Models()...), Emulation: pick(d, append(parser.Sets(), parser.Epson, parser.CD5220)...).String(),
		PrinterBaud: pick(d, 0, 0, 300, 9600), PrinterBusy: d.IntN(5) == 0, Flow: pick(d, "", "", "drop"),
		Interface: pick(d, "", "parallel"), ScrollStep: pick(d, 0, 10*ms), Quirks: device.Quirks()[:d.IntN(len(device.Quirks()))],
	}}
	var out, sent bytes.Buffer
	var pending []byte
	r := start(t, &out, config.Settings, config.EEPROM)
	display := r.display
	for range 120 {
		display.Advance(pick(d, 0, 0, 0, ms, 15*ms, 60*ms, 777*ms, time.Hour))
		switch d.IntN(12) {
		case 0, 1, 2:
			r.Settle()
		case 3:
			testkit.Must(t, d.step().Do(display))
		default:
			if len(pending) < 500 {
				pending = append(pending, d.piece(display.Snapshot().Emulation)...)
			}
			// What a full printer buffer leaves stays pending.
			n, _ := display.Write(pending[:pick(d, len(pending), d.IntN(len(pending)+1))])
			sent.Write(pending[:n])
			pending = pending[n:]
		}
	}
	r.End(display.Now())
	testkit.Must(t, r.Err())
	verify(t, folder, out.Bytes(), sent.Bytes())
}

func FuzzAnyRecordingPassesAndHoldsItsBytes(f *testing.F) {
	for seed := range uint64(100) {
		f.Add(seed)
	}
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, seed uint64) { recordAtRandom(t, folder, seed) })
}

// writerFunc is an io.Writer made of a function.
type writerFunc func([]byte) error

func (f writerFunc) Write(p []byte) (int, error) { return len(p), f(p) }

func TestTheFilePassesWheneverItIsLeft(t *testing.T) {
	path := filepath.Join(t.TempDir(), "recording.vfd")
	file, err := record.Create(path, false)
	testkit.Must(t, err)
	defer func() { _ = file.Close() }()
	r := start(t, file, device.Settings{}, eeprom.Image{})
	for i, data := range []string{
		"", "\x1BQDA long, long SA", "LE\r", "\x0C", "Tea", "\x1B=\x01half a li", "ne\n" + strings.Repeat("receipt\n", flood/4), "\x1B=\x02",
		strings.Repeat("\x0B", flood), "\x0C" + strings.Repeat("xyz", flood),
	} {
		r.Bytes(time.Duration(i)*time.Second, []byte(data))
		r.Settle()
		if result := suite.Run(path, &suite.Options{}); !result.Passed() {
			t.Fatalf("after %.20q: %s", data, result.Detail())
		}
	}
}

func TestNothingIsWrittenAfterAFailure(t *testing.T) {
	full, writes := errors.New("disk full"), 0
	r := start(t, writerFunc(func([]byte) error {
		if writes++; writes == 2 {
			return full
		}
		return nil
	}), device.Settings{}, eeprom.Image{})
	for i := range time.Duration(3) {
		r.Bytes(i*time.Second, []byte("Tea"))
		r.Settle()
	}
	if !errors.Is(r.Err(), full) || writes != 2 {
		t.Errorf("got %v after %d writes, want %v after 2", r.Err(), writes, full)
	}
}

func TestCreateOverwritesOnlyWhenAsked(t *testing.T) {
	path := filepath.Join(t.TempDir(), "sale.vfd")
	testkit.Must(t, record.CheckFree(path))
	testkit.Must(t, os.WriteFile(path, []byte("an older sale"), 0o600))
	_, err := record.Create(path, false)
	if kept, _ := os.ReadFile(path); !errors.Is(err, fs.ErrExist) || !errors.Is(record.CheckFree(path), fs.ErrExist) || string(kept) != "an older sale" {
		t.Fatalf("got %v, and the file holds %q", err, kept)
	}
	f, err := record.Create(path, true)
	testkit.Must(t, err)
	r := start(t, f, device.Settings{}, eeprom.Image{})
	r.Bytes(0, []byte("Tea"))
	r.End(0)
	testkit.Equal(t, "the file before Keep", read(t, path), "an older sale")
	frames, _, err := f.Keep(r.Recorder)
	testkit.Must(t, errors.Join(err, f.Close()))
	testkit.Equal(t, "the number of frames", frames, 1)
	testkit.Equal(t, "that the file is new", strings.Contains(read(t, path), "|Tea "), true)
}

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	testkit.Must(t, err)
	return string(text)
}

func TestRenewKeepsWhatDidNotChange(t *testing.T) {
	const tea, total = "send CLR \"Tea\"\nexpect frame\n|Tea|\n||\n\n", "send CLR \"2.20\"\nexpect frame\n|2.20|\n||\n\n"
	dearer := strings.ReplaceAll(total, "2.20", "2.30")
	path := filepath.Join(t.TempDir(), "sale.vfd")
	testkit.Must(t, os.WriteFile(path, []byte("version 2\n\nwait 1s\n"+total+"# The next one.\nwait 2s\n"+tea), 0o600))
	old, err := script.Load(path, nil, nil)
	testkit.Must(t, err)
	recording, err := script.Read(path, strings.NewReader("version 2\nmask /x/\n\nwait 3s\n"+dearer+"wait 4s\n"+tea), nil, nil)
	testkit.Must(t, err)
	_, err = record.Renew(record.Old{File: old}, recording)
	testkit.Must(t, err)
	testkit.Equal(t, "the file", read(t, path), "version 2\nmask /x/\n\nwait 3s\n"+dearer+"# The next one.\nwait 2s\n"+tea)
}
