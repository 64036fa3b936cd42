//go:build unix

package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// BenchmarkVerdict gives the CPU time of recording, checking and testing 50,000 frames
// of two whole rows, as a multiple of that of rendering their bytes. The commands take
// turns, and the fastest run of each counts.
func BenchmarkVerdict(b *testing.B) {
	var stream []byte
	for i := range 50_000 {
		stream = fmt.Appendf(stream, "\x1b[HItem %-11d2.20\x1bl\x01\x02Total %14d", i, i)
	}
	sent, recording := temp(b, "sales.bin"), temp(b, "sales.vfd")
	testkit.Must(b, os.WriteFile(sent, stream, 0o600))

	commands := [][]string{
		{"render", sent},
		{"exec", "--record", recording, "--overwrite", "--", "cp", sent, "{port}"},
		{"exec", "--expect", recording, "--", "cp", sent, "{port}"},
		{"test", recording},
	}
	fastest := make([]time.Duration, len(commands))
	for b.Loop() {
		for i, args := range commands {
			command := exec.Command(binary(b), args...)
			testkit.Must(b, command.Run())
			took := command.ProcessState.UserTime() + command.ProcessState.SystemTime()
			if fastest[i] == 0 || took < fastest[i] {
				fastest[i] = took
			}
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(fastest[0].Seconds()*1000, "render-ms")
	for i, name := range []string{"record", "expect", "test"} {
		b.ReportMetric(float64(fastest[i+1])/float64(fastest[0]), name+"/render")
	}
}
