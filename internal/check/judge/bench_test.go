package judge_test

import (
	"fmt"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/check/suite"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/internal/script/record"
)

// recordSales records so many frames of two whole rows to a new file, and calls each after every one.
func recordSales(b *testing.B, count int, each func()) string {
	path := filepath.Join(b.TempDir(), "day.vfd")
	file, err := record.Create(path, false)
	testkit.Must(b, err)
	display, err := emulator.New(device.Config{})
	testkit.Must(b, err)
	recorder, err := record.New(file, script.Header{}, display)
	testkit.Must(b, err)
	for i := range count {
		testkit.Must(b, display.Send(fmt.Appendf(nil, "\x1b[HItem %-11d2.20\x1bl\x01\x02Total %14d", i, i)))
		display.Advance(time.Second)
		each()
	}
	display.EndFrames()
	testkit.Must(b, recorder.Err())
	testkit.Must(b, file.Close())
	return path
}

// BenchmarkMemory records and tests a run, and reports the most live heap, which
// should not grow with the run.
func BenchmarkMemory(b *testing.B) {
	for _, count := range []int{50_000, 500_000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			var calls, peak uint64
			measure := func() {
				calls++
				if calls%20_000 == 0 {
					var stats runtime.MemStats
					runtime.GC()
					runtime.ReadMemStats(&stats)
					peak = max(peak, stats.HeapAlloc)
				}
			}
			for b.Loop() {
				result := suite.Run(recordSales(b, count, measure), &suite.Options{Event: func(*device.Event) { measure() }})
				testkit.Equal(b, "the detail", result.Detail(), "")
			}
			b.ReportMetric(float64(peak)/1024, "peak-KiB")
		})
	}
}

// BenchmarkTest is for profiles. The figure in the docs is from the one in internal/dev/e2e.
func BenchmarkTest(b *testing.B) {
	path := recordSales(b, 50_000, func() {})
	for b.Loop() {
		testkit.Equal(b, "the detail", suite.Run(path, &suite.Options{}).Detail(), "")
	}
}
