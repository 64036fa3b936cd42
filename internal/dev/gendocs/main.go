// Command gendocs regenerates the command reference, the table of quirks and every picture in docs/.
// Run it from the root of the repository.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/dev/reference"
	"github.com/vfdemu/vfdemu/internal/draw"
	"github.com/vfdemu/vfdemu/internal/draw/picture"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
	"github.com/vfdemu/vfdemu/internal/run/demo"
	"github.com/vfdemu/vfdemu/internal/run/render"
	"github.com/vfdemu/vfdemu/internal/script"
)

// sale shows text, a mark, an annunciator and the cursor.
const sale = `model %s
emulation epson
codepage pc858
send "Crème brûlée    4.80" "Total         € 1" US , "0" "40"
send US # 01 03 US $ 07 02 US C 01
`

// ownSales are for the models that cannot show sale, or would not be set to its commands.
var ownSales = map[string]string{
	"led8":    `show "10.40" "Total"`,
	"ncr5976": `show "Crème brûlée|4.80" "Total|€ 10.40"`,
}

// saleOn returns the script for a model's picture.
func saleOn(model string) string {
	own, found := ownSales[model]
	if !found {
		return fmt.Sprintf(sale, model)
	}
	return fmt.Sprintf("model %s\n%s\n", model, own)
}

func main() {
	if err := generate(); err != nil {
		fmt.Fprintln(os.Stderr, "gendocs:", err)
		os.Exit(2)
	}
}

func generate() error {
	show, err := demo.Script("")
	if err != nil {
		return err
	}
	// The tour of the models would make every frame as large as the largest.
	show, _, _ = strings.Cut(show, "# Each model.")
	units := filepath.Join("docs", "units.md")
	page, err := os.ReadFile(units)
	if err != nil {
		return err
	}
	err = errors.Join(
		os.WriteFile(units, []byte(reference.WithQuirks(string(page))), 0o666),
		os.WriteFile(filepath.Join("docs", "commands.md"), []byte(reference.Commands()), 0o666),
		shoot("demo.gif", show, 1),
		chart("ascii", font.Charset{}, 0x20),
	)
	for _, model := range device.Models() {
		err = errors.Join(err, shoot(model+".png", saleOn(model), picture.DefaultScale))
	}
	for _, page := range font.Pages() {
		err = errors.Join(err, chart(page.String(), font.Charset{Page: page}, 0x80))
	}
	return err
}

func imagePath(name string) string { return filepath.Join("docs", "images", name) }

// chart draws the codes from first to FF as the picture of that name.
func chart(name string, charset font.Charset, first byte) error {
	write := func(w io.Writer) error { return picture.Chart(w, charset, first, 1) }
	return atomicfile.Write(imagePath(name+".png"), write)
}

// shoot draws a script as the picture of that name.
func shoot(name, text string, scale int) error {
	source, err := script.New(name, strings.NewReader(text), script.Script)
	if err != nil {
		return err
	}
	r, err := emulator.New(device.Config{Settings: source.Setup.Settings})
	if err != nil {
		return err
	}
	write, err := render.Run(source, r, 0, draw.FormatOf(name), scale)
	if err != nil {
		return err
	}
	return atomicfile.Write(imagePath(name), write)
}
