package script

import (
	"runtime"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// Copying the comment for each of its lines would take gigabytes, and seconds with them.
func TestALongOpeningCommentIsNotCopiedForEachLine(t *testing.T) {
	const line, lines = "A line of a long comment\n", 20_000
	text := strings.Repeat("# "+line, lines) + "send CLR\n"

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	source, err := New("long.vfd", strings.NewReader(text), Script)
	runtime.ReadMemStats(&after)

	testkit.Must(t, err)
	testkit.Equal(t, "the comment is whole", source.Header().Comment == strings.Repeat(line, lines), true)
	if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 50*uint64(len(text)) {
		t.Errorf("reading %d bytes allocated %d", len(text), allocated)
	}
}
