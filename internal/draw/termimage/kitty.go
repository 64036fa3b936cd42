package termimage

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/png"

	"github.com/vfdemu/vfdemu/internal/draw/appearance"
	"github.com/vfdemu/vfdemu/internal/draw/picture"
)

const (
	firstID   = 5220
	chunkSize = 4096 // the protocol's limit, in base64
)

// kittyPicture is the PNG at the next whole scale, which the terminal shrinks to
// its cells.
type kittyPicture struct {
	corner, cells image.Point
	live          *picture.Live
	id            int
	encoder       png.Encoder
}

// fitKitty is Fit for kitty's protocol. It tries each number of rows, from the most.
func (t Terminal) fitKitty(room image.Point, model string) Layout {
	for rows := room.Y; rows*t.Cell.Y >= picture.Whole.Size(model).Y; rows-- {
		zoom := picture.Whole
		for zoom < maxZoom && zoom.Size(model).Y < rows*t.Cell.Y {
			zoom += picture.Whole
		}
		size := zoom.Size(model)
		width := rows * t.Cell.Y * size.X / size.Y // in pixels, once it is shrunk to these rows
		columns := (width + t.Cell.X/2) / t.Cell.X
		if columns <= room.X {
			return Layout{image.Pt(columns, rows), t, model, zoom}
		}
	}
	return Layout{}
}

func newKitty(l Layout, corner image.Point) *kittyPicture {
	return &kittyPicture{
		corner: corner, cells: l.Cells, live: picture.NewLive(l.zoom.Size(l.model), l.zoom), id: firstID,
		encoder: png.Encoder{CompressionLevel: png.BestSpeed, BufferPool: new(oneBuffer)},
	}
}

// Draw puts the new picture over the old before it deletes that, so nothing flickers.
func (p *kittyPicture) Draw(out *bytes.Buffer, scene *appearance.Scene) {
	if p.live.Show(scene).Empty() {
		return
	}
	var file bytes.Buffer
	_ = p.encoder.Encode(&file, p.live.Paletted) // a buffer takes everything
	old := p.id
	p.id ^= 1 // the pictures take two ids by turns
	moveTo(out, p.corner)
	// Send and show a PNG, with no reply, and leave the cursor.
	keys := fmt.Sprintf("a=T,f=100,i=%d,c=%d,r=%d,C=1,", p.id, p.cells.X, p.cells.Y)
	text := base64.StdEncoding.EncodeToString(file.Bytes())
	for text != "" {
		n := min(len(text), chunkSize)
		moreFollows := min(len(text)-n, 1)
		fmt.Fprintf(out, "\x1b_G%sq=2,m=%d;%s\x1b\\", keys, moreFollows, text[:n])
		text = text[n:]
		keys = "" // only the first chunk has them
	}
	out.WriteString(kittyDelete(old))
}

// kittyDelete removes a picture, and frees its data.
func kittyDelete(id int) string { return fmt.Sprintf("\x1b_Ga=d,d=I,i=%d,q=2\x1b\\", id) }

// oneBuffer keeps an encoder's compressor from one picture to the next.
type oneBuffer struct{ buffer *png.EncoderBuffer }

func (b *oneBuffer) Get() *png.EncoderBuffer       { return b.buffer }
func (b *oneBuffer) Put(buffer *png.EncoderBuffer) { b.buffer = buffer }
