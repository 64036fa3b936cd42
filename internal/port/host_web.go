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
	refused atomic.Value // the last origin that was
	ctx     context.Context
	cancel  context.CancelFunc
}

// webPage is a page that has the port open.
type webPage struct {
	conn   *websocket.Conn
	out    *writeQueue
	asked  atomic.Uint64
	silent atomic.Bool // it left a question open, and has sent nothing since
	timer  *time.Timer
}

// NewWebSerial returns a port that an HTTP server is to Serve under name.
func NewWebSerial(name, origin string, line Line) (*WebSerial, error) {
	origin, err := parseOrigin(origin)
	if err != nil {
		return nil, err
	}
	h := &WebSerial{origin: origin, turn: make(chan struct{}, 1)}
	h.ctx, h.cancel = context.WithCancel(context.Background())
	h.telnetHost = newTelnetHost(newInbox(name), line, func() error {
		if h.shut() {
			h.cancel()
			h.turn <- struct{}{}
		}
		return nil
	})
	answer := h.probe
	h.probe = func() {
		if p := h.page.Load(); p == nil || p.silent.Load() {
			answer()
		} else {
			p.ask(h.ctx)
		}
	}
	return h, nil
}

// parseOrigin returns an origin as browsers send it.
func parseOrigin(text string) (string, error) {
	u, err := url.Parse(strings.ToLower(text))
	if err != nil || u.Scheme == "" || u.Hostname() == "" || strings.Contains(u.Host, "*") {
		return "", fmt.Errorf("--web-serial %q is not an origin: give the scheme, host and port of the till's page, as in http://localhost:3000", text)
	}
	origin := u.Scheme + "://" + strings.TrimSuffix(u.Host, map[string]string{"http": ":80", "https": ":443"}[u.Scheme])
	if u.Path != "" && u.Path != "/" || u.RawQuery != "" || u.User != nil {
		return "", fmt.Errorf("--web-serial %q is more than an origin, and all of its pages could connect: give %s", text, origin)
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
	select {
	case h.turn <- struct{}{}:
		defer func() { <-h.turn }()
	case <-time.After(handover):
		h.report(Failed, "A page could not open "+h.Name()+": "+ErrInUse.Error()+".")
		return ErrInUse
	}
	conn, err := websocket.Accept(w, r, &websocket.AcceptOptions{InsecureSkipVerify: true}) // Admit is stricter
	if err != nil {
		return err
	}
	conn.SetReadLimit(MaxWebMessage)
	out := newWriteQueue(func(data []byte) { _ = conn.Write(h.ctx, websocket.MessageBinary, data) })
	p := &webPage{conn: conn, out: out}
	answer := func() { h.relayIf(func() bool { return true }) }
	p.timer = time.AfterFunc(time.Hour, func() { p.silent.Store(true); answer() })
	p.timer.Stop()
	h.connect(p.out)
	h.page.Store(p)
	h.report(Opened, fmt.Sprintf("A page of %s opened %s.", h.origin, h.Name()))

	if err := h.read(p); errors.Is(err, websocket.ErrMessageTooBig) {
		h.report(Failed, fmt.Sprintf("A page sent %s a message over the limit of %d bytes, and was cut off. Use /serial.js, which splits them.", h.Name(), MaxWebMessage))
	}

	h.report(Closed, fmt.Sprintf("The page closed %s.", h.Name()))
	h.page.Store(nil)
	answer()
	p.timer.Stop()
	h.connect(nil)
	_ = conn.CloseNow()
	p.out.end()
	<-p.out.Done
	return nil
}

func (h *WebSerial) read(p *webPage) error {
	for {
		kind, data, err := p.conn.Read(h.ctx)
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
