package diagnose_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
)

// fieldFault is a stream with one fault, on its own display.
type fieldFault struct {
	send   string
	code   explain.Code
	offset int64
	says   string
	mended string // the stream after our change, or "" if none may be offered
}

func checkFieldFaults(t *testing.T, set string, faults []fieldFault) {
	t.Helper()
	for _, f := range faults {
		data := encode(t, f.send)
		all := diagnose(t, in(set), data, 1<<10)
		if diff := cmp.Diff(all, diagnose(t, in(set), data, 1)); diff != "" {
			t.Errorf("%s, a byte at a time:\n%s", f.send, diff)
		}
		found := slices.DeleteFunc(all, isVerdict)
		if len(found) != 1 || found[0].Code != f.code || found[0].Offset != f.offset ||
			!strings.Contains(found[0].Message(), f.says) {
			t.Errorf("%s\nwant one %s at byte %d that says %q\ngot  %v", f.send, f.code, f.offset, f.says, found)
			continue
		}
		var mended []byte
		if c := found[0].Change; c != nil {
			mended = slices.Concat(data[:c.Offset], c.New, data[int(c.Offset)+len(c.Old):])
		}
		if want := encode(t, f.mended); string(mended) != string(want) {
			t.Errorf("%s is mended to %q, want %q", f.send, mended, want)
		}
	}
}

func checkSound(t *testing.T, config device.Config, streams ...string) {
	t.Helper()
	for _, send := range streams {
		if found := diagnose(t, config, encode(t, send), 1<<10); len(found) > 0 {
			t.Errorf("%s is sound, but gets %v", send, found)
		}
	}
}

func TestFaultsOnTheLED(t *testing.T) {
	checkFieldFaults(t, "led8", []fieldFault{
		{`ESC Q A "1250000.00" CR`, explain.OutOfRange, 0, `shows as "1250000.0"`, `ESC Q A "1250000" CR`},
		{`ESC Q A "1250000.25" CR`, explain.OutOfRange, 0, "8 digits", ""},
		{`ESC Q A "123456789.00" CR`, explain.OutOfRange, 0, "8 digits", ""},
		{`"12.50" "13.75" "9.00"`, explain.OutOfRange, 10, "until CR or CLR", ""},

		{`CLR ESC Q A "12,50" CR`, explain.OutOfRange, 1, `shows as "1250"`, `CLR ESC Q A "12.50" CR`},
		{`ESC Q A "1.250,00" CR`, explain.OutOfRange, 0, `shows as "1.25000"`, `ESC Q A "1250.00" CR`},
		{`ESC Q A "1,250.00" CR`, explain.OutOfRange, 0, "dropped", `ESC Q A "1250.00" CR`},
		{`ESC Q A "1,250" CR`, explain.OutOfRange, 0, "dropped", ""},
		{`ESC Q A "Total $-3.40" CR`, explain.OutOfRange, 0, "dropped", `ESC Q A "-3.40" CR`},
		{`ESC Q A "2x Tea         4.40" CR`, explain.OutOfRange, 0, `"24.40". If the till is set for a 2×20`, ""},
		{`CLR "Tea for two    2.20"`, explain.OutOfRange, 1, "set for a 2×20", ""},
		{`ESC Q A "2.20" CR ESC Q B "Thank you" CR`, explain.WrongEmulation, 8, "set for a 2×20", ""},
	})
	checkSound(t, in("led8"),
		`ESC @ CLR ESC s "2" ESC Q A "-1234.567" CR`,
		`ESC Q A "               12.50" CR`,
		`"12345678" CR LF "1.2.3.4.5.6.7.8." CLR "9"`)
}
