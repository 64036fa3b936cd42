package web

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/parser"
)

// typed is the request that curl -d makes of a body.
func typed(body string) *http.Request {
	r := httptest.NewRequest(http.MethodPost, "http://127.0.0.1:8080/send", strings.NewReader(body))
	r.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	return r
}

func TestSendAnswersWithTheScreen(t *testing.T) {
	withClient(t, func(_ *testing.T, c *client) {
		const rows = `"lines":["Käse          3,50 €","      1+1 \u0026 5%      "]`
		c.send(typed(`show "Käse|3,50 €" "|1+1 & 5%|"`), 200, rows)
		c.call("GET /trace", 200, `"typed":true`)
	})
}

func TestSendReadsABodyAsPeopleSaveIt(t *testing.T) {
	const clean = "# A sale\nshow \"Käse\"\n\nsend \"!\"\n"
	inUTF16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	testkit.Must(t, err)
	for _, body := range []string{
		clean, "\uFEFF" + clean, inUTF16,
		strings.ReplaceAll(clean, "\n", "\r\n"), strings.ReplaceAll(clean, "\n", "\r"),
		strings.NewReplacer("show", "  SHOW", "send", "\tSend").Replace(clean),
	} {
		withClient(t, func(_ *testing.T, c *client) { c.send(typed(body), 200, `"Käse!  `) })
	}
}

func TestABadBodySendsNothing(t *testing.T) {
	withClient(t, func(_ *testing.T, c *client) {
		c.send(typed(`send "é" zz`), 400, `"line":1,"column":10`)
		c.send(typed("send CLR\nsend zz"), 400, `"line 2, column 6: `)
		c.send(typed("printer /dev/null"), 400, `"column":1`)
		c.send(typed("show \"K\xe4se\""), 400, "not UTF-8")
		c.send(typed(" \n"), 400, "nothing to send")
		c.send(typed(strings.Repeat("CLR ", maxBody)), 413, "too large")
		c.call("GET /screen", 200, `"lines":["Tea   `)
	})
}

func TestSendIsRefusedWhileTheTillIsInACommand(t *testing.T) {
	t.Parallel()
	s := openShop(t)
	s.sends("\x1bl")
	s.send(typed("CLR"), 409, "middle of a command")
}

func TestThePagesQuestions(t *testing.T) {
	withClient(t, func(t *testing.T, c *client) {
		c.call("GET /page/complete?line=sh", 200, `"line":"show "`)
		c.call("GET /page/complete?line=zzzz", 200, "[]")
		c.call("GET /page/commands?query=bright", 200, `"hex":"1B 2A`)
		c.call("GET /page/commands?query=zzzz", 200, "[]")
		c.call("GET /page/dots?character=T", 200, `"#####`+strings.Repeat("..#..", 6)+`"`)
		for _, lacking := range []string{"☃", "", "ab", "\xff"} {
			c.call("GET /page/dots?character="+url.QueryEscape(lacking), 200, `""`)
		}
		c.call("GET /page/code?line=zz", 400, `"column":1`)

		c.call("POST /set?emulation=epson", 200, "")
		c.call("GET /page/commands?query=bright", 200, `"hex":"1F 58`)
		// The code must select the page, even if an earlier line has done that here.
		c.send(typed(`show "€"`), 200, "€")
		var snippets []pageSnippet
		answer := c.call("GET /page/code?line="+url.QueryEscape(`show "€"`), 200, "C#")
		testkit.Must(t, json.NewDecoder(answer.Body).Decode(&snippets))
		if !strings.Contains(snippets[0].Code, "1B 74") {
			t.Errorf("the code is %s", snippets[0].Code)
		}
	})
}

func TestTheLineOfATracedCommandSendsItsBytes(t *testing.T) {
	likely := rapid.SampledFrom([]byte("\x1b\x1b\x1f\x02\r\"\\ lQA$t&=\x01\x05\x82"))
	rapid.Check(t, func(t *rapid.T) {
		settings := device.Settings{Emulation: rapid.SampledFrom(parser.Sets()).Draw(t, "set").String()}
		display, err := emulator.New(device.Config{Settings: settings})
		if err != nil {
			t.Fatal(err)
		}
		log := explain.NewLog(100)
		display.Trace(log)
		_, _ = display.Write(rapid.SliceOfN(rapid.OneOf(likely, rapid.Byte()), 1, 30).Draw(t, "stream"))
		first, next := log.Span()
		for n := first; n < next; n++ {
			entry := log.Entry(n)
			if len(entry.Bytes) == 0 {
				continue
			}
			line := newPageCommand(entry).Line
			if sent, err := script.Encode(line, settings); err != nil || string(sent) != string(entry.Bytes) {
				t.Fatalf("%s sends %q (%v), want %q", line, sent, err, entry.Bytes)
			}
		}
	})
}
