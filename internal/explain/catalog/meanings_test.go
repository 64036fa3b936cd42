package catalog

import (
	"fmt"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/parser"
)

func TestEveryMeaningHasItsArgument(t *testing.T) {
	described := map[parser.Op]string{}
	for _, set := range parser.Sets() {
		for _, entry := range List(set) {
			described[entry.Command.Op] += fmt.Sprint(entry.Arguments)
		}
	}
	for op, byName := range meanings {
		for name, meaning := range byName {
			if !strings.Contains(described[op], meaning) {
				t.Errorf("no command has the argument %q that %q explains", name, meaning)
			}
		}
	}
}
