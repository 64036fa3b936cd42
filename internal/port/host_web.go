package port

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/coder/websocket"

	"github.com/vfdemu/vfdemu/internal/format/notation"
)

const (
	// MaxWebMessage is the most that a page may send in one message.
	MaxWebMessage = 32 << 10
	// handover is how long a page waits for the one before it to leave, as after
	// a reload.
	handover = time.Second
	// maxAnswer is how long Sync waits for a page, which may be at a breakpoint.
	maxAnswer = time.Second
	// handoverReadAhead is how many bytes may wait for the display while a page
	// waits for its turn. serial.js leaves under 64 KiB unread at each reload.
	handoverReadAhead = 1 << 20
)

// ErrInUse is the refusal of a page while another has the port open.
var ErrInUse = errors.New("another page has the port open: close it there first")

// WebSerial is a port for the pages of one origin, one at a time.
//
// Its WebSocket carries RFC 2217 in binary messages. Bytes may be on their way
// inside the browser, so Sync sends a number as text, and the page sends it back
// behind all that it has written.
type WebSerial struct {
	*telnetHost
	origin  string
	turn    chan struct{} // full while a page is served
	page    atomic.Pointer[webPage]
	refused atomic.Value // the last origin that was refused
}

// webPage is a page that has the port open.
type webPage struct {
	conn   *websocket.Conn
	out    *writeQueue
	asked  atomic.Uint64 // the number of the latest question
	silent atomic.Bool   // it left a question open, and has sent nothing since
	timer  *time.Timer   // gives up on an answer
}

// NewWebSerial returns a port that an HTTP server is to Serve under name.
func NewWebSerial(name, origin string, line Line) (*WebSerial, error) {
	origin, err := parseOrigin(origin)
	if err != nil {
		return nil, err
	}
	h := &WebSerial{origin: origin, turn: make(chan struct{}, 1)}
	h.telnetHost = newTelnetHost(newInbox(name), line, func() error {
		if h.shut() {
			h.turn <- struct{}{} // once the page has been let go
		}
		return nil
	})
	answer := h.probe
	h.probe = func() {
		if p := h.page.Load(); p == nil || p.silent.Load() {
			answer()
		} else {
			p.ask(h.life)
		}
	}
	return h, nil
}

// defaultPorts are those that a browser leaves out of an origin.
var defaultPorts = map[string]string{"http": ":80", "https": ":443"}

// parseOrigin returns an origin as browsers send it.
func parseOrigin(text string) (string, error) {
	u, err := url.Parse(strings.ToLower(text))
	if err == nil && (u.Scheme == "file" || u.Path == "null") {
		return "", fmt.Errorf("--web-serial %q would let in every page that is opened from a file: "+
			"serve the till's page over HTTP, and give its origin, as in http://localhost:3000", text)
	}
	if err != nil || u.Scheme == "" || u.Hostname() == "" || strings.Contains(u.Host, "*") {
		return "", fmt.Errorf("--web-serial %q is not an origin: "+
			"give the scheme, host and port of the till's page, as in http://localhost:3000", text)
	}
	origin := u.Scheme + "://" + strings.TrimSuffix(u.Host, defaultPorts[u.Scheme])
	hasPath := u.Path != "" && u.Path != "/"
	if hasPath || u.RawQuery != "" || u.User != nil {
		return "", fmt.Errorf("--web-serial %q is more than an origin, and all of its pages could connect: give %s",
			text, origin)
	}
	return origin, nil
}

// Origin returns the origin whose pages may connect.
func (h *WebSerial) Origin() string { return h.origin }

// Admit returns an error unless origin is the port's. A browser hides that from
// its page, so the display's user is told too.
func (h *WebSerial) Admit(origin string) error {
	if origin == h.origin {
		return nil
	}
	fix := "Serve the page over HTTP, and give its origin to --web-serial."
	if parsed, err := parseOrigin(origin); err == nil && len(parsed) < 100 {
		fix = "If it is your till, use --web-serial " + parsed
	} else {
		origin = notation.Clip(origin)
	}
	text := fmt.Sprintf("A page of the origin %q was refused: the port is for %s. %s", origin, h.origin, fix)
	if h.refused.Swap(origin) != origin {
		h.report(Failed, text)
	}
	return errors.New(text)
}

// Serve makes a request that Admit has let in the port's client, until it leaves.
// It answers the request unless it returns ErrInUse.
func (h *WebSerial) Serve(w http.ResponseWriter, r *http.Request) error {
	if !h.takeTurn() {
		h.report(Failed, "A page could not open "+h.Name()+": "+ErrInUse.Error()+".")
		return ErrInUse
	}
	defer func() { <-h.turn }()
	conn, err := websocket.Accept(w, r, &websocket.AcceptOptions{InsecureSkipVerify: true}) // Admit is stricter
	if err != nil {
		return err
	}
	conn.SetReadLimit(MaxWebMessage)
	out := newWriteQueue(func(data []byte) { _ = conn.Write(h.life, websocket.MessageBinary, data) })
	p := &webPage{conn: conn, out: out}
	p.timer = stoppedTimer(func() {
		p.silent.Store(true)
		h.relayNow()
	})
	h.connect(p.out)
	h.page.Store(p)
	h.report(Opened, fmt.Sprintf("A page of %s opened %s.", h.origin, h.Name()))

	if err := h.read(p); errors.Is(err, websocket.ErrMessageTooBig) {
		h.report(Failed, fmt.Sprintf("A page sent %s a message over the limit of %d bytes, and was cut off. "+
			"Use /serial.js, which splits them.", h.Name(), MaxWebMessage))
	}

	h.report(Closed, fmt.Sprintf("The page closed %s.", h.Name()))
	h.page.Store(nil)
	h.relayNow()
	p.timer.Stop()
	h.connect(nil)
	_ = conn.CloseNow()
	p.out.end()
	<-p.out.done
	return nil
}

// takeTurn waits for the page before to leave, and says whether it did.
func (h *WebSerial) takeTurn() bool {
	// While a busy printer holds that page's bytes back, its goodbye is stuck
	// behind them. Reading further ahead finds it, and loses none of them.
	h.setLimit(handoverReadAhead)
	defer h.setLimit(readAhead)
	select {
	case h.turn <- struct{}{}:
		return true
	case <-time.After(handover):
		return false
	}
}

// read takes a page's messages until it leaves or the port is closed.
func (h *WebSerial) read(p *webPage) error {
	for {
		kind, data, err := p.conn.Read(h.life)
		if err != nil {
			return err
		}
		p.silent.Store(false)
		if kind == websocket.MessageText {
			// The answer to an older question says nothing of the bytes since.
			h.relayIf(func() bool {
				latest := string(data) == strconv.FormatUint(p.asked.Load(), 10)
				if latest {
					p.timer.Stop()
				}
				return latest
			})
		} else if !h.put(h.decode(data)) {
			return nil
		}
	}
}

// ask sends a question, in place of any that has not left yet.
func (p *webPage) ask(ctx context.Context) {
	question := strconv.AppendUint(nil, p.asked.Add(1), 10)
	p.timer.Reset(maxAnswer)
	p.out.then(func() { _ = p.conn.Write(ctx, websocket.MessageText, question) }) // read notices a failure
}
