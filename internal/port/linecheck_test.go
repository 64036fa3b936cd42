package port

import (
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

func TestLineCheck(t *testing.T) {
	type step func(*lineCheck)
	set := func(baud int) step { return func(c *lineCheck) { c.setClient(Line{Baud: baud}) } }
	display := func(baud int) step { return func(c *lineCheck) { c.setDisplay(Line{Baud: baud}) } }
	var (
		come  step = func(c *lineCheck) { c.setPresent(true) }
		leave step = func(c *lineCheck) { c.setPresent(false) }
		send  step = func(c *lineCheck) { c.heard(false) }
		queue step = func(c *lineCheck) { c.heard(false); c.input.(*inbox).put([]byte{0}) }
		take  step = func(c *lineCheck) { c.input.(*inbox).Read(make([]byte, 1)) }
		rest  step = func(*lineCheck) { time.Sleep(time.Second) }
	)
	for _, tt := range []struct {
		name   string
		steps  []step
		blamed []int
	}{
		{"a silent client", []step{come, set(2400)}, nil},
		{"a client that is silent at first", []step{come, set(2400), rest, send}, []int{2400}},
		{"QEMU, whose guest sets the rate", []step{come, set(115200), rest, set(9600), rest, send}, nil},
		{"another rate after the last byte", []step{come, set(9600), send, rest, set(115200), rest, leave}, nil},
		{"half-way settings", []step{come, set(38400), set(9600), send}, nil},
		{"a hang-up", []step{come, set(0)}, nil},
		{"the last client's bytes", []step{come, set(9600), leave, come, set(38400), send, set(9600)}, nil},
		{"each change", []step{
			come, set(2400), send, rest, set(9600), rest, set(2400), send, rest, set(4800), send,
		}, []int{2400, 2400, 4800}},
		{"reopening", []step{come, set(2400), send, leave, rest, come, set(2400), send, leave}, []int{2400}},
		{"restoring on close", []step{
			come, set(2400), send, set(9600), leave, rest,
			come, set(2400), rest, send, set(9600), leave, rest,
			come, set(2400), send,
		}, []int{2400}},
		{"the display moves", []step{come, set(9600), send, rest, display(19200)}, nil},
		{"the client follows", []step{come, set(9600), rest, display(19200), set(19200), send}, nil},
		{"the client leads", []step{come, set(9600), rest, send, set(19200), send, display(19200)}, nil},
		{"the display lags", []step{come, set(9600), queue, set(19200), queue, rest, take, display(19200), take, take}, nil},
		{"it lags by two changes", []step{
			come, set(9600), queue, set(19200), queue, rest, set(9600), queue, rest,
			take, display(19200), rest, take, display(9600), take, take,
		}, nil},
		{"it lags until the client has restored", []step{
			come, set(9600), queue, set(19200), queue, set(9600), leave, rest, take, display(19200), take, take,
		}, nil},
		{"it lags behind a wrong client", []step{come, set(2400), queue, rest, take, take}, []int{2400}},
		{"it lags behind a client that stays", []step{come, set(9600), queue, queue, rest, take, display(19200), take, take}, []int{9600}},
		{"the client stays", []step{come, set(9600), rest, display(19200), rest, send}, []int{9600}},
	} {
		t.Run(tt.name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				var blamed []int
				c := newLineCheck(newInbox(""), line9600, func(client, _ Line) { blamed = append(blamed, client.Baud) })
				for _, step := range append(tt.steps, rest, come) {
					step(c)
				}
				if !slices.Equal(blamed, tt.blamed) {
					t.Errorf("blamed %v, want %v", blamed, tt.blamed)
				}
			})
		})
	}
}
