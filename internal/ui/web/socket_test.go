package web

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/coder/websocket"
	"pgregory.net/rapid"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/port"
	"github.com/vfdemu/vfdemu/internal/run/show"
)

const tillOrigin = "http://localhost:3000"

// shop is a served display whose port is for the pages of tillOrigin.
type shop struct {
	*client
	ctx context.Context
}

func openShop(t *testing.T) shop { return openShopWith(t, live.Options{}) }

func openShopWith(t *testing.T, options live.Options) shop {
	server, err := Listen("0", false)
	testkit.Must(t, err)
	parts, err := emulator.Open(setup.Setup{})
	testkit.Must(t, err)
	port, err := server.OpenSerial("HTTP://Localhost:3000/", parts.Line)
	testkit.Must(t, err)
	options.Peripherals, options.Host, options.Trace, options.History = parts, port, true, true
	loop, err := live.New(options)
	testkit.Must(t, err)
	server.Serve(loop)
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { loop.Run(ctx) })
	stop := sync.OnceFunc(func() {
		cancel()
		running.Wait()
		testkit.Must(t, port.Close())
		testkit.Must(t, server.Close())
	})
	t.Cleanup(stop)
	patient, giveUp := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(giveUp)
	return shop{&client{t, server, stop}, patient}
}

// dial returns nil for a status other than 101.
func (s shop) dial(path, origin string, status int) *websocket.Conn {
	s.t.Helper()
	conn, answer, err := websocket.Dial(s.ctx, s.server.URL()+path, &websocket.DialOptions{HTTPHeader: http.Header{"Origin": {origin}}})
	if answer == nil {
		s.t.Fatal(err)
	}
	testkit.Equal(s.t, "the status of "+path+" for "+origin, answer.StatusCode, status)
	if conn != nil {
		conn.SetReadLimit(-1)
		s.t.Cleanup(func() { _ = conn.CloseNow() })
	}
	return conn
}

func (s shop) write(till *websocket.Conn, data string) {
	s.t.Helper()
	testkit.Must(s.t, till.Write(s.ctx, websocket.MessageBinary, []byte(data)))
}

// hears reads until a message holds part, and returns it.
func (s shop) hears(conn *websocket.Conn, part string) string {
	s.t.Helper()
	for {
		_, message, err := conn.Read(s.ctx)
		testkit.Must(s.t, err)
		if strings.Contains(string(message), part) {
			return string(message)
		}
	}
}

func (s shop) tells(part string) {
	s.t.Helper()
	testkit.Eventually(s.t, part, func() bool {
		return slices.ContainsFunc(s.server.loop.View().Messages, func(m live.Message) bool { return strings.Contains(m.Text, part) })
	})
}

// openTill returns a page that has the port open.
func (s shop) openTill() *websocket.Conn {
	s.t.Helper()
	till := s.dial("/serial", tillOrigin, 101)
	s.write(till, "\xff\xfa\x2c\x00\xff\xf0")
	s.hears(till, "vfdemu")
	return till
}

func TestOnlyOnePageOfTheOriginGetsThePort(t *testing.T) {
	t.Parallel()
	s := openShop(t)
	for _, origin := range []string{"", "null", "https://localhost:3000", "http://localhost:30001", s.server.URL()} {
		s.dial("/serial", origin, 403)
	}
	s.tells("use --web-serial http://localhost:30001")
	first := s.openTill()
	s.dial("/serial", tillOrigin, 409)
	s.write(first, "Tea ")
	testkit.Must(t, first.Close(websocket.StatusNormalClosure, ""))
	second := s.openTill()
	s.write(second, "2.20")
	testkit.Must(t, second.Close(websocket.StatusNormalClosure, ""))
	s.call("GET /screen", 200, "Tea 2.20")
	s.dial("/feed", tillOrigin, 403)
}

func TestTheScript(t *testing.T) {
	t.Parallel()
	s := openShop(t)
	for origin, status := range map[string]int{"": 200, tillOrigin: 200, "http://localhost:3001": 403} {
		r := request("GET /serial.js")
		r.Header = http.Header{"Origin": {origin}, "Sec-Fetch-Site": {"cross-site"}}
		s.send(r, status, "")
	}
	s.call("GET /serial.js?usb=1504:001A", 200, `{"usbVendorId":5380,"usbProductId":26}`)
	s.call("GET /serial.js?usb=1504", 400, "1504:0011")
	withClient(t, func(_ *testing.T, c *client) { c.call("GET /serial.js", 404, "--web-serial") })
}

func TestScreenWaitsForBytesThatAreStillInThePage(t *testing.T) {
	t.Parallel()
	s := openShop(t)
	till := s.openTill()
	var asking sync.WaitGroup
	asking.Go(func() { s.call("GET /screen", 200, "Tea") })
	question := s.hears(till, "")
	s.write(till, "Tea")
	testkit.Must(t, till.Write(s.ctx, websocket.MessageText, []byte(question)))
	asking.Wait() // the page now stalls, and is asked in vain
	s.call("GET /screen", 200, "Tea")
}

// sends has a page write data and leave, so that all of it is in the port.
func (s shop) sends(data string) {
	s.t.Helper()
	till := s.openTill()
	s.write(till, data)
	testkit.Must(s.t, till.Close(websocket.StatusNormalClosure, ""))
}

func TestUnderPaceAWaitFirstReadsWhatWasWritten(t *testing.T) {
	t.Parallel()
	s := openShopWith(t, live.Options{Pace: true})
	padding := strings.Repeat("\x00", 300) // 0.3 s of the line's time
	s.sends("Tea" + padding + "\fCake")
	s.call("GET /wait?text=Tea&timeout=10ms", 408, "Cake")
	s.sends(padding + "\fBun")
	s.call("GET /wait?text=Bun&timeout=0", 200, "Bun")
	s.call("GET /wait?text=Tea&timeout=0&after=0", 200, "Tea")
}

func TestThePrintersBytes(t *testing.T) {
	t.Parallel()
	s := openShop(t)
	s.call("POST /set?emulation=epson", 200, "")
	s.sends("Total\x1b=\x01<html>\x00\x82\n")
	all := s.call("GET /printer", 200, "<html>\x00\x82\n")
	testkit.Equal(t, "the type", all.Header().Get("Content-Type"), "application/octet-stream")
	from := fmt.Sprint(all.Body.Len() - 2)
	rest := s.call("GET /printer?from="+from, 200, "")
	testkit.Equal(t, "the rest", rest.Body.String(), "\x82\n")
	testkit.Equal(t, "its offset", rest.Header().Get("Vfdemu-Offset"), from)
}

func TestThePagesListsFollowTheDisplayInView(t *testing.T) {
	t.Parallel()
	player := &show.Player{Open: openSale}
	s := openShopWith(t, live.Options{Driver: &show.Show{Player: player, Speed: 1000, Idle: time.Hour}})
	var o output
	s.call("GET /wait?text=Thanks", 200, "")
	frames, _ := o.update(s.server.loop)
	testkit.Equal(t, "the show's frames", len(frames), 3)

	// Each visit brings more frames, and goes on with the one that was open.
	s.sends("\fItem 1")
	for visit, count := 0, 1; count < 2*maxListed; visit++ {
		sent := " sold"
		for range visit * visit {
			count++
			sent += fmt.Sprint("\fItem ", count)
		}
		s.sends(sent)
		s.call("GET /screen", 200, "")
		frames, _ = o.update(s.server.loop)
		testkit.Equal(t, "the number of frames", len(frames), min(count, maxListed))
		for i, text := range frames {
			if n := count - len(frames) + i + 1; !strings.HasPrefix(text, fmt.Sprintf(`{"number":%d,"rows":["Item %[1]d `, n)) {
				t.Fatalf("frame %d is %.60s", n, text)
			}
		}
	}
}

func TestMessagesPastTheLimitsEndTheirSocket(t *testing.T) {
	t.Parallel()
	s := openShop(t)
	till, viewer := s.openTill(), s.dial("/feed", "", 101)
	s.write(till, strings.Repeat("a", port.MaxWebMessage))
	s.hears(viewer, fmt.Sprintf(`"bytes":%d`, port.MaxWebMessage))
	s.write(till, strings.Repeat("a", port.MaxWebMessage+1))
	s.tells("over the limit")
	s.write(viewer, "a")
	s.ends(till, websocket.StatusMessageTooBig)
	s.ends(viewer, websocket.StatusMessageTooBig)
}

func (s shop) ends(conn *websocket.Conn, status websocket.StatusCode) {
	s.t.Helper()
	for {
		if _, _, err := conn.Read(s.ctx); err != nil {
			testkit.Equal(s.t, "the end of the socket", websocket.CloseStatus(err), status)
			return
		}
	}
}

func TestViewersAreLimitedAndTakeNoRequestsPlace(t *testing.T) {
	t.Parallel()
	s := openShop(t)
	var last *websocket.Conn
	for range maxViewers {
		last = s.dial("/feed", "", 101)
	}
	s.call("GET /feed", 429, "close one")
	testkit.Equal(t, "open requests", len(s.server.requests), 0)
	testkit.Must(t, last.CloseNow())
	testkit.Eventually(t, "room for a viewer", func() bool {
		err := s.server.viewers.enter()
		if err == nil {
			s.server.viewers.leave()
		}
		return err == nil
	})
	s.call("GET /feed", 426, "WebSocket")
}

// stalledWriter is a browser that takes the upgrade, and then reads nothing.
type stalledWriter struct {
	http.ResponseWriter
	conn net.Conn
}

func (w stalledWriter) Hijack() (net.Conn, *bufio.ReadWriter, error) {
	return w.conn, bufio.NewReadWriter(bufio.NewReader(w.conn), bufio.NewWriter(w.conn)), nil
}

func TestAStalledViewerHoldsUpNobody(t *testing.T) {
	t.Parallel()
	s := openShop(t)
	ours, theirs := net.Pipe() // it has no buffer
	r := request("GET /feed")
	r.Header = http.Header{
		"Connection": {"Upgrade"}, "Upgrade": {"websocket"}, "Sec-Websocket-Version": {"13"}, "Sec-Websocket-Key": {strings.Repeat("A", 22) + "=="},
	}
	var stalled sync.WaitGroup
	stalled.Go(func() { s.server.ServeHTTP(stalledWriter{httptest.NewRecorder(), ours}, r) })
	testkit.Reads(t, theirs, "\x81")

	till, viewer := s.openTill(), s.dial("/feed", "", 101)
	for _, item := range []string{"Tea", "Cake", "Bun"} {
		s.write(till, "\f"+item)
		s.hears(viewer, `"lines":["`+item)
	}
	testkit.Must(t, till.CloseNow())
	s.stop()
	stalled.Wait()
}

func TestAViewerGetsTheLastScreenAndTheReason(t *testing.T) {
	t.Parallel()
	s := openShop(t)
	till, viewer := s.openTill(), s.dial("/feed", "", 101)
	s.hears(viewer, `"vectors"`)
	s.write(till, "Thanks")
	testkit.Must(t, till.Close(websocket.StatusNormalClosure, ""))
	go s.stop()
	s.hears(viewer, `"lines":["Thanks`)
	s.ends(viewer, websocket.StatusGoingAway)
}

func TestEditsTurnAnyListIntoAnyOther(t *testing.T) {
	lists := rapid.SliceOfN(rapid.SampledFrom([]string{"1", "2", "3"}), 0, 6)
	for seed := range 500 {
		was, is := lists.Example(seed), lists.Example(seed+500)
		var update struct {
			Receipt *struct {
				Drop, Keep int
				Add        []json.Number
			}
		}
		testkit.Must(t, json.Unmarshal((&edition{present: "0", receipt: is}).since(&edition{present: "0", receipt: was}), &update))
		got := was
		if edit := update.Receipt; edit != nil {
			got = slices.Clone(was[edit.Drop:][:edit.Keep])
			for _, item := range edit.Add {
				got = append(got, item.String())
			}
		}
		testkit.Equal(t, fmt.Sprint("the edit of ", was), fmt.Sprint(got), fmt.Sprint(is))
	}
}
