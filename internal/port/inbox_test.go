package port

import "testing"

func TestEventBacklogKeepsFaults(t *testing.T) {
	b := newInbox("port")
	b.report(Mismatch, "wrong rate")
	for range 1000 {
		b.report(Opened, "opened")
	}
	if events := b.Events(); len(events) != maxEvents || events[0].Kind != Mismatch {
		t.Errorf("got %d events, starting with %v", len(events), events[0])
	}
}
