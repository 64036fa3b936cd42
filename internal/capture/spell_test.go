package capture

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"io"
	"math/rand/v2"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func each(data []byte, format string) string {
	var out strings.Builder
	for _, b := range data {
		fmt.Fprintf(&out, format, b)
	}
	return out.String()
}

// backslashed writes data inside a string, with a format for what is not plain.
func backslashed(data []byte, format string) string {
	var out strings.Builder
	for _, b := range data {
		if b < ' ' || b > '~' || strings.IndexByte(`\'"`, b) >= 0 {
			fmt.Fprintf(&out, format, b)
		} else {
			out.WriteByte(b)
		}
	}
	return out.String()
}

func dotted(data []byte) string {
	shown := slices.Clone(data)
	for i, b := range shown {
		if b < ' ' || b > '~' {
			shown[i] = '.'
		}
	}
	return string(shown)
}

func halves(row []byte) string {
	return fmt.Sprintf("%-24s %-24s", each(row[:min(len(row), 8)], "%02x "), each(row[min(len(row), 8):], "%02x "))
}

// speller writes a capture, in rows of at most 16 bytes.
type speller struct {
	name       string
	start, end string
	row        func(at int, row []byte) string
	last       func(size int) string
	// checked captures show where each line ends, so a cut inside one is noticed.
	checked bool
}

var spellers = []speller{
	{name: "strace", checked: true, row: func(_ int, row []byte) string {
		return fmt.Sprintf("write(3, \"%s\", %d) = %[2]d\n", backslashed(row, `\%03o`), len(row))
	}},
	{name: "socat", checked: true, row: func(at int, row []byte) string {
		return fmt.Sprintf("> 2026/12/21 18:31:10.000141240  length=%d from=%d to=%d\n%s\n", len(row), at, at+len(row)-1, each(row, " %02x"))
	}},
	{name: "spy", checked: true, row: func(at int, row []byte) string {
		return fmt.Sprintf("000000.001 TX   %04X  %s %-16s\n", at, halves(row), dotted(row))
	}},
	{name: "portmon", checked: true, row: func(at int, row []byte) string {
		return fmt.Sprintf("%d\t0.00004\ttill.exe\tIRP_MJ_WRITE\tSerial0\tSUCCESS\tLength %d: %s\t\r\n", at, len(row), each(row, "%02X "))
	}},
	{name: "follow", row: func(at int, row []byte) string { return fmt.Sprintf("%08X  %s  %s\n", at, halves(row), dotted(row)) }},
	{name: "buffer", checked: true, row: func(_ int, row []byte) string { return "<Buffer" + each(row, " %02x") + ">\n" }},
	{name: "od", checked: true, row: func(at int, row []byte) string { return fmt.Sprintf("%07o%s\n", at, each(row, " %02x")) },
		last: func(size int) string { return fmt.Sprintf("%07o\n", size) }},
	{name: "xxd", row: func(at int, row []byte) string {
		return fmt.Sprintf("%08x: %-47s  %s\n", at, strings.TrimSpace(each(row, "%02x ")), dotted(row))
	}},
	{name: "format-hex", row: func(at int, row []byte) string {
		return fmt.Sprintf("%016X %-48s%s\n", at, each(row, "%02X "), dotted(row))
	}},
	{name: "counted", checked: true, row: func(_ int, row []byte) string { return fmt.Sprintf("%d: % X\n", len(row), row) }},
	{name: "decimal", checked: true, start: "[", end: "]", row: func(_ int, row []byte) string { return each(row, "%d, ") }},
	{name: "hex", row: func(_ int, row []byte) string { return hex.EncodeToString(row) }},
	{name: "stamped", row: func(_ int, row []byte) string { return fmt.Sprintf("21.12.2026 10:42:36.867 [TX] - % X \r\n", row) }},
	{name: "columns", row: func(_ int, row []byte) string { return fmt.Sprintf("    %-50s%s\n", each(row, "%02x "), dotted(row)) }},
	{name: "manual", row: func(_ int, row []byte) string { return each(row, "%02XH ") }},
	{name: "escaped", row: func(_ int, row []byte) string { return each(row, `\x%02x`) }},
	{name: "python", checked: true, start: "b'", end: "'", row: func(_ int, row []byte) string { return backslashed(row, `\x%02x`) }},
	{name: "c", checked: true, start: "unsigned char sale[] = {\n", end: "};", row: func(_ int, row []byte) string { return each(row, " 0x%02x,") + "\n" }},
	{name: "delphi", row: func(_ int, row []byte) string { return each(row, "#%d") }},
}

func (s speller) write(w io.Writer, data []byte, times int) {
	_, _ = io.WriteString(w, s.start)
	at := 0
	for range times {
		var text strings.Builder
		for row := range slices.Chunk(data, 16) {
			text.WriteString(s.row(at, row))
			at += len(row)
		}
		_, _ = io.WriteString(w, text.String())
	}
	if _, _ = io.WriteString(w, s.end); s.last != nil {
		_, _ = io.WriteString(w, s.last(at))
	}
}

func (s speller) spell(data []byte) string {
	var text strings.Builder
	s.write(&text, data, 1)
	return text.String()
}

// payload starts with a command, as streams do, and goes on with what may pass
// for a capture's own marks.
func payload(random *rand.Rand) []byte {
	const awkward = "\x00\x00\x0C\r\n\x1B\x84    0123456789abcdef|<>#*.:,'\"\\"
	data := []byte("\x1B@")
	for range random.IntN(70) {
		data = append(data, awkward[random.IntN(len(awkward))])
	}
	return data
}

func FuzzEachFormGivesItsBytes(f *testing.F) {
	random := rand.New(rand.NewPCG(1, 5))
	for range 50 {
		f.Add(payload(random)[2:])
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if data = append([]byte("\x1B@"), data...); isPacket(data) {
			return
		}
		for _, s := range spellers {
			text := s.spell(data)
			if got, _, err := read(text); got != string(data) || err != nil {
				t.Errorf("%s: %q is %q, %v; want %q", s.name, text, got, err, data)
			}
			if got, err := decode(text); err == nil && !bytes.Equal(got, data) {
				t.Errorf("%s: %q as hex is %q; want %q", s.name, text, got, data)
			}
		}
	})
}

func TestACutCaptureNeverGivesOtherBytes(t *testing.T) {
	data := []byte("\x0C\x1BQATea 2.20\r\x1BQBTotal 2.20\r")
	for _, s := range spellers {
		text := s.spell(data)
		// Less than the first offset or time is just a number.
		for end := 24; end < len(text) && s.name != "delphi"; end++ { // #2 is as good as #27
			got, _, err := read(text[:end])
			if err == nil && (!bytes.HasPrefix(data, []byte(got)) || s.checked && len(got) != 16 && len(got) != len(data)) {
				t.Errorf("%s: %q is %q", s.name, text[:end], got)
			}
		}
	}
}

func TestLongLinesOfEachForm(t *testing.T) {
	data := bytes.Repeat([]byte("\x1B@Tea 2.20\r\n\x84\\'x"), maxPiece/6)
	for _, s := range spellers {
		if !strings.HasSuffix(s.row(0, data[:1]), "\n") || s.name == "strace" || s.name == "socat" {
			if got, _, err := read(s.start + s.row(0, data) + s.end); got != string(data) || err != nil {
				t.Errorf("%s gives %d bytes of %d, %v", s.name, len(got), len(data), err)
			}
		}
	}
}

func TestDumpsOfRealTools(t *testing.T) {
	for _, command := range []string{
		"xxd", "xxd -a -g1", "xxd -e", "xxd -b", "xxd -d", "xxd -i", "xxd -p", "xxd -c5 -u", "hexdump -C", "hexdump -v", "hexdump -c", "hexdump -d",
		"od -v", "od -Ax -tx1z", "od -Ad -x", "od -c", "od -tu1", "od -An -v -tx1",
	} {
		t.Run(command, func(t *testing.T) {
			args := strings.Fields(command)
			if _, err := exec.LookPath(args[0]); err != nil || runtime.GOOS != "linux" {
				t.Skip("no", args[0])
			}
			random := rand.New(rand.NewPCG(2, 5))
			for i := range 6 {
				data := slices.Concat([]byte("\x1BQATea"), payload(random), bytes.Repeat([]byte{" \x00"[i%2]}, 11*i))
				tool := exec.Command(args[0], args[1:]...)
				tool.Stdin, tool.Env = bytes.NewReader(data), []string{"LC_ALL=C"}
				text, err := tool.Output()
				if err != nil {
					t.Skip("this version fails:", err)
				}
				if got, _, err := read(string(text)); got != string(data) || err != nil {
					t.Errorf("%s\nis %q, %v; want %q", text, got, err, data)
				}
			}
		})
	}
}

// BenchmarkLongCapture reads 10 and 100 MB of each form. Linear time shows as equal
// MB/s, and constant memory as equal heap-MB. The time includes writing the text.
func BenchmarkLongCapture(b *testing.B) {
	data := bytes.Repeat([]byte("\x1BQATea     2.20\r"), 1024)
	for _, s := range spellers {
		for _, megabytes := range []int{10, 100} {
			b.Run(fmt.Sprintf("%s/%dMB", s.name, megabytes), func(b *testing.B) {
				times := megabytes*1e6/len(s.spell(data)) + 1
				b.SetBytes(int64(megabytes * 1e6))
				var peak uint64
				for b.Loop() {
					text, w := io.Pipe()
					go func() {
						s.write(w, data, times)
						_ = w.Close()
					}()
					r := NewReader("in", text)
					for left := int64(times * len(data)); left > 0; left -= 1 << 20 {
						if _, err := io.CopyN(io.Discard, r, min(left, 1<<20)); err != nil {
							b.Fatal(err)
						}
						var memory runtime.MemStats
						runtime.ReadMemStats(&memory)
						peak = max(peak, memory.HeapInuse)
					}
					_, _ = r.Close(), text.Close()
				}
				b.ReportMetric(float64(peak)/1e6, "heap-MB")
			})
		}
	}
}
