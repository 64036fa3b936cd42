package picture

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"slices"
	"time"

	"github.com/vfdemu/vfdemu/internal/draw/appearance"
)

// MaxFrames is the most frames that a GIF may have.
const MaxFrames = 3000

// Shot is a scene, and how long it stays.
type Shot struct {
	Scene appearance.Scene
	For   time.Duration
}

// A GIF counts delays in ticks.
const (
	tick     = 10 * time.Millisecond
	minDelay = 2 // browsers stretch anything shorter to ten ticks
	maxDelay = math.MaxUint16
	tooLate  = (MaxFrames + 1) * maxDelay * tick // longer than any GIF can last
)

// ShortestFrame is the least time for which a GIF can show a frame.
const ShortestFrame = minDelay * tick

// GIF writes shots as an animation that loops, on a canvas that fits the
// largest model among them. It checks its arguments before it writes anything,
// and holds only the current frame in memory.
//
// A shot is one frame, or several if it outlasts the format's longest delay of
// about 11 minutes. Delays are rounded to 10 ms. Of shots under ShortestFrame,
// as many are dropped as keeps the others on time; the last always shows.
func GIF(w io.Writer, shots []Shot, scale int) error {
	if err := CheckScale(scale); err != nil {
		return err
	}
	delays, err := schedule(shots)
	if err != nil {
		return err
	}
	var size image.Point
	for i := range shots {
		head := headSize(shots[i].Scene.Model, scale)
		size = image.Pt(max(size.X, head.X), max(size.Y, head.Y))
	}

	d := newDisplay(size, scale)
	shown := image.NewPaletted(d.image.Rect, nil)
	fill(shown, shown.Rect, transparent)
	stream := newGIFStream(w, size, d.image.Palette)
	for i := range shots {
		if delays[i] == nil {
			continue
		}
		changed := trim(d.show(&shots[i].Scene), shown, d.image)
		for _, delay := range delays[i] {
			if err := stream.frame(shown, d.image, changed, delay); err != nil {
				return err
			}
			changed = image.Rectangle{}
		}
	}
	return stream.end()
}

// schedule returns the delays of each shot's frames, in ticks.
func schedule(shots []Shot) ([][]int, error) {
	if len(shots) == 0 {
		return nil, errors.New("a GIF needs at least one frame")
	}
	tooLong := fmt.Errorf("the GIF would have more than %d frames: use a shorter input, or less waiting", MaxFrames)
	if len(shots) > MaxFrames {
		return nil, tooLong
	}
	starts := make([]int64, len(shots)+1)
	var now time.Duration
	for i := range shots {
		// The upper bound is already too long, and keeps the sum from overflowing.
		now = min(now+min(max(shots[i].For, 0), tooLate), tooLate)
		starts[i+1] = int64((now + tick/2) / tick)
	}
	delays := make([][]int, len(shots))
	frames := 0
	// From the end, so that a shot that is dropped leaves its time to the one before.
	next := max(starts[len(shots)], starts[len(shots)-1]+minDelay)
	for i := range slices.Backward(shots) {
		if next-starts[i] < minDelay {
			continue
		}
		start := starts[i]
		if start < minDelay {
			start = 0 // no frame fits before it
		}
		ticks := next - start
		next = start

		// Equal parts, so that the last is never too short.
		parts := (ticks + maxDelay - 1) / maxDelay
		frames += int(parts)
		if frames > MaxFrames {
			return nil, tooLong
		}
		for ; parts > 0; parts-- {
			delay := ticks / parts
			delays[i] = append(delays[i], int(delay))
			ticks -= delay
		}
	}
	return delays, nil
}

// trim shrinks r to the pixels in which two images of one size differ.
func trim(r image.Rectangle, a, b *image.Paletted) image.Rectangle {
	var differs image.Rectangle
	for y := r.Min.Y; y < r.Max.Y; y++ {
		rowA, rowB := pixelRow(a, r, y), pixelRow(b, r, y)
		if bytes.Equal(rowA, rowB) {
			continue
		}
		left, right := 0, len(rowA)
		for rowA[left] == rowB[left] {
			left++
		}
		for rowA[right-1] == rowB[right-1] {
			right--
		}
		differs = differs.Union(image.Rect(r.Min.X+left, y, r.Min.X+right, y+1))
	}
	return differs
}

// pixelRow returns the pixels of row y that lie within r.
func pixelRow(img *image.Paletted, r image.Rectangle, y int) []uint8 {
	return img.Pix[img.PixOffset(r.Min.X, y):][:r.Dx()]
}
