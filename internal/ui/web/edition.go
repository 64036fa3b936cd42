package web

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

// maxListed is how many of the latest commands, frames and receipt lines a page has.
const maxListed = 200

// edition is all that the page shows at one instant, as JSON that is encoded
// once for every viewer. static/feed.js has the types.
type edition struct {
	switches, vectors, present          string
	messages, commands, frames, receipt []string

	final    bool
	outdated chan struct{} // closed once there is a newer one
}

// isEmpty is true of the edition that a new page starts from, and of the one that
// stands while nobody is watching.
func (e *edition) isEmpty() bool { return e.present == "" }

// since returns the update that takes a page from old to e.
func (e *edition) since(old *edition) []byte {
	var fields []string
	value := func(name, was, is string) {
		if was != is {
			fields = append(fields, fmt.Sprintf("%q:%s", name, is))
		}
	}
	list := func(name string, was, is []string) {
		// A new page gets even an empty list, since it may still hold one from an
		// earlier connection.
		pageNeedsIt := old.isEmpty() || !slices.Equal(was, is)
		if pageNeedsIt && !e.isEmpty() {
			fields = append(fields, fmt.Sprintf("%q:%s", name, listEdit(was, is)))
		}
	}
	value("switches", old.switches, e.switches)
	value("vectors", old.vectors, e.vectors)
	value("present", old.present, e.present)
	list("messages", old.messages, e.messages)
	list("commands", old.commands, e.commands)
	list("frames", old.frames, e.frames)
	list("receipt", old.receipt, e.receipt)
	return []byte("{" + strings.Join(fields, ",") + "}")
}

// listEdit says how a list that was becomes the one that is. From A B C to B C D E,
// that is: drop 1 from the start, keep 2, and add D and E.
func listEdit(was, is []string) string {
	drop := 0
	for drop < len(was) && len(is) > 0 && was[drop] != is[0] {
		drop++
	}
	keep := 0
	for drop+keep < len(was) && keep < len(is) && was[drop+keep] == is[keep] {
		keep++
	}
	return fmt.Sprintf(`{"drop":%d,"keep":%d,"add":[%s]}`, drop, keep, strings.Join(is[keep:], ","))
}

func encode[T any](value T) string {
	text, _ := json.Marshal(value) // none of these types can fail
	return string(text)
}

// encodeEach encodes the latest maxListed of items, each as convert gives it.
func encodeEach[T, U any](items []T, convert func(*T) U) (list []string) {
	for i := max(len(items)-maxListed, 0); i < len(items); i++ {
		list = append(list, encode(convert(&items[i])))
	}
	return list
}
