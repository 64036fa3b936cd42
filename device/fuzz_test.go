package device_test

import (
	"math/rand/v2"
	"testing"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/parser"
)

func FuzzCD5220(f *testing.F)      { fuzzSet(f, parser.CD5220) }
func FuzzEpson(f *testing.F)       { fuzzSet(f, parser.Epson) }
func FuzzBixolon(f *testing.F)     { fuzzSet(f, parser.Bixolon) }
func FuzzADM787(f *testing.F)      { fuzzSet(f, parser.ADM787) }
func FuzzADM788(f *testing.F)      { fuzzSet(f, parser.ADM788) }
func FuzzAEDEX(f *testing.F)       { fuzzSet(f, parser.AEDEX) }
func FuzzUTCStandard(f *testing.F) { fuzzSet(f, parser.UTCStandard) }
func FuzzUTCEnhanced(f *testing.F) { fuzzSet(f, parser.UTCEnhanced) }
func FuzzDSP800(f *testing.F)      { fuzzSet(f, parser.DSP800) }
func FuzzLogic(f *testing.F)       { fuzzSet(f, parser.Logic) }
func FuzzBA63(f *testing.F)        { fuzzSet(f, parser.BA63) }
func FuzzIBM(f *testing.F)         { fuzzSet(f, parser.IBM) }
func FuzzLED8(f *testing.F)        { fuzzSet(f, parser.LED8) }
func FuzzNCR(f *testing.F)         { fuzzSet(f, parser.NCR) }

// fuzzSet holds any bytes to the properties of checkStream. The seed chooses
// the model, the wiring, the waits and the cuts.
func fuzzSet(f *testing.F, set parser.Set) {
	for seed := range 12 {
		var stream []byte
		for _, s := range streams(set).Example(seed) {
			stream = append(stream, s.data...)
		}
		// The fuzzer makes little headway on long inputs.
		f.Add(stream[:min(len(stream), 300)], uint64(seed))
	}
	f.Fuzz(func(t *testing.T, stream []byte, seed uint64) {
		random := rand.New(rand.NewPCG(seed, 1))
		settings := device.Settings{
			Emulation:   set.String(),
			Model:       pick(random, device.Models()),
			Flow:        pick(random, []string{"hold", "drop"}),
			PrinterBaud: pick(random, []int{0, 0, 300, 9600}),
		}
		for _, quirk := range device.Quirks() {
			if random.IntN(2) == 0 {
				settings.Quirks = append(settings.Quirks, quirk)
			}
		}
		var steps []step
		for len(stream) > 0 {
			n := min(len(stream), 1+random.IntN(40+len(stream)/8))
			steps, stream = append(steps, step{stream[:n], pick(random, waits)}), stream[n:]
		}
		checkStream(t, settings, steps, seed)
	})
}

func pick[T any](random *rand.Rand, list []T) T { return list[random.IntN(len(list))] }
