package plain

import (
	"iter"
	"reflect"
	"strconv"
	"strings"

	"github.com/vfdemu/vfdemu/device"
)

// Field returns as JSON one field of the JSON screen, by a path such as
// cursor.visible, or lines.1 for the first of a list. For a step that leads
// nowhere it returns "", and the names that could have stood there.
func Field(s *device.Snapshot, path string) (value string, names []string) {
	node := reflect.ValueOf(NewScreen(s))
	for step := range strings.SplitSeq(path, ".") {
		var next reflect.Value
		names = names[:0]
		for name, member := range members(node) {
			names = append(names, name)
			if name == step {
				next = reflect.Indirect(member)
				break
			}
		}
		node = next
		if !node.IsValid() {
			return "", names
		}
	}
	var out strings.Builder
	_ = newEncoder(&out).Encode(node.Interface()) // plain data, into memory
	return strings.TrimSpace(out.String()), nil
}

// members gives the parts of a struct or a list, by their names in a path.
func members(node reflect.Value) iter.Seq2[string, reflect.Value] {
	return func(yield func(string, reflect.Value) bool) {
		switch node.Kind() {
		case reflect.Array, reflect.Slice:
			for i := range node.Len() {
				if !yield(strconv.Itoa(i+1), node.Index(i)) {
					return
				}
			}
		case reflect.Struct:
			yieldFields(node, yield)
		}
	}
}

// yieldFields gives the fields of a struct, and those of an embedded one as its own.
// It reports whether more are wanted.
func yieldFields(node reflect.Value, yield func(string, reflect.Value) bool) bool {
	for field, value := range node.Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		var more bool
		if field.Anonymous {
			more = yieldFields(value, yield)
		} else {
			more = yield(name, value)
		}
		if !more {
			return false
		}
	}
	return true
}
