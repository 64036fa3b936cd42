package picture

import (
	"bytes"
	"compress/lzw"
	"encoding/binary"
	"image"
	"image/color"
	"io"
	"slices"
)

// gifStream writes a GIF89a file a frame at a time. Package image/gif wants
// every frame in memory at once, which could be gigabytes.
type gifStream struct {
	w          io.Writer
	pending    []byte // not yet written to w
	compressor lzw.Writer
	plain      bytes.Buffer // a frame's pixels, compressed as they are
	sparse     bytes.Buffer // the same, with the unchanged ones transparent
	row        []uint8
}

// indexBits is the size of a palette index.
const indexBits = 8

func newGIFStream(w io.Writer, size image.Point, palette color.Palette) *gifStream {
	const globalPalette = 0xF0 | (indexBits - 1)
	header := appendWords([]byte("GIF89a"), size.X, size.Y)
	header = append(header, globalPalette, 0, 0)
	for _, c := range palette {
		r, g, b, _ := c.RGBA()
		header = append(header, byte(r>>8), byte(g>>8), byte(b>>8))
	}
	header = append(header, make([]byte, 3*(1<<indexBits-len(palette)))...)
	const loopForever = "\x21\xFF\x0BNETSCAPE2.0\x03\x01\x00\x00\x00"
	return &gifStream{w: w, pending: append(header, loopForever...)}
}

// frame writes the part r of next, and copies it to shown, which holds what
// the earlier frames add up to.
func (g *gifStream) frame(shown, next *image.Paletted, r image.Rectangle, delay int) error {
	if r.Empty() {
		r = image.Rect(0, 0, 1, 1) // the format has no empty frame
	}
	// Transparency wins when the changes are scattered, and loses when text
	// moves, since it doubles the number of patterns.
	if err := g.compress(&g.plain, nil, next, r); err != nil {
		return err
	}
	if err := g.compress(&g.sparse, shown, next, r); err != nil {
		return err
	}
	for y := r.Min.Y; y < r.Max.Y; y++ {
		copy(pixelRow(shown, r, y), pixelRow(next, r, y))
	}
	data := g.plain.Bytes()
	if g.sparse.Len() < len(data) {
		data = g.sparse.Bytes()
	}

	const (
		graphicControl  = "\x21\xF9\x04"
		keepUnderneath  = 1<<2 | 1 // do not dispose of this frame; it has transparency
		imageDescriptor = 0x2C
		noLocalPalette  = 0
		maxBlock        = 255
		endOfBlocks     = 0
	)
	out := g.pending
	out = append(out, graphicControl...)
	out = append(out, keepUnderneath)
	out = appendWords(out, delay)
	out = append(out, transparent, endOfBlocks)

	out = append(out, imageDescriptor)
	out = appendWords(out, r.Min.X, r.Min.Y, r.Dx(), r.Dy())
	out = append(out, noLocalPalette, indexBits)
	for block := range slices.Chunk(data, maxBlock) {
		out = append(out, byte(len(block)))
		out = append(out, block...)
	}
	out = append(out, endOfBlocks)
	g.pending = out[:0]
	_, err := g.w.Write(out)
	return err
}

// compress encodes the part r of next. Pixels that are the same in shown, if
// there is one, become transparent.
func (g *gifStream) compress(to *bytes.Buffer, shown, next *image.Paletted, r image.Rectangle) error {
	to.Reset()
	g.compressor.Reset(to, lzw.LSB, indexBits)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		g.row = append(g.row[:0], pixelRow(next, r, y)...)
		if shown != nil {
			for x, index := range pixelRow(shown, r, y) {
				if index == g.row[x] {
					g.row[x] = transparent
				}
			}
		}
		if _, err := g.compressor.Write(g.row); err != nil {
			return err
		}
	}
	return g.compressor.Close()
}

func (g *gifStream) end() error {
	const trailer = 0x3B
	_, err := g.w.Write([]byte{trailer})
	return err
}

func appendWords(b []byte, words ...int) []byte {
	for _, word := range words {
		b = binary.LittleEndian.AppendUint16(b, uint16(word))
	}
	return b
}
