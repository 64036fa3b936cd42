package web

import (
	"context"
	"encoding/json"
	"fmt"
	"image/png"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/coder/websocket"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/port"
	"github.com/vfdemu/vfdemu/internal/run/show"
	"github.com/vfdemu/vfdemu/internal/script"
)

const sale = `send ESC Q A "Tea" CR
wait 1s
send ESC Q B "Total 2.20" CR CLR "Thanks" ESC l 01 09
`

func openSale() (*script.Source, error) {
	return script.New("sale", strings.NewReader(sale), script.Script)
}

// playSale runs a display that plays the sale, until stop or the test's end.
func playSale(t *testing.T) (loop *live.Loop, stop func()) {
	parts, err := emulator.Open(setup.Setup{})
	testkit.Must(t, err)
	loop, err = live.New(live.Options{Peripherals: parts, Trace: true, History: true, Driver: &show.Show{Player: &show.Player{Open: openSale}, Speed: 1}})
	testkit.Must(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	var running sync.WaitGroup
	running.Go(func() { loop.Run(ctx) })
	t.Cleanup(running.Wait)
	return loop, func() { cancel(); running.Wait() }
}

// client calls the API with no network, so that it can run on a bubble's clock.
type client struct {
	t      *testing.T
	server *Server
	stop   func()
}

func withClient(t *testing.T, test func(*testing.T, *client)) {
	synctest.Test(t, func(t *testing.T) {
		loop, stop := playSale(t)
		synctest.Wait()
		server := &Server{loopback: true}
		server.attach(loop)
		test(t, &client{t, server, stop})
	})
}

func request(route string) *http.Request {
	method, target, _ := strings.Cut(route, " ")
	return httptest.NewRequest(method, "http://127.0.0.1:8080"+target, nil)
}

func (c *client) send(r *http.Request, status int, part string) *httptest.ResponseRecorder {
	c.t.Helper()
	w := httptest.NewRecorder()
	c.server.ServeHTTP(w, r)
	if w.Code != status || !strings.Contains(w.Body.String(), part) {
		c.t.Errorf("%s %.60s gives %d %.300s\nwant %d with %q", r.Method, r.URL, w.Code, w.Body, status, part)
	}
	return w
}

func (c *client) call(route string, status int, part string) *httptest.ResponseRecorder {
	c.t.Helper()
	return c.send(request(route), status, part)
}

func TestScreenAndSwitches(t *testing.T) {
	withClient(t, func(_ *testing.T, c *client) {
		c.call("GET /screen", 200, `"lines":["Tea   `)
		c.call("HEAD /screen", 200, "")
		c.call("POST /printer/busy", 200, `"ready":false,"busy":true`)
		c.call("POST /printer/ready", 200, `"ready":true,"busy":false`)
		c.call("POST /power-cycle", 200, `"lines":["      `)
		c.call("POST /set?emulation=EPSON", 200, `"emulation":"epson"`)
		c.call("POST /set?model=cd8220d", 200, `"operator"`)
		c.call("POST /self-test", 200, `"activity":"self-test"`)
		c.call("POST /set?emulation=dos", 400, "use one of")
		c.call("POST /set?emulation=epson&model=cd5220", 400, "exactly one")
		c.call("POST /set?printer=file", 400, "no parameter")
	})
}

func TestShowControls(t *testing.T) {
	withClient(t, func(t *testing.T, c *client) {
		c.call("POST /show/toggle", 200, "Tea")
		c.call("GET /wait?text=Thanks", 408, "Tea")
		c.call("POST /show/step", 200, "Thanks")
		testkit.Equal(t, "the number of messages", len(c.server.loop.View().Messages), 1)
		c.call("POST /messages/clear", 200, "")
		testkit.Equal(t, "the number of messages", len(c.server.loop.View().Messages), 0)
	})
}

func TestReadOnlyRefusesEveryChange(t *testing.T) {
	withClient(t, func(_ *testing.T, c *client) {
		c.server.readOnly = true
		for _, route := range c.server.routes {
			if !strings.HasPrefix(route.name, "GET ") {
				c.call(route.name, 403, "--read-only")
			}
		}
		c.call("GET /screen", 200, `"lines":["Tea   `)
		c.call("GET /", 200, "<title>")
		if _, err := c.server.OpenSerial("http://localhost:3000", port.Line{}); err == nil {
			t.Error("a read-only server has a port")
		}
	})
}

func TestAMisspeltParameterIsRefusedWhereItMatters(t *testing.T) {
	withClient(t, func(_ *testing.T, c *client) {
		for _, route := range []string{"GET /wait?text=Tea&", "GET /frames?", "GET /printer?", "GET /serial.js?", "POST /set?"} {
			c.call(route+"timout=1", 400, `\"timout\"`)
		}
		c.call("GET /wait?text=Tea&mach=Cake", 400, "use text, match, timeout, after")
		for _, path := range []string{"/", "/screen", "/screen.png", "/history", "/trace"} {
			c.call("GET "+path+"?_=1700000000", 200, "")
		}
	})
}

func TestEveryMatchMustHold(t *testing.T) {
	withClient(t, func(_ *testing.T, c *client) {
		c.call("GET /wait?match=Tea&match=Cake&timeout=1ms", 408, "Tea")
		c.call("GET /wait?match=Cake&match=Tea&timeout=1ms", 408, "Tea")
		c.call("GET /wait?match=&match=Cake&timeout=1ms", 408, "Tea")
		c.call("GET /wait?text=T.a&timeout=1ms", 408, "Tea")
		c.call("GET /wait?match=T.a&match=%5ETotal&text=2.20", 200, "Total 2.20")
	})
}

func TestPicture(t *testing.T) {
	withClient(t, func(t *testing.T, c *client) {
		small, err := png.DecodeConfig(c.call("GET /screen.png?scale=1", 200, "").Body)
		testkit.Must(t, err)
		usual, err := png.DecodeConfig(c.call("GET /screen.png", 200, "").Body)
		testkit.Must(t, err)
		if small.Width >= usual.Width {
			t.Errorf("scale 1 is %d wide, and the default %d", small.Width, usual.Width)
		}
	})
}

func TestWait(t *testing.T) {
	withClient(t, func(t *testing.T, c *client) {
		start := time.Now()
		c.call("GET /wait?text=Tea&timeout=0", 200, "Tea")
		c.call("GET /wait?text=Total&timeout=0.25", 408, `"lines":["Tea   `)
		c.call("GET /wait?text=Tea&text=Total+2.20", 200, "Total 2.20") // gone as soon as shown
		c.call("GET /wait?text=Total", 408, "Thanks")
		if took := time.Since(start).Round(time.Second / 10); took != time.Second+defaultWait {
			t.Errorf("the waits took %v", took)
		}
		c.call("GET /wait?match=%5ETotal+%5Cd&after=2", 200, `"number":3`)
		c.call("GET /wait?text=Total&after=3&timeout=1ms", 408, "Thanks")
	})
}

func TestHistoryAndTrace(t *testing.T) {
	withClient(t, func(t *testing.T, c *client) {
		c.call("GET /wait?text=Thanks", 200, "")
		var history []moment
		testkit.Must(t, json.NewDecoder(c.call("GET /history", 200, "").Body).Decode(&history))
		var rows []string
		for _, m := range history {
			rows = append(rows, strings.TrimSpace(m.Lines[0])+"/"+strings.TrimSpace(m.Lines[1]))
		}
		if got := strings.Join(rows, " "); got != "/ Tea/ Tea/Total 2.20 / Thanks/" || history[2].TimeMS != 1000 {
			t.Errorf("the history is %q, with its third screen at %d ms", got, history[2].TimeMS)
		}
		var trace []explain.Record
		testkit.Must(t, json.NewDecoder(c.call("GET /trace", 200, "out-of-range").Body).Decode(&trace))
		if len(trace) != 5 || trace[0].Notation != `ESC Q A "Tea" CR` {
			t.Errorf("the trace is %+v", trace)
		}
	})
}

func TestFrames(t *testing.T) {
	withClient(t, func(t *testing.T, c *client) {
		frames := func(query string) (got string) {
			var list []frame
			testkit.Must(t, json.NewDecoder(c.call("GET /frames"+query, 200, "[").Body).Decode(&list))
			for _, f := range list {
				got += fmt.Sprintf("%d %s/%s %t;", f.Number, strings.TrimSpace(f.Rows[0]), strings.TrimSpace(f.Rows[1]), f.Open)
			}
			return got
		}
		testkit.Equal(t, "the frames", frames(""), "1 Tea/ true;")
		c.call("GET /wait?text=Thanks", 200, "")
		testkit.Equal(t, "the frames", frames(""), "1 Tea/ false;2 Tea/Total 2.20 false;3 Thanks/ true;")
		testkit.Equal(t, "the frames past 2", frames("?after=2"), "3 Thanks/ true;")
		testkit.Equal(t, "the frames past 3", frames("?after=3"), "")
		c.call("GET /frames", 200, `"details":[]`)
	})
}

func TestBadRequestsNameTheFix(t *testing.T) {
	withClient(t, func(_ *testing.T, c *client) {
		for target, part := range map[string]string{
			"/wait":                        "give text",
			"/wait?text=Tea&text=5%":       "URL-encode",
			"/wait?text=%82":               "UTF-8",
			"/wait?match=&text=":           "give text",
			"/wait?text=a&after=0&after=9": "more than once",
			"/wait?match=(":                "missing closing",
			"/wait?text=a&timeout=soon":    "such as 500ms",
			"/wait?text=a&timeout=-1":      "such as 500ms",
			"/wait?text=a&timeout=6m":      "up to 5m",
			"/wait?text=a&after=-1":        "/history",
			"/frames?after=last":           "number of a frame",
			"/printer?from=-1":             "how many bytes",
			"/screen.png?scale=0":          "use 1 to",
			"/wait?match=" + strings.Repeat("a", maxPattern+1): "shorten",
		} {
			c.call("GET "+target, 400, part)
		}
		c.call("GET /screens", 404, "GET /screen.png")
		c.call("GET /power-cycle", 405, "POST /power-cycle")
		c.call("GET /screen", 200, "Tea")
	})
}

func TestOtherSitesPagesAreRefused(t *testing.T) {
	withClient(t, func(_ *testing.T, c *client) {
		for _, header := range [][2]string{
			{"Origin", "https://shop.example"}, {"Origin", "null"}, {"Origin", "http://127.0.0.1:3000"},
			{"Sec-Fetch-Site", "cross-site"}, {"Sec-Fetch-Site", "same-site"},
		} {
			for _, route := range c.server.routes {
				if r := request(route.name); !route.forTill {
					r.Header.Set(header[0], header[1])
					c.send(r, 403, "other sites")
				}
			}
		}
		for _, route := range c.server.routes {
			r := request(route.name)
			r.Host = "shop.example"
			c.send(r, 403, "host name")
		}
		for route, status := range map[string]int{"GET /": 200, "GET /screen": 403, "POST /power-cycle": 403} {
			link := request(route)
			link.Header = http.Header{"Sec-Fetch-Site": {"cross-site"}, "Sec-Fetch-Dest": {"document"}}
			c.send(link, status, "")
		}
		for host, status := range map[string]int{"shop.example:8080": 403, "localhost.example": 403, "LOCALHOST:8080": 200, "[::1]:8080": 200} {
			r := request("GET /screen")
			r.Host = host
			c.send(r, status, "")
		}
		r := request("GET /screen")
		r.Header.Set("Origin", "http://127.0.0.1:8080")
		c.send(r, 200, "Tea")
	})
}

func TestThePageWorksBehindATLSProxy(t *testing.T) {
	t.Parallel()
	s := openShop(t)
	display, err := url.Parse(s.server.URL())
	testkit.Must(t, err)
	proxy := httptest.NewTLSServer(httputil.NewSingleHostReverseProxy(display)) // it keeps Host
	defer proxy.Close()

	for origin, status := range map[string]int{proxy.URL: 200, "https://127.0.0.1:1": 403} {
		r, err := http.NewRequest(http.MethodPost, proxy.URL+"/power-cycle", nil)
		testkit.Must(t, err)
		r.Header.Set("Origin", origin)
		answer, err := proxy.Client().Do(r)
		testkit.Must(t, err)
		testkit.Must(t, answer.Body.Close())
		testkit.Equal(t, "the status for "+origin, answer.StatusCode, status)
	}
	options := &websocket.DialOptions{HTTPClient: proxy.Client(), HTTPHeader: http.Header{"Origin": {proxy.URL}}}
	viewer, _, err := websocket.Dial(s.ctx, proxy.URL+"/feed", options)
	testkit.Must(t, err)
	defer func() { _ = viewer.CloseNow() }()
	viewer.SetReadLimit(-1)
	s.hears(viewer, `"present"`)
}

func TestLimits(t *testing.T) {
	withClient(t, func(_ *testing.T, c *client) {
		for _, length := range []int64{maxBody + 1, -1} {
			r := request("POST /power-cycle")
			r.ContentLength = length
			c.send(r, 413, "too large")
		}
		var waits sync.WaitGroup
		for range maxRequests {
			waits.Go(func() { c.call("GET /wait?text=never", 408, "") })
		}
		synctest.Wait()
		c.call("GET /screen", 429, "already open")
		waits.Wait()
		c.call("GET /screen", 200, "")
	})
}

func TestAWaitLearnsThatTheDisplayStopped(t *testing.T) {
	withClient(t, func(_ *testing.T, c *client) {
		time.AfterFunc(time.Second, c.stop)
		c.call("GET /wait?text=never", 503, "stopped")
	})
}

func TestOnlyAServerOnEveryAddressNamesThem(t *testing.T) {
	var own []net.Addr
	for _, text := range []string{"127.0.0.1/8", "192.0.2.7/24", "169.254.0.9/16", "2001:db8::7/64"} {
		ip, network, err := net.ParseCIDR(text)
		testkit.Must(t, err)
		own = append(own, &net.IPNet{IP: ip, Mask: network.Mask})
	}
	for ip, want := range map[string]string{"::": "http://192.0.2.7:8080", "0.0.0.0": "http://192.0.2.7:8080", "127.0.0.1": ""} {
		testkit.Equal(t, "the addresses of "+ip, strings.Join(networkURLs(&net.TCPAddr{IP: net.ParseIP(ip), Port: 8080}, own), " "), want)
	}
}

func TestServeLimitsHeadersAndStops(t *testing.T) {
	server, err := Listen("0", false)
	testkit.Must(t, err)
	loop, _ := playSale(t)
	server.Serve(loop)
	silent, err := net.Dial("tcp", server.listener.Addr().String())
	testkit.Must(t, err)
	defer func() { _ = silent.Close() }()

	for size, status := range map[int]int{10: 200, 2 * maxHeader: 431} {
		response, err := http.Get(server.URL() + "/wait?after=0&match=T|" + strings.Repeat("a", size))
		testkit.Must(t, err)
		if testkit.Must(t, response.Body.Close()); response.StatusCode != status {
			t.Errorf("a query of %d bytes gives %d, want %d", size, response.StatusCode, status)
		}
	}
	testkit.Must(t, server.Close())
	testkit.Must(t, silent.SetReadDeadline(time.Now().Add(5*time.Second)))
	if _, err := silent.Read(make([]byte, 1)); err != io.EOF {
		t.Errorf("a silent connection gets %v, want its end", err)
	}
}
